// What happens to an item that one schema declares and the other leaves to a wildcard.
import type { Pair, Side } from "../../sides.ts";
import { XML_NAMESPACE } from "../../xml/syntax/names.ts";
import type { Mapping } from "../mapping/mapping.ts";
import { type Attribute, type Element, keyOf, type Wildcard } from "../model.ts";
import { elementOf, type Member, type Shape } from "../shape.ts";
import { acceptsAnything } from "../values/accepts.ts";
import { ANY_TYPE, builtinsIn } from "../values/builtins.ts";
import { admits, admitsAllOf } from "../wildcards.ts";
import { type Breakage, undecided } from "./change.ts";
import { Keyed } from "./constraints.ts";
import { valueBreakage } from "./values.ts";

const STRICTNESS = { skip: 0, lax: 1, strict: 2 };

export class Openness {
  readonly keyed: Keyed;

  constructor(private readonly mapping: Mapping) {
    this.keyed = new Keyed(mapping.schemas.right);
  }

  /** Whether the namespaces of `wildcard`, on the right, take in a member of the left. */
  admits(wildcard: Wildcard, member: Member): boolean {
    return admits(wildcard, this.mapping.namespaces.nameOf(member).uri);
  }

  /** A left member now falls to a wildcard. */
  intoWildcard(member: Member, wildcard: Wildcard): Breakage | undefined {
    const global = this.globalOf(member, "right");
    if (wildcard.process === "skip") return this.lostReferences(member);
    if (global) {
      const isGlobal = member.declaration === this.globalOf(member, "left", member.name);
      return isGlobal ? undefined : this.misfit({ left: declarationOf(member), right: global });
    }
    if (wildcard.process === "strict") return { why: "the wildcard takes only what is declared globally" };
    return this.lostReferences(member) ?? this.underLaxRules(member.inside());
  }

  /** A right member now takes what a wildcard did. */
  outOfWildcard(wildcard: Wildcard, member: Member): Breakage | undefined {
    const declaration = declarationOf(member);
    if (wildcard.process !== "skip") {
      if (member.name.uri === XML_NAMESPACE && !declaration.preset?.fixed) return undefined;
      const global = this.globalOf(member, "left");
      const isGlobal =
        member.declaration === this.globalOf(member, "right", member.name) && !member.value?.preset?.fixed;
      if (global) return isGlobal ? undefined : this.misfit({ left: global, right: declaration });
      if (wildcard.process === "strict") return undefined;
    }
    if (takesAnything(declaration) && (wildcard.process === "lax" || member.kind === "attribute"))
      return this.keyed.doubtAbout(member.name.local);
    return { why: `a wildcard let ${member.step} through with any content` };
  }

  /** Whether a global declaration of the right has a name that the left does not, and can refuse something. */
  isNewCheck(member: Member): boolean {
    return member.kind !== "type" && !this.globalOf(member, "left") && !takesAnything(declarationOf(member));
  }

  betweenWildcards({ left, right }: Pair<Wildcard>): Breakage | undefined {
    if (STRICTNESS[right.process] > STRICTNESS[left.process])
      return { why: "what was let through is now checked" };
    const losesIds =
      right.process === "skip" && left.process !== "skip" && this.mapping.schemas.right.usesIdReferences;
    return losesIds ? undecided("every IDREF still finds its ID") : undefined;
  }

  narrowing({ left, right }: Pair<Wildcard>): Breakage | undefined {
    return admitsAllOf(right, this.mapping.namespaces.wildcard(left))
      ? undefined
      : { why: "fewer namespaces are allowed" };
  }

  /** Content without a declaration is still checked wherever a name in it has a global one. */
  underLaxRules(shape: Shape): Breakage | undefined {
    const shapes = new Set([shape]);
    for (const { members, wildcards, anyAttribute } of shapes) {
      const isUnchecked = [anyAttribute, ...wildcards.map(({ wildcard }) => wildcard)].some(
        (each) => each?.process === "skip",
      );
      const clashes = (member: Member): boolean =>
        member.kind === "type" ||
        (this.globalOf(member, "right") !== undefined &&
          member.declaration !== this.globalOf(member, "left", member.name));
      if (isUnchecked || members.some((member) => clashes(member) || this.lostReferences(member)))
        return undecided("its content suits the global declarations that now apply to it");
      for (const member of members) if (!member.value) shapes.add(member.inside());
    }
    return undefined;
  }

  private lostReferences(member: Member): Breakage | undefined {
    const mayHaveId = !member.value || builtinsIn(member.value.type).has("ID");
    if (mayHaveId && this.mapping.schemas.right.usesIdReferences)
      return undecided("every IDREF still finds its ID");
    return this.keyed.doubtAbout(member.name.local);
  }

  private misfit({ left, right }: Pair<Element | Attribute>): Breakage | undefined {
    const isPlain = (each: Element | Attribute): boolean =>
      each.kind === "attribute" ||
      !(each.nillable || each.abstract || each.constraints.length > 0 || each.preset);
    if (left.type.kind !== "simple" || right.type.kind !== "simple" || !isPlain(left) || !isPlain(right))
      return undecided("its content suits the declaration that now applies to it");
    return valueBreakage(
      { ...left, type: left.type },
      { ...right, type: right.type },
      this.mapping.schemas.right.usesIdReferences,
    );
  }

  /** By default, for a member of the other side. */
  private globalOf(
    member: Member,
    side: Side,
    name = side === "right"
      ? this.mapping.namespaces.nameOf(member)
      : this.mapping.namespaces.earlierNameOf(member),
  ): Element | Attribute | undefined {
    const { elements, attributes } = this.mapping.schemas[side];
    if (member.kind === "element") return elements.get(keyOf(name));
    return member.kind === "attribute" ? attributes.get(keyOf(name)) : undefined;
  }
}

function declarationOf(member: Member): Element | Attribute {
  return elementOf(member) ?? { ...(member.declaration as Attribute), ...member.value };
}

function takesAnything(declaration: Element | Attribute): boolean {
  if (declaration.preset?.fixed) return false;
  if (declaration.kind === "attribute") return acceptsAnything(declaration.type);
  return declaration.type === ANY_TYPE && !declaration.abstract && declaration.constraints.length === 0;
}
