// Simple types, and the ways in which two differ, in words.
import { counted, grouped } from "../../wording.ts";
import type { Bound, Facets, SimpleType } from "../model.ts";
import { BUILTINS } from "./builtins.ts";
import { isEquivalent } from "./inclusion.ts";

export interface TypeChange {
  what: "type" | "facet" | "enumeration";
  text: string;
}

const MOST_LISTED = 6;
const LONGEST_QUOTED = 60;

export function quoted(value: string): string {
  if (value.length <= LONGEST_QUOTED) return JSON.stringify(value);
  return `${JSON.stringify(`${value.slice(0, 10).toWellFormed()}…`)} (${counted(value.length, "character")})`;
}

export function fewOf(items: readonly string[]): string {
  const more = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(", ") + (more > 0 ? ` and ${grouped(more)} more` : "");
}

export function arrow(before: string | undefined, after: string | undefined): string {
  return `${before ?? "none"} → ${after ?? "none"}`;
}

/** In terms of built-in types, as the names of others say nothing about documents. */
function typeText(type: SimpleType): string {
  const memberText = (member: SimpleType): string =>
    (member.facets.enumeration || ownFacets(member).size > 0 ? "restricted " : "") + typeText(member);
  if (type.members) return [...new Set(type.members.map(memberText))].join(" or ");
  return type.item && type.builtin === "anySimpleType" ? `list of ${typeText(type.item)}` : type.builtin;
}

/** For types that are not equivalent. */
export function typeChanges(left: SimpleType, right: SimpleType): TypeChange[] {
  const isRetyped = typeText(left) !== typeText(right);
  const [before, after] = [ownFacets(left), ownFacets(right)];
  const changes: TypeChange[] = [
    ...(isRetyped ? [{ what: "type" as const, text: `type ${arrow(typeText(left), typeText(right))}` }] : []),
    ...[...new Set([...before.keys(), ...after.keys()])]
      .filter((name) => before.get(name) !== after.get(name))
      .map((name) => ({
        what: "facet" as const,
        text: `${name} ${arrow(before.get(name), after.get(name))}`,
      })),
    ...enumerationChanges(left.facets.enumeration, right.facets.enumeration),
    ...(isRetyped ? [] : partChanges(left, right)),
  ];
  return changes.length > 0
    ? changes
    : [{ what: "type", text: `type ${typeText(right)} is defined otherwise` }];
}

function partChanges(left: SimpleType, right: SimpleType): TypeChange[] {
  const [before, after] = [left, right].map(({ item, members }) => (item ? [item] : (members ?? [])));
  if (before!.length !== after!.length) return [];
  return before!.flatMap((part, index) =>
    isEquivalent(part, after![index]!) ? [] : typeChanges(part, after![index]!),
  );
}

function enumerationChanges(before: Facets["enumeration"], after: Facets["enumeration"]): TypeChange[] {
  const change = (verb: string, own: Facets["enumeration"], other: Facets["enumeration"]): TypeChange[] => {
    const values = [...(own ?? [])].filter((value) => !other?.has(value));
    return values.length === 0 ? [] : [{ what: "enumeration", text: `${verb} ${fewOf(values.map(quoted))}` }];
  };
  return [
    ...change(after ? "enumeration loses" : "no longer limited to", before, after),
    ...change(before ? "enumeration gains" : "now limited to", after, before),
  ];
}

/** By their names in a schema, without those that the built-in type brings. */
function ownFacets(type: SimpleType): Map<string, string> {
  const given = facetTexts(
    type.item
      ? { ...BUILTINS.get(type.builtin)!.facets, whiteSpace: "collapse" }
      : BUILTINS.get(type.builtin)!.facets,
  );
  return new Map([...facetTexts(type.facets)].filter(([name, text]) => given.get(name) !== text));
}

function facetTexts(facets: Facets): Map<string, string> {
  const { whiteSpace, patterns, minLength, maxLength, lower, upper, totalDigits, fractionDigits } = facets;
  const bound = (end: string, each: Bound | undefined): Record<string, string | undefined> => ({
    [end + (each?.inclusive ? "Inclusive" : "Exclusive")]: each?.value,
  });
  const texts = {
    ...(minLength === maxLength ? { length: minLength } : { minLength, maxLength }),
    ...bound("min", lower),
    ...bound("max", upper),
    totalDigits,
    fractionDigits,
    whiteSpace,
    pattern: patterns.map((each) => each.join("|")).join(" and ") || undefined,
  };
  return new Map(
    Object.entries(texts).flatMap(([name, text]) => (text === undefined ? [] : [[name, String(text)]])),
  );
}
