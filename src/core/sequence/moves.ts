import type { Pair } from "../sides.ts";
import type { Change, Marks, Sequence } from "./change.ts";

/** An item like a closing brace is added in many places; trying them all would be quadratic. */
const PLACES_TRIED = 8;

/**
 * Marks the runs of items that `changes` remove in one place and add in another.
 * `isSubstantial` keeps runs out that are alike by chance; it is given a range of the left side.
 */
export function findMoves(
  { left, right }: Pair<Sequence>,
  changes: readonly Change[],
  isSubstantial: (start: number, endExclusive: number) => boolean,
): Pair<Marks> {
  const moved = { left: new Uint8Array(left.length), right: new Uint8Array(right.length) };
  const unclaimed = new Uint8Array(right.length);
  const places = new Map<number, number[]>();
  for (const { rightStart, rightEnd } of changes) {
    unclaimed.fill(1, rightStart, rightEnd);
    for (let index = rightStart; index < rightEnd; index++) {
      const known = places.get(right[index]!);
      if (!known) places.set(right[index]!, [index]);
      else if (known.length < PLACES_TRIED) known.push(index);
    }
  }

  const longestRun = (start: number, end: number): { to: number; length: number } => {
    let best = { to: 0, length: 0 };
    for (const to of places.get(left[start]!) ?? []) {
      let length = 0;
      while (start + length < end && unclaimed[to + length] && left[start + length] === right[to + length])
        length++;
      if (length > best.length) best = { to, length };
    }
    return best;
  };

  for (const { leftStart, leftEnd } of changes) {
    for (let start = leftStart; start < leftEnd;) {
      const { to, length } = longestRun(start, leftEnd);
      if (length > 0 && isSubstantial(start, start + length)) {
        moved.left.fill(1, start, start + length);
        moved.right.fill(1, to, to + length);
        unclaimed.fill(0, to, to + length);
      }
      start += Math.max(length, 1);
    }
  }
  return moved;
}
