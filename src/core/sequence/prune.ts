import type { Pair } from "../sides.ts";
import { type Change, largest, type Marks, type Sequence } from "./change.ts";

/** How often an item occurs on the other side. Filler is what is all over it, like blank lines. */
const ABSENT = 0;
const PRESENT = 1;
const FILLER = 2;

// These three are Git's values, so that a merge conflicts just where Git's does.
const ALWAYS_FILLER_FROM = 1024;
const NEIGHBOURS_CONSIDERED = 100;
const ABSENT_ITEMS_PER_FILLER = 3;

/**
 * Marks the items within `region` that the other side lacks, which often leaves the search
 * nothing to do. Filler among such items goes too: matching it would only cut a rewrite to shreds.
 */
export function markHopeless(
  sides: Pair<Sequence>,
  region: Change,
  { keepFiller }: { keepFiller: boolean },
): Pair<Marks> {
  const idCount = Math.max(largest(sides.left), largest(sides.right)) + 1;
  const mark = (own: Sequence, other: Sequence, start: number, end: number): Marks => {
    const fillerFrom = keepFiller ? Infinity : fillerThreshold(own.length);
    return marksOf(classify(own.subarray(start, end), tally(other, idCount), fillerFrom));
  };
  return {
    left: mark(sides.left, sides.right, region.leftStart, region.leftEnd),
    right: mark(sides.right, sides.left, region.rightStart, region.rightEnd),
  };
}

/** Counts no further than it matters. */
function tally(items: Sequence, idCount: number): Uint16Array {
  const counts = new Uint16Array(idCount);
  for (let index = 0; index < items.length; index++)
    counts[items[index]!] = Math.min(counts[items[index]!]! + 1, ALWAYS_FILLER_FROM);
  return counts;
}

/** The power of two just above the square root of `length`. */
function fillerThreshold(length: number): number {
  const bits = 32 - Math.clz32(length);
  return Math.min(2 ** Math.ceil(bits / 2), ALWAYS_FILLER_FROM);
}

function classify(items: Sequence, countsOnOtherSide: Uint16Array, fillerFrom: number): Uint8Array {
  const classes = new Uint8Array(items.length);
  for (let index = 0; index < items.length; index++) {
    const count = countsOnOtherSide[items[index]!]!;
    classes[index] = count === 0 ? ABSENT : count >= fillerFrom ? FILLER : PRESENT;
  }
  return classes;
}

/** Filler can be amid absent items only right after one, or after more filler. */
function marksOf(classes: Uint8Array): Marks {
  const marks = new Uint8Array(classes.length);
  for (let index = classes.indexOf(ABSENT); index >= 0; index = classes.indexOf(ABSENT, index + 1)) {
    marks[index] = 1;
    for (let next = index + 1; classes[next] === FILLER && next <= index + NEIGHBOURS_CONSIDERED; next++)
      marks[next] = Number(isAmidAbsent(classes, next));
  }
  return marks;
}

function isAmidAbsent(classes: Uint8Array, index: number): boolean {
  let absent = 0;
  let filler = 0;
  for (let step = -1; step <= 1; step += 2) {
    const absentBefore = absent;
    for (let distance = 0; distance <= NEIGHBOURS_CONSIDERED; distance++) {
      const kind = classes[index + step * distance];
      if (kind === ABSENT) absent++;
      else if (kind === FILLER) filler++;
      else break;
    }
    if (absent === absentBefore) return false;
  }
  return absent > filler * ABSENT_ITEMS_PER_FILLER;
}
