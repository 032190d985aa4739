// The order in which children are written. A run keeps the order of the document, and runs follow each other.
import {
  type Expression,
  type Expressions,
  type Leaf,
  leavesOf,
  partsOf,
  folded,
} from "../content/expression.ts";
import { inclusionOf } from "../content/inclusion.ts";

export interface Run {
  leaves: ReadonlySet<Leaf>;
  /** The part of the target's model that it fills, if it is just one. */
  model: Expression | undefined;
}

/** A repeated group is one run, as is all that lies between two places of one name. */
export function runsOf(model: Expression): Run[] {
  const runs: Run[] = [];
  const seen = new Set<Expression>();
  const runOf = new Map<Leaf, number>();
  const add = (part: Expression): void => {
    const leaves = leavesOf(part);
    const start = leaves.reduce((first, leaf) => Math.min(first, runOf.get(leaf) ?? first), runs.length);
    const joined = runs.splice(start).flatMap((run) => [...run.leaves]);
    runs.push({ leaves: new Set([...joined, ...leaves]), model: joined.length === 0 ? part : undefined });
    for (const leaf of runs[start]!.leaves) runOf.set(leaf, start);
  };
  const visit = (part: Expression): void => {
    const isWhole =
      part.kind === "leaf" ||
      part.kind === "all" ||
      (part.kind === "repeat" && part.max > 1) ||
      seen.has(part);
    seen.add(part);
    if (isWhole) add(part);
    else partsOf(part).forEach(visit);
  };
  visit(model);
  return runs;
}

/** The parts of each sequence in the order of `rankOf`. Parts of one rank keep theirs. */
function sortedBy(expressions: Expressions, model: Expression, rankOf: (leaf: Leaf) => number): Expression {
  return folded<{ sorted: Expression; rank: number }>(model, (each, parts) => {
    if (each.kind === "leaf") return { sorted: each, rank: rankOf(each) };
    const ranks = [...new Set(parts.map(({ rank }) => rank))].sort((a, b) => a - b);
    const ofRank = (rank: number): Expression[] =>
      parts.flatMap((part) => (part.rank === rank ? part.sorted : []));
    const sorted =
      each.kind === "pair" || each.kind === "all"
        ? expressions.sequence(ranks.map((rank) => expressions.rebuilt(each, ofRank(rank))))
        : expressions.rebuilt(
            each,
            parts.map((part) => part.sorted),
          );
    return { sorted, rank: ranks[0] ?? 0 };
  }).sorted;
}

/**
 * What comes out when the children of `model` are written in `groups`. Sorting gives just that, unless a
 * repeated part spans two groups. Then each group is taken by itself, which may allow too much.
 */
export function writtenAs(
  expressions: Expressions,
  model: Expression,
  groups: readonly (readonly Leaf[])[],
): Expression {
  const ranks = new Map(groups.flatMap((leaves, index) => leaves.map((leaf) => [leaf, index] as const)));
  if (groups.length < 2) return model;
  const sorted = sortedBy(expressions, model, (leaf) => ranks.get(leaf)!);
  const inGroups = expressions.sequence(
    groups.map((leaves) => expressions.repeat(expressions.choice(leaves), { min: 0, max: Infinity })),
  );
  if (inclusionOf(expressions, inGroups, sorted).holds) return sorted;
  return expressions.sequence(groups.map((leaves) => only(expressions, model, leaves)));
}

export function only(expressions: Expressions, model: Expression, leaves: readonly Leaf[]): Expression {
  const kept = new Set(leaves);
  return expressions.replaced(model, (leaf) => (kept.has(leaf) ? leaf : expressions.sequence([])));
}

/** The parts of a sequence that has `leaf` as one of them, or none. */
export function sequenceAround(model: Expression, leaf: Leaf): readonly Expression[] {
  return folded<readonly Expression[]>(model, (each, inner) =>
    each.kind === "pair" && partsOf(each).includes(leaf)
      ? partsOf(each)
      : (inner.find(({ length }) => length > 0) ?? []),
  );
}
