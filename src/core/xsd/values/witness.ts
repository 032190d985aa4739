// Looks for a text that shows why one simple type does not include another.
import type { SimpleType } from "../model.ts";
import { accepts } from "./accepts.ts";
import { boundOf, keepsPatterns } from "./inclusion.ts";

const SAMPLES = [
  ...["x", "1", "0", "-1", "0.5", "2", "true", "1e3", "x y", "x:y", "0A", "AA==", "P1D", "12:00:00"],
  ...["2000-01-01", "2000-01-01T12:00:00", "2000-01", "2000", "--01-01", "--01", "---01", "9999-01-01"],
  ...["0001-01-01", "", "%"],
];
const LONGEST = 100_000;

/** A text that `inner` accepts and `outer` refuses. Two patterns are never played against each other. */
export function witnessAgainst(outer: SimpleType, inner: SimpleType): string | undefined {
  const { patterns, enumeration } = inner.facets;
  if (!enumeration && patterns.length > 0 && !keepsPatterns(outer.facets, inner.facets)) return undefined;
  const plain = candidates(inner, outer);
  const respelled = (spell: (text: string) => string): string[] => plain.slice(0, SAMPLES.length).map(spell);
  return [...plain, ...respelled((text) => ` ${text}`), ...respelled((text) => `0${text}`)].find(
    (text) => accepts(inner, text) === true && accepts(outer, text) === false,
  );
}

function candidates(inner: SimpleType, outer: SimpleType): string[] {
  if (inner.facets.enumeration) return [...inner.facets.enumeration];
  if (inner.members) return inner.members.flatMap((member) => candidates(member, outer));
  const { minLength = 0, maxLength, totalDigits, fractionDigits } = outer.facets;
  const lengths = [(maxLength ?? 0) + 1, minLength - 1, inner.facets.minLength ?? 1, 2].filter(
    (length) => length > 0 && length < LONGEST,
  );
  if (inner.item) {
    const { item } = inner;
    const items = candidates(item, outer.item ?? outer).filter((each) => accepts(item, each));
    return [
      ...items,
      ...lengths.map((length) =>
        Array<string>(length)
          .fill(items[0] ?? "x")
          .join(" "),
      ),
      "",
    ];
  }
  const ones = (count: number): string => "1".repeat(Math.min(count + 1, LONGEST));
  return [
    ...[outer, inner].flatMap((type) => [-1, 1].flatMap((direction) => aroundBound(type, direction))),
    ...(totalDigits === undefined ? [] : [ones(totalDigits)]),
    ...(fractionDigits ? [`0.${ones(fractionDigits)}`] : []),
    ...(maxLength === undefined ? SAMPLES : []),
    ...lengths.flatMap((length) => ["x", "00"].map((unit) => unit.repeat(length))),
    ...SAMPLES,
    ...lengths.map((length) => " ".repeat(length)),
  ];
}

function aroundBound(type: SimpleType, direction: number): string[] {
  const value = boundOf(type, direction)?.value;
  if (value === undefined) return [];
  const whole = /^-?\d+(?=\.|$)/.exec(value)?.[0];
  return whole === undefined ? [value] : [value, String(BigInt(whole) - BigInt(direction))];
}
