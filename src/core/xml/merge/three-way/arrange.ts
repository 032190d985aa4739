// Puts the entries of a list in their merged order, and finds the places where there is no such order.
import { mapPair, mapTriple, opposite, type Pair, type Side, SIDES, type Triple } from "../../../sides.ts";
import { ELEMENT } from "../../syntax/tree.ts";
import { type Entry, isFixed, isNewOn } from "./entries.ts";
import type { Versions } from "./versions.ts";

/** With more pairs of moves than this to check, two reorderings are taken as incompatible. */
const MOST_CROSSINGS_CHECKED = 1_000_000;

/** What each version has at one place, where the sides cannot both have their way. */
export interface Dispute {
  reason: string;
  runs: Triple<Entry[]>;
}

export type Step = Entry | Dispute;

/** What each version has between two neighbouring entries that stayed in place on both sides. */
type Gap = Triple<Entry[]>;

export interface Arrangement {
  steps: Step[];
  /** The sides' moves contradict each other, or cannot be shown in a conflict of their own. */
  isTorn: boolean;
}

/** In a torn list, the left has its way. */
export function arrange(versions: Versions, lists: Triple<Entry[]>): Arrangement {
  const gaps = mapTriple(lists, splitAtFixed);
  const fixed = lists.base.filter(isFixed);
  const steps: Step[] = [];
  let isTorn = false;
  for (let at = 0; at <= fixed.length; at++) {
    const gap = mapTriple(gaps, (all) => all[at]!);
    if (gap.left.length + gap.right.length > 0) {
      const inRight = new Set(gap.right);
      isTorn ||= gap.left.some((entry) => entry.movedBy.left && entry.movedBy.right && !inRight.has(entry));
      for (const step of arrangeGap(versions, gap)) steps.push(step);
    }
    if (at < fixed.length) steps.push(fixed[at]!);
  }
  return { steps, isTorn: isTorn || steps.some(holdsMove) || !keepsBothOrders(steps, lists) };
}

/** Choosing the other side of such a dispute would drop an entry that both sides have. */
function holdsMove(step: Step): boolean {
  return (
    "runs" in step &&
    SIDES.some((side) => step.runs[side].some((entry) => entry.base && isNewOn(entry, side)))
  );
}

function splitAtFixed(list: readonly Entry[]): Entry[][] {
  const gaps: Entry[][] = [[]];
  for (const entry of list) {
    if (isFixed(entry)) gaps.push([]);
    else gaps.at(-1)!.push(entry);
  }
  return gaps;
}

/**
 * What both sides have here fixes the order of the rest. Between two of those, the left's come first.
 *
 *     left   a S      right   S b      merged   a S b
 */
function* arrangeGap(versions: Versions, gap: Gap): Iterable<Step> {
  const placed = mapPair(gap, (entries, side) =>
    entries.filter((entry) => isNewOn(entry, side) || !entry[opposite(side)]),
  );
  const inRight = joinEqualAdditions(versions, placed);
  const positions = new Map(inRight.map((entry, index) => [entry, index]));
  const removedByBoth = gap.base.filter(({ left, right }) => !left && !right);
  const goneNames = new Set(
    removedByBoth.flatMap(({ base }) =>
      base!.kind === ELEMENT ? versions.operands.base.reading.nameOf(base!) : [],
    ),
  );

  let run: Entry[] = [];
  let rightDone = 0;
  for (const entry of [...placed.left, undefined]) {
    const shared = entry ? (positions.get(entry) ?? -1) : inRight.length;
    if (shared < rightDone) {
      run.push(entry!);
      continue;
    }
    // What both sides placed, here or not, stands where the left put it.
    const runs = {
      left: run,
      right: inRight.slice(rightDone, shared).filter((each) => !each.left || !isNewOn(each, "left")),
    };
    const reason = disputeOver(versions, runs, goneNames);
    if (reason === undefined) yield* [...runs.left, ...runs.right];
    else yield { reason, runs: { ...runs, base: baseOf(runs, gap) } };
    if (entry) yield entry;
    run = [];
    rightDone = shared + 1;
  }
}

function baseOf({ left, right }: Pair<Entry[]>, gap: Gap): Entry[] {
  const disputed = new Set([...left, ...right]);
  return gap.base.filter((entry) => disputed.has(entry) || (!entry.left && !entry.right));
}

/** The right's entries, where those that the left added just the same are the left's. */
function joinEqualAdditions(versions: Versions, placed: Pair<Entry[]>): Entry[] {
  const waiting = new Map<number, Entry[]>();
  for (const entry of placed.left.toReversed()) {
    if (entry.base || entry.right) continue;
    const hash = versions.hashOf("left", entry.left!);
    if (!waiting.get(hash)?.push(entry)) waiting.set(hash, [entry]);
  }
  return placed.right.map((entry) => {
    const twin =
      entry.base || entry.left ? undefined : waiting.get(versions.hashOf("right", entry.right!))?.pop();
    return twin ? Object.assign(twin, { right: entry.right }) : entry;
  });
}

function disputeOver(
  { operands }: Versions,
  runs: Pair<Entry[]>,
  goneNames: ReadonlySet<string>,
): string | undefined {
  const isOnBoth = ({ left, right }: Pair<Entry[]>): boolean => left.length > 0 && right.length > 0;
  const allCommute = ({ left, right }: Pair<Entry[]>): boolean =>
    [...left, ...right].every(({ commutes }) => commutes);
  const fresh = mapPair(runs, (run, side) => run.filter((entry) => isNewOn(entry, side)));
  // An element that changed beyond recognition looks removed, with a new one of its name in its place.
  const isSuccessor = (entry: Entry, side: Side): boolean =>
    !entry.base && !entry[opposite(side)] && goneNames.has(operands[side].reading.nameOf(entry[side]!));
  const successors = mapPair(fresh, (run, side) => run.filter((entry) => isSuccessor(entry, side)));

  if (isOnBoth(successors)) return "replaced in two ways";
  if (isOnBoth(fresh) && !allCommute(fresh)) return "both sides inserted here, and the order may matter";
  return allCommute(successors) ? undefined : "replaced on one side and removed on the other";
}

/** Two entries that were moved must be in the order that a side gave them, or else in the base's. */
function keepsBothOrders(steps: readonly Step[], lists: Triple<Entry[]>): boolean {
  const moved = mapPair(lists, (list, side) => list.filter((entry) => entry.base && isNewOn(entry, side)));
  const sequenceOf = (side: Side): Entry[] =>
    lists[side].filter(({ left, base, right }) => left && base && right);
  const [left, right] = SIDES.map(sequenceOf) as [Entry[], Entry[]];
  if (SIDES.some((side) => moved[side].length === 0) || left.every((entry, index) => entry === right[index]))
    return true;
  if (moved.left.length * moved.right.length > MOST_CROSSINGS_CHECKED) return false;

  const ranksOf = (list: readonly Step[]): Map<Step, number> =>
    new Map(list.map((entry, index) => [entry, index]));
  const ranks = { ...mapTriple(lists, ranksOf), merged: ranksOf(steps) };
  return moved.left.every((a) =>
    moved.right.every((b) => {
      const isFirst = (version: keyof typeof ranks): boolean =>
        ranks[version].get(a)! < ranks[version].get(b)!;
      const wanted = isFirst("left") === isFirst("base") ? isFirst("right") : isFirst("left");
      return isFirst("merged") === wanted || !ranks.merged.has(a) || !ranks.merged.has(b);
    }),
  );
}
