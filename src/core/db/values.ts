// Values as engines hand them over. Nothing here rounds, shifts or parses.

/**
 * Bytes for a binary column, and for any other the text that the engine prints: `1.50`, `true`,
 * `2024-01-31 10:00:00.000001+00`. Where each value has a type of its own, as in SQLite, an integer is
 * a `bigint` and a double a `number`. A byte of text that does not decode is a lone surrogate; see `codec.ts`.
 */
export type Value = null | string | bigint | number | Buffer;

export type Row = readonly Value[];

/** A value as text; bytes as `0x00ff`. */
export function textOf(value: NonNullable<Value>): string {
  if (typeof value === "object") return `0x${value.toString("hex")}`;
  return typeof value === "number" && /^-?\d+$/.test(String(value)) ? `${value}.0` : String(value);
}

/** For the answers to catalogue queries, where null and empty come to the same. */
export function textsOf(row: Row): string[] {
  return row.map((value) => value?.toString() ?? "");
}

/** Roughly how many bytes of memory a row takes. */
export function weightOf(row: Row): number {
  let weight = 64;
  for (const value of row) {
    if (typeof value === "string") weight += 32 + value.length;
    else weight += typeof value === "object" && value ? 128 + value.length : 16;
  }
  return weight;
}

export function isIdentical(a: Value | undefined, b: Value | undefined): boolean {
  return a === b || (Buffer.isBuffer(a) && Buffer.isBuffer(b) && a.equals(b));
}

export function isIdenticalRow(a: Row, b: Row): boolean {
  return a.every((value, position) => isIdentical(value, b[position]));
}

/** The same only for identical rows. */
export function fingerprintOf(row: Row): string {
  return JSON.stringify(row.map((value) => (value === null ? null : `${typeof value} ${textOf(value)}`)));
}
