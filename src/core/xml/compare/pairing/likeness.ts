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

export interface Caution {
  /** The least share of the smaller of two records that the larger must have too. */
  leastKept: number;
  /** The fewest features of an element that is taken as renamed. */
  leastRenamedSize: number;
}

/** Standing in the same place says much. */
export const IN_PLACE: Caution = { leastKept: Number.MIN_VALUE, leastRenamedSize: 1 };
export const ANYWHERE: Caution = { leastKept: 0.35, leastRenamedSize: 1 };
/** A wrong pair in a merge would carry an edit over to another element. */
export const FOR_MERGING: Caution = { leastKept: 0.5, leastRenamedSize: RECORD_SIZE };

/** Zero keeps the two apart. */
export function likeness(siblings: Pair<Siblings>, left: number, right: number, caution: Caution): number {
  const a = siblings.left;
  const b = siblings.right;
  const bothElements = a.items.get(left)!.kind === ELEMENT && b.items.get(right)!.kind === ELEMENT;
  const sameSort = a.sortOf(left) === b.sortOf(right);
  const isOnceOnEachSide = (sort: string): boolean => a.hasJustOne(sort) && b.hasJustOne(sort);
  // A name that is still there was not renamed: its content went elsewhere.
  if (!sameSort && (!bothElements || isOnceOnEachSide(a.sortOf(left)) || isOnceOnEachSide(b.sortOf(right))))
    return 0;
  if (a.hashes[left] === b.hashes[right] || areClose(siblings, left, right)) return EQUAL;

  const sizes = [a.featuresOf(left).length, b.featuresOf(right).length] as const;
  const size = Math.min(...sizes);
  const shared = overlap(a.featuresOf(left), b.featuresOf(right));
  const sharedCount = Math.round((shared * (sizes[0] + sizes[1])) / 2);
  if (!sameSort && a.localNameOf(left) === b.localNameOf(right)) return (SAME_SORT + shared) / 2;
  if (!sameSort) return size >= caution.leastRenamedSize && shared >= LEAST_RENAMED_OVERLAP ? shared / 2 : 0;
  if (!bothElements) return SAME_SORT + shared;

  // Elements with different keys are different elements, unless the key is all that differs.
  const keys = [a.identityOf(left), b.identityOf(right)] as const;
  const keysDiffer =
    keys[0] !== undefined && keys[0].rule === keys[1]?.rule && keys[0].value !== keys[1].value;
  if (keysDiffer && keys[0].binding) return 0;
  const isRecord = size >= RECORD_SIZE && isCompound(a.operand.reading.tree, a.items.get(left)!.index);
  const fits = keysDiffer
    ? sharedCount > 0 && Math.max(...sizes) - sharedCount === 1
    : !isRecord || sharedCount / size >= caution.leastKept;
  return fits || isOnceOnEachSide(a.sortOf(left)) ? SAME_SORT + shared : 0;
}
