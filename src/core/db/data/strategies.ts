// The ways to compare one pair of tables. All end in the same join, and so find the same.
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { inBatches, onBothSides } from "../collections.ts";
import type { Sieve } from "../connection.ts";
import type { Database } from "../database.ts";
import type { Row } from "../values.ts";
import { narrowDown } from "./checksums.ts";
import { Findings, type Strategy } from "./findings.ts";
import { type Batches, join, OutOfOrder } from "./join.ts";
import type { DataOptions } from "./options.ts";
import { type Entry, type Scratch, Sorter } from "./spool.ts";
import type { Subject } from "./subject.ts";

const SORTED_BATCH = 256;

export interface Workplace {
  databases: Pair<Database>;
  sieve: Sieve | undefined;
  options: DataOptions;
  /** Outlives the comparison, since the findings are in it. */
  scratch: Scratch;
  /** For what is needed only while one table is sorted. */
  newScratch(): Scratch;
  onRows(count: number): void;
}

export async function compareTable(subject: Subject, workplace: Workplace): Promise<Findings> {
  const table = new TableComparison(subject, workplace);
  const { dbStrategy, dbShow } = workplace.options;
  const mayShorten = dbStrategy === "auto" && !dbShow.includes("equal-rows");
  return (
    (mayShorten ? ((await table.bySieve()) ?? (await table.byChecksums())) : undefined) ??
    (dbStrategy === "sort" ? undefined : await table.byStreaming()) ??
    (await table.bySorting())!
  );
}

type Keep = (row: Row, side: Side) => void;

class TableComparison {
  constructor(
    private readonly subject: Subject,
    private readonly workplace: Workplace,
  ) {}

  /** A condition could name other tables, which the engine would look for on the wrong side. */
  async bySieve(): Promise<Findings | undefined> {
    const { sieve, options } = this.workplace;
    const { tables, columns, meanings, key, filters, hasKey } = this.subject;
    if (!sieve || !hasKey || SIDES.some((side) => !key.isUnique[side] || filters[side].length > 0))
      return undefined;
    const request = {
      tables,
      columns,
      comparedCount: meanings.length,
      key: key.positions,
      byText: options.dbCompare === "string",
    };
    // Whatever stops it, reading each side by itself either works or tells which side is at fault.
    return this.sortThenJoin("attach", (keep) => sieve(request, keep).catch(() => undefined));
  }

  byChecksums(): Promise<Findings | undefined> {
    return this.sortThenJoin("checksums", (keep) =>
      narrowDown(this.subject, this.workplace.databases, (conditions) => this.fetch(keep, conditions)),
    );
  }

  bySorting(): Promise<Findings | undefined> {
    return this.sortThenJoin("sort", (keep) => this.fetch(keep));
  }

  /** The servers sort. Their order is checked row by row, and if it is not ours, this gives up. */
  async byStreaming(): Promise<Findings | undefined> {
    const { subject } = this;
    const { databases } = this.workplace;
    const orders = mapPair(databases, ({ dialect }, side) =>
      subject.sorted.map((at) =>
        subject.meanings[at]!.keepsOrder ? dialect.order(subject.columns[side][at]!) : undefined,
      ),
    );
    if (!subject.hasKey || SIDES.some((side) => orders[side].includes(undefined))) return undefined;

    const findings = this.newFindings("stream");
    const sides = mapPair(databases, ({ dialect }, side) =>
      this.entries(
        side,
        `${subject.select(side, dialect)} ORDER BY ${orders[side].join(", ")}`,
        findings.counts,
      ),
    );
    try {
      await this.join(sides, findings);
      return findings;
    } catch (error) {
      if (!(error instanceof OutOfOrder)) throw error;
      await onBothSides(sides, (batches) => batches.return());
      return undefined;
    }
  }

  private async *entries(side: Side, sql: string, counts: Pair<number>): AsyncGenerator<Entry[], void> {
    for await (const rows of this.workplace.databases[side].stream(sql)) {
      counts[side] += rows.length;
      this.workplace.onRows(rows.length);
      yield rows.map((row) => [this.subject.sortKey(row, side), row]);
    }
  }

  private fetch(keep: Keep, conditions?: Pair<string>): Promise<Pair<number>> {
    return onBothSides(this.workplace.databases, async (database, side) => {
      let count = 0;
      for await (const rows of database.stream(
        this.subject.select(side, database.dialect, conditions?.[side]),
      )) {
        for (const row of rows) keep(row, side);
        count += rows.length;
        this.workplace.onRows(rows.length);
      }
      return count;
    });
  }

  /** `gather` hands over the rows that may differ and gives the tables' row counts, or gives up. */
  private async sortThenJoin(
    strategy: Strategy,
    gather: (keep: Keep) => Promise<Pair<number> | undefined>,
  ): Promise<Findings | undefined> {
    const scratch = this.workplace.newScratch();
    try {
      const sorters = { left: new Sorter(scratch), right: new Sorter(scratch) };
      const counts = await gather((row, side) => {
        sorters[side].add([this.subject.sortKey(row, side), row]);
      });
      if (!counts) return undefined;
      const findings = Object.assign(this.newFindings(strategy), { counts });
      await this.join(
        mapPair(sorters, (sorter) => inBatches(sorter.sorted(), SORTED_BATCH)[Symbol.iterator]()),
        findings,
      );
      return findings;
    } finally {
      scratch.close();
    }
  }

  private newFindings(strategy: Strategy): Findings {
    const { scratch, options } = this.workplace;
    return new Findings(strategy, scratch, options.dbShow.includes("equal-rows") ? options.dbLimit : 0);
  }

  private join(sides: Pair<Batches>, findings: Findings): Promise<void> {
    const labels = mapPair(this.workplace.databases, ({ label }) => label);
    return join(sides, { subject: this.subject, findings, labels });
  }
}
