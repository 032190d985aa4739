import { ATTRIBUTE, type Item, nodeItem } from "../../compare/item.ts";
import type { Operand } from "../../compare/pairing/operand.ts";
import { ELEMENT, TOP } from "../../syntax/tree.ts";

/** Where a node that `--select` took out of its surroundings belongs in the target: in the element with the same path. */
export function counterpartOf(
  item: Item,
  source: Operand,
  target: Operand,
): { parent: number; after: Item | undefined } | undefined {
  const { tree } = source.reading;
  const ancestors: number[] = [];
  for (let each = item.parent; each !== TOP; each = tree.parent[each]!) ancestors.push(each);

  let parent = TOP;
  for (const ancestor of ancestors.reverse()) {
    const match = childLike(nodeItem(tree, ancestor), parent, source, target);
    if (!match) return undefined;
    parent = match.index;
  }
  if (parent === TOP && item.kind === ELEMENT) return undefined;
  if (item.kind === ATTRIBUTE) return { parent, after: target.reading.attributesOf(parent).at(-1) };
  const before = tree.childrenOf(item.parent).findLast((child) => tree.start[child]! < item.start);
  return {
    parent,
    after: before === undefined ? undefined : childLike(nodeItem(tree, before), parent, source, target),
  };
}

function childLike(item: Item, parent: number, source: Operand, target: Operand): Item | undefined {
  const { tree } = target.reading;
  const { short } = source.paths.of(item);
  return tree
    .childrenOf(parent)
    .map((child) => nodeItem(tree, child))
    .find((child) => target.paths.of(child).short === short);
}
