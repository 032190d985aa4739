// What is to become of each entry. How that is done safely is the planner's business.
import { matchingAny, orBeneath } from "../dirs/globs.ts";
import { newerSide, type TimeRules } from "../dirs/times.ts";
import { hasDirectory, loneSide, type TreeNode } from "../dirs/tree.ts";
import { opposite, type Pair, type Side, SIDES } from "../sides.ts";

export type Choice =
  /** Makes `side` like the other. Of entries that are equal, that is the spelling, the mode and the time. */
  | { action: "copy"; side: Side }
  | { action: "delete"; sides: readonly Side[] }
  | { action: "none" }
  /** It needs a person. */
  | { action: "leave-out"; reason: string; isConflict?: true };

export interface Strategy {
  /** The sides that it may change. */
  targets: readonly Side[];
  /** It wants to see equal entries too, where their details differ. */
  copiesDetails?: true;
  choose(node: TreeNode): Choice;
}

export const NONE: Choice = { action: "none" };

export function mirror(side: Side): Strategy {
  return {
    targets: [side],
    copiesDetails: true,
    choose: (node) => (node[opposite(side)] ? { action: "copy", side } : { action: "delete", sides: [side] }),
  };
}

export interface DifferentRule {
  winner: "newer" | "older" | "none";
  /** The sides that may be overwritten. */
  sides: readonly Side[];
}

export interface MissingRule {
  action: "copy" | "copy-directories" | "delete" | "delete-files" | "none";
  /** It holds for the entries that only one of these has. */
  holders: readonly Side[];
}

/** Of several rules for what a side alone has, the last holds. */
export function byRules(
  different: DifferentRule,
  missing: readonly MissingRule[],
  times: TimeRules,
): Strategy {
  const actionAt = (holder: Side): MissingRule["action"] =>
    missing.findLast(({ holders }) => holders.includes(holder))?.action ?? "none";
  const actions: Pair<MissingRule["action"]> = { left: actionAt("left"), right: actionAt("right") };
  const mayChange = (side: Side): boolean =>
    (different.winner !== "none" && different.sides.includes(side)) ||
    actions[side].startsWith("delete") ||
    actions[opposite(side)].startsWith("copy");
  return {
    targets: SIDES.filter(mayChange),
    choose(node) {
      const holder = loneSide(node);
      return holder ? forMissing(node, holder, actions[holder]) : forDifferent(node, different, times);
    },
  };
}

function forMissing(node: TreeNode, holder: Side, action: MissingRule["action"]): Choice {
  const isDirectory = hasDirectory(node);
  if (action === "copy" || (action === "copy-directories" && isDirectory))
    return { action: "copy", side: opposite(holder) };
  if (action === "delete" || (action === "delete-files" && !isDirectory))
    return { action: "delete", sides: [holder] };
  return NONE;
}

function forDifferent(node: TreeNode, { winner, sides }: DifferentRule, times: TimeRules): Choice {
  if (winner === "none" || node.verdict === "equal" || node.verdict === "directories") return NONE;
  // The time of a directory says nothing of what is deep inside it.
  if (node.differsInKind) return { action: "leave-out", reason: node.reason! };
  const newer = newerSide(node, times);
  if (newer === undefined) return { action: "leave-out", reason: "they differ, and a side has no time" };
  if (newer === "neither") return { action: "leave-out", reason: "they differ, but have the same time" };
  const side = winner === "newer" ? opposite(newer) : newer;
  return sides.includes(side) ? { action: "copy", side } : NONE;
}

export interface Override {
  glob: string;
  choice: Choice;
}

/** The choice of the last override that matches an entry or a directory above it. */
export type Overrides = (node: TreeNode) => Choice | undefined;

export async function overridesOf(overrides: readonly Override[], ignoreCase: boolean): Promise<Overrides> {
  const tests = await Promise.all(
    overrides.map(({ glob }) => matchingAny([glob], ignoreCase).then(orBeneath)),
  );
  return (node) => overrides.findLast((_, index) => tests[index]!(node.path, hasDirectory(node)))?.choice;
}

export function sidesChangedBy(choice: Choice): readonly Side[] {
  if (choice.action === "copy") return [choice.side];
  return choice.action === "delete" ? choice.sides : [];
}
