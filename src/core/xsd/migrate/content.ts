// The instructions that write the content of a target element from the current source element.
import { endsOf, type Link, textLinkIn } from "../mapping/links.ts";
import { elementOf, type Member } from "../shape.ts";
import { ChildWriter } from "./children.ts";
import { byInstanceType, typeAttribute } from "./instance-types.ts";
import { Leads } from "./leads.ts";
import { lossesOf } from "./losses.ts";
import { around, converted, filled, type Workshop } from "./nodes.ts";
import type { Plan } from "./plan.ts";
import { type Body, type Slot, supplyOf } from "./slots.ts";
import { apply, copyOf, forEach, type Node, when } from "./tags.ts";
import { IS_NIL, isTaken } from "./xpath.ts";

export class ContentWriter {
  private readonly leads: Leads;

  /** `isWhole` if both source and target are elements. */
  constructor(
    private readonly plan: Plan,
    private readonly isWhole: boolean,
    private readonly shop: Workshop,
  ) {
    this.leads = new Leads(plan.pairing, isWhole, shop);
  }

  content(): readonly Node[] {
    const { plan, shop } = this;
    const { body, pairing } = plan;
    const inside = [...this.text(body), ...this.children(body)];
    const writesAnew = ({ member, wrapper, fallback, links }: Slot): boolean =>
      member.kind !== "attribute" &&
      Boolean(wrapper ?? fallback ?? links.some((link) => !shop.plans.copies(link)));
    const own = [
      ...this.undeclaredAttributes(),
      ...this.attributes(body, plan.kept),
      ...(shop.plans.mayBeNil(pairing) && body.slots.some(writesAnew)
        ? when(`not(${IS_NIL})`, inside)
        : inside),
      ...lossesOf(plan, shop),
    ];
    return this.isWhole
      ? byInstanceType(plan, [shop.helpers.call("start"), ...typeAttribute(plan, shop), ...own], shop)
      : own;
  }

  /** Writes a slot as a whole, from the element that holds its sources. */
  slot(slot: Slot, body: Body): readonly Node[] {
    const { member, links, wrapper, fallback, shelter } = slot;
    const fill = fallback ? filled(fallback, this.shop) : [];
    const otherwise = shelter
      ? this.slot({ member, links: shelter.links, wrapper: shelter.body }, body)
      : fill;
    if (links.length === 0) return otherwise;
    const selects = links.map((link) => (link === body.each ? "." : this.sourceOf(link, member)));
    const sources = [...new Set(selects)].join(" | ");
    if (wrapper?.each) return forEach(sources, this.wrapped(slot));
    if (wrapper) return wrapper.isConditional ? when(sources, this.wrapped(slot)) : this.wrapped(slot);

    const written =
      member.value && supplyOf(slot, body).max > 1
        ? this.firstOf(links, selects)
        : links.flatMap((link, index) => this.each(link, selects[index]!, body));
    return [...written, ...when(`not(${sources})`, otherwise)];
  }

  private each(link: Link, select: string, body: Body): readonly Node[] {
    const { helpers, plans } = this.shop;
    const { left, right } = endsOf(link);
    const hasLead =
      !body.each && right.kind === "element" && link.up === 0 && this.leads.goWith(link.left, body);
    if (left.kind !== "text" && plans.copies(link))
      return [hasLead ? helpers.apply(select, "keep") : apply(select)];
    return forEach(select, [...(hasLead ? [helpers.call("lead")] : []), ...converted(link, this.shop)]);
  }

  /** There is room for one value: the first that the links have, in their order. */
  private firstOf(links: readonly Link[], selects: readonly string[]): Node[] {
    const { helpers } = this.shop;
    return links.flatMap((link, index) => {
      const [select, earlier] = [selects[index]!, selects.slice(0, index).join(" | ")];
      const own = [
        ...forEach(`(${select})[1]`, converted(link, this.shop)),
        helpers.apply(`(${select})[position() > 1]`, "dropped"),
      ];
      return earlier
        ? [...when(`not(${earlier})`, own), ...when(earlier, [helpers.apply(select, "dropped")])]
        : own;
    });
  }

  /** An element that is nil has no value to give to an attribute. */
  private sourceOf(link: Link, target: Member): string {
    const isNilLeftOut = target.value && elementOf(endsOf(link).left)?.nillable;
    return this.shop.xpaths.select(link) + (isNilLeftOut ? `[not(${IS_NIL})]` : "");
  }

  private wrapped({ member, wrapper }: Slot): readonly Node[] {
    const content = [...this.attributes(wrapper!, []), ...this.text(wrapper!), ...this.children(wrapper!)];
    return around(member, content, this.shop.xpaths);
  }

  private attributes(body: Body, kept: readonly Member[]): Node[] {
    const { xpaths, plans } = this.shop;
    const slots = body.slots.filter(({ member }) => member.kind === "attribute");
    const copied = slots.filter(
      ({ links, fallback }) => links.length === 1 && !fallback && plans.copies(links[0]!),
    );
    const names = [
      ...copied.map(({ links }) => xpaths.select(links[0]!)),
      ...kept.flatMap((member) =>
        member.kind === "attribute" ? xpaths.select({ left: [member], up: 0 }) : [],
      ),
    ];
    return [
      ...(names.length > 0 ? [apply(names.join(" | "))] : []),
      ...slots.filter((slot) => !copied.includes(slot)).flatMap((slot) => this.slot(slot, body)),
    ];
  }

  private undeclaredAttributes(): Node[] {
    const { xpaths, helpers, context } = this.shop;
    const { namespaces } = context.mapping;
    const { left, right } = this.plan.pairing.shapes;
    const [source, target] = [left.anyAttribute, right.anyAttribute];
    if (!source) return [];
    const select = xpaths.undeclared("attribute", left);
    if (!target) return [helpers.apply(select, "dropped")];
    const displaced = this.plan.displaced.map((each) => ({ ...each, name: namespaces.earlierNameOf(each) }));
    const test = [
      ...(this.plan.takesAll(target, source) ? [] : [`(${isTaken(source, target, namespaces.moves)})`]),
      ...(displaced.length > 0 ? [`not(${xpaths.isOneOf(displaced)})`] : []),
    ].join(" and ");
    if (!test) return [apply(select)];
    return [apply(`${select}[${test}]`), helpers.apply(`${select}[not(${test})]`, "dropped")];
  }

  private text(body: Body): readonly Node[] {
    const slot = body.slots.find(({ member }) => member.kind === "text");
    const link = textLinkIn(this.plan.pairing);
    if (!slot || !link || !slot.links.includes(link)) return slot ? this.slot(slot, body) : [];
    const others = this.slot({ ...slot, links: slot.links.filter((each) => each !== link) }, body);
    if (this.plan.pairing.shapes.left.mixed)
      return this.leads.areUsed ? others : [copyOf("text()"), ...others];
    return [...converted(link, this.shop), ...others];
  }

  private children(body: Body): Node[] {
    const { plan, leads, shop } = this;
    const { passages } = plan.layouts.get(body)!;
    const writer = new ChildWriter(shop, {
      plan,
      leads: ({ from, fill }) => !fill && leads.goWith(from, body),
      slot: (slot) => this.slot(slot, body),
      wrapped: (slot) => this.wrapped(slot),
    });
    if (body !== plan.body) return passages.flatMap((passage) => writer.passage(passage, []));
    const [first = { streams: [], slots: [] }, ...others] = passages;
    const written = [
      ...writer.passage(first, leads.passing(passages)),
      ...others.flatMap((each) => writer.passage(each, [])),
    ];
    const strays = writer.strays();
    return [...written, ...leads.rest(strays), ...(strays ? [shop.helpers.apply(strays, "dropped")] : [])];
  }
}
