// Lets the servers find the rows that may differ. Rows fall into buckets, each server sums the hashes of
// each bucket's rows, and a bucket whose sums differ is divided again until it is small enough to fetch.
// A checksum only ever sets identical rows aside; what is fetched is compared like any other row.
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { type ColumnType, familyOf } from "../catalog.ts";
import { inBatches, onBothSides } from "../collections.ts";
import type { Checksums } from "../connection.ts";
import type { Database } from "../database.ts";
import { textsOf } from "../values.ts";
import { type Axis, hashAxis, rangeAxis } from "./axis.ts";
import type { Subject } from "./subject.ts";

/** Into how many a bucket is divided. */
const FAN_OUT = 64n;
const PROBED_BUCKETS = 8;

interface Bucket {
  id: bigint;
  counts: Pair<number>;
  sums: Pair<string>;
}

interface Summing {
  subject: Subject;
  databases: Pair<Database>;
  schemes: Pair<Checksums>;
  rowHashes: Pair<string>;
}

/**
 * Calls `fetch` with conditions that together select every row without an identical twin, and gives the
 * row counts. Gives nothing, before any call, if checksums cannot be exact here or would not pay.
 */
export async function narrowDown(
  subject: Subject,
  databases: Pair<Database>,
  fetch: (conditions: Pair<string>) => Promise<unknown>,
): Promise<Pair<number> | undefined> {
  // A new seed each time, so that no two rows can be made to collide.
  const seed = Math.floor(Math.random() * 2 ** 31);
  const summing = summingFor(subject, databases, seed);
  if (!summing) return undefined;
  const keyHashes = mapPair(summing.schemes, (scheme, side) =>
    scheme.hash(
      subject.identifying.map((position) => subject.columns[side][position]!),
      seed,
    )!,
  );
  if (await mayHaveDuplicates(summing, keyHashes)) return undefined;
  const axis = (await rangeAxis(subject, databases)) ?? hashAxis(keyHashes, summing.schemes);
  const tune = (when: "before" | "after"): Promise<unknown> =>
    onBothSides(databases, async (database, side) => {
      for (const sql of summing.schemes[side].tuning?.[when] ?? []) await database.execute(sql);
    });
  await tune("before");
  const counts = await new Narrowing(summing, axis, fetch).run();
  await tune("after");
  return counts;
}

function summingFor(subject: Subject, databases: Pair<Database>, seed: number): Summing | undefined {
  const { left: ours = [], right: theirs = [] } = mapPair(databases, ({ abilities }) => abilities.checksums);
  for (const left of ours) {
    const right = theirs.find(({ name }) => name === left.name);
    const isExact = subject.meanings.every(({ types }) =>
      isAlike(types, subject.options.dbCompare === "string"),
    );
    if (!right || !isExact) continue;
    const schemes = { left, right };
    const hashes = mapPair(schemes, (scheme, side) =>
      scheme.hash(subject.columns[side].slice(0, subject.meanings.length), seed),
    );
    if (hashes.left && hashes.right)
      return { subject, databases, schemes, rowHashes: { left: hashes.left, right: hashes.right } };
  }
  return undefined;
}

/** Whether values that hash alike are sure to compare as equal. */
function isAlike({ left, right }: Pair<ColumnType>, byText: boolean): boolean {
  // A hash may leave out zeros, padding and zones, which show in the text unless the type fixes them.
  if (byText)
    return (
      left.name === right.name &&
      !left.padded &&
      (left.kind !== "decimal" || left.scale !== undefined) &&
      left.kind === right.kind
    );
  if (left.kind === "float" || right.kind === "float")
    return left.kind === right.kind && left.bits === right.bits;
  const isTextual = ({ kind }: ColumnType): boolean =>
    ["text", "json", "xml", "uuid", "other"].includes(kind);
  return familyOf(left) === familyOf(right) || (isTextual(left) && isTextual(right));
}

/** Equal duplicates on both sides would cancel out, and go unreported. */
async function mayHaveDuplicates({ subject, databases }: Summing, keyHashes: Pair<string>): Promise<boolean> {
  const surplus = await onBothSides(databases, async (database, side) =>
    subject.hasKey && !subject.key.isUnique[side]
      ? database.count(
          `SELECT count(*) - count(DISTINCT ${keyHashes[side]}) ${subject.from(side, database.dialect)}`,
        )
      : 0,
  );
  return surplus.left + surplus.right > 0;
}

class Narrowing {
  constructor(
    private readonly summing: Summing,
    private readonly axis: Axis,
    private readonly fetch: (conditions: Pair<string>) => Promise<unknown>,
  ) {}

  async run(): Promise<Pair<number> | undefined> {
    let width = 1n;
    while (width * this.axis.firstBuckets < this.axis.length) width *= 2n;
    const buckets = await this.sum(width);
    if (await this.isHopeless(buckets, width)) return undefined;
    await this.settle(buckets.filter(differs), width);
    return mapPair(this.summing.databases, (_, side) =>
      buckets.reduce((sum, { counts }) => sum + counts[side], 0),
    );
  }

  /** Where most rows differ, if only in their spelling, it is quicker to read them all. */
  private async isHopeless(buckets: readonly Bucket[], width: bigint): Promise<boolean> {
    const mostlyDiffer = (some: readonly Bucket[]): boolean => some.filter(differs).length * 2 > some.length;
    if (!mostlyDiffer(buckets)) return false;
    const divisible = buckets.filter((bucket) => differs(bucket) && !this.isSettled(bucket, width));
    if (divisible.length === 0) return true;
    const stride = Math.ceil(divisible.length / PROBED_BUCKETS);
    const probed = divisible.filter((_, index) => index % stride === 0);
    const finer = await this.sum(narrower(width), this.conditions(probed, width));
    // A bucket of many rows differs for a single one, so there the probe proves nothing.
    return (
      mostlyDiffer(finer) &&
      finer.every((bucket) => sizeOf(bucket) <= this.axis.rowsWorthFetching * Number(FAN_OUT))
    );
  }

  private async settle(differing: readonly Bucket[], width: bigint): Promise<void> {
    const { mostBucketsAtOnce } = this.axis;
    const settled = differing.filter((bucket) => this.isSettled(bucket, width));
    for (const some of inBatches(settled, mostBucketsAtOnce)) await this.fetch(this.conditions(some, width));
    const open = differing.filter((bucket) => !this.isSettled(bucket, width));
    for (const some of inBatches(open, mostBucketsAtOnce)) {
      const finer = await this.sum(narrower(width), this.conditions(some, width));
      await this.settle(finer.filter(differs), narrower(width));
    }
  }

  private isSettled(bucket: Bucket, width: bigint): boolean {
    const { left, right } = bucket.counts;
    return width === 1n || left === 0 || right === 0 || sizeOf(bucket) <= this.axis.rowsWorthFetching;
  }

  private conditions(buckets: readonly Bucket[], width: bigint): Pair<string> {
    const ids = buckets.map(({ id }) => id).sort((a, b) => (a < b ? -1 : 1));
    return mapPair(this.summing.databases, (_, side) => this.axis.within(ids, width, side));
  }

  private async sum(width: bigint, conditions?: Pair<string>): Promise<Bucket[]> {
    const answers = await onBothSides(this.summing.databases, (database, side) =>
      database.query(this.sumsSql(side, width, conditions?.[side])),
    );
    const buckets = new Map<bigint, Bucket>();
    for (const side of SIDES) {
      for (const [text, count, sum] of answers[side].map(textsOf)) {
        const id = BigInt(text!);
        const bucket = buckets.get(id) ?? {
          id,
          counts: { left: 0, right: 0 },
          sums: { left: "", right: "" },
        };
        [bucket.counts[side], bucket.sums[side]] = [Number(count), sum!];
        buckets.set(id, bucket);
      }
    }
    return [...buckets.values()];
  }

  private sumsSql(side: Side, width: bigint, condition: string | undefined): string {
    const { subject, databases, schemes, rowHashes } = this.summing;
    const bucket = schemes[side].quotient(this.axis.positions[side], width);
    const from = subject.from(side, databases[side].dialect, condition);
    return `SELECT ${bucket}, count(*), ${schemes[side].sum(rowHashes[side])} ${from} GROUP BY ${bucket}`;
  }
}

const differs = ({ counts, sums }: Bucket): boolean =>
  counts.left !== counts.right || sums.left !== sums.right;
const sizeOf = ({ counts }: Bucket): number => Math.max(counts.left, counts.right);
const narrower = (width: bigint): bigint => (width > FAN_OUT ? width / FAN_OUT : 1n);
