// Compares the content models of one pairing, and tells which child a failure is due to.
import { mapPair, opposite, type Pair, type Side } from "../../sides.ts";
import { exampleText, modelText } from "../content/describe.ts";
import { EMPTY, type Expression, isWildcard, type Leaf, NOTHING, partsOf } from "../content/expression.ts";
import { type Inclusion, inclusionOf } from "../content/inclusion.ts";
import { endsOf, isDirect, type Pairing } from "../mapping/links.ts";
import type { Mapping } from "../mapping/mapping.ts";
import type { NamespaceMoves } from "../mapping/namespaces.ts";
import { isWithin, type Occurs } from "../model.ts";
import { type Member, OPTIONAL, type Shape, type WildcardUse } from "../shape.ts";
import { arrow } from "../values/describe.ts";
import { admitsTheSame } from "../wildcards.ts";
import { type Breakage, type Change, undecided } from "./change.ts";
import type { Openness } from "./openness.ts";

type Child = Member | WildcardUse;

const ANY_NUMBER: Occurs = { min: 0, max: Infinity };

export class Arrangement {
  readonly wildcards: readonly Partial<Pair<WildcardUse>>[];
  /** What goes wrong where a wildcard and another leaf take the same child. */
  readonly clashes = new Map<Child, Breakage>();
  private readonly children: Pair<Map<Leaf, Child>>;
  private readonly partners = new Map<Child, Child>();
  private readonly absorbed = new Set<Child>();
  /** By the names that documents have, whatever the mapping says. */
  private readonly exact: Inclusion;
  /** In a changed model, a child could meet the other declaration of its name. */
  private readonly isAmbiguous: boolean;

  constructor(
    private readonly pairing: Pairing,
    private readonly mapping: Mapping,
    openness: Openness,
  ) {
    const { shapes } = pairing;
    this.children = mapPair(shapes, childrenByLeaf);
    this.wildcards = pairWildcards(shapes, mapping.namespaces);
    const pairs: Partial<Pair<Child>>[] = [...pairing.links.filter(isDirect).map(endsOf), ...this.wildcards];
    for (const { left, right } of pairs)
      if (left?.leaf && right?.leaf) this.partners.set(left, right).set(right, left);

    const written = new Map<Leaf, Child>();
    for (const child of this.children.left.values()) written.set(this.asWritten(child), child);
    const inner =
      mapping.namespaces.moves.size === 0
        ? shapes.left.model
        : mapping.expressions.replaced(shapes.left.model, (leaf) =>
            this.asWritten(this.children.left.get(leaf)!),
          );
    this.exact = inclusionOf(mapping.expressions, shapes.right.model, inner);
    this.isAmbiguous =
      inner !== shapes.right.model && shapes.right.members.some(({ variant }) => variant > 0);
    for (const [from, to] of this.exact.crossings)
      this.cross({ left: written.get(from)!, right: this.children.right.get(to)! }, openness);
  }

  /** Every list of children that was valid still is. */
  get holds(): boolean {
    return this.exact.holds === true;
  }

  /** Whether a wildcard takes this left child wherever it can stand. */
  absorbs(child: Child): boolean {
    return this.holds || (this.absorbed.has(child) && this.remainder("left", child).holds === true);
  }

  /** What differs beyond which children there are and how often. `isExplained` if one of those already breaks. */
  change(isExplained: boolean): Change | undefined {
    const forward = this.holds ? this.exact : this.remainder("left");
    const failure = forward.holds === false || isExplained ? forward : this.exact;
    if (failure.holds === false || (failure.holds === undefined && !isExplained))
      return { ...this.description(), breaks: breakageOf(failure) };
    if (this.isAmbiguous && !isExplained)
      return { ...this.description(), breaks: undecided("each child still meets the same declaration") };
    const isSame = this.pairing.shapes.left.model === this.pairing.shapes.right.model;
    return isSame || this.remainder("right").holds === true ? undefined : this.description();
  }

  private description(): Change {
    const models = mapPair(this.pairing.shapes, ({ model }) => model);
    const shared = mapPair(models, (model, side) => partsOf(this.common(model, side, () => EMPTY)));
    const isReordered =
      models.left.kind === models.right.kind &&
      models.left.kind === "pair" &&
      shared.left.length === shared.right.length &&
      shared.left.every((part) => shared.right.includes(part));
    const displaced = shared.left.findIndex((part, index) => part !== shared.right[index]);
    const what = isReordered && displaced >= 0 ? "order" : "content";
    const { left, right } = mapPair(models, modelText);
    if (left !== undefined && right !== undefined) return { what, text: `${what} ${arrow(left, right)}` };
    const [later, earlier] = [shared.left[displaced], shared.right[displaced]].map(
      (part) => part && modelText(part),
    );
    return {
      what,
      text:
        what === "order" && later && earlier
          ? `order: ${earlier} now comes before ${later}`
          : "the children are arranged otherwise",
    };
  }

  /** The inclusion of one side in the other, once the changes that are told child by child are undone. */
  private remainder(side: Side, kept?: Child): Inclusion {
    const { expressions } = this.mapping;
    const { shapes } = this.pairing;
    const inner = this.common(shapes[side].model, side, (child) =>
      child === kept ? this.asWritten(child) : child.occurs.min > 0 ? EMPTY : NOTHING,
    );
    const outer = this.common(
      shapes[opposite(side)].model,
      opposite(side),
      ({ leaf, occurs }) =>
        occurs.min > 0 || side === "right" ? expressions.repeat(leaf!, OPTIONAL) : leaf!,
      true,
    );
    return inclusionOf(expressions, outer, inner);
  }

  /** A model in which partners have the same leaf. `relaxed` lifts the counts that a partner does not keep to. */
  private common(
    model: Expression,
    side: Side,
    alone: (child: Child) => Expression,
    relaxed = false,
  ): Expression {
    const { expressions } = this.mapping;
    return expressions.replaced(model, (own) => {
      const child = this.children[side].get(own)!;
      const partner = this.partners.get(child);
      if (!partner) return alone(child);
      const leaf = side === "right" ? own : partner.leaf!;
      return relaxed && !isWithin(partner.occurs, child.occurs) ? expressions.repeat(leaf, ANY_NUMBER) : leaf;
    });
  }

  /** A left child's leaf. A namespace that moved as a whole is told once, and not held against each child. */
  private asWritten(child: Child): Leaf {
    const { expressions, namespaces } = this.mapping;
    if (namespaces.moves.size === 0) return child.leaf!;
    if ("wildcard" in child) return expressions.wildcard(namespaces.wildcard(child.wildcard));
    const partner = this.partners.get(child)?.leaf;
    const staysPut = partner && !isWildcard(partner.term) && partner.term.uri === child.name.uri;
    return expressions.element(staysPut ? child.name : namespaces.nameOf(child), child.variant);
  }

  private cross({ left, right }: Pair<Child>, openness: Openness): void {
    const note = (child: Child, breakage: Breakage | undefined): unknown =>
      breakage && this.clashes.set(child, breakage);
    if (!("wildcard" in right)) {
      if ("wildcard" in left) note(right, openness.outOfWildcard(left.wildcard, right));
      return;
    }
    this.absorbed.add(left);
    if ("wildcard" in left)
      note(left, openness.betweenWildcards({ left: left.wildcard, right: right.wildcard }));
    else note(left, openness.intoWildcard(left, right.wildcard));
  }
}

function childrenByLeaf({ members, wildcards }: Shape): Map<Leaf, Child> {
  const children = new Map<Leaf, Child>();
  for (const child of [...members, ...wildcards]) if (child.leaf) children.set(child.leaf, child);
  return children;
}

function breakageOf({ holds, example }: Inclusion): Breakage {
  if (holds === undefined)
    return undecided("every old list of children is still allowed, as the models have too many states");
  return {
    why: example
      ? `${exampleText(example)} is no longer valid`
      : "some lists of children are no longer valid",
  };
}

/** Those for the same namespaces first, and then the rest in order. */
function pairWildcards(
  { left, right }: Pair<Shape>,
  namespaces: NamespaceMoves,
): Partial<Pair<WildcardUse>>[] {
  const free = new Set(right.wildcards);
  const take = (fits: (use: WildcardUse) => boolean): WildcardUse | undefined =>
    [...free].find((use) => fits(use) && free.delete(use));
  const pairs = left.wildcards.map((use) => {
    const moved = namespaces.wildcard(use.wildcard);
    return {
      left: use,
      right: take(({ wildcard }) => admitsTheSame(wildcard, moved)),
    };
  });
  for (const pair of pairs) pair.right ??= take(() => true);
  return [...pairs, ...[...free].map((use) => ({ right: use }))];
}
