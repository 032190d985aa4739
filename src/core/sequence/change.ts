import type { Pair } from "../sides.ts";

/** A sequence whose items were interned: equal items have the same small, non-negative number. */
export type Sequence = Int32Array;

/** A stretch of the left sequence and one of the right. Ends are exclusive; either may be empty. */
export interface Change {
  leftStart: number;
  leftEnd: number;
  rightStart: number;
  rightEnd: number;
}

/** One byte per item of a sequence: 1 where the item has no partner on the other side. */
export type Marks = Uint8Array;

/** Joins neighbouring marked items into changes. Both sides must have as many unmarked items. */
export function changesOf(left: Marks, right: Marks): Change[] {
  const changes: Change[] = [];
  for (
    let leftEnd = 0, rightEnd = 0;
    leftEnd < left.length || rightEnd < right.length;
    leftEnd++, rightEnd++
  ) {
    const leftStart = leftEnd;
    const rightStart = rightEnd;
    while (leftEnd < left.length && left[leftEnd]) leftEnd++;
    while (rightEnd < right.length && right[rightEnd]) rightEnd++;
    if (leftEnd > leftStart || rightEnd > rightStart)
      changes.push({ leftStart, leftEnd, rightStart, rightEnd });
  }
  return changes;
}

/** The items that are not marked. */
export function unmarked(items: Sequence, marks: Marks): Sequence {
  const rest = new Int32Array(items.length);
  let count = 0;
  for (let index = 0; index < items.length; index++) if (!marks[index]) rest[count++] = items[index]!;
  return rest.subarray(0, count);
}

/** Adds to `marks` what was `found` among its unmarked items. */
export function addMarks(marks: Marks, found: Marks): void {
  for (let index = 0, rest = 0; index < marks.length; index++)
    if (marks[index] === 0) marks[index] = found[rest++]!;
}

/** The part of each side that `region` covers. It shares their memory. */
export function within({ left, right }: Pair<Sequence>, region: Change): Pair<Sequence> {
  return {
    left: left.subarray(region.leftStart, region.leftEnd),
    right: right.subarray(region.rightStart, region.rightEnd),
  };
}

/** Shrinks `region` past the items that its two sides begin and end with alike. */
export function trimmed(left: Sequence, right: Sequence, region: Change): Change {
  let { leftStart, leftEnd, rightStart, rightEnd } = region;
  while (leftStart < leftEnd && rightStart < rightEnd && left[leftStart] === right[rightStart]) {
    leftStart++;
    rightStart++;
  }
  while (leftStart < leftEnd && rightStart < rightEnd && left[leftEnd - 1] === right[rightEnd - 1]) {
    leftEnd--;
    rightEnd--;
  }
  return { leftStart, leftEnd, rightStart, rightEnd };
}

export function whole(left: ArrayLike<unknown>, right: ArrayLike<unknown>): Change {
  return { leftStart: 0, leftEnd: left.length, rightStart: 0, rightEnd: right.length };
}

export function flipped(change: Change): Change {
  const { leftStart, leftEnd, rightStart, rightEnd } = change;
  return { leftStart: rightStart, leftEnd: rightEnd, rightStart: leftStart, rightEnd: leftEnd };
}

export function typeOf(change: Change): "changed" | "left-only" | "right-only" {
  if (change.leftStart === change.leftEnd) return "right-only";
  return change.rightStart === change.rightEnd ? "left-only" : "changed";
}

export function largest(items: Sequence): number {
  let most = 0;
  for (let index = 0; index < items.length; index++) if (items[index]! > most) most = items[index]!;
  return most;
}

export function isEmpty(change: Change): boolean {
  return change.leftStart === change.leftEnd && change.rightStart === change.rightEnd;
}
