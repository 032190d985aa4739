// Lines up two lists of paragraphs, sentences or rows: the equal ones, then those that are alike.
import type { Change } from "../../sequence/change.ts";
import { diff } from "../../sequence/diff.ts";
import { Interner } from "../../sequence/intern.ts";
import { pairInOrder } from "../../sequence/pairing.ts";
import { mapPair, type Pair, SIDES } from "../../sides.ts";
import { absorb, type Joining, runsOn, sharedCount } from "./splits.ts";

/** Two units are alike if they share this much of both, or else that much of the shorter one. */
const LEAST_SHARE_OF_BOTH = 0.25;
const LEAST_SHARE_OF_SHORTER = 0.6;

/** Units that belong together. One side is empty for a unit that the other lacks. */
export type Bundle<T> = Pair<T[]>;

interface Matching<T> extends Joining<T> {
  /** Equal for equal units. */
  key(unit: T): unknown;

  mayPair(left: T, right: T): boolean;

  /** Hears of the units that have no equal in the same place, before any of them is paired. */
  onUnmatched?(units: Pair<T[]>): void;
}

export function bundle<T>(units: Pair<readonly T[]>, matching: Matching<T>): Bundle<T>[] {
  const known = new Map<T, Int32Array>();
  const features = (unit: T): Int32Array =>
    known.get(unit) ?? known.set(unit, matching.features(unit)).get(unit)!;
  const interner = new Interner<unknown>();
  const ids = mapPair(units, (list) => interner.sequence(list.map((unit) => matching.key(unit))));
  const gaps = widened(
    diff(ids.left, ids.right).changes,
    (index) => features(units.left[index]!).length === 0,
  );
  const unmatched = gaps.map((gap) => unitsIn(units, gap));
  matching.onUnmatched?.(mapPair(units, (_, side) => unmatched.flatMap((each) => each[side])));

  const bundles: Bundle<T>[] = [];
  let [left, right] = [0, 0];
  const addEqual = (leftEnd: number): void => {
    while (left < leftEnd) bundles.push({ left: [units.left[left++]!], right: [units.right[right++]!] });
  };
  for (const [index, gap] of gaps.entries()) {
    addEqual(gap.leftStart);
    for (const each of bundleAlike(unmatched[index]!, { ...matching, features })) bundles.push(each);
    [left, right] = [gap.leftEnd, gap.rightEnd];
  }
  addEqual(units.left.length);
  return bundles;
}

export function unitsIn<T>({ left, right }: Pair<readonly T[]>, range: Change): Pair<T[]> {
  return {
    left: left.slice(range.leftStart, range.leftEnd),
    right: right.slice(range.rightStart, range.rightEnd),
  };
}

/** Blank paragraphs are equal by chance, and must not keep the ones around them from finding each other. */
function widened(changes: readonly Change[], isBlank: (leftIndex: number) => boolean): Change[] {
  const gaps: Change[] = [];
  for (const change of changes) {
    const last = gaps.at(-1);
    let index = last?.leftEnd ?? 0;
    while (last && index < change.leftStart && isBlank(index)) index++;
    if (last && index === change.leftStart)
      Object.assign(last, { leftEnd: change.leftEnd, rightEnd: change.rightEnd });
    else gaps.push({ ...change });
  }
  return gaps;
}

function bundleAlike<T>(units: Pair<T[]>, matching: Matching<T>): Bundle<T>[] {
  const { pairs, spare } = paired(units, (left, right) => likeness(left, right, matching));
  for (const [index, pair] of pairs.entries())
    if (matching.mayJoin(pair.left[0]!)) absorb(pair, spare[index]!, spare[index + 1]!, matching);
  const bundles: Bundle<T>[] = [];
  for (const [index, rest] of spare.entries()) {
    const [earlier, later] = [pairs[index - 1], pairs[index]];
    if (earlier && later && runsOn(earlier, rest, later, matching)) {
      for (const side of SIDES) bundles.at(-1)![side].push(...rest[side], ...later[side]);
    } else {
      for (const each of bundleWordless(rest, matching)) bundles.push(each);
      if (later) bundles.push(mapPair(later, (list) => [...list]));
    }
  }
  return bundles;
}

/** Blank units are paired last, so that one cannot come between the halves of a split. */
function bundleWordless<T>(units: Pair<T[]>, matching: Matching<T>): Bundle<T>[] {
  const { pairs, spare } = paired(units, (left, right) =>
    Number(matching.key(left) === matching.key(right) && matching.mayPair(left, right)),
  );
  return spare.flatMap((rest, index) => [...leftOver(rest, matching), ...pairs.slice(index, index + 1)]);
}

/** `spare` is what lies before each pair, and after the last. */
function paired<T>(
  units: Pair<T[]>,
  score: (left: T, right: T) => number,
): { pairs: Bundle<T>[]; spare: Pair<T[]>[] } {
  const { left, right } = units;
  const links = pairInOrder(left.length, right.length, (row, column) => score(left[row]!, right[column]!));
  const bounds = [[-1, -1], ...links, [left.length, right.length]] as const;
  const spare = bounds.slice(1).map(([leftEnd, rightEnd], index) => {
    const [row, column] = bounds[index]!;
    return unitsIn(units, { leftStart: row + 1, leftEnd, rightStart: column + 1, rightEnd });
  });
  return { pairs: links.map(([row, column]) => ({ left: [left[row]!], right: [right[column]!] })), spare };
}

function likeness<T>(left: T, right: T, matching: Matching<T>): number {
  if (!matching.mayPair(left, right)) return 0;
  const [a, b] = [matching.features(left), matching.features(right)];
  if (a.length === 0 || b.length === 0) return 0;
  const shared = sharedCount(a, b);
  const share = (2 * shared) / (a.length + b.length);
  const isAlike =
    share >= LEAST_SHARE_OF_BOTH || shared >= LEAST_SHARE_OF_SHORTER * Math.min(a.length, b.length);
  return isAlike ? shared + share : 0;
}

/** Units that resemble nothing replace each other if there are as many on each side. */
function leftOver<T>({ left, right }: Pair<T[]>, matching: Matching<T>): Bundle<T>[] {
  if (left.length === right.length && left.every((unit, index) => matching.mayPair(unit, right[index]!)))
    return left.map((unit, index) => ({ left: [unit], right: [right[index]!] }));
  return [
    ...left.map((unit) => ({ left: [unit], right: [] })),
    ...right.map((unit) => ({ left: [], right: [unit] })),
  ];
}
