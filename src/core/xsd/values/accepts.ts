// Whether a simple type accepts a value. Each answer is yes, no, or nothing where that cannot be told.
import type { Bound, SimpleType } from "../model.ts";
import { isSpelledAs, primitiveOf, spellingOf } from "./builtins.ts";
import { compareValues, digitsOf, isAsTight, normalized } from "./order.ts";
import { matches } from "./pattern.ts";

type Answer = boolean | undefined;

const every = (answers: readonly Answer[]): Answer =>
  answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
const some = (answers: readonly Answer[]): Answer =>
  answers.includes(true) ? true : answers.includes(undefined) ? undefined : false;

export function accepts(type: SimpleType, text: string): Answer {
  const { facets } = type;
  const value = normalized(text, facets.whiteSpace);
  const isOfKind = acceptsKind(type, value);
  if (isOfKind === false) return false;
  const length = lengthOf(type, value);
  return every([
    isOfKind,
    length === undefined || (length >= (facets.minLength ?? 0) && length <= (facets.maxLength ?? Infinity)),
    isInside(type, value, facets.lower, 1),
    isInside(type, value, facets.upper, -1),
    hasFewDigits(type, value),
    !facets.enumeration ||
      facets.enumeration.has(value) ||
      [...facets.enumeration].some((each) => isSameValue(type, each, value)),
    ...facets.patterns.map((patterns) => some(patterns.map((pattern) => matches(pattern, value)))),
  ]);
}

export function acceptsAnything(type: SimpleType): boolean {
  const { patterns, enumeration, minLength, maxLength } = type.facets;
  if (patterns.length > 0 || enumeration || minLength || maxLength !== undefined) return false;
  if (type.members) return type.members.some(acceptsAnything);
  return type.item ? acceptsAnything(type.item) : spellingOf(type) === "anySimpleType";
}

export function isSameValue(type: SimpleType, first: string, second: string): boolean {
  const atomic = type.members?.find((member) => accepts(member, first));
  if (atomic) return accepts(atomic, second) === true && isSameValue(atomic, first, second);
  const { whiteSpace } = type.facets;
  return (
    compareValues(primitiveOf(type), normalized(first, whiteSpace), normalized(second, whiteSpace)) === 0
  );
}

function acceptsKind(type: SimpleType, value: string): Answer {
  const { item, members } = type;
  if (members) return some(members.map((member) => accepts(member, value)));
  return item ? every(itemsOf(value).map((each) => accepts(item, each))) : isSpelledAs(type, value);
}

function itemsOf(value: string): string[] {
  return value.split(" ").filter(Boolean);
}

function lengthOf(type: SimpleType, value: string): number | undefined {
  if (type.item) return itemsOf(value).length;
  const primitive = primitiveOf(type);
  if (primitive === "hexBinary") return value.length / 2;
  if (primitive === "base64Binary") return Buffer.from(value, "base64").length;
  return primitive === "QName" || primitive === "NOTATION" ? undefined : Array.from(value).length;
}

function isInside(type: SimpleType, value: string, bound: Bound | undefined, direction: number): Answer {
  if (!bound) return true;
  const primitive = primitiveOf(type);
  if (Number.isNaN(compareValues(primitive, value, bound.value))) return undefined;
  return isAsTight(primitive, { value, inclusive: true }, bound, direction);
}

function hasFewDigits({ facets }: SimpleType, value: string): boolean {
  const { whole = "", fraction = "" } = digitsOf(value) ?? {};
  const { totalDigits = Infinity, fractionDigits = Infinity } = facets;
  return whole.length + fraction.length <= totalDigits && fraction.length <= fractionDigits;
}
