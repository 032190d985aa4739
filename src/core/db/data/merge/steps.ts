// A merge as a list of steps. Printing and applying go through the same list.
import type { Column, ReferentialAction, Table } from "../../catalog.ts";
import { inBatches } from "../../collections.ts";
import type { Statement } from "../../dialect.ts";
import { type Row, type Value, weightOf } from "../../values.ts";
import { type Change, type Destination, operationOf, placeOf, writtenBy } from "./changes.ts";
import { type Constraints, looseForm, movesIn, type Reference } from "./links.ts";
import { holding, inserting, matching, statementFor, telling } from "./sql.ts";
import type { Move } from "./untangle.ts";

export type Step = Write | Check;

export interface Write {
  kind: "write";
  statement: Statement;
  place: string;
  /** How many rows it changes. */
  rows: number;
  /** Whether the engine's own count must agree. */
  isCounted: boolean;
}

/** The merge stops unless the table has as many rows that meet any of the conditions as the probes expect. */
export interface Check {
  kind: "check";
  table: Table;
  probes: readonly Probe[];
  bound: "=" | ">=" | "<=";
  /** The table that is merged, and what is wrong with a row of it if the check fails. */
  label: string;
  fault: string;
}

export interface Probe {
  condition: Statement;
  expected: number;
  place(): string;
}

const PROBES_AT_ONCE = 50;
const STATEMENT_WEIGHT = 1 << 18;
const SILENT_ACTIONS: readonly ReferentialAction[] = ["cascade", "set null", "set default"];

/** Checks that rows are in a state. Each change must have the state, and all must be to one table. */
export function* stateChecks(
  changes: Iterable<Change>,
  state: "before" | "after",
  fault: string,
): Iterable<Check> {
  for (const batch of batchesOf(changes, PROBES_AT_ONCE, ({ destination }) => destination.subject.hasKey)) {
    const { destination } = batch[0]!;
    const probes = batch.map((change) => ({
      condition: holding(destination, change[state]!, telling(destination)),
      expected: 1,
      place: () => placeOf(change),
    }));
    yield { kind: "check", table: destination.table, probes, bound: ">=", label: destination.label, fault };
  }
}

/** Where no unique key would object to a row that is inserted twice. */
export function countCheck({ table, label, subject, side }: Destination, expected: number): Check {
  const probe = {
    condition: () => subject.filters[side].join(" AND ") || "1 = 1",
    expected,
    place: () => label,
  };
  return {
    kind: "check",
    table,
    probes: [probe],
    bound: "=",
    label,
    fault: "its number of rows has changed since it was compared",
  };
}

/** For changes that may run in any order. */
export function* independentSteps(changes: Iterable<Change>, constraints: Constraints): Iterable<Step> {
  for (const batch of batchesOf(changes, Infinity, () => true)) {
    for (const some of inBatches(batch, PROBES_AT_ONCE)) yield* cascadeChecks(some, constraints);
    yield* writesOf(batch);
  }
}

export function* orderedSteps(moves: readonly Move[], constraints: Constraints): Iterable<Step> {
  let inserts: Change[] = [];
  for (const { changes, isJoint } of moves) {
    if (!isJoint && !changes[0]!.before) {
      inserts.push(changes[0]!);
      continue;
    }
    yield* independentSteps(inserts, constraints);
    inserts = [];
    yield* isJoint ? jointSteps(changes, constraints) : independentSteps(changes, constraints);
  }
  yield* independentSteps(inserts, constraints);
  for (const { changes, isJoint } of moves) if (isJoint) yield* orphanChecks(changes, constraints);
}

function* writesOf(batch: readonly Change[]): Iterable<Write> {
  const first = batch[0]!;
  const { dialect, label } = first.destination;
  for (const some of inBatches(batch, first.before ? 1 : dialect.mostRowsPerInsert)) {
    const change = some[0]!;
    if (change.before && change.after && writtenBy(change).length === 0) continue;
    const statement = some.length === 1 ? statementFor(change) : inserting(some);
    yield {
      kind: "write",
      statement,
      place: some.length === 1 ? placeOf(change) : label,
      rows: some.length,
      isCounted: true,
    };
  }
}

function* jointSteps(move: readonly Change[], constraints: Constraints): Iterable<Step> {
  yield* cascadeChecks(move, constraints);
  const statements = move[0]!.destination.dialect.together(move.map(statementFor));
  const place = placeOf(move[0]!) + (move.length > 1 ? " and the rows in a circle with it" : "");
  for (const [index, statement] of statements.entries())
    yield { kind: "write", statement, place, rows: index === 0 ? move.length : 0, isCounted: false };
}

/** The engine would delete or alter the rows that refer to these, and those are no part of the merge. */
function* cascadeChecks(changes: readonly Change[], constraints: Constraints): Iterable<Check> {
  for (const destination of new Set(changes.map((change) => change.destination))) {
    for (const reference of constraints.to(destination.table)) {
      const { child, key } = reference;
      const probes = changes.flatMap((change, index): Probe | [] => {
        const action = change.after ? key.onUpdate : key.onDelete;
        const values =
          change.destination === destination ? movedValues(change, "before", key.parentColumns) : undefined;
        if (!values || !SILENT_ACTIONS.includes(action)) return [];
        // A cascade does no harm to a row that has let go by then, or is to be deleted anyway.
        const harmless = changes.filter(({ after }, at) => at <= index || !after);
        const condition = matching(destination.dialect, key.columns, values);
        return {
          condition,
          expected: referrersAmong(harmless, reference, values),
          place: () => placeOf(change),
        };
      });
      const fault = `rows of ${child.name} that are not merged refer to it, and would be changed or deleted with it`;
      if (probes.length > 0)
        yield { kind: "check", table: child, probes, bound: "<=", label: destination.label, fault };
    }
  }
}

function referrersAmong(
  changes: readonly Change[],
  { child, key }: Reference,
  values: readonly [Value, Column][],
): number {
  const formOf = (some: readonly [Value, Column][] = []): string =>
    some.map(([value]) => looseForm(value)).join("\0");
  const refers = (change: Change): boolean =>
    change.destination.table === child &&
    formOf(movedValues(change, "before", key.columns)) === formOf(values);
  return changes.filter(refers).length;
}

/** An engine may have had its own checks turned off for the move. */
function* orphanChecks(move: readonly Change[], constraints: Constraints): Iterable<Check> {
  for (const change of move) {
    const { table, dialect, label } = change.destination;
    const ends = [
      ...constraints
        .from(table)
        .map((reference) => ({ reference, values: movedValues(change, "after", reference.key.columns) })),
      ...constraints.to(table).map((reference) => ({
        reference,
        values: movedValues(change, "before", reference.key.parentColumns),
      })),
    ];
    for (const {
      reference: { child, key },
      values,
    } of ends) {
      if (!values) continue;
      const [children, parents] = [
        matching(dialect, key.columns, values),
        matching(dialect, key.parentColumns, values),
      ];
      const condition: Statement = (bind) =>
        `${children(bind)} AND NOT EXISTS (SELECT 1 FROM ${dialect.tableName(key.parent)} p WHERE ${parents(bind)})`;
      const probes = [{ condition, expected: 0, place: () => placeOf(change) }];
      yield {
        kind: "check",
        table: child,
        probes,
        bound: "=",
        label,
        fault: `a row of ${child.name} would refer to nothing`,
      };
    }
  }
}

/** The values of some columns in one state, if the change moves them and none is null. */
function movedValues(
  change: Change,
  state: "before" | "after",
  names: readonly string[],
): [Value, Column][] | undefined {
  const { destination } = change;
  const positions = destination.positionsOf(names);
  const values = positions.map((at): [Value, Column] => [
    change[state]?.[at] ?? null,
    destination.columns[at]!,
  ]);
  return movesIn(change, positions) && values.every(([value]) => value !== null) ? values : undefined;
}

/** Runs of changes that one statement could hold. */
function* batchesOf(
  changes: Iterable<Change>,
  mostRows: number,
  mayJoin: (change: Change) => boolean,
): Iterable<Change[]> {
  let [batch, weight, shape]: [Change[], number, string] = [[], 0, ""];
  for (const change of changes) {
    const { dialect, columns, label } = change.destination;
    const ownShape = `${label} ${change.before ? operationOf(change) : writtenBy(change).join()}`;
    // A test of a value may bind it three times.
    const isFull =
      batch.length >= mostRows ||
      weight >= STATEMENT_WEIGHT ||
      (batch.length + 1) * columns.length * 3 > dialect.mostParameters;
    if (batch.length > 0 && (ownShape !== shape || isFull || !mayJoin(change))) {
      yield batch;
      [batch, weight] = [[], 0];
    }
    batch.push(change);
    weight += weightOf((change.after ?? []) as Row) + weightOf((change.before ?? []) as Row);
    shape = ownShape;
  }
  if (batch.length > 0) yield batch;
}
