import { type Row, weightOf } from "../../core/db/values.ts";

export const BATCH_WEIGHT = 1 << 19;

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

export async function allRows(groups: Groups): Promise<Row[]> {
  const all: Row[] = [];
  for await (const rows of groups) for (const row of rows) all.push(row);
  return all;
}
