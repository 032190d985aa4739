// Lines up two lists of paragraphs, sentences or rows: the equal ones, then those that are alike.
import type { Change } from "../../sequence/change.ts";
import { diff } from "../../sequence/diff.ts";
import { Interner } from "../../sequence/intern.ts";
import { overlap, pairInOrder } from "../../sequence/pairing.ts";
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";

/** Two units are alike if they share this much of both, or else that much of the shorter one. */
const LEAST_SHARE_OF_BOTH = 0.25;
const LEAST_SHARE_OF_SHORTER = 0.6;
/** A neighbour was split off, or joined on, if the other side has this much of it to spare. */
const LEAST_SHARE_OF_NEIGHBOUR = 0.55;

/** Something new may stand between the halves of a split. */
const NEIGHBOURS_TRIED = 3;

/** Units that belong together. One side is empty for a unit that the other lacks. */
export type Bundle<T> = Pair<T[]>;

export interface Matching<T> {
  /** Equal for equal units. */
  key(unit: T): unknown;
  features(unit: T): Int32Array;
  mayPair(left: T, right: T): boolean;
  /** Whether it may share a bundle with its neighbours. */
  mayJoin(unit: T): boolean;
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
  return spare.flatMap((rest, index) => [
    ...bundleWordless(rest, matching),
    ...pairs.slice(index, index + 1),
  ]);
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
  const share = overlap(a, b);
  const shared = (share * (a.length + b.length)) / 2;
  const isAlike =
    share >= LEAST_SHARE_OF_BOTH || shared >= LEAST_SHARE_OF_SHORTER * Math.min(a.length, b.length);
  return isAlike ? shared + share : 0;
}

/** Moves the neighbours into `pair` whose words the other side has and their own side lacks. */
function absorb<T>(pair: Bundle<T>, before: Pair<T[]>, after: Pair<T[]>, matching: Matching<T>): void {
  if (SIDES.every((side) => before[side].length + after[side].length === 0)) return;
  /** How many times more the left side has each feature. */
  const surplus = new Map<number, number>();
  const count = (unit: T, sign: number): number => {
    let balanced = 0;
    for (const feature of matching.features(unit)) {
      const excess = surplus.get(feature) ?? 0;
      if (excess * sign < 0) balanced++;
      surplus.set(feature, excess + sign);
    }
    return balanced;
  };
  const take = (side: Side, isBefore: boolean): boolean => {
    const list = (isBefore ? before : after)[side];
    const sign = side === "left" ? 1 : -1;
    for (let distance = 1, tried = 0; distance <= list.length && tried < NEIGHBOURS_TRIED; distance++) {
      const unit = list.at(isBefore ? -distance : distance - 1)!;
      if (!matching.mayJoin(unit)) break;
      const { length } = matching.features(unit);
      if (length === 0) continue;
      if (count(unit, sign) >= LEAST_SHARE_OF_NEIGHBOUR * length) {
        pair[side] = isBefore
          ? [...list.splice(-distance), ...pair[side]]
          : [...pair[side], ...list.splice(0, distance)];
        return true;
      }
      count(unit, -sign);
      tried++;
    }
    return false;
  };
  count(pair.left[0]!, 1);
  count(pair.right[0]!, -1);
  while (SIDES.some((side) => take(side, false) || take(side, true)));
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
