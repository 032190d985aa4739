// A second look at pairs of files, where a sync needs to be surer than a comparison.
import { ByteComparer } from "../dirs/content.ts";
import { compareTimes, type TimeRules } from "../dirs/times.ts";
import { type Contents, descendants, isPairOfFiles, type TreeNode } from "../dirs/tree.ts";
import { readsContent, type TreeMode, tryReading } from "../dirs/verdict.ts";
import type { Memory } from "./memory.ts";

interface ReviewRules extends TimeRules {
  mode: TreeMode;
}

/**
 * Gives the files that count as equal although their bytes may differ. To give them the same time
 * would hide that from every later run that goes by size and time.
 */
export async function review(
  tree: Contents,
  memory: Memory | undefined,
  rules: ReviewRules,
  onRead: (node: TreeNode) => void,
): Promise<Set<TreeNode>> {
  const looselyEqual = new Set<TreeNode>();
  let current: TreeNode;
  const bytes = new ByteComparer(() => {
    onRead(current);
  });
  for (const node of descendants(tree).filter(isPairOfFiles)) {
    const { left, right } = (current = node);
    const haveSameBytes = async (): Promise<boolean | undefined> =>
      left.size === right.size && tryReading(node, () => bytes.areEqual(left, right));
    if (memory && !readsContent(rules.mode)) {
      if (left.size !== right.size) continue;
      // What is remembered as the same may later be deleted on the strength of that.
      const isEqual =
        (memory.isUnchanged(node, "left") && memory.isUnchanged(node, "right")) || (await haveSameBytes());
      if (isEqual !== undefined) node.verdict = isEqual ? "equal" : "different";
    } else if (node.verdict === "equal" && !isExact(rules.mode) && compareTimes(node, rules) !== "same") {
      if (rules.mode === "size" || !(await haveSameBytes())) looselyEqual.add(node);
    }
  }
  return looselyEqual;
}

/** In these modes, files with different times are equal only by their bytes. */
function isExact(mode: TreeMode): boolean {
  return mode === "quick" || mode === "binary";
}
