// What comparing one pair of tables found.
import { type Summary, summarize } from "../../result.ts";
import type { Pair } from "../../sides.ts";
import { type Row, weightOf } from "../values.ts";
import { type Scratch, Spool } from "./spool.ts";

export type Strategy = "checksums" | "attach" | "stream" | "sort";

export interface Finding extends Partial<Pair<Row>> {
  type: "changed" | "left-only" | "right-only" | "equal";
  /** The positions of the values that differ. */
  changed: readonly number[];
}

export class Findings {
  /** In key order. */
  readonly rows: Spool<Finding>;
  readonly summary: Summary = summarize([]);
  /** How many rows each side has. */
  counts: Pair<number> = { left: 0, right: 0 };

  constructor(
    readonly strategy: Strategy,
    scratch: Scratch,
    /** How many more equal rows to keep, for showing them. */
    private equalRowsWanted = 0,
  ) {
    this.rows = new Spool(scratch);
  }

  get differenceCount(): number {
    return this.summary.changed + this.summary["left-only"] + this.summary["right-only"];
  }

  get equalCount(): number {
    return this.counts.left - this.summary.changed - this.summary["left-only"];
  }

  add(left: Row | undefined, right: Row | undefined, changed: readonly number[] = []): void {
    const type = !right ? "left-only" : !left ? "right-only" : changed.length > 0 ? "changed" : "equal";
    if (type !== "equal") this.summary[type]++;
    else if (this.equalRowsWanted-- <= 0) return;
    this.rows.add({ type, left, right, changed }, weightOf(left ?? []) + weightOf(right ?? []));
  }
}
