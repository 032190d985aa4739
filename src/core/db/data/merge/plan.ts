import type { Side } from "../../../sides.ts";
import type { Table } from "../../catalog.ts";
import { atPlace, type Database } from "../../database.ts";
import { withParameters } from "../../dialect.ts";
import type { ComparedData } from "../compare.ts";
import {
  type Change,
  Destination,
  type Obstacle,
  type Operation,
  operationOf,
  placeOf,
  reversed,
} from "./changes.ts";
import { Constraints } from "./links.ts";
import { phasesOf, type Work } from "./phases.ts";
import { Spares } from "./spares.ts";
import { finding } from "./sql.ts";
import { type Check, countCheck, independentSteps, orderedSteps, stateChecks, type Step } from "./steps.ts";
import { untangle } from "./untangle.ts";

export interface MergeRequest {
  side: Side;
  /** Still in its snapshot. It is only read. */
  target: Database;
  isChosen: (id: number) => boolean;
  foreignKeys: boolean;
}

export interface LeftOut extends Obstacle {
  id: number;
  place: string;
}

export interface Plan {
  foreignKeys: boolean;
  /** Only the tables that change. */
  tables: readonly ({ label: string } & Record<Operation, number>)[];
  steps(): Iterable<Step>;
  /** Checks that the rows hold what was written, which a trigger may have prevented. */
  proofs(): Iterable<Check>;
}

type Changes = (destination: Destination) => Iterable<Change>;

/** Decides what can be merged, and plans that or the way back. */
export class Merger {
  private readonly destinations: readonly Destination[];
  private readonly tables: readonly Table[];
  private readonly omitted = new Map<number, LeftOut>();

  constructor(
    { tables, strays, catalogs }: ComparedData,
    private readonly request: MergeRequest,
  ) {
    const { side, target, isChosen, foreignKeys } = request;
    this.destinations = tables
      .filter(({ findings }) => findings.differenceCount > 0)
      .map((compared) => new Destination(compared, side, target.dialect));
    this.tables = foreignKeys ? catalogs[side].tables : [];
    for (const { id, label, reason } of strays)
      if (isChosen(id)) this.omitted.set(id, { id, place: label, reason, isBlocking: false });
    this.leaveOutObstacles();
  }

  get leftOut(): LeftOut[] {
    return [...this.omitted.values()].sort((a, b) => a.id - b.id);
  }

  plan(): Promise<Plan> {
    return this.planOf((destination) => this.changesTo(destination), false);
  }

  undoPlan(): Promise<Plan> {
    return this.planOf((destination) => mapped(this.changesTo(destination), reversed), true);
  }

  private *changesTo(destination: Destination): Iterable<Change> {
    for (const [change] of destination.changes((id) => this.request.isChosen(id) && !this.omitted.has(id)))
      yield change;
  }

  /** A change that needs one that is left out is left out too. */
  private leaveOutObstacles(): void {
    const constraints = new Constraints(this.tables);
    const missing = new Map<string, number>();
    const leaveOut = (change: Change, obstacle: Obstacle): void => {
      this.omitted.set(change.id, { ...obstacle, id: change.id, place: placeOf(change) });
      for (const { token } of constraints.linksOf(change).gives) missing.set(token, change.id);
    };
    for (const destination of this.destinations)
      for (const [change, obstacle] of destination.changes(this.request.isChosen))
        if (obstacle) leaveOut(change, obstacle);

    for (let known = 0; known < missing.size;) {
      known = missing.size;
      for (const change of this.all((destination) => this.changesTo(destination))) {
        const cause = constraints
          .linksOf(change)
          .needs.map(({ token }) => missing.get(token))
          .find(Boolean);
        if (cause) leaveOut(change, { reason: `it depends on difference ${cause}`, isBlocking: false });
      }
    }
  }

  private *all(changes: Changes): Iterable<Change> {
    for (const destination of this.destinations) yield* changes(destination);
  }

  private async planOf(changes: Changes, isUndo: boolean): Promise<Plan> {
    const { target, foreignKeys } = this.request;
    const constraints = new Constraints(this.tables);
    for (const destination of this.destinations)
      await atPlace(destination.label, () => this.findCovered(destination, constraints, isUndo));
    const changesOf = ({ destination, operation }: Work): Iterable<Change> =>
      filtered(changes(destination), (change) => operationOf(change) === operation);

    const phases = phasesOf(this.all(changes), constraints);
    const spares = new Spares(target, constraints, () => this.all(changes));
    const writings: (() => Iterable<Step>)[] = [];
    for (const { works, isEntangled } of phases) {
      const moves =
        isEntangled &&
        (await untangle(
          works.flatMap((work) => [...changesOf(work)]),
          constraints,
          spares,
        ));
      writings.push(() =>
        moves ? orderedSteps(moves, constraints) : independentSteps(changesOf(works[0]!), constraints),
      );
    }
    const tables = talliesOf(
      phases.flatMap(({ works }) => works),
      this.destinations,
    );
    return {
      foreignKeys,
      tables,
      *steps() {
        for (const { destination, insert, update, delete: deleted } of tables) {
          const rows =
            destination.compared.findings.counts[destination.side] + (isUndo ? deleted - insert : 0);
          if (!destination.hasUniqueKey) yield countCheck(destination, rows);
          if (update + deleted === 0) continue;
          const existing = filtered(changes(destination), ({ before }) => before !== undefined);
          yield* stateChecks(existing, "before", "it has changed since it was compared");
        }
        for (const writing of writings) yield* writing();
        for (const { destination, insert, update } of tables)
          if (insert + update > 0) yield* identitySteps(destination);
      },
      *proofs() {
        for (const { destination } of tables.filter((each) => each.destination.hasUniqueKey)) {
          const written = filtered(changes(destination), ({ after }) => after !== undefined);
          yield* stateChecks(
            written,
            "after",
            "it does not hold what was written; a trigger may have changed it",
          );
        }
      },
    };
  }

  /**
   * Asks the engine which of the rows to be updated are in each partial index. The state after the merge cannot
   * be asked about, so the way back takes those rows to be in it that are not now.
   */
  private async findCovered(
    destination: Destination,
    constraints: Constraints,
    isUndo: boolean,
  ): Promise<void> {
    const { table, dialect } = destination;
    for (const key of table.uniqueKeys.filter(({ condition }) => condition !== undefined)) {
      const ids = new Set<number>();
      for (const { id, before, after } of this.changesTo(destination)) {
        if (!before || !after) continue;
        const query = withParameters(
          (bind) =>
            `SELECT count(*) FROM ${dialect.rowsOf(table)} WHERE ${finding(destination, before)(bind)} AND (${key.condition!}\n)`,
          dialect,
        );
        if ((await this.request.target.count(...query)) > 0 !== isUndo) ids.add(id);
      }
      constraints.covered.set(key, ids);
    }
  }
}

function talliesOf(works: readonly Work[], destinations: readonly Destination[]) {
  const none = { insert: 0, update: 0, delete: 0 };
  const tallies = new Map(
    destinations.map((destination) => [destination, { ...none, destination, label: destination.label }]),
  );
  for (const { destination, operation, count } of works) tallies.get(destination)![operation] = count;
  return [...tallies.values()].filter((tally) => tally.insert + tally.update + tally.delete > 0);
}

function* identitySteps({ columns, subject, table, dialect, label }: Destination): Iterable<Step> {
  for (const column of columns.slice(0, subject.meanings.length).filter(({ identity }) => identity)) {
    const sql = dialect.advanceIdentity(table, column);
    if (sql !== undefined)
      yield { kind: "write", statement: () => sql, place: label, rows: 0, isCounted: false };
  }
}

function* filtered<T>(items: Iterable<T>, isKept: (item: T) => boolean): Iterable<T> {
  for (const item of items) if (isKept(item)) yield item;
}

function* mapped<T, U>(items: Iterable<T>, convert: (item: T) => U): Iterable<U> {
  for (const item of items) yield convert(item);
}
