// Proofs that one simple type accepts every text that another does. Without a proof, the answer is no.
import type { Bound, Facets, SimpleType } from "../model.ts";
import { accepts, acceptsAnything } from "./accepts.ts";
import { primitiveOf, spellingOf } from "./builtins.ts";
import { digitsOf, isAsTight, normalized } from "./order.ts";

/** For a way of spelling values, the others that take in all of its spellings. */
const WIDER_SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  language: ["NCName", "Name", "NMTOKEN", "anyURI"],
  NCName: ["Name", "NMTOKEN", "anyURI"],
  Name: ["NMTOKEN"],
  boolean: ["NMTOKEN"],
  integer: ["decimal", "float", "double"],
  decimal: ["float", "double"],
  float: ["double"],
};

const NORMALIZATION = { preserve: 0, replace: 1, collapse: 2 };
const COUNTED_IN_CHARACTERS = ["anySimpleType", "string", "anyURI"];
/** A range of whole numbers up to this long is checked number by number against an enumeration. */
const LONGEST_LISTED_RANGE = 1000n;

export function includes(outer: SimpleType, inner: SimpleType): boolean {
  if (outer === inner || acceptsAnything(outer)) return true;
  if (listedTexts(inner, outer)?.every((text) => accepts(outer, text))) return true;
  if (inner.members) return includesUnion(outer, inner, inner.members);
  if (outer.members) return !hasOwnFacets(outer) && outer.members.some((member) => includes(member, inner));
  if (outer.item) return includesInList(outer, outer.item, inner);
  return !inner.item && includesAtomic(outer, inner);
}

/** The texts of an enumerated string type, if `outer` sees no more of their white space than it does. */
function listedTexts(inner: SimpleType, outer: SimpleType): string[] | undefined {
  const { enumeration, whiteSpace } = inner.facets;
  if (!enumeration || inner.item || !COUNTED_IN_CHARACTERS.includes(primitiveOf(inner))) return undefined;
  const isText = (type: SimpleType): boolean =>
    type.members?.every(isText) ?? (primitiveOf(type) === "string" && type.facets.whiteSpace === "preserve");
  if (inner.members && !isText(inner)) return undefined;
  if (leastNormalization(outer) < NORMALIZATION[whiteSpace]) return undefined;
  return [...enumeration]
    .map((each) => normalized(each, whiteSpace))
    .filter((each) => accepts(inner, each) !== false);
}

function leastNormalization(type: SimpleType): number {
  return type.members && !hasOwnFacets(type)
    ? Math.min(...type.members.map(leastNormalization))
    : NORMALIZATION[type.facets.whiteSpace];
}

function hasOwnFacets({ facets }: SimpleType): boolean {
  return facets.patterns.length > 0 || facets.enumeration !== undefined;
}

function includesUnion(outer: SimpleType, inner: SimpleType, members: readonly SimpleType[]): boolean {
  if (members.every((member) => includes(outer, member))) return true;
  // The first member that fits gives the value that facets see, so the members must be the same.
  return (
    outer.members?.length === members.length &&
    outer.members.every((member, index) => isEquivalent(member, members[index]!)) &&
    keepsPatterns(outer.facets, inner.facets) &&
    keepsListedSpellings(outer.facets, inner.facets)
  );
}

function includesInList(outer: SimpleType, item: SimpleType, inner: SimpleType): boolean {
  if (inner.item) {
    return (
      (outer.facets.enumeration ? isEquivalent(item, inner.item) : includes(item, inner.item)) &&
      keepsPatterns(outer.facets, inner.facets) &&
      keepsListedSpellings(outer.facets, inner.facets) &&
      keepsLengths(outer.facets, inner.facets)
    );
  }
  const isOneWord = inner.facets.enumeration
    ? [...inner.facets.enumeration].every((each) => /^\S+$/.test(each))
    : !["anySimpleType", "anyURI", "hexBinary", "base64Binary"].includes(spellingOf(inner));
  const once = { ...inner.facets, minLength: 1, maxLength: 1 };
  const trimming: SimpleType = item.members
    ? item
    : { ...item, facets: { ...item.facets, whiteSpace: "collapse" } };
  return isOneWord && !hasOwnFacets(outer) && keepsLengths(outer.facets, once) && includes(trimming, inner);
}

function includesAtomic(outer: SimpleType, inner: SimpleType): boolean {
  const [from, to] = [spellingOf(inner), spellingOf(outer)];
  if (from !== to && to !== "anySimpleType" && !WIDER_SPELLINGS[from]?.includes(to)) return false;
  if (!keepsPatterns(outer.facets, inner.facets)) return false;

  const isSameKind = primitiveOf(outer) === primitiveOf(inner);
  const values = isSameKind && primitiveOf(inner) !== "string" ? listedValues(inner, outer) : undefined;
  const unpatterned = { ...outer, facets: { ...outer.facets, patterns: [] } };
  if (values) return values.every((value) => accepts(unpatterned, value));
  return !outer.facets.enumeration && keepsAtomicLengths(outer, inner) && keepsRange(outer, inner);
}

/** Each has many spellings, as 1 has `01` and `+1`. */
function listedValues(inner: SimpleType, outer: SimpleType): readonly string[] | undefined {
  const unpatterned = { ...inner, facets: { ...inner.facets, patterns: [] } };
  const { enumeration } = inner.facets;
  if (enumeration) return [...enumeration].filter((value) => accepts(unpatterned, value) !== false);
  const [lower, upper] = [boundOf(inner, 1), boundOf(inner, -1)];
  if (!outer.facets.enumeration || spellingOf(inner) !== "integer" || !lower || !upper) return undefined;
  const [first, last] = [BigInt(lower.value), BigInt(upper.value)];
  if (last - first > LONGEST_LISTED_RANGE) return undefined;
  return Array.from({ length: Number(last - first) + 1 }, (_, index) => String(first + BigInt(index)));
}

/** Patterns are compared as they are written. */
export function keepsPatterns(outer: Facets, inner: Facets): boolean {
  return outer.patterns.every(
    (wanted) =>
      outer.whiteSpace === inner.whiteSpace &&
      inner.patterns.some((given) => given.every((pattern) => wanted.includes(pattern))),
  );
}

function keepsListedSpellings({ enumeration: wanted }: Facets, { enumeration: given }: Facets): boolean {
  return !wanted || (given !== undefined && [...given].every((each) => wanted.has(each)));
}

function keepsLengths(outer: Facets, inner: Facets): boolean {
  return (
    (inner.minLength ?? 0) >= (outer.minLength ?? 0) &&
    (inner.maxLength ?? Infinity) <= (outer.maxLength ?? Infinity)
  );
}

/** Collapsing white space shortens a text, so it can break a least length; no longer doing so, a greatest one. */
function keepsAtomicLengths(outer: SimpleType, inner: SimpleType): boolean {
  const [from, to] = [primitiveOf(inner), primitiveOf(outer)];
  const isSameUnit = from === to || [from, to].every((each) => COUNTED_IN_CHARACTERS.includes(each));
  const [collapsed, collapses] = [inner, outer].map(({ facets }) => facets.whiteSpace === "collapse");
  const least = isSameUnit ? inner.facets.minLength : Number(accepts(inner, "") === false);
  return keepsLengths(outer.facets, {
    ...inner.facets,
    minLength: collapses && !collapsed ? 0 : least,
    maxLength: isSameUnit && (collapses || !collapsed) ? inner.facets.maxLength : undefined,
  });
}

function keepsRange(outer: SimpleType, inner: SimpleType): boolean {
  const primitive = primitiveOf(outer);
  const isRounded = primitive !== primitiveOf(inner);
  const keepsBound = (wanted: Bound | undefined, direction: number): boolean => {
    if (!wanted) return true;
    const given = boundOf(inner, direction);
    // Rounding can carry a value onto a bound that was excluded, and a float past one that is no whole number.
    if (!given || (primitiveOf(inner) === "float" && isRounded && !/^-?\d{1,7}$/.test(given.value)))
      return false;
    return isAsTight(primitive, isRounded ? { ...given, inclusive: true } : given, wanted, direction);
  };
  const { lower, upper, totalDigits = Infinity, fractionDigits = Infinity } = outer.facets;
  const mostDigits = mostDigitsOf(inner);
  return (
    keepsBound(lower, 1) &&
    keepsBound(upper, -1) &&
    mostDigits <= totalDigits &&
    Math.min(mostDigits, inner.facets.fractionDigits ?? Infinity) <= fractionDigits
  );
}

/** The tightest that the facets imply: `direction` is 1 for the lower bound, and -1 for the upper one. */
export function boundOf(type: SimpleType, direction: number): Bound | undefined {
  const { lower, upper, totalDigits, fractionDigits } = type.facets;
  let bound = direction > 0 ? lower : upper;
  if (bound && !bound.inclusive && fractionDigits === 0 && /^[+-]?\d+$/.test(bound.value))
    bound = { value: String(BigInt(bound.value) + BigInt(direction)), inclusive: true };
  if (totalDigits === undefined || totalDigits > LONGEST_LISTED_RANGE) return bound;
  const implied = { value: (direction > 0 ? "-" : "") + "9".repeat(totalDigits), inclusive: true };
  return bound && isAsTight("decimal", bound, implied, direction) ? bound : implied;
}

function mostDigitsOf(type: SimpleType): number {
  const { totalDigits = Infinity, fractionDigits = Infinity } = type.facets;
  const wholes = [1, -1].map((direction) => digitsOf(boundOf(type, direction)?.value ?? "?")?.whole.length);
  return Math.min(totalDigits, Math.max(...wholes.map((length) => length ?? Infinity)) + fractionDigits);
}

/** They accept the same texts and read them as the same values. */
export function isEquivalent(first: SimpleType, second: SimpleType): boolean {
  if (first === second) return true;
  return readingOf(first) === readingOf(second) && includes(first, second) && includes(second, first);
}

/** Types with the same reading agree on which values are equal. */
export function readingOf(type: SimpleType): string {
  if (type.item) return `list of ${readingOf(type.item)}`;
  if (type.members) return [...new Set(type.members.map(readingOf))].sort().join(" or ");
  const role = ["ID", "IDREF", "ENTITY"].includes(type.builtin) ? type.builtin : primitiveOf(type);
  return `${role} ${type.facets.whiteSpace}`;
}
