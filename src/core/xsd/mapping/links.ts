// What a mapping is made of.
import type { Pair } from "../../sides.ts";
import type { Member, Shape, Value } from "../shape.ts";

/** Members, each inside the one before. */
export type Route = readonly Member[];

/** `hand` is `--map` or `--root`; `parent` follows from those by `--map-parents`. */
export type Ground = "name" | "hand" | "parent" | "guess";

/** Says what something inside one pair of shapes maps to. With one route empty, that the other maps to nothing here. */
export interface Rule extends Pair<Route> {
  /** How many elements above the left shape its route begins. */
  up: number;
  by: Ground;
  /** The left route has its partner outside of the right shape. */
  isTaken?: boolean;
}

export interface Link extends Rule {
  /** Nothing if both ends are plain values. */
  inner(): Pairing | undefined;
  /** Something from outside of its left end moves into its right end. */
  takesIn: boolean;
}

/** The mapping inside one pair of shapes. It is made once, however many paths lead to them. */
export interface Pairing {
  shapes: Pair<Shape>;
  links: readonly Link[];
  /** What has no partner. */
  unpaired: Pair<readonly Route[]>;
  /** Elements without a partner that hold something which has one: dissolved on the left, wrappers on the right. */
  holders: Pair<readonly Route[]>;
  /** What `--unmap` names. */
  refused: ReadonlySet<Member>;
}

export function endsOf({ left, right }: Rule): Pair<Member> {
  return { left: left.at(-1)!, right: right.at(-1)! };
}

/** For a link between attributes or texts. */
export function valuesOf(link: Link): Pair<Value> | undefined {
  const { left, right } = endsOf(link);
  return left.value && right.value && { left: left.value, right: right.value };
}

/** What moves into the right end of `link` from outside of its left end, by routes that begin where its own do. */
export function arrivalsAt(link: Link): Link[] {
  const inner = link.takesIn
    ? link.inner()!.links.flatMap((each) => (each.up > 0 ? each : arrivalsAt(each)))
    : [];
  return inner
    .filter(({ up }) => up > 0)
    .map((each) => {
      const kept = link.left.length - each.up;
      const left = [...link.left.slice(0, Math.max(0, kept)), ...each.left];
      return { ...each, left, right: [...link.right, ...each.right], up: link.up + Math.max(0, -kept) };
    });
}

export function isDirect({ left, right, up }: Rule): boolean {
  return up === 0 && left.length === 1 && right.length === 1;
}

export function startsWith(route: Route, start: Route): boolean {
  return start.every((member, index) => route[index] === member);
}

export function isInside(route: Route, outer: Route): boolean {
  return route.length > outer.length && startsWith(route, outer);
}

/** The link between the two texts, which is told as a part of the elements that hold them. */
export function textLinkIn(pairing: Pairing | undefined): Link | undefined {
  return pairing?.links.find(isBetweenTexts);
}

export function isBetweenTexts(link: Link): boolean {
  return isDirect(link) && link.left[0]!.kind === "text" && link.right[0]!.kind === "text";
}
