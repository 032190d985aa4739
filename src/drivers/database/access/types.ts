import type { ColumnType } from "../../../core/db/catalog.ts";
import type { Field } from "./definition.ts";

/** By their codes: what Access's SQL calls each type, and the name of the package's reader for it. */
const TYPES: Record<number, ColumnType & { reader: string }> = {
  0x01: { name: "YESNO", kind: "boolean", reader: "boolean" },
  0x02: { name: "BYTE", kind: "integer", bits: 8, unsigned: true, reader: "byte" },
  0x03: { name: "SHORT", kind: "integer", bits: 16, reader: "integer" },
  0x04: { name: "LONG", kind: "integer", bits: 32, reader: "long" },
  0x05: { name: "CURRENCY", kind: "decimal", precision: 19, scale: 4, reader: "currency" },
  0x06: { name: "SINGLE", kind: "float", bits: 32, reader: "float" },
  0x07: { name: "DOUBLE", kind: "float", bits: 64, reader: "double" },
  0x08: { name: "DATETIME", kind: "timestamp", scale: 3, reader: "datetime" },
  0x09: { name: "BINARY", kind: "binary", reader: "binary" },
  0x0a: { name: "TEXT", kind: "text", reader: "text" },
  0x0b: { name: "LONGBINARY", kind: "binary", reader: "ole" },
  0x0c: { name: "LONGTEXT", kind: "text", reader: "memo" },
  0x0f: { name: "GUID", kind: "uuid", reader: "repid" },
  0x10: { name: "DECIMAL", kind: "decimal", reader: "numeric" },
  0x11: { name: "BIGBINARY", kind: "binary", reader: "binary" },
  0x12: { name: "COMPLEX", kind: "json", reader: "complex" },
  0x13: { name: "BIGINT", kind: "integer", bits: 64, reader: "bigint" },
  0x14: { name: "DATETIME2", kind: "timestamp", scale: 7, reader: "datetimeextended" },
};

export function readerOf({ code }: Field): string {
  return TYPES[code]?.reader ?? "binary";
}

export function typeOf(field: Field, bytesPerCharacter: number): ColumnType {
  const { code, size, precision, scale, isCalculated } = field;
  if (isCalculated) return { name: "CALCULATED", kind: "binary" };
  const { reader, ...type } = TYPES[code] ?? { name: `type ${code}`, kind: "binary", reader: "binary" };
  if (reader === "numeric") return { ...type, name: `DECIMAL(${precision},${scale})`, precision, scale };
  if (reader !== "text" && reader !== "binary") return type;
  const length = reader === "text" ? size / bytesPerCharacter : size;
  return { ...type, name: `${type.name}(${length})`, length, padded: field.offset !== undefined };
}
