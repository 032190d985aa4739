// Lists that may be longer than memory.
import { byCodeUnit } from "../collections.ts";
import { type Row, weightOf } from "../values.ts";

/** What a driver provides: a place outside memory for plain data. */
export interface Scratch {
  /** Takes the items away, and gives the way to fetch them again, any number of times. */
  keep<T>(items: readonly T[]): () => T[];
  close(): void;
}

/** Weights are about bytes of memory. */
const BATCH_WEIGHT = 1 << 16;
const RUN_WEIGHT = 1 << 23;
const MOST_RUNS_MERGED = 64;

/** Is written once, in order, and read as often as wanted. */
export class Spool<T> implements Iterable<T> {
  private readonly kept: (() => T[])[] = [];
  private batch: T[] = [];
  private weight = 0;

  constructor(private readonly scratch: Scratch) {}

  add(item: T, weight: number): void {
    this.batch.push(item);
    if ((this.weight += weight) < BATCH_WEIGHT) return;
    this.kept.push(this.scratch.keep(this.batch));
    [this.batch, this.weight] = [[], 0];
  }

  *[Symbol.iterator](): Iterator<T> {
    for (const fetch of this.kept) yield* fetch();
    yield* this.batch;
  }
}

export type Entry = readonly [sortKey: string, row: Row];

const weightOfEntry = ([key, row]: Entry): number => weightOf(row) + key.length + 100;

/** Sorts runs in memory, spools them, and merges them at the end. */
export class Sorter {
  /** The runs of each level are `MOST_RUNS_MERGED` times as long as those of the level before. */
  private readonly levels: Spool<Entry>[][] = [];
  private entries: Entry[] = [];
  private weight = 0;

  constructor(
    private readonly scratch: Scratch,
    private readonly runWeight = RUN_WEIGHT,
  ) {}

  add(entry: Entry): void {
    this.entries.push(entry);
    if ((this.weight += weightOfEntry(entry)) >= this.runWeight) this.spill(this.takeRun(), 0);
  }

  sorted(): Iterable<Entry> {
    return merged([...this.levels.flat(), this.takeRun()]);
  }

  private takeRun(): Entry[] {
    const run = this.entries.sort((a, b) => byCodeUnit(a[0], b[0]));
    [this.entries, this.weight] = [[], 0];
    return run;
  }

  private spill(run: Iterable<Entry>, level: number): void {
    const spool = new Spool<Entry>(this.scratch);
    for (const entry of run) spool.add(entry, weightOfEntry(entry));
    const runs = (this.levels[level] ??= []);
    if (runs.push(spool) === MOST_RUNS_MERGED) this.spill(merged(runs.splice(0)), level + 1);
  }
}

function* merged(runs: readonly Iterable<Entry>[]): Iterable<Entry> {
  /** Each run's next entry, the least of them last. */
  const heads: { entry: Entry; rest: Iterator<Entry> }[] = [];
  const advance = (rest: Iterator<Entry>): void => {
    const next = rest.next();
    if (next.done) return;
    let [low, high] = [0, heads.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (heads[middle]!.entry[0] < next.value[0]) high = middle;
      else low = middle + 1;
    }
    heads.splice(low, 0, { entry: next.value, rest });
  };
  for (const run of runs) advance(run[Symbol.iterator]());
  for (let head = heads.pop(); head; head = heads.pop()) {
    yield head.entry;
    advance(head.rest);
  }
}
