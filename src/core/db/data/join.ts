// Walks two sorted sides in step.
import { mapPair, type Pair } from "../../sides.ts";
import { isIdenticalRow, type Row } from "../values.ts";
import type { Findings } from "./findings.ts";
import { pairGroups, type Twins } from "./groups.ts";
import type { Entry } from "./spool.ts";
import type { Subject } from "./subject.ts";

export type Batches = AsyncIterator<readonly Entry[]> | Iterator<readonly Entry[]>;

/** A side's rows did not come in our order, so nothing that was found so far counts. */
export class OutOfOrder extends Error {}

export interface JoinContext {
  subject: Subject;
  findings: Findings;
  /** What messages call the databases. */
  labels: Pair<string>;
}

export async function join(sides: Pair<Batches>, context: JoinContext): Promise<void> {
  const { subject, findings } = context;
  const { left, right } = mapPair(sides, (batches) => new Cursor(batches));
  await Promise.all([left.fill(), right.fill()]);
  while (left.key !== undefined || right.key !== undefined) {
    const key =
      right.key === undefined || (left.key !== undefined && left.key < right.key) ? left.key! : right.key;
    if (left.hasAtMostOne(key) && right.hasAtMostOne(key)) {
      const [a, b] = [left.takeOne(key), right.takeOne(key)];
      const changed = a && b ? subject.differing(a, b) : undefined;
      if (subject.hasKey || !changed?.length) findings.add(a, b, changed);
      else pairGroups({ left: [{ row: a!, count: 1 }], right: [{ row: b!, count: 1 }] }, context);
    } else {
      pairGroups({ left: await left.takeAll(key), right: await right.takeAll(key) }, context);
    }
  }
}

class Cursor {
  /** Of the next row. */
  key: string | undefined;
  private batch: readonly Entry[] = [];
  private index = 0;

  constructor(private readonly batches: Batches) {}

  /** Whether that is certain without waiting for another batch. */
  hasAtMostOne(key: string): boolean {
    return this.key !== key || (this.batch[this.index + 1]?.[0] ?? key) !== key;
  }

  takeOne(key: string): Row | undefined {
    if (this.key !== key) return undefined;
    const row = this.batch[this.index++]![1];
    this.arrive();
    return row;
  }

  async takeAll(key: string): Promise<Twins[]> {
    const group: Twins[] = [];
    while (this.key === key) {
      const [row, last] = [this.batch[this.index++]![1], group.at(-1)];
      if (last && isIdenticalRow(last.row, row)) last.count++;
      else group.push({ row, count: 1 });
      if (this.index < this.batch.length) this.arrive();
      else await this.fill();
    }
    return group;
  }

  async fill(): Promise<void> {
    let next = await this.batches.next();
    while (!next.done && next.value.length === 0) next = await this.batches.next();
    [this.batch, this.index] = [next.done ? [] : next.value, 0];
    this.arrive();
  }

  private arrive(): void {
    const key = this.batch[this.index]?.[0];
    if (key !== undefined && this.key !== undefined && key < this.key) throw new OutOfOrder();
    this.key = key;
  }
}
