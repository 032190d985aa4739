// Passes that cut conflicts down to what a person has to decide. None makes or removes the last conflict.
import type { Range } from "../../result.ts";
import { type Change, type Sequence, trimmed, whole } from "../../sequence/change.ts";
import { diff } from "../../sequence/diff.ts";
import { lengthOf, type Region } from "../../sequence/regions.ts";
import type { Pair, Side } from "../../sides.ts";
import type { Text } from "../text.ts";

/** So few lines between two conflicts take no more room than the markers around them. It is Git's number. */
const MOST_LINES_ABSORBED = 3;

/**
 * Takes the lines that both sides begin and end with out of each conflict:
 *
 *     <a b c | a x c>   becomes   a <b | x> c
 */
export function trimConflicts(regions: readonly Region[], ids: Pair<Sequence>): Region[] {
  return cutConflicts(regions, ids, (left, right) => [trimmed(left, right, whole(left, right))]);
}

/**
 * Takes all lines that both sides have out of each conflict:
 *
 *     <a b c | x b y>   becomes   <a | x> b <c | y>
 */
export function splitConflicts(regions: readonly Region[], ids: Pair<Sequence>): Region[] {
  return cutConflicts(regions, ids, (left, right) => diff(left, right).changes);
}

/**
 * Makes one conflict of two that have only a few lines, or only punctuation, between them:
 *
 *     <a | x> } <c | y>   becomes   <a } c | x } y>
 */
export function joinConflicts(regions: readonly Region[], left: Text): Region[] {
  const joined: Region[] = [];
  /** Where in `joined` the last conflict is, unless a change of one side has come since. */
  let open: number | undefined;
  for (const region of regions) {
    const earlier = open === undefined ? undefined : joined[open];
    if (region.type === "conflict" && earlier && isSlight(left, [earlier.left[1], region.left[0]])) {
      const span = (side: Side | "base"): Range => [earlier[side][0], region[side][1]];
      joined.length = open!;
      joined.push({ type: "conflict", left: span("left"), base: span("base"), right: span("right") });
      continue;
    }
    if (region.type === "conflict") open = joined.length;
    else if (region.type === "left" || region.type === "right") open = undefined;
    joined.push(region);
  }
  return joined;
}

function isSlight(text: Text, range: Range): boolean {
  if (lengthOf(range) <= MOST_LINES_ABSORBED) return true;
  for (const line of text.lines(...range)) if (/[a-z\d\xc0-\uffff]/i.test(line)) return false;
  return true;
}

/** The base cannot be cut along with the sides, so each part keeps all of it. */
function cutConflicts(
  regions: readonly Region[],
  ids: Pair<Sequence>,
  clashesOf: (left: Sequence, right: Sequence) => Change[],
): Region[] {
  return regions.flatMap((region) => {
    if (region.type !== "conflict") return region;
    const parts: Region[] = [];
    const [leftOffset] = region.left;
    const [rightOffset] = region.right;
    const addUpTo = (type: Region["type"], leftEnd: number, rightEnd: number): void => {
      const last = parts.at(-1);
      const left: Range = [last?.left[1] ?? leftOffset, leftOffset + leftEnd];
      const right: Range = [last?.right[1] ?? rightOffset, rightOffset + rightEnd];
      if (lengthOf(left) + lengthOf(right) > 0) parts.push({ type, left, base: region.base, right });
    };
    for (const clash of clashesOf(ids.left.subarray(...region.left), ids.right.subarray(...region.right))) {
      addUpTo("both", clash.leftStart, clash.rightStart);
      addUpTo("conflict", clash.leftEnd, clash.rightEnd);
    }
    addUpTo("both", lengthOf(region.left), lengthOf(region.right));
    return parts;
  });
}
