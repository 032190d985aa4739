// Pairs siblings whose numbers are close. Hashes cannot, since being close is not transitive.
import type { Link } from "../../../sequence/pairing.ts";
import { mapPair, type Pair } from "../../../sides.ts";
import type { Siblings } from "./siblings.ts";

/** How many neighbours by size are tried for each item. */
const MOST_TRIES = 64;

export function areClose({ left: a, right: b }: Pair<Siblings>, left: number, right: number): boolean {
  const { tolerance } = a.operand.reading.rules;
  if (!tolerance || a.shapeOf(left) !== b.shapeOf(right)) return false;
  const others = b.numbersOf(right);
  return a
    .numbersOf(left)
    .every((number, index) => number === others[index] || tolerance.allows(number, others[index] ?? ""));
}

/** The items that both lists begin and end with. Equal hashes might pair them crosswise. */
export function closeAtEnds(siblings: Pair<Siblings>): Link[] {
  const { left, right } = mapPair(siblings, ({ items }) => items.length);
  const links: Link[] = [];
  let head = 0;
  for (; head < Math.min(left, right) && areClose(siblings, head, head); head++) links.push([head, head]);
  for (
    let tail = 1;
    tail <= Math.min(left, right) - head && areClose(siblings, left - tail, right - tail);
    tail++
  ) {
    links.push([left - tail, right - tail]);
  }
  return links;
}

/** Sorts both lists by the sum of each item's numbers, and pairs each item with the smallest that is close. */
export function closeInAnyOrder(siblings: Pair<Siblings>): Link[] {
  const { left, right } = mapPair(siblings, (each) =>
    each
      .unpaired()
      .map((index) => ({
        index,
        shape: each.shapeOf(index),
        sum: each.numbersOf(index).reduce((sum, number) => sum + Number(number), 0),
        taken: false,
      }))
      .sort((a, b) => a.shape - b.shape || a.sum - b.sum),
  );
  const limit = Number(siblings.left.operand.reading.rules.tolerance!.text);
  const links: Link[] = [];
  let first = 0;
  for (const { index, shape, sum } of left) {
    // Twice the limit leaves room for rounding.
    const least = sum - 2 * limit * siblings.left.numbersOf(index).length;
    const isPassed = (other: (typeof right)[number]): boolean =>
      other.taken || other.shape < shape || (other.shape === shape && other.sum < least);
    while (first < right.length && isPassed(right[first]!)) first++;
    const partner = right
      .slice(first, first + MOST_TRIES)
      .find((other) => !other.taken && areClose(siblings, index, other.index));
    if (!partner) continue;
    partner.taken = true;
    links.push([index, partner.index]);
  }
  return links;
}
