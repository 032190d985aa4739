// The differences among the members of one pair of shapes.
import { mapPair, opposite, type Pair, type Side, SIDES } from "../../sides.ts";
import { endsOf, isDirect, type Link, type Pairing, type Route, textLinkIn } from "../mapping/links.ts";
import { pathOf } from "../mapping/paths.ts";
import { type Opening, pathsOf } from "../mapping/reach.ts";
import { isSameName, isWithin, keyOf, type Occurs } from "../model.ts";
import { isAbstract, type Member, occursAlong, occursText, type WildcardUse } from "../shape.ts";
import { arrow, fewOf } from "../values/describe.ts";
import { admits, namespaceText } from "../wildcards.ts";
import { Arrangement } from "./arrangement.ts";
import { type Breakage, type Change, type Item, type Local, MOST_TOLD_SINGLY } from "./change.ts";
import type { Context } from "./context.ts";
import { checkingBreakage, checkingFinding, newlyChecked } from "./globals.ts";
import { documentationChanges, documentationIn, holdsText, propertyChanges } from "./properties.ts";
import { wildcardFinding } from "./wildcards.ts";

const KIND_NAMES = { attribute: "an attribute", element: "an element", text: "text", type: "a type" };

export function itemOf(member: Member): Item {
  const { kind, declaration, occurs } = member;
  return {
    kind,
    identity: declaration,
    place: declaration.place,
    occurs: kind === "type" ? undefined : occurs,
    holds: holdsText(member.inside()),
  };
}

export class PairingComparison {
  private readonly arrangement: Arrangement;
  private readonly isTop: boolean;
  private readonly checked: ReadonlyMap<Member, Pair<Opening>>;
  /** A child's own difference accounts for a list of children that is no longer valid. */
  private isExplained: boolean;

  constructor(
    private readonly pairing: Pairing,
    private readonly context: Context,
  ) {
    this.arrangement = new Arrangement(pairing, context.mapping, context.openness);
    this.isTop = pairing.shapes.left.type === undefined;
    this.checked = this.isTop ? newlyChecked(context) : new Map();
    // A move from or to another element is told at the outer one, and always breaks.
    const { links, unpaired, holders, shapes } = pairing;
    const told = new Set(
      [...links.map(({ left }) => left), ...unpaired.left, ...holders.left].map(([member]) => member),
    );
    this.isExplained =
      links.some(({ up }) => up > 0) || shapes.left.members.some((member) => !told.has(member));
  }

  findings(): Local[] {
    const { links, unpaired, holders, shapes } = this.pairing;
    const texts = textLinkIn(this.pairing);
    const regrouped = mapPair(unpaired, (_, side) => this.regroupedTypes(side));
    const found = [
      ...links.flatMap((link) => (link === texts ? [] : this.ofLink(link))),
      ...SIDES.flatMap((side) =>
        [...holders[side], ...unpaired[side]]
          .filter(([member]) => !regrouped[side].has(member!))
          .map((route) => this.ofLoner(route, side)),
      ),
      ...this.arrangement.wildcards.map((uses) => this.ofWildcards(uses)),
      this.ofAnyAttribute(),
    ];
    const change = this.arrangement.change(this.isExplained);
    if (change) found.push(this.ofWhole([change]));
    if (SIDES.every((side) => isAbstract(shapes[side])) && shapes.left.members.some(isType))
      for (const each of found) each.isAbstract = (each.items.left ?? each.items.right)?.kind !== "type";
    if (regrouped.left.size + regrouped.right.size > 0)
      found.push(this.ofWhole(regroupingChanges(regrouped)));
    if (this.checked.size > MOST_TOLD_SINGLY) found.push(checkingFinding(this.checked));
    return found.filter(({ changes }) => changes.length > 0);
  }

  /** An element that gets another type loses or gains all that is derived from it, though both schemas have those. */
  private regroupedTypes(side: Side): Set<Member> {
    const { namespaces, schemas } = this.context.mapping;
    const isKept = (member: Member): boolean =>
      schemas[opposite(side)].types.has(
        keyOf(side === "left" ? namespaces.nameOf(member) : namespaces.earlierNameOf(member)),
      );
    const types = this.pairing.unpaired[side]
      .map(([member]) => member!)
      .filter((each) => isType(each) && isKept(each));
    return new Set(types.length > MOST_TOLD_SINGLY && !this.isTop ? types : []);
  }

  private ofWhole(changes: Change[]): Local {
    const items = mapPair(this.pairing.shapes, (shape): Item => ({
      kind: "element",
      identity: shape.type ?? shape,
      place: shape.type?.place,
      holds: holdsText(shape),
    }));
    return { type: "changed", items, changes, at: ({ left }) => ({ path: left }) };
  }

  private ofLink(link: Link): Local | [] {
    const { mapping, openness, documentation } = this.context;
    const ends = endsOf(link);
    const identity = this.identityChanges(link);
    const counts = this.occurrenceChanges(
      { left: occursAlong(link.left), right: occursAlong(link.right) },
      link.right[0]!.kind === "element",
    );
    const changes = [
      ...identity,
      ...(link.up > 0 ? [] : counts),
      ...propertyChanges(link, mapping, openness),
    ];
    const clash = this.arrangement.clashes.get(ends.left) ?? this.arrangement.clashes.get(ends.right);
    if (clash && !changes.some(({ breaks }) => breaks))
      changes.push({ what: "content", text: "trades places with a wildcard", breaks: clash });
    if (documentation) changes.push(...documentationChanges(mapPair(ends, documentationIn)));
    if (changes.length === 0) return [];
    const at: Local["at"] = (base) => {
      const { left, right } = pathsOf(link, base);
      return { path: left, to: identity.length > 0 ? right : undefined };
    };
    return {
      type: isDirect(link) ? "changed" : "moved",
      items: mapPair(ends, itemOf),
      changes,
      isGuess: link.by === "guess",
      at,
    };
  }

  private identityChanges(link: Link): Change[] {
    const { left, right } = endsOf(link);
    const { uri } = right.name;
    const isSameKind = left.kind === right.kind;
    const changes: Change[] = [];
    if (!isDirect(link)) changes.push({ what: "place", text: "moved" });
    if (!isSameKind) changes.push({ what: "kind", text: `now ${KIND_NAMES[right.kind]}` });
    if (left.name.local !== right.name.local && left.kind !== "text" && right.kind !== "text")
      changes.push({ what: "name", text: `renamed to ${right.step}` });
    if (isSameKind && uri !== left.name.uri && uri !== this.context.mapping.namespaces.nameOf(left).uri)
      changes.push({
        what: "namespace",
        text: `namespace ${arrow(namespaceText(left.name.uri), namespaceText(uri))}`,
      });
    if (changes[0]) changes[0].breaks = this.loss(link.left, link.up) ?? this.gain(link.right);
    return changes;
  }

  private ofLoner(route: Route, side: Side): Local {
    const member = route.at(-1)!;
    const isHolder = this.pairing.holders[side].includes(route);
    const change: Change =
      side === "left"
        ? {
            what: "removed",
            text: isHolder ? "removed from around its content" : "removed",
            breaks: this.loss(route),
          }
        : { what: "added", text: isHolder ? "added around other items" : "added", breaks: this.gain(route) };
    // Elements that lose their text have nothing in common for having had the same simple type.
    const item = itemOf(member);
    if (member.kind === "text" && member.declaration.kind === "simple") item.identity = this.pairing;
    return {
      type: `${side}-only`,
      items: { [side]: item },
      changes: [change],
      at: (base) => ({ path: pathOf(base[side], route), beside: pathOf(base.left, route) }),
    };
  }

  /** Why a document that has this left item, by its old name and in its old place, is no longer valid. */
  private loss(route: Route, up = 0): Breakage | undefined {
    const { openness, reach } = this.context;
    const member = route[0]!;
    const { kind, step } = member;
    if (kind === "type")
      return { why: `xsi:type can no longer name ${member.name.local}${this.isTop ? "" : " here"}` };
    if (this.isTop) {
      const isHarmless =
        !reach.isRoot(member) && !reach.openingFor(member, "right", "strict") && !this.hasNamesake(member);
      return isHarmless
        ? undefined
        : {
            why: `it is no longer allowed ${reach.isRoot(member) ? "as the root" : "by a strict wildcard"}`,
          };
    }
    const refusal = { why: "it is no longer allowed here" };
    if (route.length > 1 || up > 0 || kind === "text") return refusal;
    if (this.hasNamesake(member)) return { why: `${step} now stands for something else` };
    const { anyAttribute } = this.pairing.shapes.right;
    if (kind === "attribute")
      return anyAttribute && openness.admits(anyAttribute, member)
        ? openness.intoWildcard(member, anyAttribute)
        : refusal;
    return this.arrangement.absorbs(member) ? this.arrangement.clashes.get(member) : this.explaining(refusal);
  }

  /** Why this right item makes a document invalid that knows nothing of it. */
  private gain(route: Route): Breakage | undefined {
    const { openness, mapping } = this.context;
    const member = route[0]!;
    const { kind } = member;
    if (kind === "type") return undefined;
    const requirement = occursAlong(route).min > 0 ? { why: "it is required" } : undefined;
    if (route.length > 1 || kind === "text") return requirement;
    if (this.isTop) {
      const opening = this.checked.size > MOST_TOLD_SINGLY ? undefined : this.checked.get(member)?.left;
      return opening && checkingBreakage(member, opening);
    }
    if (kind === "element")
      return requirement && !this.arrangement.holds
        ? this.explaining(requirement)
        : this.arrangement.clashes.get(member);
    const { anyAttribute } = this.pairing.shapes.left;
    const wasAdmitted = anyAttribute && admits(mapping.namespaces.wildcard(anyAttribute), member.name.uri);
    const doubt = member.value?.preset && openness.keyed.doubtAbout(member.name.local);
    return requirement ?? (wasAdmitted ? openness.outOfWildcard(anyAttribute, member) : undefined) ?? doubt;
  }

  private hasNamesake(member: Member): boolean {
    const moved = this.context.mapping.namespaces.nameOf(member);
    return this.pairing.shapes.right.members.some(
      ({ kind, name }) => kind === member.kind && isSameName(name, moved),
    );
  }

  private explaining(breakage: Breakage): Breakage {
    this.isExplained = true;
    return breakage;
  }

  private occurrenceChanges({ left, right }: Pair<Occurs>, isChild: boolean): Change[] {
    if (isWithin(left, right) && isWithin(right, left)) return [];
    const fewer = right.min === 1 ? "it is now required" : `it must now occur ${right.min} times or more`;
    const breakage = {
      why:
        left.min < right.min
          ? fewer
          : `it may now occur only ${right.max === 1 ? "once" : `${right.max} times`}`,
    };
    const isHarmless = isWithin(left, right) || (isChild && this.arrangement.holds);
    const breaks = isHarmless ? undefined : isChild ? this.explaining(breakage) : breakage;
    return [{ what: "occurrence", text: `occurs ${arrow(occursText(left), occursText(right))}`, breaks }];
  }

  private ofWildcards(uses: Partial<Pair<WildcardUse>>): Local {
    const { left, right } = uses;
    const { arrangement } = this;
    const clash = left && arrangement.clashes.get(left);
    const finding = wildcardFinding(
      { left: left?.wildcard, right: right?.wildcard },
      "*",
      this.context,
      (breakage) => {
        if (!left)
          return right!.occurs.min > 0 && !arrangement.holds
            ? this.explaining({ why: "it is required" })
            : undefined;
        return breakage && !arrangement.holds ? this.explaining(breakage) : clash;
      },
    );
    if (left && right)
      finding.changes.push(...this.occurrenceChanges({ left: left.occurs, right: right.occurs }, true));
    if (clash && !finding.changes.some(({ breaks }) => breaks))
      finding.changes.push({ what: "wildcard", text: "checks its content otherwise", breaks: clash });
    for (const side of SIDES) if (finding.items[side]) finding.items[side].occurs = uses[side]!.occurs;
    return finding;
  }

  private ofAnyAttribute(): Local {
    const { left, right } = mapPair(this.pairing.shapes, ({ anyAttribute }) => anyAttribute);
    const checking = left && right && this.context.openness.betweenWildcards({ left, right });
    return wildcardFinding({ left, right }, "@*", this.context, (breakage) => breakage ?? checking);
  }
}

function isType({ kind }: Member): boolean {
  return kind === "type";
}

function regroupingChanges(types: Pair<ReadonlySet<Member>>): Change[] {
  const { left, right } = mapPair(types, (members) => fewOf([...members].map(({ name }) => name.local)));
  const changes: Change[] = [];
  if (left)
    changes.push({
      what: "type",
      text: `loses the derived types ${left}`,
      breaks: { why: "xsi:type can no longer name them here" },
    });
  if (right) changes.push({ what: "type", text: `gains the derived types ${right}` });
  return changes;
}
