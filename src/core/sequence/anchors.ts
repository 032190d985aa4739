import { mapPair, type Pair } from "../sides.ts";
import { type Change, largest, type Marks, type Sequence, unmarked } from "./change.ts";
import { firstIndexWhere } from "./search.ts";

/** A few unique items among many repeated ones say little, and one that moved would misalign the rest. */
const LEAST_UNIQUE_SHARE = 1 / 16;

const UNSEEN = -1;
const REPEATED = -2;

export interface Anchoring {
  /** The unique items that are no anchors. Their partners are in other gaps, so no search can match them. */
  strays: Pair<Marks>;
  /** The sides without them. */
  rest: Pair<Sequence>;
  /** What lies between the anchors in `rest`. */
  gaps: Change[];
}

/**
 * Cuts the sides at the longest chain of items that occur once on each and in the same order,
 * as patience diff does. Gives nothing if there are too few such items to trust.
 */
export function cutAtAnchors(sides: Pair<Sequence>): Anchoring | undefined {
  const idCount = largest(sides.left) + 1;
  const positions = mapPair(sides, (items) => uniquePositions(items, idCount));
  const isUnique = (item: number): boolean =>
    item < idCount && positions.left[item]! >= 0 && positions.right[item]! >= 0;
  const unique = sides.left.filter(isUnique);
  if (unique.length < sides.left.length * LEAST_UNIQUE_SHARE) return undefined;

  const isStray = new Uint8Array(idCount);
  for (const item of unique) isStray[item] = 1;
  const anchors = longestIncreasing(unique.map((item) => positions.right[item]!)).map((at) => unique[at]!);
  for (const anchor of anchors) isStray[anchor] = 0;
  const strays = mapPair(sides, (items) => new Uint8Array(items.map((item) => isStray[item] ?? 0)));
  const rest = mapPair(sides, (items, side) => unmarked(items, strays[side]));
  return { strays, rest, gaps: gapsBetween(anchors, rest) };
}

function uniquePositions(items: Sequence, idCount: number): Int32Array {
  const positions = new Int32Array(idCount).fill(UNSEEN);
  for (let index = 0; index < items.length; index++) {
    const item = items[index]!;
    if (item < idCount) positions[item] = positions[item] === UNSEEN ? index : REPEATED;
  }
  return positions;
}

function gapsBetween(anchors: readonly number[], { left, right }: Pair<Sequence>): Change[] {
  const gaps: Change[] = [];
  let [leftStart, rightStart] = [0, 0];
  for (const anchor of anchors) {
    const [leftEnd, rightEnd] = [left.indexOf(anchor, leftStart), right.indexOf(anchor, rightStart)];
    if (leftEnd > leftStart || rightEnd > rightStart) gaps.push({ leftStart, leftEnd, rightStart, rightEnd });
    [leftStart, rightStart] = [leftEnd + 1, rightEnd + 1];
  }
  return [...gaps, { leftStart, leftEnd: left.length, rightStart, rightEnd: right.length }];
}

/** The indexes of a longest increasing subsequence of `values`. */
export function longestIncreasing(values: ArrayLike<number>): number[] {
  /** For each length, the index of the smallest value that ends a subsequence of that length. */
  const tails: number[] = [];
  const previous = new Int32Array(values.length);
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    const length = firstIndexWhere(tails.length, (each) => values[tails[each]!]! >= value);
    previous[index] = length > 0 ? tails[length - 1]! : -1;
    tails[length] = index;
  }
  const chain: number[] = [];
  for (let index = tails.at(-1) ?? -1; index >= 0; index = previous[index]!) chain.push(index);
  return chain.reverse();
}
