import type { Pair } from "../sides.ts";
import { type Change, largest, type Marks, type Sequence } from "./change.ts";

/** The items of one side that are worth searching a partner for. */
export interface Candidates {
  items: Sequence;
  /** Where each of `items` stands in the full sequence. */
  positions: Int32Array;
  /** Over the full sequence: the items already known to differ. */
  setAside: Marks;
}

/** How often an item occurs on the other side. Filler is what is all over it, like blank lines. */
const ABSENT = 0;
const PRESENT = 1;
const FILLER = 2;

// These three are Git's values, so that a merge conflicts just where Git's does.
const ALWAYS_FILLER_FROM = 1024;
const NEIGHBOURS_CONSIDERED = 100;
const ABSENT_ITEMS_PER_FILLER = 3;

/**
 * Sets aside the items within `region` that the other side lacks, which often leaves the search
 * nothing to do. Filler among such items goes too: matching it would only cut a rewrite to shreds.
 */
export function candidatesOf(
  sides: Pair<Sequence>,
  region: Change,
  { keepFiller }: { keepFiller: boolean },
): Pair<Candidates> {
  const idCount = Math.max(largest(sides.left), largest(sides.right)) + 1;
  const select = (own: Sequence, other: Sequence, start: number, end: number): Candidates => {
    const fillerFrom = keepFiller ? Infinity : fillerThreshold(own.length);
    return withoutAbsent(own, start, classify(own.subarray(start, end), tally(other, idCount), fillerFrom));
  };
  return {
    left: select(sides.left, sides.right, region.leftStart, region.leftEnd),
    right: select(sides.right, sides.left, region.rightStart, region.rightEnd),
  };
}

function tally(items: Sequence, idCount: number): Int32Array {
  const counts = new Int32Array(idCount);
  for (let index = 0; index < items.length; index++) counts[items[index]!]!++;
  return counts;
}

/** The power of two just above the square root of `length`. */
function fillerThreshold(length: number): number {
  const bits = 32 - Math.clz32(length);
  return Math.min(2 ** Math.ceil(bits / 2), ALWAYS_FILLER_FROM);
}

function classify(items: Sequence, countsOnOtherSide: Int32Array, fillerFrom: number): Uint8Array {
  const classes = new Uint8Array(items.length);
  for (let index = 0; index < items.length; index++) {
    const count = countsOnOtherSide[items[index]!]!;
    classes[index] = count === 0 ? ABSENT : count >= fillerFrom ? FILLER : PRESENT;
  }
  return classes;
}

function withoutAbsent(all: Sequence, start: number, classes: Uint8Array): Candidates {
  const setAside = new Uint8Array(all.length);
  const items = new Int32Array(classes.length);
  const positions = new Int32Array(classes.length);
  let count = 0;
  let lastAbsent = -Infinity;
  for (let index = 0; index < classes.length; index++) {
    const kind = classes[index];
    if (kind === ABSENT) lastAbsent = index;
    const nearAbsent = index - lastAbsent <= NEIGHBOURS_CONSIDERED;
    if (kind === ABSENT || (kind === FILLER && nearAbsent && isAmidAbsent(classes, index))) {
      setAside[start + index] = 1;
    } else {
      items[count] = all[start + index]!;
      positions[count++] = start + index;
    }
  }
  return { items: items.subarray(0, count), positions, setAside };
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
