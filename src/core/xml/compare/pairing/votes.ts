// Finds the partner of an element that has no key, changed and moved, without trying every pair.
import { type Link, overlap } from "../../../sequence/pairing.ts";
import { mapPair, type Pair } from "../../../sides.ts";
import { ELEMENT } from "../../syntax/tree.ts";
import type { Siblings } from "./siblings.ts";

const SHARED = -1;
const LEAST_OVERLAP = 0.5;

/** A feature that just one element on each side has is a vote for those two. The likeliest pairs come first. */
export function votedPairs(siblings: Pair<Siblings>): Link[] {
  const owners = mapPair(siblings, soleOwners);
  const candidates = new Map<number, { link: Link; shared: number }>();
  for (const [feature, left] of owners.left) {
    const right = owners.right.get(feature) ?? SHARED;
    const pair = left * siblings.right.items.length + right;
    if (left === SHARED || right === SHARED || candidates.has(pair)) continue;
    candidates.set(pair, {
      link: [left, right],
      shared: overlap(siblings.left.featuresOf(left), siblings.right.featuresOf(right)),
    });
  }
  return [...candidates.values()]
    .filter(({ shared }) => shared > LEAST_OVERLAP)
    .sort((a, b) => b.shared - a.shared || a.link[0] - b.link[0] || a.link[1] - b.link[1])
    .map(({ link }) => link);
}

function soleOwners(siblings: Siblings): Map<number, number> {
  const owners = new Map<number, number>();
  for (const index of siblings.unpaired()) {
    if (siblings.items.get(index)!.kind !== ELEMENT) continue;
    for (const feature of siblings.featuresOf(index))
      owners.set(feature, (owners.get(feature) ?? index) === index ? index : SHARED);
  }
  return owners;
}
