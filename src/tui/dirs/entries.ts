// Which entries of two trees are listed, and what the user has chosen for them.
import type { Category, Choice as Listing } from "../../core/dirs/categories.ts";
import { newerSide, type TimeRules } from "../../core/dirs/times.ts";
import { childrenOf, type TreeNode } from "../../core/dirs/tree.ts";
import type { Choice } from "../../core/sync/strategy.ts";
import type { Tree } from "../parts/outline.ts";

/** Each entry is of one of these kinds. */
export const KINDS = {
  equal: "Show equal entries",
  "left-newer": "Show what differs and is newer on the left",
  "right-newer": "Show what differs and is newer on the right",
  "same-time": "Show what differs and is newer on neither side",
  "left-only": "Show what only the left has",
  "right-only": "Show what only the right has",
  moved: "Show what has moved",
  "not-comparable": "Show what cannot be compared",
} satisfies Partial<Record<Category, string>>;
export type Kind = keyof typeof KINDS;

export interface Entry {
  node: TreeNode;
  children: Entry[];
  /** It is listed for its own sake, and not just for what it holds. */
  isListed: boolean;
  isDifference: boolean;
  holdsDifferences: boolean;
}

/** By path, so that they last when the trees are compared again. */
export type Marks = ReadonlyMap<string, Choice>;

/** As `--show` and `--hide` have it. */
export function kindsShown({ show, hide }: Pick<Listing, "show" | "hide">): Set<Kind> {
  const names = (chosen: readonly Category[], kind: Kind): boolean =>
    chosen.includes(kind) ||
    chosen.includes("all") ||
    (chosen.includes("different") && /newer|time/.test(kind));
  const kinds = Object.keys(KINDS) as Kind[];
  return new Set(
    kinds.filter((kind) => (show.length > 0 ? names(show, kind) : kind !== "equal") && !names(hide, kind)),
  );
}

function kindOf(node: TreeNode, rules: TimeRules): Kind {
  if (node.movedPartner) return "moved";
  if (node.verdict !== "different") return node.verdict === "directories" ? "equal" : node.verdict;
  const newer = newerSide(node, rules);
  return newer === "left" || newer === "right" ? `${newer}-newer` : "same-time";
}

/** What a plan touches is listed even if it counts as equal, as a file whose mode a mirror sets. */
export function entriesOf(
  nodes: readonly TreeNode[],
  shown: ReadonlySet<Kind>,
  rules: TimeRules,
  isPlanned: (node: TreeNode) => boolean,
): Entry[] {
  return nodes.flatMap((node) => {
    const kind = kindOf(node, rules);
    const children = entriesOf(childrenOf(node), shown, rules, isPlanned);
    const isListed = shown.has(kind) || (kind === "equal" && isPlanned(node));
    if (!isListed && children.length === 0) return [];
    // A directory on one side is one difference, and stays closed until it is opened.
    const holdsDifferences =
      node.verdict === "directories" &&
      children.some((child) => child.isDifference || child.holdsDifferences);
    return {
      node,
      children,
      isListed,
      isDifference: isListed && (kind !== "equal" || isPlanned(node)),
      holdsDifferences,
    };
  });
}

export function treeOf(roots: readonly Entry[]): Tree<Entry> {
  return {
    roots,
    childrenOf: ({ children }) => children,
    hasChildren: ({ children }) => children.length > 0,
    keyOf: ({ node }) => node.name,
    isDifference: ({ isDifference }) => isDifference,
    holdsDifferences: ({ holdsDifferences }) => holdsDifferences,
  };
}

/** A choice for a directory is one for each entry that is listed in it. What is hidden is not touched. */
export function withChoice(
  marks: Marks,
  entries: readonly Entry[],
  choiceFor: (node: TreeNode) => Choice | undefined,
): Marks {
  const next = new Map(marks);
  const visit = ({ node, children, isListed }: Entry): void => {
    const choice = isListed && node.verdict !== "directories" ? choiceFor(node) : undefined;
    if (choice) next.set(node.path, choice);
    else next.delete(node.path);
    children.forEach(visit);
  };
  entries.forEach(visit);
  return next;
}
