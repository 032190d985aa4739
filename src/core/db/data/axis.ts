// Gives every row an integer, so that rows can be divided into buckets without asking any collation.
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { onBothSides } from "../collections.ts";
import type { Checksums } from "../connection.ts";
import type { Database } from "../database.ts";
import { textsOf } from "../values.ts";
import type { Subject } from "./subject.ts";

const FEW_BUCKETS = 4096n;
/** A bucket that differs is hashed twice, so millions of rows are worth the traffic of smaller ones. */
const [MANY_BUCKETS, LONG_RANGE] = [16_384n, 1n << 21n];

/** A bucket's id is a row's position divided by the bucket's width. */
export interface Axis {
  /** SQL for a row's position. */
  positions: Pair<string>;
  /** From the first position to the last. */
  length: bigint;
  /** Into how many it is divided at first, at most. */
  firstBuckets: bigint;
  /** A bucket with no more rows is fetched rather than divided. */
  rowsWorthFetching: number;
  mostBucketsAtOnce: number;
  /** A condition for the rows of some buckets, whose ids ascend. */
  within(ids: readonly bigint[], width: bigint, side: Side): string;
}

/** The key itself, if it is one integer: then its index finds a bucket's rows. */
export async function rangeAxis(subject: Subject, databases: Pair<Database>): Promise<Axis | undefined> {
  const { positions: key, isUnique } = subject.key;
  const columns = mapPair(subject.columns, (all) => all[key[0] ?? 0]!);
  if (key.length !== 1 || !SIDES.every((side) => isUnique[side] && columns[side].type.kind === "integer"))
    return undefined;

  const positions = mapPair(databases, ({ dialect }, side) => dialect.read(columns[side]));
  const ends = await onBothSides(databases, (database, side) =>
    database.query(
      `SELECT min(${positions[side]}), max(${positions[side]}) ${subject.from(side, database.dialect)}`,
    ),
  );
  const known = [...ends.left, ...ends.right].flatMap(textsOf).filter(Boolean).map(BigInt);
  const [first = 0n, last = first] = [known.sort((a, b) => (a < b ? -1 : 1))[0], known.at(-1)];
  return {
    positions,
    length: last - first + 1n,
    firstBuckets: last - first > LONG_RANGE ? MANY_BUCKETS : FEW_BUCKETS,
    rowsWorthFetching: 16,
    mostBucketsAtOnce: 200,
    within: (ids, width, side) =>
      rangesOf(ids, width)
        .map(
          ([from, to]) =>
            `${positions[side]} BETWEEN ${from < first ? first : from} AND ${to > last ? last : to}`,
        )
        .join(" OR "),
  };
}

/** Division rounds toward zero, so bucket 0 reaches to both sides of it. */
function rangesOf(ids: readonly bigint[], width: bigint): [from: bigint, to: bigint][] {
  const ranges: [bigint, bigint][] = [];
  for (const id of ids) {
    const from = id * width - (id > 0n ? 0n : width - 1n);
    const to = id * width + (id < 0n ? 0n : width - 1n);
    const previous = ranges.at(-1);
    if (previous?.[1] === from - 1n) previous[1] = to;
    else ranges.push([from, to]);
  }
  return ranges;
}

/** A hash of the key. No index knows it, so each question costs a scan, and few are asked. */
export function hashAxis(keyHashes: Pair<string>, schemes: Pair<Checksums>): Axis {
  const positions = mapPair(schemes, (scheme, side) => scheme.low48(keyHashes[side]));
  return {
    positions,
    length: 2n ** 48n,
    firstBuckets: FEW_BUCKETS,
    rowsWorthFetching: 128,
    mostBucketsAtOnce: 1000,
    within: (ids, width, side) => `${schemes[side].quotient(positions[side], width)} IN (${ids.join()})`,
  };
}
