// Most XPaths are only names, like `//price` or `/shop/item/@updated`. One pass over the tree finds their
// nodes, where the general evaluator needs an object for each node: 1 GB for two files of 19 MB.
import { attributeItem, type Item, nodeItem } from "../compare/item.ts";
import { LOCAL_NAME } from "../syntax/characters.ts";
import { ELEMENT, TOP, type Tree } from "../syntax/tree.ts";

const NAME_TEST = `(?:${LOCAL_NAME}:)?(?:${LOCAL_NAME}|\\*)`;
/** Each step has a bit in a 32-bit number. */
const PLAIN_PATH = new RegExp(`^(?://?${NAME_TEST}){0,29}//?@?${NAME_TEST}$`, "u");
const STEP = /(\/\/?)@?(?:([^/:]+):)?([^/]+)/g;

interface Step {
  anyDepth: boolean;
  /** For each of the tree's names, whether the step takes it. */
  takes: boolean[];
}

/** The nodes that `expression` selects, or nothing if it is more than a plain path. */
export function selectPlainPath(
  expression: string,
  tree: Tree,
  namespaceOf: (prefix: string) => string,
): Item[] | undefined {
  if (!PLAIN_PATH.test(expression)) return undefined;
  const steps = Array.from(expression.matchAll(STEP), ([, slashes, prefix, local]): Step => {
    const uri = prefix && namespaceOf(prefix);
    // A name without a prefix stands for what the document writes without one, in whatever namespace.
    const takes = tree.names.map((name) => {
      const inNamespace = uri ? uri === name.uri : local === "*" || !name.prefix;
      return inNamespace && (local === "*" || local === name.local) && name.declares === undefined;
    });
    return { anyDepth: slashes === "//", takes };
  });
  const attributeStep = expression.includes("@") ? steps.at(-1) : undefined;
  const wanted = 1 << (attributeStep ? steps.length - 1 : steps.length);

  const items: Item[] = [];
  const progress = progressAlong(steps, tree);
  for (let node = TOP + 1; node < tree.count; node++) {
    if ((progress[node]! & wanted) === 0) continue;
    if (!attributeStep) items.push(nodeItem(tree, node));
    else
      for (const each of tree.attributesOf(node))
        if (attributeStep.takes[tree.attributeName[each]!]) items.push(attributeItem(tree, each, node));
  }
  return items;
}

/** Bit `n` of an element's number says that the first `n` steps lead to it, so that the next may start there. */
function progressAlong(steps: readonly Step[], tree: Tree): Int32Array {
  const progress = new Int32Array(tree.count);
  progress[TOP] = 1;
  for (let node = TOP + 1; node < tree.count; node++) {
    if (tree.kind[node] !== ELEMENT) continue;
    const above = progress[tree.parent[node]!]!;
    for (let index = 0; index < steps.length; index++) {
      if ((above & (1 << index)) === 0) continue;
      const { anyDepth, takes } = steps[index]!;
      if (anyDepth) progress[node]! |= 1 << index;
      if (takes[tree.name[node]!]) progress[node]! |= 2 << index;
    }
  }
  return progress;
}
