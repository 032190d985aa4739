// The three-way merge. It only says who changed what; what to make of that is up to the caller.
import type { Range } from "../result.ts";
import { mapPair, type Pair, type Side, SIDES, type Triple } from "../sides.ts";
import type { Change, Sequence } from "./change.ts";
import { diff } from "./diff.ts";

/** The same stretch in all three sequences, and who changed it. `both` made the same change. */
export interface Region extends Triple<Range> {
  type: "equal" | Side | "both" | "conflict";
}

export interface Regions {
  /** In order, and covering every item of every sequence. */
  regions: Region[];
  approximate: boolean;
}

/** Changes that overlap or touch in the base are one region, as in Git: no item between them fixes their order. */
export function mergeRegions(sequences: Triple<Sequence>, { minimal = false } = {}): Regions {
  const { base } = sequences;
  const scripts = mapPair(sequences, (side) => diff(base, side, { minimal }));
  const edits = mapPair(scripts, ({ changes }) => new Edits(changes));
  const regions: Region[] = [];
  for (let start = 0; ;) {
    const changeStart = Math.min(edits.left.nextStart, edits.right.nextStart, base.length);
    if (changeStart > start) {
      const sides = mapPair(edits, ({ shift }): Range => [start + shift, changeStart + shift]);
      regions.push({ type: "equal", base: [start, changeStart], ...sides });
    }
    if (SIDES.every((side) => edits[side].nextStart === Infinity)) break;
    const region = takeRegion(edits, changeStart, sequences);
    regions.push(region);
    start = region.base[1];
  }
  return { regions, approximate: scripts.left.approximate || scripts.right.approximate };
}

/** How the result model names a region that is not equal. */
export function classify(who: Region["type"]): { type: "changed" | "conflict"; changedBy: Side | "both" } {
  return {
    type: who === "conflict" ? "conflict" : "changed",
    changedBy: who === "left" || who === "right" ? who : "both",
  };
}

export function lengthOf([start, end]: Range): number {
  return end - start;
}

function takeRegion(edits: Pair<Edits>, start: number, sequences: Pair<Sequence>): Region {
  const starts = mapPair(edits, ({ shift }) => start + shift);
  const changed = { left: false, right: false };
  let end = start;
  for (let side; (side = SIDES.find((each) => edits[each].nextStart <= end));) {
    end = Math.max(end, edits[side].take());
    changed[side] = true;
  }
  const sides = mapPair(edits, ({ shift }, side): Range => [starts[side], end + shift]);
  const ranges = { base: [start, end] as const, ...sides };
  if (!changed.left || !changed.right) return { type: changed.left ? "left" : "right", ...ranges };

  const { left, right } = mapPair(sides, (range, side) => sequences[side].subarray(...range));
  const alike = left.length === right.length && left.every((item, index) => item === right[index]);
  return { type: alike ? "both" : "conflict", ...ranges };
}

/** One side's changes, taken in order. The base is the left of each change. */
class Edits {
  /** What to add to a position in the base to get this side's, past the changes taken so far. */
  shift = 0;
  private next = 0;

  constructor(private readonly changes: readonly Change[]) {}

  get nextStart(): number {
    return this.changes[this.next]?.leftStart ?? Infinity;
  }

  /** Says where the change ends in the base. */
  take(): number {
    const { leftEnd, rightEnd } = this.changes[this.next++]!;
    this.shift = rightEnd - leftEnd;
    return leftEnd;
  }
}
