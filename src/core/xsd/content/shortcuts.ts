// Quick proofs of inclusion, for the models whose states would be too many to visit.
import { remembered } from "../memo.ts";
import { isWithin } from "../model.ts";
import {
  EMPTY,
  type Expression,
  type Expressions,
  isWildcard,
  leavesOf,
  NOTHING,
  occurrencesIn,
} from "./expression.ts";

/** Proves by their build alone that one expression takes in another, with each leaf taken by itself. */
export class Coverage {
  private readonly known = new Map<Expression, Map<Expression, boolean>>();

  covers(outer: Expression, inner: Expression): boolean {
    if (outer === inner || inner === NOTHING) return true;
    if (inner.least < outer.least) return false;
    if (inner === EMPTY) return true;
    const byInner = remembered(this.known, outer, () => new Map<Expression, boolean>());
    return remembered(byInner, inner, () => this.coversParts(outer, inner));
  }

  private coversParts(outer: Expression, inner: Expression): boolean {
    if (inner.kind === "choice") return inner.items.every((item) => this.covers(outer, item));
    if (outer.kind === "choice")
      return outer.items.includes(inner) || outer.items.some((item) => this.covers(item, inner));
    if (outer.kind === "pair") return this.coversInOrder(outer, inner);
    if (outer.kind !== "repeat") return false;
    if (inner.kind === "repeat" && isWithin(inner, outer) && this.covers(outer.item, inner.item)) return true;
    return outer.min <= 1 && this.covers(outer.item, inner);
  }

  /** Each part of `inner` takes the first part of `outer` that covers it. Those passed over must be optional. */
  private coversInOrder(outer: Expression, inner: Expression): boolean {
    let [offered, wanted] = [outer, inner];
    while (offered !== EMPTY && wanted !== EMPTY && offered !== wanted) {
      const [[head, tail], [first, rest]] = [split(offered), split(wanted)];
      if (this.covers(head, first)) wanted = rest;
      else if (head.least > 0) return false;
      offered = tail;
    }
    return offered === wanted || (wanted === EMPTY && offered.least === 0);
  }
}

function split(expression: Expression): [head: Expression, tail: Expression] {
  return expression.kind === "pair" ? [expression.head, expression.tail] : [expression, EMPTY];
}

/** Where order means nothing to `outer`, counting decides. Nothing if it is not of that kind. */
export function includesByCount(
  expressions: Expressions,
  outer: Expression,
  inner: Expression,
): boolean | undefined {
  const body = outer.kind === "repeat" ? outer.item : outer;
  const isSingle = (item: Expression): boolean =>
    (item.kind === "repeat" && item.min <= 1 ? item.item : item).kind === "leaf";
  if (outer.kind === "repeat" && outer.max === Infinity && outer.min <= 1 && body.kind === "choice") {
    const offered = new Set(body.items.filter(isSingle).flatMap(leavesOf));
    return (inner.least >= outer.least && leavesOf(inner).every((leaf) => offered.has(leaf))) || undefined;
  }
  if (body.kind !== "all" || (outer.kind === "repeat" && outer.max > 1) || !body.items.every(isSingle))
    return undefined;

  const [allowed, found] = [occurrencesIn(body), occurrencesIn(inner)];
  if (allowed.size < body.items.length || [...allowed.keys()].some(({ term }) => isWildcard(term)))
    return undefined;
  // An optional group may be left out as a whole, but then with all of its members.
  const comesWithAny = (leaf: Expression): boolean =>
    outer !== body &&
    leavesOf(expressions.replaced(inner, (each) => (each === leaf ? NOTHING : each))).length === 0;
  return (
    [...found].every(([leaf, { max }]) => max <= (allowed.get(leaf)?.max ?? 0)) &&
    [...allowed].every(([leaf, { min }]) => min <= (found.get(leaf)?.min ?? 0) || comesWithAny(leaf))
  );
}
