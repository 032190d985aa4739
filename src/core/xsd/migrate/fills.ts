// Values for targets that have no source. They come from the schemas or from the user, and are never made up.
import { Trouble } from "../../trouble.ts";
import { isSamePreset, soleValueOf } from "../compare/values.ts";
import type { Link } from "../mapping/links.ts";
import type { Mapping } from "../mapping/mapping.ts";
import { isAbstract, type Member, occursAlong, ONCE, valueIn } from "../shape.ts";
import { accepts } from "../values/accepts.ts";
import { quoted } from "../values/describe.ts";

export interface Fill {
  member: Member;
  value: string | undefined;
  parts: readonly Fill[];
}

export interface GivenValue {
  /** In the target schema. */
  path: string;
  value: string;
}

/** Keeps an element that requires itself, or many that require many, from being filled in without end. */
const MOST_FILLED = 50;

export class Fills {
  private readonly given = new Map<Member["declaration"], string>();
  /** The elements on the way to a given value. */
  private readonly holders = new Set<Member["declaration"]>();
  private budget = 0;

  /** Throws `Trouble` for a path that does not exist, or a value that does not fit there. */
  constructor(mapping: Mapping, values: readonly GivenValue[]) {
    for (const { path, value } of values) {
      const route = mapping.routeTo("--fill", path, "right").filter(({ kind }) => kind !== "text");
      const own = valueIn(route.at(-1)!);
      if (!own || route.length < 2) throw new Trouble(`--fill: ${path} takes no value`);
      if (accepts(own.type, value) === false || (own.preset?.fixed && own.preset.value !== value))
        throw new Trouble(`--fill: ${quoted(value)} is not valid for ${path}`);
      if (own.type.builtin === "ID" && occursAlong(route).max > 1)
        throw new Trouble(`--fill: ${path} is an ID that occurs many times, so one value cannot suit it`);
      this.given.set(route.at(-1)!.declaration, value);
      for (const { declaration } of route.slice(1, -1)) this.holders.add(declaration);
    }
  }

  /** What to write for `member` where `links` select nothing. */
  fallbackFor(member: Member, links: readonly Link[]): Fill | undefined {
    if (member.kind === "text") return undefined;
    this.budget = MOST_FILLED;
    const [link, other] = links;
    const source =
      link && !other && link.left.length === 1 && link.left[0]!.kind === "attribute"
        ? link.left[0]!.value
        : undefined;
    const target = valueIn(member);
    if (this.given.has(member.declaration)) return this.fillOf(member);
    // An absent attribute has its default, which must be spelled out unless the target has the same.
    if (source?.preset && target && soleValueOf(target) === undefined) {
      const isImplied =
        member.kind === "attribute" &&
        isSamePreset(source.type, { ...source.preset, fixed: false }, target.preset);
      return isImplied && member.occurs.min === 0 ? undefined : this.fillOf(member, source.preset.value);
    }
    return member.occurs.min > 0 || (!link && this.holders.has(member.declaration))
      ? this.fillOf(member)
      : undefined;
  }

  spareFor(member: Member): Fill | undefined {
    this.budget = MOST_FILLED;
    return this.fillOf({ ...member, occurs: ONCE });
  }

  /** An element with nothing in it would say something by being there, so it is not written. */
  private fillOf(member: Member, known = this.given.get(member.declaration)): Fill | undefined {
    const own = valueIn(member);
    const value = known ?? (own && (own.preset?.value ?? soleValueOf(own)));
    if (member.value) return value === undefined ? undefined : { member, value, parts: [] };
    if (own && value === undefined && !member.inside().mixed) return undefined;
    const parts = this.partsOf(member);
    return parts && (value !== undefined || parts.length > 0) ? { member, value, parts } : undefined;
  }

  private partsOf(member: Member): Fill[] | undefined {
    const shape = member.inside();
    const childCount = shape.members.reduce(
      (sum, { kind, occurs }) => sum + (kind === "element" ? occurs.min : 0),
      0,
    );
    this.budget -= Math.max(1, member.occurs.min);
    if (this.budget < 0 || isAbstract(shape) || childCount !== shape.model.least) return undefined;
    const wanted = shape.members.filter(
      ({ kind, occurs, declaration }) =>
        kind !== "text" && (occurs.min > 0 || this.given.has(declaration) || this.holders.has(declaration)),
    );
    const parts = wanted.flatMap((each) => this.fillOf(each) ?? []);
    return parts.length === wanted.length ? parts : undefined;
  }
}
