import type { ColumnType, Kind } from "../../../core/db/catalog.ts";

/** ODBC's codes of types, with those that Db2 adds for its large objects, XML and DECFLOAT. */
const CODES: Partial<Record<Kind, number[]>> = {
  text: [1, 12, -1, -8, -9, -10, -95, -96, -97, -99, -350],
  binary: [-2, -3, -4, -98],
  decimal: [2, 3, -360],
  integer: [-6, 5, 4, -5],
  float: [6, 7, 8],
  boolean: [-7, 16],
  date: [9, 91],
  time: [10, 92],
  timestamp: [11, 93],
  uuid: [-11],
  xml: [-370],
};
const BITS: Record<number, number> = { [-6]: 8, 5: 16, 4: 32, [-5]: 64, 7: 32, 6: 64, 8: 64 };
const PADDED = [1, -8, -2];
const BOUNDED = [...PADDED, 12, -9, -3];

/** Drivers report types that ODBC has no code for as text or as doubles. */
const BY_NAME: [RegExp, Kind][] = [
  [/^bool(ean)?$/i, "boolean"],
  [/^jsonb?$/i, "json"],
  [/^xml$/i, "xml"],
  [/^(decimal|numeric|decfloat|(small)?money)\b/i, "decimal"],
];

export function typeOf(code: number, name: string, size: number, digits: number | undefined): ColumnType {
  const coded = (Object.keys(CODES) as Kind[]).find((kind) => CODES[kind]!.includes(code)) ?? "other";
  const kind = BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ?? coded;
  const sized = (...sizes: number[]): string => (/[()]/.test(name) ? name : `${name}(${sizes.join()})`);
  if (kind !== coded) return { name, kind };
  if (kind === "integer" || kind === "float")
    return { name, kind, bits: BITS[code], unsigned: /unsigned/i.test(name) };
  if (kind === "time" || kind === "timestamp")
    return { name, kind, scale: digits, zoned: /(?<!without )time zone|tz$|offset/i.test(name) };
  if (kind === "decimal" && size > 0 && digits !== undefined && !/decfloat/i.test(name))
    return { name: /money/i.test(name) ? name : sized(size, digits), kind, precision: size, scale: digits };
  if (!BOUNDED.includes(code) || !(size > 0)) return { name, kind };
  return { name: sized(size), kind, length: size, padded: PADDED.includes(code) };
}
