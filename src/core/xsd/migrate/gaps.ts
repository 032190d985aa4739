// Where a stylesheet loses something, or may write what the target does not allow.
import type { Pair } from "../../sides.ts";
import { MOST_TOLD_SINGLY } from "../compare/change.ts";
import type { Context } from "../compare/context.ts";
import { isOpenOnOneSide, propertyChanges } from "../compare/properties.ts";
import { replacementIn } from "../compare/values.ts";
import { exampleText } from "../content/describe.ts";
import { isDirect, type Link, type Route, textLinkIn, valuesOf } from "../mapping/links.ts";
import { pathOf } from "../mapping/paths.ts";
import { pathsOf } from "../mapping/reach.ts";
import { isWithin, type Occurs } from "../model.ts";
import { elementOf, isAbstract, type Member, occursText } from "../shape.ts";
import { ANY_TYPE } from "../values/builtins.ts";
import { fewOf } from "../values/describe.ts";
import type { Layout } from "./layout.ts";
import { hidesNames } from "./names.ts";
import type { Plan } from "./plan.ts";
import type { Plans } from "./plans.ts";
import { type Body, type Slot, supplyOf } from "./slots.ts";
import { doubtAbout, WildcardGaps } from "./wildcard-gaps.ts";

/** Each is a sentence, for a plan that is used at `base`. */
export class Gaps {
  constructor(
    private readonly plan: Plan,
    private readonly base: Pair<string>,
    private readonly context: Context,
    private readonly plans: Plans,
  ) {}

  all(): string[] {
    const { plan } = this;
    const { shapes } = plan.pairing;
    const texts = textLinkIn(plan.pairing);
    const links = plan.pairing.links.filter((link) => link !== texts);
    // No element has an abstract type itself; the types derived from it have plans of their own.
    if (isAbstract(shapes.left))
      return this.losses(plan.dropped.filter(([member]) => member!.kind === "type"));
    if (shapes.left.type === ANY_TYPE && isOpenOnOneSide(plan.pairing)) return [];
    return [
      ...this.losses(plan.dropped),
      ...new WildcardGaps(plan, this.base, this.context, this.plans).all(),
      ...[...plan.layouts].flatMap(([body, layout]) => this.ofBody(body, layout)),
      ...links.flatMap((link) => this.ofLink(link)),
      ...links
        .filter(mayLoseArrivals)
        .map(
          (link) =>
            `what moves into ${pathsOf(link, this.base).right} is dropped where that is nil or of a derived type`,
        ),
      ...this.ofVariants(),
    ];
  }

  private losses(routes: readonly Route[]): string[] {
    const { holders, shapes } = this.plan.pairing;
    const remnant = isAbstract(shapes.right) ? "; the base is abstract, so what remains is invalid" : "";
    const fate = (route: Route): string => {
      if (route.at(-1)!.kind === "type") return `what it adds to its base is dropped${remnant}`;
      return !shapes.left.type && route.length === 1 ? "such a document is refused" : "is dropped";
    };
    const open = holders.left.filter(
      (route) => route.at(-1)!.inside().wildcards.length > 0 || route.at(-1)!.inside().anyAttribute,
    );
    const types = routes.filter((route) => route[0]!.kind === "type");
    const crowd = new Set(types.length > MOST_TOLD_SINGLY ? types : []);
    const names = fewOf([...crowd].map(([type]) => type!.name.local));
    return [
      ...routes
        .filter((route) => !crowd.has(route))
        .map((route) => `${pathOf(this.base.left, route)} has no target, and ${fate(route)}`),
      ...(names
        ? [
            `${this.base.left} has no target for the derived types ${names}, and what they add is dropped${remnant}`,
          ]
        : []),
      ...open.map((route) => `${pathOf(this.base.left, route)}/* has no target, and is dropped`),
    ];
  }

  private ofBody(body: Body, { fit, counts }: Layout): string[] {
    const isChild = ({ member }: Slot): boolean => member.kind === "element";
    const countOf = (slot: Slot): Occurs => {
      const supply = isChild(slot)
        ? (counts.get(slot.member.leaf!) ?? { min: 0, max: 0 })
        : supplyOf(slot, body);
      return slot.fallback && !isChild(slot) ? { ...supply, min: 1 } : supply;
    };
    const [values, children] = [false, true].map((wanted) =>
      body.slots
        .filter((slot) => isChild(slot) === wanted)
        .flatMap((slot) => this.ofCount(slot, countOf(slot), body)),
    );
    if (fit.holds) return values!;
    if (children!.length > 0) return [...values!, ...children!];
    const path = pathOf(this.base.right, body.route);
    const example = fit.example && exampleText(fit.example);
    return [
      ...values!,
      example
        ? `${path} may come out ${example}, which the target does not allow`
        : `${path} may come out with children that the target does not allow`,
    ];
  }

  private ofCount({ member, links }: Slot, count: Occurs, body: Body): string[] {
    if (isWithin(count, member.occurs)) return [];
    const path = pathOf(this.base.right, [...body.route, member]);
    if (links.length === 0) return [`${path} is required, and has no source`];
    const from = links.map((link) => pathsOf(link, this.base).left).join(" and ");
    const sources = from === path ? "its source" : from;
    const gaps = [];
    if (count.min < member.occurs.min)
      gaps.push(
        member.occurs.min === 1
          ? `${path} is required, but ${sources} may be missing`
          : `${path} must occur ${occursText(member.occurs)} times, but there may be fewer of ${sources}`,
      );
    if (count.max > member.occurs.max)
      gaps.push(
        `${path} has room for ${member.occurs.max}, but there may be more of ${sources}; ${member.value ? "all but the first are dropped" : "all are kept"}`,
      );
    return gaps;
  }

  /** The stylesheet itself sees to defaults, and replaces one fixed value with the other. */
  private ofLink(link: Link): string[] {
    const { mapping, openness } = this.context;
    const values = valuesOf(textLinkIn(link.inner()) ?? link);
    const isReplaced = values !== undefined && replacementIn(values) !== undefined;
    const isMended = (what: string): boolean =>
      what === "default" ||
      (what === "fixed" && !values?.right.preset?.fixed) ||
      (isReplaced && ["fixed", "type", "facet", "enumeration"].includes(what));
    const changes = propertyChanges(link, mapping, openness).filter(({ what }) => !isMended(what));
    const staysInScope =
      mapping.namespaces.moves.size === 0 && isDirect(link) && link.left[0]!.kind === link.right[0]!.kind;
    if (values && hidesNames(values.left) && !staysInScope)
      changes.push({
        what: "type",
        text: "a list or a union of names",
        breaks: { why: "their prefixes may be undeclared" },
      });
    return changes.flatMap((change) => doubtAbout(pathsOf(link, this.base).left, change));
  }

  private ofVariants(): string[] {
    const { pairing } = this.plan;
    const isCopied = (member: Member): boolean =>
      pairing.links.some((link) => link.left[0] === member && this.plans.copies(link));
    const {
      left: { members, model },
      right,
    } = pairing.shapes;
    const twice = model === right.model ? undefined : right.members.find(({ variant }) => variant > 0);
    if (twice)
      return [`${pathOf(this.base.right, [twice])} has a declaration of its own, which a child may not suit`];
    return members
      .filter(
        (member) =>
          member.variant > 0 &&
          !members.every((each) => each.name.local !== member.name.local || isCopied(each)),
      )
      .map(
        (member) =>
          `${pathOf(this.base.left, [member])} has a declaration of its own, but is converted like the first ${member.name.local}`,
      );
  }
}

function mayLoseArrivals(link: Link): boolean {
  const source = link.left.at(-1)!;
  return (
    link.takesIn &&
    (source.kind === "type" ||
      elementOf(source)?.nillable === true ||
      source.inside().members.some(({ kind }) => kind === "type"))
  );
}
