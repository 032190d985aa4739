// The types that every schema knows.
import { LOCAL_NAME, NAME, NAME_TOKEN } from "../../xml/syntax/characters.ts";
import { SCHEMA_NAMESPACE } from "../../xml/syntax/names.ts";
import type { ComplexType, Facets, SimpleType, Wildcard } from "../model.ts";

const DECIMAL = "[+-]?(\\d+\\.?\\d*|\\.\\d+)";
const FLOATING = `${DECIMAL}([eE][+-]?\\d+)?|-?INF|NaN`;
const YEAR = "-?(?!0000)([1-9]\\d{4,}|\\d{4})";
const MONTH = "(0[1-9]|1[0-2])";
const DAY = "(0[1-9]|[12]\\d|3[01])";
const MONTH_AND_DAY = `(?!02-3|(0[469]|11)-31)${MONTH}-${DAY}`;
const TIME = "(([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d+)?|24:00:00)";
const ZONE = "(Z|[+-](0\\d|1[0-3]):[0-5]\\d|[+-]14:00)?";
const QUALIFIED_NAME = `(${LOCAL_NAME}:)?${LOCAL_NAME}`;

/** How the values of a type are spelled. The other built-in types are spelled as their bases are. */
const SPELLINGS: Readonly<Record<string, string>> = {
  anySimpleType: "[^]*",
  language: "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
  NMTOKEN: NAME_TOKEN,
  Name: NAME,
  NCName: LOCAL_NAME,
  boolean: "true|false|1|0",
  decimal: DECIMAL,
  integer: "[+-]?\\d+",
  float: FLOATING,
  double: FLOATING,
  duration: "-?P(?=.)(\\d+Y)?(\\d+M)?(\\d+D)?(T(?=.)(\\d+H)?(\\d+M)?(\\d+(\\.\\d+)?S)?)?",
  dateTime: `${YEAR}-${MONTH_AND_DAY}T${TIME}${ZONE}`,
  time: TIME + ZONE,
  date: `${YEAR}-${MONTH_AND_DAY}${ZONE}`,
  gYearMonth: `${YEAR}-${MONTH}${ZONE}`,
  gYear: YEAR + ZONE,
  gMonthDay: `--${MONTH_AND_DAY}${ZONE}`,
  gDay: `---${DAY}${ZONE}`,
  gMonth: `--${MONTH}${ZONE}`,
  hexBinary: "([0-9a-fA-F]{2})*",
  base64Binary:
    "(([A-Za-z0-9+/] ?){4})*(([A-Za-z0-9+/] ?){2}[AEIMQUYcgkosw048] ?=|[A-Za-z0-9+/] ?[AQgw] ?= ?=)?",
  anyURI: "([a-zA-Z][a-zA-Z\\d+.-]*:|(?![^/?#]*:))([^%#]|%[\\da-fA-F]{2})*(#([^%#]|%[\\da-fA-F]{2})*)?",
  // The reader writes enumerated names with their namespace in braces.
  QName: `\\{.*|${QUALIFIED_NAME}`,
  NOTATION: `\\{.*|${QUALIFIED_NAME}`,
};

const SPELLING_TESTS = new Map(
  Object.entries(SPELLINGS).map(([name, source]) => [name, new RegExp(`^(?:${source})$`, "u")]),
);

const PRIMITIVES =
  "boolean decimal float double duration dateTime time date gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary anyURI QName NOTATION";

const from = (value: bigint): Partial<Facets> => ({ lower: { value: String(value), inclusive: true } });
const upTo = (value: bigint): Partial<Facets> => ({ upper: { value: String(value), inclusive: true } });
const signed = (bits: bigint): Partial<Facets> => ({
  ...from(-(2n ** (bits - 1n))),
  ...upTo(2n ** (bits - 1n) - 1n),
});

type Derivation = readonly [name: string, base: string, facets?: Partial<Facets>];

const DERIVATIONS: readonly Derivation[] = [
  ...PRIMITIVES.split(" ").map((name): Derivation => [name, "anySimpleType", { whiteSpace: "collapse" }]),
  ["string", "anySimpleType"],
  ["normalizedString", "string", { whiteSpace: "replace" }],
  ["token", "normalizedString", { whiteSpace: "collapse" }],
  ["language", "token", { minLength: 1 }],
  ["NMTOKEN", "token", { minLength: 1 }],
  ["Name", "token", { minLength: 1 }],
  ["NCName", "Name"],
  ["ID", "NCName"],
  ["IDREF", "NCName"],
  ["ENTITY", "NCName"],
  ["integer", "decimal", { fractionDigits: 0 }],
  ["nonPositiveInteger", "integer", upTo(0n)],
  ["negativeInteger", "nonPositiveInteger", upTo(-1n)],
  ["long", "integer", signed(64n)],
  ["int", "long", signed(32n)],
  ["short", "int", signed(16n)],
  ["byte", "short", signed(8n)],
  ["nonNegativeInteger", "integer", from(0n)],
  ["positiveInteger", "nonNegativeInteger", from(1n)],
  ["unsignedLong", "nonNegativeInteger", upTo(2n ** 64n - 1n)],
  ["unsignedInt", "unsignedLong", upTo(2n ** 32n - 1n)],
  ["unsignedShort", "unsignedInt", upTo(2n ** 16n - 1n)],
  ["unsignedByte", "unsignedShort", upTo(2n ** 8n - 1n)],
];

const LISTS = { NMTOKENS: "NMTOKEN", IDREFS: "IDREF", ENTITIES: "ENTITY" };
const BUILT_IN = { place: undefined, documentation: () => "" };

function builtin(local: string, base: SimpleType | undefined, facets?: Partial<Facets>): SimpleType {
  return {
    ...BUILT_IN,
    kind: "simple",
    name: { uri: SCHEMA_NAMESPACE, local },
    base,
    builtin: local,
    facets: { whiteSpace: "preserve", patterns: [], ...base?.facets, ...facets },
  };
}

export const ANY_SIMPLE_TYPE = builtin("anySimpleType", undefined);

export const BUILTINS: ReadonlyMap<string, SimpleType> = (() => {
  const types = new Map([["anySimpleType", ANY_SIMPLE_TYPE]]);
  for (const [name, base, facets] of DERIVATIONS) types.set(name, builtin(name, types.get(base), facets));
  for (const [name, item] of Object.entries(LISTS)) {
    const list = builtin(name, ANY_SIMPLE_TYPE, { whiteSpace: "collapse", minLength: 1 });
    types.set(name, { ...list, item: types.get(item) });
  }
  return types;
})();

const anything = (): Wildcard => ({
  ...BUILT_IN,
  kind: "wildcard",
  excludes: true,
  uris: [],
  process: "lax",
});

export const ANY_TYPE: ComplexType = {
  ...BUILT_IN,
  kind: "complex",
  name: { uri: SCHEMA_NAMESPACE, local: "anyType" },
  base: undefined,
  derivation: "restriction",
  abstract: false,
  blocked: [],
  mixed: true,
  particle: { min: 0, max: Infinity, term: anything() },
  text: undefined,
  attributes: [],
  anyAttribute: anything(),
};

export function primitiveOf(type: SimpleType): string {
  let each = BUILTINS.get(type.builtin)!;
  while (each.base?.base) each = each.base;
  return each.builtin;
}

/** The built-in type that says how values of this one are spelled. */
export function spellingOf(type: SimpleType): string {
  let each = BUILTINS.get(type.builtin)!;
  while (!(each.builtin in SPELLINGS)) each = each.base!;
  return each.builtin;
}

export function isSpelledAs(type: SimpleType, value: string): boolean {
  return SPELLING_TESTS.get(spellingOf(type))!.test(value);
}

/** The built-in types that a type is made of, through lists and unions. */
export function builtinsIn(type: SimpleType): Set<string> {
  const parts = new Set([type]);
  for (const { item, members = [] } of parts) for (const part of item ? [item] : members) parts.add(part);
  return new Set([...parts].map((part) => part.builtin));
}
