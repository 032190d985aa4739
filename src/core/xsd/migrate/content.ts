// The instructions that write the content of a target element from the current source element.
import { endsOf, type Link, type Route, startsWith, textLinkIn } from "../mapping/links.ts";
import { keyOf } from "../model.ts";
import { elementOf, hasChildren, type Member } from "../shape.ts";
import { ChildWriter, type Surroundings } from "./children.ts";
import { LOCAL_PART } from "./helpers.ts";
import { around, converted, filled, type Workshop } from "./nodes.ts";
import type { Plan } from "./plan.ts";
import { type Body, type Slot, supplyOf } from "./slots.ts";
import { apply, choose, constant, copyOf, forEach, type Node, valueOf, when, xsl } from "./tags.ts";
import { IS_NIL, isTaken, stringOf } from "./xpath.ts";

export class ContentWriter {
  /** Text and comments are written with the child that follows them. */
  private readonly usesLeads: boolean;
  /** The source children whose leads have been seen to. */
  private readonly led = new Set<Member>();

  /** `isWhole` if both source and target are elements. */
  constructor(
    private readonly plan: Plan,
    private readonly isWhole: boolean,
    private readonly shop: Workshop,
  ) {
    const { left, right } = plan.pairing.shapes;
    const keepsText = right.mixed && textLinkIn(plan.pairing) !== undefined;
    this.usesLeads = isWhole && hasChildren(left) && hasChildren(right) && (!left.mixed || keepsText);
  }

  content(): readonly Node[] {
    const own = [
      ...(this.isWhole ? [this.shop.helpers.call("start"), ...this.typeAttribute()] : []),
      ...this.body(this.plan.body),
      ...this.losses(),
    ];
    const subtypes = this.plan.links.filter(({ left }) => left[0]!.kind === "type");
    const lost = this.plan.dropped.flatMap(([member]) => (member!.kind === "type" ? member! : []));
    if (!this.isWhole || subtypes.length + lost.length === 0) return own;
    const isType = ({ name }: Member): string => `$type = ${stringOf(keyOf(name))}`;
    const name = [constant("{"), this.shop.helpers.call("namespace"), valueOf(`concat('}', ${LOCAL_PART})`)];
    const cases = subtypes.map((link): [string, readonly Node[]] => {
      const inner = link.inner()!;
      return [
        isType(link.left[0]!),
        this.shop.plans.isCopied(inner)
          ? [this.shop.helpers.call("content")]
          : this.shop.contentOf(inner, true),
      ];
    });
    const report =
      lost.length === 0
        ? []
        : when(lost.map(isType).join(" or "), [this.shop.helpers.apply("@xsi:type", "dropped")]);
    return [
      xsl("variable", { name: "type" }, forEach("@xsi:type", name)),
      ...choose(cases, [...own, ...report]),
    ];
  }

  /** Writes a slot as a whole, from the element that holds its sources. */
  slot(slot: Slot, body: Body): readonly Node[] {
    const { xpaths } = this.shop;
    const { member, links, wrapper, fallback } = slot;
    const select = (link: Link): string => (link === body.each ? "." : this.sourceOf(link, member));
    const sources = [...new Set(links.map(select))].join(" | ");
    const otherwise = fallback ? filled(fallback, xpaths) : [];
    if (links.length === 0) return otherwise;
    if (wrapper?.each) return forEach(sources, this.wrapped(slot, body));
    if (wrapper)
      return wrapper.isConditional ? when(sources, this.wrapped(slot, body)) : this.wrapped(slot, body);
    const isSingle = member.value && supplyOf(slot, body).max > 1;
    const written = links.flatMap((link) => {
      const own = isSingle
        ? `(${sources})[1]${links.length > 1 ? `[count(. | current()/${select(link)}) = count(current()/${select(link)})]` : ""}`
        : select(link);
      const isCopy = link.left.at(-1)!.kind !== "text" && this.shop.plans.copies(link);
      const leads =
        !body.each && !member.value && link.up === 0 && this.leads(link.left, body)
          ? [this.shop.helpers.call("lead")]
          : [];
      return isCopy && leads.length === 0
        ? [apply(own)]
        : forEach(own, [...leads, ...converted(link, this.shop)]);
    });
    const surplus = isSingle ? [this.shop.helpers.apply(`(${sources})[position() > 1]`, "dropped")] : [];
    return [...written, ...surplus, ...when(`not(${sources})`, otherwise)];
  }

  /** An element that is nil has no value to give to an attribute. */
  private sourceOf(link: Link, target: Member): string {
    const isNilLeftOut = target.value && elementOf(endsOf(link).left)?.nillable;
    return this.shop.xpaths.select(link) + (isNilLeftOut ? `[not(${IS_NIL})]` : "");
  }

  private wrapped({ member, wrapper }: Slot, outer: Body): readonly Node[] {
    return around(
      member,
      this.body(outer.each ? { ...wrapper!, each: outer.each } : wrapper!, wrapper),
      this.shop.xpaths,
    );
  }

  private body(body: Body, planned = body): readonly Node[] {
    const isOutermost = body.route.length === 0;
    const attributes = this.attributes(body);
    const rest = [...this.text(body), ...this.children(body, planned)];
    const creates = body.slots.some(
      ({ member, wrapper, fallback, links }) =>
        member.kind !== "attribute" &&
        (wrapper ?? fallback ?? links.some((link) => !this.shop.plans.copies(link))),
    );
    return [
      ...attributes,
      ...(isOutermost && creates && this.shop.plans.mayBeNil(this.plan.pairing)
        ? when(`not(${IS_NIL})`, rest)
        : rest),
    ];
  }

  private attributes(body: Body): Node[] {
    const { xpaths, plans } = this.shop;
    const slots = body.slots.filter(({ member }) => member.kind === "attribute");
    const copied = slots.filter(
      ({ links, fallback }) => links.length === 1 && !fallback && plans.copies(links[0]!),
    );
    const kept = body.route.length === 0 ? this.plan.kept.filter(({ kind }) => kind === "attribute") : [];
    const names = [
      ...copied.map(({ links }) => xpaths.select(links[0]!)),
      ...kept.map((member) => xpaths.select({ left: [member], up: 0 })),
    ];
    return [
      ...(body.route.length === 0 ? this.undeclaredAttributes() : []),
      ...(names.length > 0 ? [apply(names.join(" | "))] : []),
      ...slots.filter((slot) => !copied.includes(slot)).flatMap((slot) => this.slot(slot, body)),
    ];
  }

  private undeclaredAttributes(): Node[] {
    const { left, right } = this.plan.pairing.shapes;
    const [source, target] = [left.anyAttribute, right.anyAttribute];
    if (!source) return [];
    const select = `@*[count(. | ../@xsi:*) > count(../@xsi:*)]${this.shop.xpaths.without(left.members.filter(({ kind }) => kind === "attribute"))}`;
    if (this.plan.takesAll(target, source)) return [apply(select)];
    if (!target) return [this.shop.helpers.apply(select, "dropped")];
    const test = isTaken(source, target, this.shop.context.mapping.namespaces.moves);
    return [apply(`${select}[${test}]`), this.shop.helpers.apply(`${select}[not(${test})]`, "dropped")];
  }

  private text(body: Body): readonly Node[] {
    const slot = body.slots.find(({ member }) => member.kind === "text");
    const link = textLinkIn(this.plan.pairing);
    if (!slot || !link || !slot.links.includes(link)) return slot ? this.slot(slot, body) : [];
    const others = this.slot({ ...slot, links: slot.links.filter((each) => each !== link) }, body);
    if (this.plan.pairing.shapes.left.mixed) return this.usesLeads ? others : [copyOf("text()"), ...others];
    const declaration = this.isWhole && this.plan.holdsName(link) ? [this.shop.helpers.call("declare")] : [];
    return [...declaration, ...converted(link, this.shop), ...others];
  }

  private children(body: Body, planned: Body): Node[] {
    const { helpers, xpaths } = this.shop;
    const { left } = this.plan.pairing.shapes;
    const { passages } = this.plan.layouts.get(planned)!;
    const writer = new ChildWriter(this.shop, this.surroundings(body));
    if (body.route.length > 0) return passages.flatMap((passage) => writer.passage(passage, []));
    if (!this.usesLeads) {
      const remarks = this.isWhole ? [copyOf("comment() | processing-instruction()")] : [];
      return [...remarks, ...passages.flatMap((passage) => writer.passage(passage, [])), ...writer.strays()];
    }
    const children = left.members.filter(({ kind, variant }) => kind === "element" && variant === 0);
    const placed = new Set(
      passages
        .flatMap(({ streams, slots }) => [
          ...streams.map(({ from }) => from),
          ...slots.flatMap(({ wrapper, links }) => (wrapper ? [] : links.map((link) => link.left))),
        ])
        .flatMap((route) => (route.length === 1 ? route : [])),
    );
    const passing = left.mixed ? children.filter((member) => !placed.has(member)) : [];
    const all = passages.length > 0 ? passages : [{ streams: [], slots: [] }];
    const written = all.flatMap((passage, index) => writer.passage(passage, index === 0 ? passing : []));
    const unled = left.mixed ? [] : children.filter((member) => !this.led.has(member));
    const remarks =
      unled.length > 0
        ? [
            helpers.apply(
              unled.length === 1 ? xpaths.select({ left: unled, up: 0 }) : `*[${xpaths.isOneOf(unled)}]`,
              "remarks",
            ),
          ]
        : [];
    return [...written, ...remarks, ...writer.strays(), helpers.call("tail")];
  }

  private surroundings(body: Body): Surroundings {
    return {
      plan: this.plan,
      leads: ({ from }) => this.leads(from, body),
      slot: (slot) => this.slot(slot, body),
      wrapped: (slot) => this.wrapped(slot, body),
    };
  }

  /** Mixed text stays outside of wrappers, and the lead of a child whose parent stays behind does too. */
  private leads(from: Route, body: Body): boolean {
    const { shapes, holders } = this.plan.pairing;
    if (
      !this.usesLeads ||
      from.some(({ kind }) => kind !== "element") ||
      (shapes.left.mixed && (body.route.length > 0 || from.length > 1))
    )
      return false;
    if (from.length === 1) this.led.add(from[0]!);
    const parent = from.slice(0, -1);
    return (
      from.length <= 1 ||
      (!parent.at(-1)!.inside().mixed &&
        holders.left.some((route) => route.length === parent.length && startsWith(route, parent)))
    );
  }

  /** A document may name the declared type itself. */
  private typeAttribute(): readonly Node[] {
    const { shapes } = this.plan.pairing;
    const { type } = shapes.right;
    if (!shapes.left.type?.name) return [];
    const losesSubtype = this.plan.dropped.some(([member]) => member!.kind === "type");
    if (this.plan.keepsTypeName && !losesSubtype) return [apply("@xsi:type")];
    return type?.name && type.kind === "complex" && type.place
      ? when("@xsi:type", this.shop.helpers.typeAttribute(type.name))
      : [];
  }

  losses(): Node[] {
    const { xpaths, helpers } = this.shop;
    const selects = this.plan.dropped.flatMap((route) => {
      const select = xpaths.select({ left: route, up: 0 });
      const { kind } = route.at(-1)!;
      return kind === "type"
        ? []
        : kind !== "text"
          ? select
          : `${select === "." ? "" : `${select}/`}text()[normalize-space()]`;
    });
    const open = this.plan.pairing.holders.left.flatMap((route) => {
      const { wildcards, anyAttribute, members } = route.at(-1)!.inside();
      const rest = (step: string, kind: string): string =>
        `${xpaths.select({ left: route, up: 0 })}/${step}${xpaths.without(members.filter((each) => each.kind === kind))}`;
      return [
        ...(wildcards.length > 0 ? [rest("*", "element")] : []),
        ...(anyAttribute ? [rest("@*", "attribute")] : []),
      ];
    });
    return selects.length + open.length === 0
      ? []
      : [helpers.apply([...selects, ...open].join(" | "), "dropped")];
  }
}
