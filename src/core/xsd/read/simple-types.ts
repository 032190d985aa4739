// Reads restrictions, lists and unions.
import { type Bound, type Facets, keyOf, type Name, type SimpleType } from "../model.ts";
import { ANY_SIMPLE_TYPE, isSpelledAs, primitiveOf } from "../values/builtins.ts";
import type { XmlNode } from "./node.ts";
import { documentationOf, named, partsOf, resolveName, type Scope } from "./syntax.ts";

const COUNTS = ["minLength", "maxLength", "totalDigits", "fractionDigits"] as const;
const BOUNDS = ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"];
export const FACETS = [...COUNTS, ...BOUNDS, "length", "whiteSpace", "pattern", "enumeration"];

/** The simple type that a name means at a node. */
export type Lookup = (written: string, node: XmlNode, scope: Scope) => SimpleType;

export function readSimpleType(node: XmlNode, scope: Scope, lookup: Lookup, name?: Name): SimpleType {
  const body =
    partsOf(node, ["restriction", "list", "union"])[0] ??
    node.fail("simpleType needs a restriction, a list or a union");
  const parts = partsOf(body, body.name.local === "restriction" ? ["simpleType", ...FACETS] : ["simpleType"]);
  const types = (attribute: string): SimpleType[] => {
    const all = [
      ...(body.words(attribute) ?? []).map((written) => lookup(written, body, scope)),
      ...parts
        .filter((part) => part.name.local === "simpleType")
        .map((part) => readSimpleType(part, scope, lookup)),
    ];
    return all.length > 0
      ? all
      : body.fail(`${body.name.local} needs the attribute ${attribute} or a simpleType`);
  };
  const own = {
    name,
    place: node,
    documentation: () => [node, ...parts].map(documentationOf).filter(Boolean).join(" "),
  };
  if (body.name.local === "restriction") return { ...restricted(types("base")[0]!, parts, scope), ...own };
  const made = { ...ANY_SIMPLE_TYPE, ...own, base: ANY_SIMPLE_TYPE };
  if (body.name.local === "union")
    return { ...made, members: [...new Set(types("memberTypes").flatMap(flattened))] };
  return { ...made, item: types("itemType")[0], facets: { whiteSpace: "collapse", patterns: [] } };
}

function flattened(type: SimpleType): readonly SimpleType[] {
  return type.members && type.facets.patterns.length === 0 && !type.facets.enumeration
    ? type.members
    : [type];
}

/** `base` with the facets among `parts`. */
export function restricted(base: SimpleType, parts: readonly XmlNode[], scope: Scope): SimpleType {
  const facets: Facets = { ...base.facets };
  const values = (facet: string, read: (value: string, part: XmlNode) => string): string[] =>
    parts
      .filter(({ name }) => name.local === facet)
      .map((part) => read(part.raw("value") ?? part.need("value"), part));

  for (const facet of COUNTS) {
    const count = (
      named(parts, facet) ?? (facet.endsWith("Length") ? named(parts, "length") : undefined)
    )?.count("value");
    if (count !== undefined) facets[facet] = count;
  }
  for (const part of parts.filter(({ name }) => BOUNDS.includes(name.local)))
    facets[part.name.local.startsWith("min") ? "lower" : "upper"] = boundAt(part, base);
  facets.whiteSpace =
    named(parts, "whiteSpace")?.oneOf("value", ["preserve", "replace", "collapse"]) ?? facets.whiteSpace;
  const patterns = values("pattern", (value) => value);
  if (patterns.length > 0) facets.patterns = [...facets.patterns, patterns.sort()];
  const enumeration = values("enumeration", (value, part) => meaningOf(value, base, part, scope));
  if (enumeration.length > 0) facets.enumeration = new Set(enumeration);
  return { ...base, name: undefined, base, facets };
}

function boundAt(node: XmlNode, base: SimpleType): Bound {
  const value = node.need("value");
  if (!isSpelledAs(base, value)) node.fail(`"${value}" is not a value of the type ${base.builtin}`);
  return { value, inclusive: node.name.local.endsWith("Inclusive") };
}

/** A prefix in a value means something only in the file that it stands in. */
export function meaningOf(value: string, type: SimpleType, node: XmlNode, scope: Scope): string {
  return ["QName", "NOTATION"].includes(primitiveOf(type))
    ? keyOf(resolveName(value.trim(), node, scope))
    : value;
}
