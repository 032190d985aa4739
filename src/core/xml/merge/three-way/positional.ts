// In mixed content, a table's row or a plist, an item is known only by its neighbours. Such lists are merged
// as lines are: changes that touch conflict, and each side of the conflict is just what that side wrote.
import { Interner } from "../../../sequence/intern.ts";
import { mergeRegions, type Region } from "../../../sequence/regions.ts";
import { mapPair, mapTriple, opposite, type Side, SIDES, type Triple, VERSIONS } from "../../../sides.ts";
import { isCompound, isText } from "../../compare/item.ts";
import { ELEMENT, HAS_TEXT } from "../../syntax/tree.ts";
import type { Arrangement, Step } from "./arrange.ts";
import { type Entry, entryOf } from "./entries.ts";
import type { Version } from "./pieces.ts";
import type { Versions } from "./versions.ts";

/** Whether pairing a list of elements by their content might put one side's change in the wrong place. */
export function goesByPosition(versions: Versions, lists: Triple<readonly Entry[]>): boolean {
  const nameOf = (entry: Entry, version: Version): string | undefined =>
    entry[version]!.kind === ELEMENT ? versions.operands[version].reading.nameOf(entry[version]!) : undefined;
  const names = mapTriple(lists, (list, version) => list.flatMap((entry) => nameOf(entry, version) ?? []));
  const repeated = new Set(Object.values(names).flatMap(repeatsIn));
  if (repeated.size === 0 || lists.left.some(({ base, right, isKeyed }) => isKeyed && right && !base))
    return false;

  /** Like `<td>1</td>` among others, or `<true/>`. */
  const isAnonymous = (entry: Entry, version: Version): boolean => {
    const { tree } = versions.documents[version];
    const { kind, index } = entry[version]!;
    if (kind !== ELEMENT || isCompound(tree, index)) return false;
    return repeated.has(nameOf(entry, version)!) || !tree.has(index, HAS_TEXT);
  };
  const isUniform = new Set(Object.values(names).flat()).size === 1;
  const shifts = (side: Side): boolean => {
    const adds = lists[side].some((entry) => !entry.base && isAnonymous(entry, side));
    const removes = lists.base.some((entry) => !entry[side] && isAnonymous(entry, "base"));
    // Among namesakes, only a removal with an addition can as well be read as edits in place.
    if (isUniform) return adds && removes;
    return adds || removes || lists.base.some((entry) => entry.movedBy[side] && isAnonymous(entry, "base"));
  };
  const touches = (side: Side): boolean =>
    [...lists.base, ...lists[side]].some(
      (entry) => !entry.commutes && hashOf(versions, entry, "base") !== hashOf(versions, entry, side),
    );
  return SIDES.some((side) => shifts(side) && touches(opposite(side)));
}

export function arrangeByPosition(versions: Versions, lists: Triple<readonly Entry[]>): Arrangement {
  // An element with attributes or children is recognised when it was edited, so that is no change to the list.
  const isTracked = (entry: Entry): boolean =>
    isKeptByBoth(entry) &&
    entry.base!.kind === ELEMENT &&
    isCompound(versions.documents.base.tree, entry.base!.index);
  const interner = new Interner<Entry | number | undefined>();
  const ids = mapTriple(lists, (list, version) =>
    interner.sequence(list.map((entry) => (isTracked(entry) ? entry : hashOf(versions, entry, version)))),
  );

  let isTorn = hasContestedMove(lists);
  const stepsOf = (region: Region): Step[] => {
    const runs = mapTriple(lists, (list, version) => list.slice(...region[version]));
    const joined = (having: readonly Version[]): Entry[] =>
      runs[having[0]!].map((entry, index) =>
        isTracked(entry)
          ? entry
          : entryOf(Object.fromEntries(having.map((version) => [version, runs[version][index]![version]]))),
      );
    const { type } = region;
    if (type === "equal") return joined(VERSIONS);
    if (type !== "conflict") return joined(type === "both" ? SIDES : [type]);
    if (areEditsInPlace(versions, runs)) return joined(VERSIONS);
    isTorn ||= SIDES.some((side) => hasStray(runs[side], runs[opposite(side)]));
    const sides = mapPair(runs, (_, side) => joined([side]));
    return [{ reason: "changed in two ways at one place", runs: { ...sides, base: runs.base } }];
  };
  const steps = mergeRegions(ids).regions.flatMap(stepsOf);
  return { steps, isTorn };
}

/** A side joined or split runs of text, so words may have passed from a conflict to a change beside it. */
export function cutsTextAnew(lists: Triple<readonly Entry[]>): boolean {
  return VERSIONS.some((version) =>
    lists[version].some((entry) => isText(entry[version]!) && !isKeptByBoth(entry)),
  );
}

/** A move is taken as a removal and an addition, and the addition would stand whatever the other side did. */
function hasContestedMove({ left, base, right }: Triple<readonly Entry[]>): boolean {
  const [inLeft, inRight] = [left, right].map((list) => list.filter(isKeptByBoth));
  const haveOneOrder = inLeft!.every((entry, index) => entry === inRight![index]);
  return base.some((entry) =>
    SIDES.some(
      (side) =>
        entry.movedBy[side] && (!isKeptByBoth(entry) || (entry.movedBy[opposite(side)] && !haveOneOrder)),
    ),
  );
}

/** The other side has one of these elsewhere, so choosing that side here would drop what both have. */
function hasStray(run: readonly Entry[], otherRun: readonly Entry[]): boolean {
  const others = new Set(otherRun);
  return run.some((entry) => isKeptByBoth(entry) && !isText(entry.base!) && !others.has(entry));
}

function isKeptByBoth({ left, base, right }: Entry): boolean {
  return !!left && !!base && !!right;
}

/** Each place has one entry in all versions, or a text, or one name with only a text in it. */
function areEditsInPlace(versions: Versions, runs: Triple<readonly Entry[]>): boolean {
  const sortOf = (entry: Entry, version: Version): Entry | string => {
    const { reading } = versions.operands[version];
    const item = entry[version]!;
    if (item.kind === ELEMENT && isCompound(reading.tree, item.index)) return entry;
    return isText(item) ? "text" : `${item.kind} ${reading.nameOf(item)}`;
  };
  return SIDES.every(
    (side) =>
      runs[side].length === runs.base.length &&
      !runs[side].some(({ movedBy }) => movedBy[side]) &&
      runs[side].every((entry, index) => sortOf(entry, side) === sortOf(runs.base[index]!, "base")),
  );
}

function hashOf(versions: Versions, entry: Entry, version: Version): number | undefined {
  return entry[version] && versions.hashOf(version, entry[version]);
}

function repeatsIn(names: readonly string[]): string[] {
  const seen = new Set<string>();
  return names.filter((name) => seen.has(name) || !seen.add(name));
}
