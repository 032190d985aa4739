// Values as text, for the engines whose packages hand over something else or cannot hold everything.
import iconv from "iconv-lite";
import type { ColumnType } from "../../core/db/catalog.ts";
import type { Value } from "../../core/db/values.ts";

export function isTrue(value: NonNullable<Value>): boolean {
  return /^(t|true|1|1\.0)$/i.test(String(value));
}

/** Why an engine that keeps to the SQL standard's finite numbers and calendar cannot hold a value. */
export function beyondStandard(value: NonNullable<Value>, { kind }: ColumnType): string | undefined {
  if (typeof value === "object") return undefined;
  const text = String(value);
  if (kind === "decimal" || kind === "float")
    return /NaN|Infinity/.test(text) ? "it is not a finite number" : undefined;
  if (kind === "time") return /^([01]\d|2[0-3]):/.test(text) ? undefined : "it is no time of day";
  if (kind !== "date" && kind !== "timestamp") return undefined;
  return /^(?!0000)\d{4}-(?!00)\d\d-(?!00)[^B]*$/.test(text)
    ? undefined
    : "it is no day of the years 1 to 9999";
}

/** Why `encoding` cannot hold a text. Some servers would store a question mark without a word. */
export function beyondEncoding(text: string, encoding: string): string | undefined {
  if (!text.isWellFormed()) return "it is not UTF-8";
  if (!iconv.encodingExists(encoding)) return undefined;
  const kept = iconv.decode(iconv.encode(text, encoding), encoding, { stripBOM: false });
  return kept === text ? undefined : `${encoding} lacks one of its characters`;
}

/** Cuts a text after every `size` characters, for engines whose literals have a greatest length. */
export function piecesOf(text: string, size: number): string[] {
  return text.match(new RegExp(`.{1,${size}}`, "gsu")) ?? [""];
}

/** The core writes an instant in UTC, without saying so. */
export function withZone(text: string, { zoned }: ColumnType): string {
  return zoned && /:\d\d:[\d.]+$/.test(text) ? `${text}+00:00` : text;
}

/** For a field that is left out where the catalogue has nothing. */
export function unlessEmpty(text: string | undefined): string | undefined {
  return text === "" ? undefined : text;
}
