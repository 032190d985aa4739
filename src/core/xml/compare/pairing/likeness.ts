// Whether two siblings that differ are versions of one another, or one was removed and the other added.
import { overlap } from "../../../sequence/pairing.ts";
import type { Pair } from "../../../sides.ts";
import { ELEMENT } from "../../syntax/tree.ts";
import { isCompound } from "../item.ts";
import type { Siblings } from "./siblings.ts";
import { areClose } from "./tolerance.ts";

/** An element with this many features is a record: replacing it is a shorter story than changing each. */
const RECORD_SIZE = 3;
const LEAST_RENAMED_OVERLAP = 0.8;
/** Lets items with nothing in common pair, but never in place of two that have. */
const SAME_SORT = 0.1;
const EQUAL = 2;

/** The least overlap of two records that are paired. */
export interface Caution {
  leastOverlap: number;
  /** The fewest features of an element that is taken as renamed. */
  leastRenamedSize: number;
}

/** Standing in the same place says much. */
export const IN_PLACE: Caution = { leastOverlap: Number.MIN_VALUE, leastRenamedSize: 1 };
export const ANYWHERE: Caution = { leastOverlap: 0.35, leastRenamedSize: 1 };
/** A wrong pair in a merge would carry an edit over to another element. */
export const FOR_MERGING: Caution = { leastOverlap: 0.5, leastRenamedSize: RECORD_SIZE };

/** Zero keeps the two apart. */
export function likeness(siblings: Pair<Siblings>, left: number, right: number, caution: Caution): number {
  const a = siblings.left;
  const b = siblings.right;
  const bothElements = a.items[left]!.kind === ELEMENT && b.items[right]!.kind === ELEMENT;
  const sameSort = a.sortOf(left) === b.sortOf(right);
  if (!sameSort && !bothElements) return 0;
  if (a.hashes[left] === b.hashes[right] || areClose(siblings, left, right)) return EQUAL;

  const size = Math.min(a.featuresOf(left).length, b.featuresOf(right).length);
  const shared = overlap(a.featuresOf(left), b.featuresOf(right));
  if (!sameSort) return size >= caution.leastRenamedSize && shared >= LEAST_RENAMED_OVERLAP ? shared / 2 : 0;
  if (!bothElements) return SAME_SORT + shared;

  const verdict = verdictOfIdentities(siblings, left, right);
  if (verdict === "apart") return 0;
  const isRecord = size >= RECORD_SIZE && isCompound(a.operand.reading.tree, a.items[left]!.index);
  const fits = verdict !== "doubtful" && (!isRecord || shared >= caution.leastOverlap);
  return fits || (a.isOnlyOfItsSort(left) && b.isOnlyOfItsSort(right)) ? SAME_SORT + shared : 0;
}

/** Elements with different keys are different elements, unless the key is all that differs. */
function verdictOfIdentities(
  siblings: Pair<Siblings>,
  left: number,
  right: number,
): "apart" | "doubtful" | "open" {
  const a = siblings.left.identityOf(left);
  const b = siblings.right.identityOf(right);
  if (!a || a.rule !== b?.rule || a.value === b.value) return "open";
  if (a.binding) return "apart";

  const leftFeatures = siblings.left.featuresOf(left);
  const rightFeatures = siblings.right.featuresOf(right);
  const sharedCount = Math.round(
    (overlap(leftFeatures, rightFeatures) * (leftFeatures.length + rightFeatures.length)) / 2,
  );
  return sharedCount > 0 && Math.max(leftFeatures.length, rightFeatures.length) - sharedCount === 1
    ? "open"
    : "doubtful";
}
