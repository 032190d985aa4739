// For each member of a target element, where its content comes from.
import { isSamePreset } from "../compare/values.ts";
import { endsOf, type Link, type Route } from "../mapping/links.ts";
import { groupedBy } from "../memo.ts";
import type { Occurs } from "../model.ts";
import { elementOf, isAbstract, type Member, occursAlong, ONCE, type Shape, textIn } from "../shape.ts";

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
}

/** An item that is made of nothing but the schemas' own values. */
export interface Fill {
  member: Member;
  value: string | undefined;
  parts: readonly Fill[];
}

/** Keeps a required element that requires itself, or many that require many, from being filled in without end. */
const MOST_FILLED = 50;

export function bodyOf(
  shape: Shape,
  links: readonly Link[],
  route: Route = [],
  how: Pick<Body, "isConditional" | "each"> = { isConditional: false },
): Body {
  const byMember = groupedBy(links, ({ right }) => right[route.length]);
  const body = { ...how, shape, route, slots: [] as Slot[] };
  for (const member of shape.members) {
    if (member.kind === "type" || member.variant > 0) continue;
    const own = byMember.get(member) ?? [];
    const isWrapper = own.length > 0 && own.every(({ right }) => right.length > route.length + 1);
    const slot = { member, links: own, wrapper: isWrapper ? wrapperOf(member, own, route) : undefined };
    body.slots.push({ ...slot, fallback: isWrapper ? undefined : fallbackOf(slot, body) });
  }
  return body;
}

function wrapperOf(member: Member, links: readonly Link[], outer: Route): Body {
  const route = [...outer, member];
  const [only, other] = links;
  const isForEach = !other && member.occurs.max > 1 && occursAlong(only!.right.slice(route.length)).max === 1;
  return bodyOf(member.inside(), links, route, {
    isConditional: isForEach || member.occurs.min === 0,
    each: isForEach ? only : undefined,
  });
}

/** How many nodes the sources of a slot select, wherever `body` is written. */
export function supplyOf({ links }: Pick<Slot, "links">, body: Body): Occurs {
  if (body.each && links.includes(body.each)) return ONCE;
  const all = links.map(({ left }) => occursAlong(left.filter(({ kind }) => kind !== "text")));
  const [min, max] = (["min", "max"] as const).map((end) =>
    all.reduce((sum, occurs) => sum + occurs[end], 0),
  );
  const isOnlySource =
    body.isConditional &&
    links.length > 0 &&
    body.slots.every((slot) => slot.links.length === 0 || slot.links === links);
  return { min: isOnlySource ? Math.max(1, min!) : min!, max: max! };
}

/** An absent attribute has its default, which must be spelled out unless the target has the same. */
function fallbackOf(slot: Slot, body: Body): Fill | undefined {
  const { member, links } = slot;
  if (
    member.kind === "text" ||
    (body.each && links.length > 0) ||
    links.some(({ left }) => occursAlong(left).min > 0)
  )
    return undefined;
  const isRequired = member.occurs.min > 0;
  const source = links.length === 1 && links[0]!.left.length === 1 ? endsOf(links[0]!).left : undefined;
  const [given, wanted] = [
    source?.kind === "attribute" ? source.value : undefined,
    member.value?.preset ?? elementOf(member)?.preset,
  ];
  if (given?.preset && !wanted?.fixed) {
    const isImplied =
      member.kind === "attribute" &&
      !isRequired &&
      isSamePreset(given.type, { ...given.preset, fixed: false }, wanted);
    const parts = member.value ? [] : partsFor(member.inside(), { left: MOST_FILLED });
    return isImplied || !parts || !textIn(member.inside())
      ? undefined
      : { member, value: given.preset.value, parts };
  }
  return isRequired ? fillFor(member, { left: MOST_FILLED }) : undefined;
}

/** An element with nothing in it would say something by being there, so it is never made up. */
function fillFor(member: Member, budget: { left: number }): Fill | undefined {
  if (member.value) return member.value.preset && { member, value: member.value.preset.value, parts: [] };
  const shape = member.inside();
  const text = textIn(shape)?.value;
  if ((budget.left -= member.occurs.min) < 0 || (text && !text.preset && !shape.mixed)) return undefined;
  const parts = partsFor(shape, budget);
  return parts && (text?.preset ?? parts.length > 0)
    ? { member, value: text?.preset?.value, parts }
    : undefined;
}

function partsFor(shape: Shape, budget: { left: number }): Fill[] | undefined {
  const required = shape.members.filter(({ kind, occurs }) => occurs.min > 0 && kind !== "text");
  const childCount = required.reduce(
    (sum, { kind, occurs }) => sum + (kind === "element" ? occurs.min : 0),
    0,
  );
  if (isAbstract(shape) || childCount !== shape.model.least) return undefined;
  const parts = required.flatMap((member) => fillFor(member, budget) ?? []);
  return parts.length === required.length ? parts : undefined;
}
