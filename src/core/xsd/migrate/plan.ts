// How the content of one kind of element is converted.
import type { Context } from "../compare/context.ts";
import { isSamePreset, replacementIn } from "../compare/values.ts";
import { endsOf, isDirect, type Link, type Pairing, type Route, valuesOf } from "../mapping/links.ts";
import { isSameName, keyOf, type Wildcard } from "../model.ts";
import { elementOf, type Member, type WildcardUse } from "../shape.ts";
import { ANY_TYPE } from "../values/builtins.ts";
import { admits, admitsAllOf, intersectionOf } from "../wildcards.ts";
import type { Fills } from "./fills.ts";
import { Layout, type Stream } from "./layout.ts";
import { areNames } from "./names.ts";
import { type Body, bodyOf, type Slot } from "./slots.ts";

export class Plan {
  readonly body: Body;
  /** For the body and for each wrapper in it. */
  readonly layouts = new Map<Body, Layout>();
  /** What has no partner but is taken by a wildcard, and what is not. */
  readonly kept: Member[] = [];
  readonly dropped: Route[] = [];
  readonly links: readonly Link[];
  /** Attributes that a wildcard let in and the target declares: copied, or displaced by a value from elsewhere. */
  readonly adopted: Member[] = [];
  readonly displaced: Member[] = [];

  constructor(
    readonly pairing: Pairing,
    private readonly context: Context,
    fills: Fills,
  ) {
    // A stylesheet tells children apart only by name, so the first declaration of a name speaks for all.
    const isFirst = (route: Route): boolean => route.every(({ variant }) => variant === 0);
    this.links = pairing.links.filter(({ left, right }) => isFirst(left) && isFirst(right));
    for (const route of pairing.unpaired.left.filter(isFirst)) {
      if (route.length === 1 && this.takerOf(route[0]!)) this.kept.push(route[0]!);
      else this.dropped.push(route);
    }
    this.dropped.push(
      ...pairing.links.flatMap(({ left, right }) => (isFirst(left) && !isFirst(right) ? [left] : [])),
    );
    this.body = bodyOf(pairing.shapes.right, this.links, fills);
    for (const { member, links, fallback } of this.newlyDeclared())
      (links.length > 0 || fallback ? this.displaced : this.adopted).push(member);
    this.layOut(this.body, this.keptStreams());
  }

  /** The target's wildcard that takes a member as it is. */
  takerOf(member: Member): Wildcard | undefined {
    const { shapes, refused } = this.pairing;
    const { openness, mapping } = this.context;
    const { kind } = member;
    const { wildcards, anyAttribute, members } = shapes.right;
    if (refused.has(member) || (kind !== "element" && kind !== "attribute")) return undefined;
    const taker = (kind === "element" ? wildcards.map(({ wildcard }) => wildcard) : [anyAttribute]).find(
      (each) =>
        each &&
        openness.admits(each, member) &&
        (each.process !== "strict" || !openness.intoWildcard(member, each)),
    );
    const name = mapping.namespaces.nameOf(member);
    return taker && members.some((each) => each.kind === kind && isSameName(each.name, name))
      ? undefined
      : taker;
  }

  /** The target's wildcard that takes all that one of the source does, or else some of it. */
  homeOf({ wildcard }: WildcardUse): WildcardUse | undefined {
    const { wildcards } = this.pairing.shapes.right;
    return (
      wildcards.find((use) => this.takesAll(use.wildcard, wildcard)) ??
      wildcards.find((use) => this.takesSome(use.wildcard, wildcard))
    );
  }

  /** The target's attributes whose names only a wildcard of the source lets in. */
  private newlyDeclared(): Slot[] {
    const { namespaces } = this.context.mapping;
    const { anyAttribute, members } = this.pairing.shapes.left;
    if (!anyAttribute) return [];
    const admitted = namespaces.wildcard(anyAttribute);
    const declared = new Set(
      members.flatMap((each) => (each.kind === "attribute" ? keyOf(namespaces.nameOf(each)) : [])),
    );
    return this.body.slots.filter(
      ({ member: { kind, name } }) =>
        kind === "attribute" && admits(admitted, name.uri) && !declared.has(keyOf(name)),
    );
  }

  takesAll(target: Wildcard | undefined, source: Wildcard): boolean {
    return target !== undefined && admitsAllOf(target, this.context.mapping.namespaces.wildcard(source));
  }

  takesSome(target: Wildcard | undefined, source: Wildcard): boolean {
    const shared = target && intersectionOf(target, this.context.mapping.namespaces.wildcard(source));
    return shared !== undefined && (shared.excludes || shared.uris.length > 0);
  }

  /** Copying would do, as far as this element's own members go. */
  get isCopy(): boolean {
    const { shapes } = this.pairing;
    const { passages } = this.layouts.get(this.body)!;
    const { anyAttribute, wildcards } = shapes.left;
    return (
      this.pairing.links.length + this.kept.length === shapes.left.members.length &&
      this.keepsTypeName &&
      this.pairing.links.every((link) => this.keepsLooks(link)) &&
      this.body.slots.every(({ fallback }) => !fallback) &&
      passages.length <= 1 &&
      !passages[0]?.streams.some(({ fill }) => fill) &&
      !passages[0]?.rounds &&
      wildcards.every((use) => this.takesAll(this.homeOf(use)?.wildcard, use.wildcard)) &&
      (!anyAttribute || this.takesAll(shapes.right.anyAttribute, anyAttribute))
    );
  }

  /** An `xsi:type` that names the declared type still does. */
  get keepsTypeName(): boolean {
    const { left, right } = this.pairing.shapes;
    const [before, after] = [left.type?.name, right.type?.name];
    const moved = before && this.context.mapping.namespaces.nameOf({ kind: "type", name: before });
    if (!moved || (right.type === ANY_TYPE && !left.type?.place)) return true;
    return after !== undefined && isSameName(moved, after);
  }

  /** The node itself needs no more than a copy in the moved namespace, whatever is inside. */
  keepsLooks(link: Link): boolean {
    const { left, right } = endsOf(link);
    const { namespaces } = this.context.mapping;
    if (!isDirect(link) || left.kind !== right.kind || !isSameName(namespaces.nameOf(left), right.name))
      return false;
    const values = valuesOf(link);
    if (!values) return !elementOf(left)?.nillable || elementOf(right)!.nillable;
    const { type, preset } = values.left;
    const keepsDefault =
      left.kind === "attribute" || !preset || isSamePreset(type, preset, values.right.preset);
    return (
      keepsDefault && replacementIn(values) === undefined && !(namespaces.moves.size > 0 && areNames(values))
    );
  }

  private keptStreams(): Stream[] {
    const { expressions, namespaces } = this.context.mapping;
    const { left, right } = this.pairing.shapes;
    const children = this.kept
      .filter(({ kind }) => kind === "element")
      .map((member) => {
        const name = namespaces.nameOf(member);
        return {
          from: [member],
          writes: expressions.element(name),
          home: right.wildcards.find(({ wildcard }) => admits(wildcard, name.uri))!.leaf,
        };
      });
    const open = left.wildcards.flatMap((use) => {
      const home = this.homeOf(use);
      return home
        ? {
            from: [],
            use,
            home: home.leaf,
            writes: expressions.wildcard(intersectionOf(namespaces.wildcard(use.wildcard), home.wildcard)),
          }
        : [];
    });
    return [...children, ...open];
  }

  private layOut(body: Body, kept: readonly Stream[]): void {
    if (body.shape.type)
      this.layouts.set(body, new Layout(this.context.mapping.expressions, this.pairing, body, kept));
    for (const { shelter, wrapper = shelter?.body } of body.slots) if (wrapper) this.layOut(wrapper, []);
  }
}
