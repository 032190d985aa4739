import { opposite, type Side } from "../sides.ts";
import type { ComparedTrees } from "./comparison.ts";
import type { Hazard, Plan, Step } from "./plan.ts";
import { isReadOnly, type Item, type Place, within } from "./storage.ts";
import { newerSide } from "./times.ts";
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
      return chosen ? [{ ...step, action: "copy", hazards: hazards(node) }] : [];
    const inner = beneath(target, chosen);
    return chosen || inner.length > 0 ? [{ ...step, action: "make-directory", hazards: [] }, ...inner] : [];
  }

  function chosenBeneath(node: TreeNode): TreeNode[] {
    return childrenOf(node).flatMap((child) =>
      ids.has(child) && isChosen(child, ids.get(child)!) ? child : chosenBeneath(child),
    );
  }

  function hazards(node: TreeNode): Hazard[] {
    if (!node[side]) return [];
    return newerSide(node, rules) === side ? ["overwrites", "overwrites-newer"] : ["overwrites"];
  }

  return { steps: tree.children.flatMap((node) => stepsFor(node, tree.places[side]!, false)), leftOut };
}

const COPYABLE: readonly Item["kind"][] = ["file", "directory", "link"];

function obstacle(node: TreeNode, side: Side, { storage }: Place): string | undefined {
  const { [opposite(side)]: source, [side]: replaces } = node;
  if (node.verdict === "not-comparable") return node.reason;
  if (!source) return "a merge never deletes";
  if (!COPYABLE.includes(source.kind)) return `a ${source.kind} cannot be copied`;
  if (source.kind === "link" && source.linkTarget === undefined) return "where the link leads is not known";
  if (replaces && isReadOnly(replaces)) return `read-only on the ${side}`;
  if (!replaces && !storage.editor?.canHold(node.name)) return `the ${side} side cannot hold such a name`;
  return undefined;
}
