// From differences to what must happen to the target's rows.
import { opposite, type Side } from "../../../sides.ts";
import type { Column, Table } from "../../catalog.ts";
import type { Dialect } from "../../dialect.ts";
import { isIdentical, type Row, type Value } from "../../values.ts";
import { type ComparedTable, numbered } from "../compare.ts";
import type { Finding } from "../findings.ts";
import { quoted, type Subject } from "../subject.ts";
import { Converter, Refusal } from "./convert.ts";

/** A row of the target in the order of `Destination.columns`. What the engine will decide is undefined. */
export type State = readonly (Value | undefined)[];

/** An insert has no `before` and a delete no `after`. */
export interface Change {
  destination: Destination;
  /** Of the difference. */
  id: number;
  before: State | undefined;
  after: State | undefined;
  /** For messages about a change that the user would not expect. */
  remark?: string;
}

export type Operation = "insert" | "update" | "delete";

export function operationOf({ before, after }: Change): Operation {
  return !before ? "insert" : after ? "update" : "delete";
}

export function reversed(change: Change): Change {
  return { ...change, before: change.after, after: change.before };
}

/** The positions of the columns that an insert or update sets. */
export function writtenBy({ destination, before, after = [] }: Change): number[] {
  return destination.columns.flatMap(({ computed, touchedOnUpdate }, at) =>
    computed || after[at] === undefined || (!touchedOnUpdate && isIdentical(before?.[at], after[at]))
      ? []
      : at,
  );
}

/** `customer (id=4)` */
export function placeOf({ destination, before, after, remark }: Change): string {
  const row = destination.subject.describe((before ?? after)!, destination.side);
  return `${destination.label} (${row})${remark === undefined ? "" : `, ${remark}`}`;
}

/** Why a chosen difference cannot be merged. */
export interface Obstacle {
  reason: string;
  /** It stops the merge unless the user has said to keep going. */
  isBlocking: boolean;
}

/** A table that is merged onto. */
export class Destination {
  readonly subject: Subject;
  readonly table: Table;
  readonly label: string;
  readonly columns: readonly Column[];
  /** Its key finds one row at most, with the help of an index. */
  readonly hasUniqueKey: boolean;
  private readonly converters: readonly Converter[];

  constructor(
    readonly compared: ComparedTable,
    readonly side: Side,
    readonly dialect: Dialect,
  ) {
    const { subject } = compared;
    this.subject = subject;
    ({ table: this.table, label: this.label } = subject.pair[side]);
    this.columns = subject.columns[side];
    this.hasUniqueKey = subject.hasKey && subject.key.isUnique[side];
    this.converters = subject.meanings.map(
      ({ types }, at) => new Converter(types[opposite(side)], this.columns[at]!, dialect),
    );
  }

  positionsOf(names: readonly string[]): number[] {
    return names.map((name) => this.columns.findIndex((column) => column.name === name));
  }

  *changes(isChosen: (id: number) => boolean): Iterable<[Change, Obstacle | undefined]> {
    for (const [id, finding] of numbered(this.compared)) if (isChosen(id)) yield this.changeFor(id, finding);
  }

  private changeFor(id: number, finding: Finding): [Change, Obstacle | undefined] {
    const [before, source] = [finding[this.side], finding[opposite(this.side)]];
    const refusals: string[] = [];
    const after = source && this.stateAfter(source, finding, refusals);
    const change = { destination: this, id, before, after };
    const reason = this.tableFault(change) ?? refusals[0];
    if (reason !== undefined) return [change, { reason, isBlocking: true }];
    const isIdle = finding.type === "changed" && finding.changed.every((at) => this.columns[at]!.computed);
    return [change, isIdle ? { reason: "only computed columns differ", isBlocking: false } : undefined];
  }

  /** A computed column gets the source's value too: it is never written, but tells which unique values are taken. */
  private stateAfter(source: Row, finding: Finding, refusals: string[]): State {
    const before = finding[this.side];
    return this.columns.map((column, at) => {
      const converter = this.converters[at];
      if (!converter) return column.touchedOnUpdate ? undefined : before?.[at];
      if (before && !finding.changed.includes(at)) return before[at];
      const value = source[at] as Value;
      const converted = converter.convert(
        value === null && this.subject.options.nullAsEmpty ? this.emptyIn(column) : value,
      );
      if (!(converted instanceof Refusal)) return converted;
      const shown = quoted(value, this.subject.columns[opposite(this.side)][at]!);
      if (!column.computed)
        refusals.push(
          `${[column.name, column.type.name].join(" ").trim()} cannot hold ${shown}: ${converted.reason}`,
        );
      return value;
    });
  }

  private emptyIn({ nullable, type }: Column): Value {
    return nullable || type.kind !== "text" ? null : "";
  }

  private tableFault({ before, after }: Change): string | undefined {
    const { table, columns, subject, dialect } = this;
    if (table.kind === "view") return "it is a view";
    if (table.withoutRollback) return `the table cannot roll back, since ${table.withoutRollback}`;
    if (!after && !subject.hasKey && dialect.oneRow(table, "") === undefined)
      return "the engine cannot delete one of several equal rows; name a --key";
    const needsValue = ({ nullable, hasDefault, computed }: Column, at: number): boolean =>
      after?.[at] === undefined && !nullable && !hasDefault && !computed;
    const lacking = before ? undefined : columns.find(needsValue);
    return lacking && `${lacking.name} needs a value, and is not compared`;
  }
}
