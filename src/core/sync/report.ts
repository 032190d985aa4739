// A sync as the result model has it.
import type { Failures } from "../dirs/apply.ts";
import { type ComparedTrees, comparisonOf } from "../dirs/comparison.ts";
import { numberDifferences } from "../dirs/differences.ts";
import { planViewpoint } from "../dirs/plan-report.ts";
import { isCopy, type Plan } from "../dirs/plan.ts";
import { childrenOf, isOneSided, type TreeNode } from "../dirs/tree.ts";
import type { Comparison } from "../result.ts";
import { grouped } from "../wording.ts";
import type { Sync } from "./sync.ts";

/** `failures` is given once the plan has been applied. */
export function syncComparison(
  { tree, plan, scope }: Sync,
  context: Omit<ComparedTrees, "tree" | "ids">,
  failures?: Failures,
): Comparison {
  const ids = numberDifferences(tree, notable(tree.children, plan));
  const failed = new Set([...(failures?.keys() ?? [])].map(({ node }) => node));
  const usual = planViewpoint(plan, failures);
  const backupCount = scope.backups.size;
  const backups = `${grouped(backupCount)} .bak ${backupCount === 1 ? "name" : "names"} skipped`;
  const idle = (node: TreeNode): string =>
    plan.spared.has(node) ? "kept for what is left in it" : "no action";
  const comparison = comparisonOf(
    { ...context, tree, ids },
    {
      ...usual,
      lists: (node) => ids.has(node) || failed.has(node),
      remarkOn: (node) => usual.remarkOn(node) ?? idle(node),
      facts: { ...usual.facts, backupsSkipped: backupCount },
      closing: backupCount > 0 ? `${usual.closing}; ${backups}` : usual.closing,
    },
  );
  return { ...comparison, kind: "sync" };
}

/** A directory on one side stands for what it holds, except where that has another fate. */
function notable(top: readonly TreeNode[], { steps, leftOut }: Plan): Set<TreeNode> {
  const found = new Set(leftOut.map(({ node }) => node));
  const fates = new Map(steps.map((step) => [step.node, isCopy(step) ? "copy" : step.action]));
  const visit = (nodes: readonly TreeNode[], parent?: TreeNode): void => {
    for (const node of nodes) {
      const sharesFate =
        parent && (parent.differsInKind ?? (isOneSided(parent) && fates.get(parent) === fates.get(node)));
      if (fates.has(node) && !sharesFate) found.add(node);
      visit(childrenOf(node), node);
    }
  };
  visit(top);
  return found;
}
