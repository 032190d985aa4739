// Reordering inside a repeated group: `(a, b)*` becomes `(b, a)*` by taking each `a` with the `b` that follows it.
import type { Pair } from "../../sides.ts";
import {
  type Expression,
  type Expressions,
  type Leaf,
  leavesOf,
  occurrencesIn,
  partsOf,
} from "../content/expression.ts";
import { inclusionOf } from "../content/inclusion.ts";
import type { Route } from "../mapping/links.ts";
import { runsOf } from "./runs.ts";

export interface Rounds<Stream> {
  /** It occurs just once in each round. */
  anchor: Stream;
  /** Those that come before the anchor in the source. */
  earlier: readonly Stream[];
  /** The runs of one round. */
  order: readonly (readonly Stream[])[];
}

/** Nothing if the order can stay, or if no child tells the rounds apart. */
export function roundsOf<Stream extends { from: Route; writes: Leaf; home: Leaf; fill?: unknown }>(
  expressions: Expressions,
  streams: readonly Stream[],
  { left: source, right: target }: Pair<Expression>,
): Rounds<Stream> | undefined {
  if (target.kind !== "repeat" || source.kind !== "repeat" || source.item.kind !== "pair") return undefined;
  const [parts, counts] = [partsOf(source.item), occurrencesIn(source.item)];
  const isTold =
    streams.every(({ from, fill }) => from.length === 1 && !fill) && counts.size === streams.length;
  const anchor = streams.find(({ writes }) => parts.includes(writes) && counts.get(writes)!.max === 1);
  if (!isTold || !anchor || inclusionOf(expressions, target, source).holds) return undefined;
  const index = parts.indexOf(anchor.writes);
  const [before, after] = [parts.slice(0, index).flatMap(leavesOf), parts.slice(index + 1).flatMap(leavesOf)];
  if (before.some((leaf) => after.includes(leaf))) return undefined;
  const order = runsOf(target.item).map(({ leaves }) => streams.filter(({ home }) => leaves.has(home)));
  return {
    anchor,
    earlier: streams.filter(({ writes }) => before.includes(writes)),
    order: order.filter(({ length }) => length > 0),
  };
}
