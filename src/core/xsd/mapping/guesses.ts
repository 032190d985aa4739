// Pairs the members that no rule speaks of: by name, then by likeness, then across levels.
import { mapPair, opposite, type Pair, type Side, SIDES } from "../../sides.ts";
import { groupedBy } from "../memo.ts";
import { keyOf } from "../model.ts";
import { type Member, occursAlong } from "../shape.ts";
import { ANY_SIMPLE_TYPE } from "../values/builtins.ts";
import { endsOf, type Ground, isDirect, type Route, type Rule, startsWith } from "./links.ts";
import { areCompatible, holdsValue, type Likeness } from "./likeness.ts";
import type { NamespaceMoves } from "./namespaces.ts";

/** Beyond this many pairs of unpaired members, no likeness is worked out. */
const MOST_CANDIDATES = 250_000;
/** How much better than the next one a partner must be. */
const CLEAR_LEAD = 0.05;
/** How many elements may lie between a member and the place that it moved from or to. */
const DEEPEST_MOVE = 2;

const isItem = ({ kind, variant }: Member): boolean =>
  (kind === "element" || kind === "attribute") && variant === 0;
const holdsPlainValue = (member: Member): boolean => isItem(member) && holdsValue(member);

export class Guesser {
  /** The members that are still to be paired. */
  private readonly free: Pair<Set<Member>>;

  /** Adds to `rules`. */
  constructor(
    members: Pair<readonly Member[]>,
    private readonly rules: Rule[],
  ) {
    this.free = mapPair(members, (all) => new Set(all));
    for (const rule of rules) this.claim(rule);
  }

  byName(namespaces: NamespaceMoves): void {
    const kind = (member: Member): string => `${member.kind} ${member.variant} `;
    this.byKey(
      (member, side) => kind(member) + keyOf(side === "left" ? namespaces.nameOf(member) : member.name),
    );
    this.byKey((member) => kind(member) + member.name.local);
  }

  /** An attribute that became an element, or the reverse. */
  acrossKinds(): void {
    this.byKey((member) => (holdsPlainValue(member) ? member.name.local : undefined));
  }

  byKey(keyFor: (member: Member, side: Side) => string | undefined): void {
    const { left, right } = mapPair(this.free, (members, side) =>
      groupedBy(members, (member) => keyFor(member, side)),
    );
    for (const [key, members] of left) {
      const partners = key === undefined ? undefined : right.get(key);
      if (members.length === 1 && partners?.length === 1)
        this.add({ left: members, right: partners }, "name");
    }
  }

  /** Takes the pairs in which each is clearly the other's best. */
  byScore(score: (left: Member, right: Member) => number, by: Ground): void {
    const { left, right } = mapPair(this.free, (members) =>
      [...members].filter(({ kind, variant }) => kind !== "text" && variant === 0),
    );
    if (left.length * right.length > MOST_CANDIDATES) return;
    const pairs = left.flatMap((a) =>
      right.map((b) => ({ left: a, right: b, score: score(a, b) })).filter((pair) => pair.score > 0),
    );
    const rivals = mapPair(this.free, (_, side) => groupedBy(pairs, (pair) => pair[side]));
    for (const pair of pairs) {
      const leads = (side: Side): boolean =>
        rivals[side]
          .get(pair[side])!
          .every((other) => other === pair || other.score + CLEAR_LEAD < pair.score);
      if (leads("left") && leads("right")) this.add({ left: [pair.left], right: [pair.right] }, by);
    }
  }

  byLikeness(likeness: Likeness, kind: "values" | "structures"): void {
    this.byScore(
      (left, right) => (holdsValue(left) === (kind === "values") ? likeness.of(left, right) : 0),
      "guess",
    );
  }

  /** A name that is left over just once on each side, at different levels. The nearer levels come first. */
  acrossLevels(reserved: ReadonlySet<Member["declaration"]>): void {
    const inPaired = mapPair(this.free, (_, side) => this.onOneSideOnly(side));
    if (SIDES.some((side) => this.free[side].size + inPaired[side].length === 0)) return;
    for (let depth = 1; depth <= DEEPEST_MOVE; depth++) {
      const loose = mapPair(this.free, (_, side) =>
        groupedBy(
          [...this.freeRoutes(side, depth), ...inPaired[side]].filter(
            (route) => !this.isSpokenFor(route, side),
          ),
          (route) => route.at(-1)!.name.local,
        ),
      );
      for (const [name, routes] of loose.left) {
        const partners = loose.right.get(name);
        if (routes.length > 1 || partners?.length !== 1) continue;
        const move = { left: routes[0]!, right: partners[0]! };
        const isReserved = SIDES.some((side) => reserved.has(move[side].at(-1)!.declaration));
        if (!isReserved && this.isPlausible(move)) this.add(move, "guess");
      }
    }
  }

  /** The text of an element that got children or attributes goes to the one that can take it, and back. */
  withText(): void {
    for (const side of SIDES) {
      const text = [...this.free[side]].find(({ kind }) => kind === "text");
      const others = [...this.free[opposite(side)]].filter(holdsPlainValue);
      const required = others.filter(({ occurs }) => occurs.min > 0);
      const [partner, rival] = required.length > 0 ? required : others;
      if (!text || !partner || rival || text.value!.type === ANY_SIMPLE_TYPE) continue;
      this.add(
        side === "left" ? { left: [text], right: [partner] } : { left: [partner], right: [text] },
        "guess",
      );
    }
  }

  /** The free members, and what is inside them. */
  private freeRoutes(side: Side, depth: number): Route[] {
    const below = (route: Route, levels: number): Route[] => {
      const last = route.at(-1)!;
      const inner = levels > 0 && last.kind === "element" ? last.inside().members.filter(isItem) : [];
      return [route, ...inner.flatMap((member) => below([...route, member], levels - 1))];
    };
    return [...this.free[side]].filter(isItem).flatMap((member) => below([member], depth));
  }

  /** What a paired element that does not repeat holds, and its partner does not. */
  private onOneSideOnly(side: Side): Route[] {
    return this.rules.filter(isDirect).flatMap((rule) => {
      const ends = endsOf(rule);
      if (ends[side].kind !== "element" || ends.left.occurs.max > 1 || ends.right.occurs.max > 1) return [];
      const [own, other] = [ends[side].inside().members, ends[opposite(side)].inside().members];
      // Most stand where they stood, which spares looking for them.
      const shifted = own.filter((each, index) => isItem(each) && each.step !== other[index]?.step);
      if (shifted.length === 0) return [];
      const kept = new Set(other.filter(isItem).map(({ name }) => name.local));
      return shifted.filter(({ name }) => !kept.has(name.local)).map((each) => [ends[side], each]);
    });
  }

  private isSpokenFor(route: Route, side: Side): boolean {
    return this.rules.some((rule) => {
      const taken = rule[side];
      if (taken.length === 0 || (side === "left" && rule.up > 0)) return false;
      return startsWith(taken, route) || (!isDirect(rule) && startsWith(route, taken));
    });
  }

  private isPlausible(move: Pair<Route>): boolean {
    const { left, right } = move;
    if (
      !areCompatible(left.at(-1)!, right.at(-1)!) ||
      this.isSpokenFor(left, "left") ||
      this.isSpokenFor(right, "right")
    )
      return false;
    // Two unpaired elements that share a name like `id` are not thereby related.
    if (
      left.length > 1 &&
      right.length > 1 &&
      (this.free.left.has(left[0]!) || this.free.right.has(right[0]!))
    )
      return false;
    // Several values under a repeated holder could not be kept together.
    const holdsOne = (route: Route): boolean =>
      route.slice(0, -1).every((holder) => holder.occurs.max <= 1 || holder.inside().members.length === 1);
    return holdsOne(left) && holdsOne(right) && occursAlong(left).max > 1 === occursAlong(right).max > 1;
  }

  private add({ left, right }: Pair<Route>, by: Ground): void {
    const rule = { left, right, up: 0, by };
    this.rules.push(rule);
    this.claim(rule);
  }

  private claim({ left, right, up }: Rule): void {
    if (left.length === 1 && up === 0) this.free.left.delete(left[0]!);
    if (right.length === 1) this.free.right.delete(right[0]!);
  }

  /** A holder of what has moved is not also something that was renamed. */
  setHoldersAside(): void {
    for (const rule of this.rules.filter(({ by }) => by === "guess")) {
      this.free.left.delete(rule.left[0]!);
      this.free.right.delete(rule.right[0]!);
    }
  }
}
