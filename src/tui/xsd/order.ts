// One order for the rows of both trees, so that stepping through the differences misses none.
// It is the left tree's order. What only the right has follows the partner of the row before it.
import type { Pair, Side } from "../../core/sides.ts";
import type { SchemaTree } from "./nodes.ts";

export interface Stop {
  side: Side;
  path: string;
}

/** A position among siblings for each level, compared like the numbers of chapters. */
type Rank = readonly number[];

const BEFORE_ALL = -1;
const AFTER_ALL = Number.MAX_SAFE_INTEGER;

/** The nearest of `stops` after or before `from`; without `from`, the first or the last. */
export function nextStop(
  trees: Pair<SchemaTree>,
  stops: readonly Stop[],
  from: Stop | undefined,
  step: 1 | -1,
): Stop | undefined {
  const start = from && rankOf(trees, from);
  return stops
    .map((stop) => ({ stop, rank: rankOf(trees, stop) }))
    .filter(({ rank }) => !start || step * compare(rank, start) > 0)
    .sort((a, b) => step * compare(a.rank, b.rank))[0]?.stop;
}

function rankOf(trees: Pair<SchemaTree>, { side, path }: Stop): Rank {
  const tree = trees[side];
  let rank: Rank = [];
  let siblings = tree.roots;
  for (const node of tree.lineage(path)) {
    const at = siblings.indexOf(node);
    const mapped = siblings.findLast(({ partners }, index) => index <= at && partners.length > 0);
    if (side === "left") rank = [...rank, at];
    else if (!mapped) rank = [...rank, BEFORE_ALL, at];
    else {
      const partner = rankOf(trees, { side: "left", path: mapped.partners[0]!.path });
      rank = mapped === node ? partner : [...partner, AFTER_ALL, at];
    }
    siblings = tree.hasChildren(node) ? tree.childrenOf(node) : [];
  }
  return rank;
}

function compare(a: Rank, b: Rank): number {
  const level = a.findIndex((position, at) => position !== b[at]);
  return level < 0 || level === b.length ? a.length - b.length : a[level]! - b[level]!;
}
