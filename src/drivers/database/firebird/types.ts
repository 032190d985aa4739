import type { ColumnType } from "../../../core/db/catalog.ts";

/** What `typeOf` needs of a row `f` of `RDB$FIELDS`. */
export const TYPE_FIELDS = `f.RDB$FIELD_TYPE, f.RDB$FIELD_SUB_TYPE, f.RDB$FIELD_PRECISION, -f.RDB$FIELD_SCALE,
  f.RDB$CHARACTER_LENGTH, f.RDB$FIELD_LENGTH, f.RDB$DIMENSIONS,
  (SELECT TRIM(RDB$CHARACTER_SET_NAME) FROM RDB$CHARACTER_SETS WHERE RDB$CHARACTER_SET_ID = f.RDB$CHARACTER_SET_ID)`;

const [CHAR, VARCHAR, BLOB] = ["14", "37", "261"];
/** Firebird keeps times to a ten-thousandth of a second. */
const TIME_SCALE = 4;

const PLAIN_TYPES: Record<string, ColumnType> = {
  7: { name: "SMALLINT", kind: "integer", bits: 16 },
  8: { name: "INTEGER", kind: "integer", bits: 32 },
  16: { name: "BIGINT", kind: "integer", bits: 64 },
  26: { name: "INT128", kind: "integer", bits: 128 },
  10: { name: "FLOAT", kind: "float", bits: 32 },
  27: { name: "DOUBLE PRECISION", kind: "float", bits: 64 },
  24: { name: "DECFLOAT(16)", kind: "decimal" },
  25: { name: "DECFLOAT(34)", kind: "decimal" },
  23: { name: "BOOLEAN", kind: "boolean" },
  12: { name: "DATE", kind: "date" },
  13: { name: "TIME", kind: "time", scale: TIME_SCALE },
  28: { name: "TIME WITH TIME ZONE", kind: "time", scale: TIME_SCALE, zoned: true },
  35: { name: "TIMESTAMP", kind: "timestamp", scale: TIME_SCALE },
  29: { name: "TIMESTAMP WITH TIME ZONE", kind: "timestamp", scale: TIME_SCALE, zoned: true },
};

/** The digits that always fit an integer of so many bits. */
const DIGITS: Record<number, number> = { 16: 4, 32: 9, 64: 18, 128: 38 };

export function typeOf(fields: readonly string[]): ColumnType {
  const [code = "", subType, digits, places, characters, bytes, dimensions, charset = ""] = fields;
  if (dimensions) return { name: "ARRAY", kind: "other" };
  if (code === CHAR || code === VARCHAR)
    return stringType(code === CHAR, Number(characters) || Number(bytes), charset);
  if (code === BLOB)
    return subType === "1"
      ? { name: `BLOB SUB_TYPE TEXT CHARACTER SET ${charset}`, kind: "text", charset }
      : { name: `BLOB SUB_TYPE ${Number(subType) || "BINARY"}`, kind: "binary" };

  const plain = PLAIN_TYPES[code] ?? { name: `type ${code}`, kind: "other" };
  const scale = Number(places);
  if (plain.kind !== "integer" || (scale === 0 && !Number(subType))) return plain;
  const most = DIGITS[plain.bits!]!;
  const name = `${subType === "2" ? "DECIMAL" : "NUMERIC"}(${Number(digits) || most},${scale})`;
  // It holds whatever fits its integer, whatever was declared.
  return { name, kind: "decimal", precision: most + 1, scale, bits: plain.bits };
}

function stringType(padded: boolean, length: number, charset: string): ColumnType {
  const name = `${padded ? "CHAR" : "VARCHAR"}(${length}) CHARACTER SET ${charset}`;
  if (charset === "OCTETS") return { name, kind: "binary", length, padded };
  return { name, kind: "text", length, padded, charset, byteLength: charset === "NONE" ? length : undefined };
}

export function isBlob({ name }: ColumnType): boolean {
  return name.startsWith("BLOB");
}
