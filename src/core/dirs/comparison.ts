// A walked tree as the result model has it.
import {
  type Comparison,
  type Detail,
  type Difference,
  type Facts,
  summarize,
  type TreeEntry,
} from "../result.ts";
import type { Pair } from "../sides.ts";
import { counted, grouped } from "../wording.ts";
import { type Choice, isShown, showsEqual } from "./categories.ts";
import { cellsOf, itemFacts, remarkOn, sentenceOn } from "./describe.ts";
import { eachDifference, holdsOnlyMoves, type Ids, typeOf } from "./differences.ts";
import { newerSide, type TimeRules } from "./times.ts";
import { childrenOf, type Contents, descendants, isOneSided, present, type TreeNode } from "./tree.ts";

export interface ComparedTrees {
  tree: Contents;
  ids: Ids;
  labels: Pair<string>;
  warnings: string[];
  rules: TimeRules;
}

/** What a report says about the trees: their differences, or a plan for them. */
export interface Viewpoint {
  /** The directories above a listed entry are listed with it. */
  lists(node: TreeNode): boolean;
  remarkOn(node: TreeNode): string | undefined;
  factsOn?(node: TreeNode): Facts;
  facts: Facts;
  closing: string;
  withFiles: boolean;
  isPlan?: boolean;
}

export function differencesViewpoint(
  { tree, ids }: ComparedTrees,
  choice: Choice & { patch: boolean; newFile: boolean },
): Viewpoint {
  const nodes = descendants(tree);
  const total = (countIn: (contents: Contents) => number): number =>
    nodes.reduce((sum, { contents }) => sum + (contents ? countIn(contents) : 0), countIn(tree));
  const equal = nodes.filter(({ verdict }) => verdict === "equal");
  const counts = {
    equal: equal.length + total(({ equalCount }) => equalCount),
    excluded: total(({ excludedCount }) => excludedCount),
    notEntered: nodes.filter(({ verdict, contents }) => verdict === "directories" && !contents).length,
  };
  const hiddenCount = eachDifference(ids).filter(([node]) => !isShown(node, choice)).length;
  const closing = [
    `${grouped(counts.equal)} equal`,
    counts.excluded > 0 && `${grouped(counts.excluded)} filtered out`,
    counts.notEntered > 0 && `${grouped(counts.notEntered)} not entered`,
    hiddenCount > 0 && `${counted(hiddenCount, "difference")} not shown`,
  ];
  const opensOneSided = (choice.patch && choice.newFile) || choice.show.includes("all");
  return {
    lists: (node) => (opensOneSided || ids.has(node) || !isOneSided(node)) && isShown(node, choice),
    remarkOn: (node) => remarkOn(node, choice),
    facts: { counts, equalPaths: showsEqual(choice) ? equal.map(({ path }) => path) : undefined },
    closing: closing.filter(Boolean).join(", "),
    withFiles: choice.patch,
  };
}

export function troublesIn(tree: Contents): string[] {
  return [...new Set(descendants(tree).flatMap(({ unreadable, reason }) => (unreadable ? reason! : [])))];
}

export function comparisonOf(trees: ComparedTrees, viewpoint: Viewpoint): Comparison {
  const { tree, ids, labels, warnings } = trees;
  const all = eachDifference(ids);
  return {
    kind: "dirs",
    labels,
    summary: summarize(all.map(([node]) => typeOf(node))),
    approximate: descendants(tree).some(({ comparison }) => comparison?.approximate),
    warnings,
    notes: [],
    facts: { errors: troublesIn(tree), ...viewpoint.facts },
    *differences(detail) {
      for (const [node, id] of all)
        if (viewpoint.lists(node)) yield differenceOf(node, id, trees.rules, viewpoint, detail);
    },
    tree: {
      entries: () => entriesOf(tree.children, ids, viewpoint),
      closing: viewpoint.closing,
      withFiles: viewpoint.withFiles,
      isPlan: viewpoint.isPlan,
    },
  };
}

function differenceOf(
  node: TreeNode,
  id: number,
  rules: TimeRules,
  viewpoint: Viewpoint,
  detail: Detail,
): Difference {
  const { path, movedPartner, comparison } = node;
  const remark = viewpoint.remarkOn(node);
  function* ownDifferences(): Iterable<Facts> {
    for (const own of comparison!.differences(detail))
      yield { id: own.id, type: own.type, path: own.path, ...own.facts };
  }
  return {
    id,
    type: typeOf(node),
    path,
    description: `${path}${slashAfter(node)}${remark === undefined ? "" : ` (${remark})`}`,
    facts: {
      to: movedPartner?.path,
      reason: node.reason,
      newer: node.verdict === "different" ? newerSide(node, rules) : undefined,
      ...viewpoint.factsOn?.(node),
      left: itemFacts(node.left),
      right: itemFacts((movedPartner ?? node).right),
      file: comparison && { kind: comparison.kind, differences: ownDifferences() },
    },
  };
}

function entriesOf(nodes: readonly TreeNode[], ids: Ids, viewpoint: Viewpoint): TreeEntry[] {
  return nodes.flatMap((node) => {
    // A patch could not put files where the other side has no directory for them.
    const isClosed = viewpoint.withFiles && node.verdict === "not-comparable";
    const children = isClosed ? [] : entriesOf(childrenOf(node), ids, viewpoint);
    const isListed = viewpoint.lists(node);
    if (!isListed && children.length === 0) return [];
    const remark = isListed ? viewpoint.remarkOn(node) : undefined;
    const isEqual = (node.verdict === "equal" || node.verdict === "directories") && !ids.has(node);
    const isHeading = children.length > 0 && (isEqual || holdsOnlyMoves(node));
    // In a patch, the files of a directory on one side speak for it.
    const isToldByFiles = isOneSided(node) && children.some((child) => child.id === undefined);
    return {
      id: ids.get(node),
      type: isHeading ? "heading" : isEqual ? "equal" : typeOf(node),
      name: node.name + slashAfter(node),
      remark,
      cells: { left: node.left && cellsOf(node.left, node), right: node.right && cellsOf(node.right, node) },
      sentence: isHeading || isToldByFiles ? undefined : sentenceOn(node, remark),
      comparison: node.comparison,
      children,
    };
  });
}

function slashAfter(node: TreeNode): string {
  return node.verdict === "directories" || present(node).every(({ kind }) => kind === "directory") ? "/" : "";
}
