import type { DifferenceType } from "../result.ts";
import { childrenOf, type Contents, isOneSided, type TreeNode } from "./tree.ts";

/** The id of each node that is a difference, in the order of the tree. Both ends of a move share one. */
export type Ids = ReadonlyMap<TreeNode, number>;

/**
 * Ids do not depend on what is shown, so that `--only` means the same under any `--hide`.
 * `others` are numbered whatever their verdict.
 */
export function numberDifferences(tree: Contents, others: ReadonlySet<TreeNode> = new Set()): Ids {
  const ids = new Map<TreeNode, number>();
  let count = 0;
  for (const node of differencesAmong(tree.children, "counted", others))
    ids.set(node, (node.movedPartner && ids.get(node.movedPartner)) ?? ++count);
  return ids;
}

/** A directory on one side counts once, and so covers what it holds, unless that moved or is trouble. */
function* differencesAmong(
  nodes: readonly TreeNode[],
  oneSided: "counted" | "covered",
  others: ReadonlySet<TreeNode>,
): Iterable<TreeNode> {
  for (const node of nodes) {
    const { verdict } = node;
    const countsAlone = isOneSided(node) && oneSided === "counted" && !holdsOnlyMoves(node);
    const differs = verdict === "different" || verdict === "not-comparable";
    if (countsAlone || node.movedPartner || differs || others.has(node)) yield node;
    if (node.contents)
      yield* differencesAmong(childrenOf(node), verdict === "directories" ? "counted" : "covered", others);
  }
}

export function holdsOnlyMoves(node: TreeNode): boolean {
  const children = childrenOf(node);
  return children.length > 0 && children.every((child) => child.movedPartner ?? holdsOnlyMoves(child));
}

/** One node for each id: of a move, the left end. */
export function eachDifference(ids: Ids): [TreeNode, number][] {
  return [...ids].filter(([node]) => !node.movedPartner || node.left).sort(([, a], [, b]) => a - b);
}

export function typeOf({ verdict, movedPartner, inConflict }: TreeNode): DifferenceType {
  if (inConflict) return "conflict";
  if (movedPartner) return "moved";
  return verdict === "left-only" || verdict === "right-only" ? verdict : "changed";
}
