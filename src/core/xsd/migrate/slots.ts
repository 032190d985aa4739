// For each member of a target element, where its content comes from.
import { arrivalsAt, type Link, type Route } from "../mapping/links.ts";
import { groupedBy } from "../memo.ts";
import type { Occurs } from "../model.ts";
import { type Member, occursAlong, ONCE, type Shape } from "../shape.ts";
import type { Fill, Fills } from "./fills.ts";

/** The content of one target element. */
export interface Body {
  shape: Shape;
  /** The wrappers that it is in. */
  route: Route;
  slots: readonly Slot[];
  /** It is written only where one of its sources exists. */
  isConditional: boolean;
  /** It is written once for each node that this link selects. */
  each?: Link | undefined;
}

export interface Slot {
  member: Member;
  /** The links that end in it or, for a wrapper, inside it. */
  links: readonly Link[];
  wrapper?: Body | undefined;
  /** What is written where there is no source. */
  fallback?: Fill | undefined;
  /** Written where there is no source, if there is something that moves into it. */
  shelter?: { body: Body; links: readonly Link[] } | undefined;
  /** For a member without a source: what could be written wherever its group is. */
  spare?: Fill | undefined;
}

export function bodyOf(
  shape: Shape,
  links: readonly Link[],
  fills: Fills,
  place: Omit<Body, "shape" | "slots"> = { route: [], isConditional: false },
): Body {
  const depth = place.route.length;
  const byMember = groupedBy(links, ({ right }) => right[depth]);
  const slots = shape.members
    .filter(({ kind, variant }) => kind !== "type" && variant === 0)
    .map((member): Slot => {
      const own = byMember.get(member) ?? [];
      if (own.length > 0 && own.every(({ right }) => right.length > depth + 1))
        return {
          member,
          links: own,
          wrapper: bodyOf(member.inside(), own, fills, wrapping(own, [...place.route, member], place.each)),
        };
      const isSupplied = own.some((link) => link === place.each || occursAlong(link.left).min > 0);
      if (isSupplied || !shape.type) return { member, links: own };
      const arrivals = own.flatMap(arrivalsAt);
      const inside = { route: [...place.route, member], isConditional: true };
      return {
        member,
        links: own,
        fallback: arrivals.length > 0 ? undefined : fills.fallbackFor(member, own),
        shelter:
          arrivals.length > 0
            ? { body: bodyOf(member.inside(), arrivals, fills, inside), links: arrivals }
            : undefined,
        spare: own.length === 0 && member.leaf ? fills.spareFor(member) : undefined,
      };
    });
  return { ...place, shape, slots };
}

function wrapping(
  [only, other]: readonly Link[],
  route: Route,
  outer: Link | undefined,
): Omit<Body, "shape" | "slots"> {
  const { min, max } = route.at(-1)!.occurs;
  const isForEach =
    outer !== undefined || (!other && max > 1 && occursAlong(only!.right.slice(route.length)).max === 1);
  return { route, isConditional: isForEach || min === 0, each: isForEach ? only : undefined };
}

/** How many nodes the sources of a slot select, wherever `body` is written. A root and a text are always there. */
export function supplyOf({ links }: Pick<Slot, "links">, body: Body): Occurs {
  if (body.each && links.includes(body.each)) return ONCE;
  const all = links.map(({ left }) =>
    occursAlong(left.filter(({ kind, leaf }) => kind === "attribute" || leaf)),
  );
  const [min, max] = (["min", "max"] as const).map((end) =>
    all.reduce((sum, occurs) => sum + occurs[end], 0),
  );
  const isOnlySource =
    body.isConditional &&
    links.length > 0 &&
    body.slots.every((slot) => slot.links.length === 0 || slot.links === links);
  return { min: isOnlySource ? Math.max(1, min!) : min!, max: max! };
}
