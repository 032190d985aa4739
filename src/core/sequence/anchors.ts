import { type Change, largest, type Sequence } from "./change.ts";
import { firstIndexWhere } from "./search.ts";

/** A few unique items among many repeated ones say little, and one that moved would misalign the rest. */
const LEAST_UNIQUE_SHARE = 1 / 16;

const UNSEEN = -1;
const REPEATED = -2;

/**
 * Cuts `region` at the longest chain of items that occur once on each side and in the same order,
 * as patience diff does. Gives nothing if there are too few such items to trust.
 */
export function gapsBetweenAnchors(left: Sequence, right: Sequence, region: Change): Change[] | undefined {
  const idCount = largest(left.subarray(region.leftStart, region.leftEnd)) + 1;
  const inLeft = uniquePositions(left, region.leftStart, region.leftEnd, idCount);
  const inRight = uniquePositions(right, region.rightStart, region.rightEnd, idCount);
  const leftPositions: number[] = [];
  const rightPositions: number[] = [];
  for (let index = region.leftStart; index < region.leftEnd; index++) {
    const item = left[index]!;
    if (inLeft[item] !== index || inRight[item]! < 0) continue;
    leftPositions.push(index);
    rightPositions.push(inRight[item]!);
  }
  if (leftPositions.length < (region.leftEnd - region.leftStart) * LEAST_UNIQUE_SHARE) return undefined;

  const gaps: Change[] = [];
  let { leftStart, rightStart } = region;
  for (const anchor of longestIncreasing(rightPositions)) {
    const gap = { leftStart, leftEnd: leftPositions[anchor]!, rightStart, rightEnd: rightPositions[anchor]! };
    if (gap.leftEnd > leftStart || gap.rightEnd > rightStart) gaps.push(gap);
    leftStart = gap.leftEnd + 1;
    rightStart = gap.rightEnd + 1;
  }
  return [...gaps, { ...region, leftStart, rightStart }];
}

function uniquePositions(items: Sequence, start: number, endExclusive: number, idCount: number): Int32Array {
  const positions = new Int32Array(idCount).fill(UNSEEN);
  for (let index = start; index < endExclusive; index++) {
    const item = items[index]!;
    if (item < idCount) positions[item] = positions[item] === UNSEEN ? index : REPEATED;
  }
  return positions;
}

/** The indexes of a longest increasing subsequence of `values`. */
export function longestIncreasing(values: ArrayLike<number>): number[] {
  /** For each length, the index of the smallest value that ends a subsequence of that length. */
  const tails: number[] = [];
  const previous = new Int32Array(values.length);
  for (let index = 0; index < values.length; index++) {
    const length = firstIndexWhere(tails.length, (each) => values[tails[each]!]! >= values[index]!);
    previous[index] = length > 0 ? tails[length - 1]! : -1;
    tails[length] = index;
  }
  const chain: number[] = [];
  for (let index = tails.at(-1) ?? -1; index >= 0; index = previous[index]!) chain.push(index);
  return chain.reverse();
}
