import type { ColumnType } from "../../../core/db/catalog.ts";

export interface MssqlType extends ColumnType {
  /** Of text that is stored in a code page. */
  collation?: string;
}

/** What `typeOf` needs of a row `c` of `sys.columns`. An alias counts as the type that it stands for. */
export const TYPE_FIELDS = `COALESCE(TYPE_NAME(NULLIF(c.system_type_id, 240)), TYPE_NAME(c.user_type_id)), c.system_type_id,
  c.max_length, c.precision, c.scale, c.collation_name, CAST(COLLATIONPROPERTY(c.collation_name, 'CodePage') AS int)`;

const CLR_TYPE = "240";
const UTF8_CODE_PAGE = "65001";

const PLAIN_TYPES: Partial<Record<string, Omit<ColumnType, "name">>> = {
  bit: { kind: "boolean" },
  tinyint: { kind: "integer", bits: 8, unsigned: true },
  smallint: { kind: "integer", bits: 16 },
  int: { kind: "integer", bits: 32 },
  bigint: { kind: "integer", bits: 64 },
  money: { kind: "decimal", precision: 19, scale: 4 },
  smallmoney: { kind: "decimal", precision: 10, scale: 4 },
  real: { kind: "float", bits: 32 },
  float: { kind: "float", bits: 64 },
  date: { kind: "date" },
  datetime: { kind: "timestamp", scale: 3 },
  smalldatetime: { kind: "timestamp", scale: 0 },
  ntext: { kind: "text" },
  image: { kind: "binary" },
  timestamp: { kind: "binary" },
  uniqueidentifier: { kind: "uuid" },
  xml: { kind: "xml" },
};

export function typeOf([
  base = "",
  id,
  size,
  digits,
  places,
  collation,
  codePage,
]: readonly string[]): MssqlType {
  const [precision, scale] = [Number(digits), Number(places)];
  if (id === CLR_TYPE) return { name: base, kind: "binary" };
  if (base === "decimal" || base === "numeric")
    return { name: `${base}(${precision},${scale})`, kind: "decimal", precision, scale };
  if (base === "time") return { name: `time(${scale})`, kind: "time", scale };
  if (base === "datetime2" || base === "datetimeoffset")
    return { name: `${base}(${scale})`, kind: "timestamp", scale, zoned: base === "datetimeoffset" };

  const charset = codePage === UTF8_CODE_PAGE ? "utf8" : `cp${codePage!}`;
  if (base === "text") return { name: base, kind: "text", charset, collation };
  const [, wide, varying, family] = /^(n?)(var)?(char|binary)$/.exec(base) ?? [];
  if (!family) return { name: base, ...(PLAIN_TYPES[base] ?? { kind: "other" }) };
  const length = size === "-1" ? undefined : Number(size) / (wide ? 2 : 1);
  const sized = { name: `${base}(${length ?? "max"})`, length, padded: !varying };
  if (family === "binary") return { ...sized, kind: "binary" };
  if (wide) return { ...sized, kind: "text" };
  return { ...sized, kind: "text", charset, collation, byteLength: charset === "utf8" ? length : undefined };
}

export function baseOf({ name }: ColumnType): string {
  return name.replace(/\(.*/, "");
}
