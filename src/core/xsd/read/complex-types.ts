// Reads a complex type, and works out what it has from its base.
import {
  type Attribute,
  type ComplexType,
  isGroup,
  keyOf,
  type Name,
  type Particle,
  type SimpleType,
  type Type,
  type Wildcard,
} from "../model.ts";
import { ANY_SIMPLE_TYPE, ANY_TYPE } from "../values/builtins.ts";
import { unionOf } from "../wildcards.ts";
import type { XmlNode } from "./node.ts";
import { FACETS, restricted } from "./simple-types.ts";
import { blockedBy, documentationOf, named, partsOf, type Scope } from "./syntax.ts";

export const GROUPS = ["sequence", "choice", "all"];
export const ATTRIBUTE_PARTS = ["attribute", "attributeGroup", "anyAttribute"];
const BODY = [...GROUPS, "group", ...ATTRIBUTE_PARTS];

export interface Attributes {
  attributes: readonly Attribute[];
  prohibited: readonly string[];
  anyAttribute: Wildcard | undefined;
}

/** How the parts of a type are read. */
export interface PartReader {
  type(written: string, node: XmlNode, scope: Scope): Type;
  simpleType(node: XmlNode, scope: Scope): SimpleType;
  particle(node: XmlNode, scope: Scope): Particle | undefined;
  attributes(parts: readonly XmlNode[], scope: Scope): Attributes;
}

export function readComplexType(node: XmlNode, scope: Scope, reader: PartReader, name?: Name): ComplexType {
  const outer = partsOf(node, ["simpleContent", "complexContent", ...BODY]);
  const content = named(outer, "simpleContent", "complexContent");
  const isSimple = content?.name.local === "simpleContent";
  const step =
    content &&
    (partsOf(content, ["extension", "restriction"])[0] ??
      content.fail("an extension or a restriction is missing"));
  const parts = step ? partsOf(step, isSimple ? ["simpleType", ...FACETS, ...ATTRIBUTE_PARTS] : BODY) : outer;
  const base = step ? reader.type(step.need("base"), step, scope) : ANY_TYPE;
  if (step && !isSimple && base.kind === "simple")
    step.fail("complexContent needs a complex type as its base");

  const model = named(parts, ...GROUPS, "group");
  const own = reader.attributes(parts, scope);
  const type: ComplexType = {
    kind: "complex",
    name,
    place: node,
    documentation: () => documentationOf(node),
    base,
    derivation: step?.name.local === "extension" ? "extension" : "restriction",
    abstract: node.flag("abstract") ?? false,
    blocked: blockedBy(node, scope),
    mixed: !isSimple && (content?.flag("mixed") ?? node.flag("mixed") ?? false),
    particle: model && nonEmpty(reader.particle(model, scope)),
    text: step && isSimple ? textOf(step, parts, base, scope, reader) : undefined,
    attributes: own.attributes,
    anyAttribute: own.anyAttribute,
  };
  if (base.kind === "simple") return type;
  const attributes = inherited(base, own, type.derivation);
  return { ...(type.derivation === "extension" ? extended(base, type) : type), attributes };
}

function nonEmpty(particle: Particle | undefined): Particle | undefined {
  return particle && isGroup(particle.term) && particle.term.particles.length === 0 ? undefined : particle;
}

function textOf(
  step: XmlNode,
  parts: readonly XmlNode[],
  base: Type,
  scope: Scope,
  reader: PartReader,
): SimpleType {
  const given = base.kind === "simple" ? base : (base.text ?? (base.mixed ? ANY_SIMPLE_TYPE : undefined));
  if (!given) return step.fail("simpleContent needs a base that has simple content");
  const inner = named(parts, "simpleType");
  return step.name.local === "extension"
    ? given
    : restricted(inner ? reader.simpleType(inner, scope) : given, parts, scope);
}

function inherited(base: ComplexType, own: Attributes, derivation: ComplexType["derivation"]): Attribute[] {
  const all = new Map([...base.attributes, ...own.attributes].map((each) => [keyOf(each.name), each]));
  if (derivation === "restriction") for (const key of own.prohibited) all.delete(key);
  return [...all.values()];
}

function extended(base: ComplexType, type: ComplexType): ComplexType {
  const particles = [base.particle, type.particle].filter((each) => each !== undefined);
  const [own, given] = [type.anyAttribute, base.anyAttribute];
  return {
    ...type,
    mixed: type.mixed || (!type.particle && base.mixed),
    text: type.text ?? base.text,
    particle: particles.length > 1 ? { min: 1, max: 1, term: { kind: "sequence", particles } } : particles[0],
    anyAttribute: own && given ? unionOf(own, given) : (own ?? given),
  };
}
