import { type Row, weightOf } from "../../core/db/values.ts";

const BATCH_WEIGHT = 1 << 19;

type Groups = AsyncIterable<Iterable<Row>> | Iterable<Iterable<Row>>;

/** Gathers rows into the batches that `Connection.stream` hands over. */
export async function* inBoundedBatches(groups: Groups): AsyncIterable<Row[]> {
  let [batch, weight]: [Row[], number] = [[], 0];
  for await (const rows of groups)
    for (const row of rows) {
      batch.push(row);
      if ((weight += weightOf(row)) < BATCH_WEIGHT) continue;
      yield batch;
      [batch, weight] = [[], 0];
    }
  yield batch;
}

/** The same for a package that pushes its rows, and can be told to wait. */
export class PushedRows {
  private rows: Row[] = [];
  private weight = 0;
  private isOver = false;
  private readonly errors: unknown[] = [];
  private wake = (): void => undefined;

  constructor(private readonly source: { pause(): unknown; resume(): unknown }) {}

  add(row: Row): void {
    this.rows.push(row);
    if ((this.weight += weightOf(row)) < BATCH_WEIGHT) return;
    this.source.pause();
    this.wake();
  }

  /** The first error is the one that is told. */
  end(error?: unknown): void {
    if (error !== undefined) this.errors.push(error);
    this.isOver = true;
    this.wake();
  }

  async *batches(): AsyncIterable<Row[]> {
    for (let isLast = false; !isLast;) {
      if (!this.isOver && this.weight < BATCH_WEIGHT)
        await new Promise<void>((resolve) => (this.wake = resolve));
      if (this.errors.length > 0) throw this.errors[0];
      const batch = this.rows;
      [isLast, this.rows, this.weight] = [this.isOver, [], 0];
      this.source.resume();
      yield batch;
    }
  }
}

export async function allRows(groups: Groups): Promise<Row[]> {
  const all: Row[] = [];
  for await (const rows of groups) for (const row of rows) all.push(row);
  return all;
}
