import type { ColumnType } from "../../../core/db/catalog.ts";

export interface OracleType extends ColumnType {
  /** `GENERATED ALWAYS AS IDENTITY`: the column takes no value from us. */
  isAlwaysNumbered?: boolean;
}

/** What `typeOf` needs of a row `c` of `ALL_TAB_COLS`. */
export const TYPE_FIELDS =
  "c.data_type, c.data_precision, c.data_scale, c.data_length, c.char_length, c.char_used";

const MOST_DIGITS = 38;

const PLAIN_TYPES: Partial<Record<string, Omit<ColumnType, "name">>> = {
  BINARY_FLOAT: { kind: "float", bits: 32 },
  BINARY_DOUBLE: { kind: "float", bits: 64 },
  BOOLEAN: { kind: "boolean" },
  // It has a time of day too.
  DATE: { kind: "timestamp", scale: 0 },
  NCLOB: { kind: "text" },
  BLOB: { kind: "binary" },
  "LONG RAW": { kind: "binary" },
  JSON: { kind: "json" },
  XMLTYPE: { kind: "xml" },
};

/** Oracle's names of the usual character sets, and iconv's. */
export function encodingOf(charset: string): string {
  const [, windows, iso] = /MSWIN(\d+)$|ISO8859P(\d+)$/.exec(charset) ?? [];
  if (windows) return `cp${windows}`;
  if (iso) return `iso-8859-${iso}`;
  return (
    { AL32UTF8: "utf8", UTF8: "cesu8", US7ASCII: "ascii", ZHS16GBK: "gbk", JA16SJIS: "shiftjis" }[charset] ??
    charset
  );
}

/** `charset` is the encoding of the database. */
export function typeOf(
  [base = "", digits, places, bytes, characters, unit]: readonly string[],
  charset: string,
): ColumnType {
  if (base === "NUMBER") return numberType(digits, places);
  // A decimal, whose precision is stated in bits.
  if (base === "FLOAT") return { name: `FLOAT(${digits!})`, kind: "decimal" };
  if (base === "RAW") return { name: `RAW(${bytes!})`, kind: "binary", length: Number(bytes) };
  if (base === "CLOB" || base === "LONG") return { name: base, kind: "text", charset };
  if (base.startsWith("TIMESTAMP"))
    return { name: base, kind: "timestamp", scale: Number(places), zoned: base.endsWith("ZONE") };
  if (!/^N?(VAR)?CHAR2?$/.test(base)) return { name: base, ...(PLAIN_TYPES[base] ?? { kind: "other" }) };
  const text = { kind: "text", length: Number(characters), padded: !base.endsWith("2") } as const;
  if (base.startsWith("N")) return { ...text, name: `${base}(${text.length})` };
  return {
    ...text,
    name: `${base}(${text.length} ${unit === "C" ? "CHAR" : "BYTE"})`,
    byteLength: Number(bytes),
    charset,
  };
}

function numberType(digits = "", places = ""): ColumnType {
  if (places === "") return { name: "NUMBER", kind: "decimal" };
  const [precision, scale] = [digits ? Number(digits) : MOST_DIGITS, Number(places)];
  return {
    name: `NUMBER(${precision},${scale})`,
    kind: scale === 0 ? "integer" : "decimal",
    precision,
    scale,
  };
}

export function isLargeObject({ name }: ColumnType): boolean {
  return name.endsWith("LOB");
}
