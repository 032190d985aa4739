// Which items of two schemas belong together. Pairings are made on demand, one for each pair of shapes
// and set of rules that reach it, so the work grows with the pairs of types and not with the paths.
import { Interner } from "../../sequence/intern.ts";
import { mapPair, type Pair, type Side } from "../../sides.ts";
import { Expressions } from "../content/expression.ts";
import { Budget, MOST_ITEMS } from "../limits.ts";
import { remembered } from "../memo.ts";
import type { Schema } from "../model.ts";
import { type Member, Outline, type Shape } from "../shape.ts";
import { appliedTo, compete, innermost } from "./general.ts";
import { Guesser } from "./guesses.ts";
import { areCompatible, Likeness } from "./likeness.ts";
import { endsOf, type Link, type Pairing, type Route, type Rule } from "./links.ts";
import { NamespaceMoves } from "./namespaces.ts";
import { leftoversOf, type Placed, placeRules } from "./placing.ts";
import { find, resolveWishes, type Wishes } from "./wishes.ts";

/** A rule that holds everywhere. Of two for the same item, the one with the lower rank does. */
interface General {
  rule: Rule;
  rank: number;
}

export class Mapping {
  readonly expressions = new Expressions();
  readonly namespaces: NamespaceMoves;
  /** Pairs the global declarations. */
  readonly top: Pairing;
  /** The members of both tops that `--root` names. */
  readonly roots: ReadonlySet<Member>;
  private readonly outlines: Pair<Outline>;
  private readonly budget: Budget;
  private readonly likeness = new Likeness();
  private readonly ids = new Interner<Shape | Member>();
  private readonly pairings = new Map<string, Pairing>();
  /** What rules speak of is not guessed to have moved. */
  private readonly reserved: ReadonlySet<Member["declaration"]>;
  private readonly general: readonly General[] = [];

  /** Throws `Trouble` for a path that does not exist. */
  constructor(
    readonly schemas: Pair<Schema>,
    private readonly wishes: Wishes,
  ) {
    this.budget = new Budget(
      schemas.left.file,
      MOST_ITEMS,
      "items in the pairs of types to compare; --root may help",
    );
    this.namespaces = new NamespaceMoves(schemas);
    this.outlines = mapPair(schemas, (schema) => new Outline(schema, this.expressions));
    const tops = mapPair(this.outlines, ({ top }) => top);
    const { rules, roots } = resolveWishes(this.outlines, wishes);
    this.roots = roots;
    const ends = rules.flatMap(({ left, right, by }) =>
      by === "hand" ? [...left.slice(-1), ...right.slice(-1)] : [],
    );
    this.reserved = new Set(ends.map(({ declaration }) => declaration));

    // A first mapping, with each rule only at its own path, shows which parents are paired.
    const general = rules.map((rule) => ({
      rule: innermost(rule, this.pairing(tops, rules)),
      rank: rankOf(rule),
    }));
    const hasRival = (own: General): boolean =>
      general.some((other) => other !== own && compete(other.rule, own.rule));
    this.pairings.clear();
    this.general = general.toSorted((a, b) => a.rank - b.rank);
    this.top = this.pairing(
      tops,
      rules.filter((_, index) => hasRival(general[index]!)),
    );
  }

  /** Throws `Trouble` in the name of `flag` if the path does not exist. */
  routeTo(flag: string, path: string, side: Side): Route {
    return find(flag, path, this.outlines, [side])[side];
  }

  private pairing(shapes: Pair<Shape>, given: readonly Rule[]): Pairing {
    const idsOf = (items: readonly (Shape | Member)[]): string =>
      items.map((each) => this.ids.id(each)).join();
    const keys = given.map(({ left, right, up, by, isTaken }) =>
      [idsOf(left), idsOf(right), up, by, isTaken].join(" "),
    );
    return remembered(this.pairings, [idsOf([shapes.left, shapes.right]), ...keys].join("/"), () => {
      this.budget.spend(Math.max(shapes.left.members.length, shapes.right.members.length));
      const rules = this.withGeneral(shapes, given);
      this.complete(shapes, rules);
      const position = new Map(shapes.left.members.map((member, index) => [member, index]));
      const links = placeRules(rules).map((placed) => this.linkOf(placed));
      links.sort((a, b) => (position.get(a.left[0]!) ?? -1) - (position.get(b.left[0]!) ?? -1));
      return { shapes, links, ...leftoversOf(shapes, rules) };
    });
  }

  private withGeneral(shapes: Pair<Shape>, given: readonly Rule[]): Rule[] {
    const chosen: Rule[] = [];
    const found = this.general.flatMap(({ rule }) => appliedTo(shapes, rule) ?? []);
    const byHand = (rule: Rule): number => Number(rule.by === "parent");
    for (const rule of [...given, ...found].sort((a, b) => byHand(a) - byHand(b))) {
      const rivals = chosen.filter((other) => compete(other, rule));
      // Several --map for one item at one place all hold: they copy it, or gather several into one.
      const isBeside = (other: Rule): boolean =>
        [other, rule].every((each) => given.includes(each) && each.by !== "parent") && !isSame(other, rule);
      if (rivals.every(isBeside)) chosen.push(rule);
    }
    return chosen;
  }

  private complete(shapes: Pair<Shape>, rules: Rule[]): void {
    const guesser = new Guesser(
      mapPair(shapes, ({ members }) => members),
      rules,
    );
    guesser.byName(this.namespaces);
    if (this.wishes.mapParents) guesser.byScore((left, right) => this.rulesInside({ left, right }), "parent");
    if (!shapes.left.type) {
      guesser.byScore(
        (left, right) => (left.kind === right.kind ? this.rootLikeness(left, right) : 0),
        "guess",
      );
      return;
    }
    guesser.acrossKinds();
    guesser.byLikeness(this.likeness, "structures");
    guesser.acrossLevels(this.reserved);
    guesser.setHoldersAside();
    guesser.byLikeness(this.likeness, "values");
    guesser.withText();
  }

  private rulesInside(members: Pair<Member>): number {
    if (members.left.kind !== "element" || members.right.kind !== "element") return 0;
    const shapes = mapPair(members, (member) => member.inside());
    return this.general.filter(
      ({ rule }) => rule.left.length > 0 && rule.right.length > 0 && appliedTo(shapes, rule),
    ).length;
  }

  /** Where each schema has just one root, those two are all there is to pair. */
  private rootLikeness(left: Member, right: Member): number {
    const isAlone = (schema: Schema): boolean => schema.elements.size === 1;
    const areAlone = left.kind === "element" && isAlone(this.schemas.left) && isAlone(this.schemas.right);
    return areAlone && areCompatible(left, right) ? 1 : this.likeness.of(left, right);
  }

  private linkOf({ rule, inner }: Placed): Link {
    const ends = endsOf(rule);
    const { left, right, up, by } = rule;
    if (ends.left.value && ends.right.value)
      return { left, right, up, by, takesIn: false, inner: () => undefined };
    let pairing: Pairing | undefined;
    const pair = (): Pairing => this.pairing({ left: ends.left.inside(), right: ends.right.inside() }, inner);
    return {
      left,
      right,
      up,
      by,
      takesIn: inner.some((each) => each.up > 0),
      inner: () => (pairing ??= pair()),
    };
  }
}

/** A shorter path speaks more generally. */
function rankOf({ left, right }: Rule): number {
  return Math.max(left.length, right.length);
}

function isSame(first: Rule, second: Rule): boolean {
  return compete({ ...first, left: [] }, second) && compete({ ...first, right: [] }, second);
}
