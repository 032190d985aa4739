// Finds the paragraphs and sentences that were split, joined, or cut in another place.
import { overlap } from "../../sequence/pairing.ts";
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";

/** A neighbour was split off, or joined on, if the other side has this much of it to spare. */
const LEAST_SHARE_OF_NEIGHBOUR = 0.55;

/** Something new may stand between the halves of a split. */
const NEIGHBOURS_TRIED = 3;
/** Two pairs are one if together they match some five words more, and that much of what each lacked alone. */
const LEAST_FEATURES_GAINED = 9;
const LEAST_SHARE_GAINED = 0.3;

export interface Joining<T> {
  features(unit: T): Int32Array;
  /** Whether it may share a bundle with its neighbours. */
  mayJoin(unit: T): boolean;
}

export function sharedCount(left: Int32Array, right: Int32Array): number {
  return (overlap(left, right) * (left.length + right.length)) / 2;
}

/** Moves the neighbours into `pair` whose words the other side has and their own side lacks. */
export function absorb<T>(pair: Pair<T[]>, before: Pair<T[]>, after: Pair<T[]>, matching: Joining<T>): void {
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

/** Whether words went from one pair over to the next: `A B¶ C¶` against `A¶ B C¶`. */
export function runsOn<T>(
  earlier: Pair<T[]>,
  between: Pair<T[]>,
  later: Pair<T[]>,
  matching: Joining<T>,
): boolean {
  const all = mapPair(earlier, (units, side) => [...units, ...between[side], ...later[side]]);
  if (SIDES.some((side) => all[side].some((unit) => !matching.mayJoin(unit)))) return false;
  const featuresOf = (pair: Pair<T[]>): Pair<Int32Array> =>
    mapPair(pair, (units) => united(units.map((unit) => matching.features(unit))));
  const apart = [earlier, later]
    .map(featuresOf)
    .reduce((sum, { left, right }) => sum + sharedCount(left, right), 0);
  const lengths = mapPair(all, (units) =>
    units.reduce((sum, unit) => sum + matching.features(unit).length, 0),
  );
  const lacking = Math.min(lengths.left, lengths.right) - apart;
  if (lacking < LEAST_FEATURES_GAINED) return false;
  const { left, right } = featuresOf(all);
  return sharedCount(left, right) - apart >= Math.max(LEAST_FEATURES_GAINED, LEAST_SHARE_GAINED * lacking);
}

function united(lists: readonly Int32Array[]): Int32Array {
  if (lists.length === 1) return lists[0]!;
  const all = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let filled = 0;
  for (const list of lists) {
    all.set(list, filled);
    filled += list.length;
  }
  return all.sort();
}
