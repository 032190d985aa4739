import { opposite, type Side } from "../sides.ts";
import type { ComparedTrees } from "./comparison.ts";
import { copyObstacle, hazardsOf, type Plan, type Step } from "./plan.ts";
import { isReadOnly, type Place, within } from "./storage.ts";
import { childrenOf, type TreeNode } from "./tree.ts";

/** Plans to copy the chosen differences to the `side` tree. It never deletes. */
export function planMerge(
  { tree, ids, rules }: ComparedTrees,
  side: Side,
  isChosen: (node: TreeNode, id: number) => boolean,
): Plan {
  const leftOut: Plan["leftOut"] = [];

  function stepsFor(node: TreeNode, directory: Place, withParent: boolean): Step[] {
    const { [opposite(side)]: source, [side]: replaces } = node;
    const id = ids.get(node);
    const chosen = withParent || (id !== undefined && isChosen(node, id));
    const target = replaces ?? within(directory, node.name);
    const beneath = (place: Place, whole: boolean): Step[] =>
      childrenOf(node).flatMap((child) => stepsFor(child, place, whole));

    if (node.verdict === "equal") return [];
    if (node.verdict === "directories")
      return node.contents ? beneath(node.contents.places[side]!, false) : [];
    const reason = obstacle(node, side, target);
    if (reason !== undefined) {
      for (const each of chosen ? [node] : chosenBeneath(node)) leftOut.push({ node: each, reason });
      return [];
    }
    const step = { node, side, source: source!, target, replaces };
    if (source!.kind !== "directory")
      return chosen ? [{ ...step, action: "copy", hazards: hazardsOf(node, side, rules) }] : [];
    const inner = beneath(target, chosen);
    return chosen || inner.length > 0 ? [{ ...step, action: "make-directory", hazards: [] }, ...inner] : [];
  }

  function chosenBeneath(node: TreeNode): TreeNode[] {
    return childrenOf(node).flatMap((child) =>
      ids.has(child) && isChosen(child, ids.get(child)!) ? child : chosenBeneath(child),
    );
  }

  return { steps: tree.children.flatMap((node) => stepsFor(node, tree.places[side]!, false)), leftOut };
}

function obstacle(node: TreeNode, side: Side, target: Place): string | undefined {
  const { [opposite(side)]: source, [side]: replaces } = node;
  if (node.verdict === "not-comparable") return node.reason;
  if (!source) return "a merge never deletes";
  if (replaces && isReadOnly(replaces)) return `read-only on the ${side}`;
  return copyObstacle(node, side, source, target);
}
