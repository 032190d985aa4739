// The one table of equivalent types. A portable type is one of its names, perhaps with sizes: `varchar(40)`.
import type { ColumnType, Kind } from "../../catalog.ts";

/**
 * How an engine spells the type, with `()` where the sizes go; or, after `=`, the portable type that it uses
 * in its place. An engine without an entry takes the `standard` one.
 */
type Spellings = { standard: string } & Partial<Record<string, string>>;

// prettier-ignore
const EQUIVALENTS: Partial<Record<string, Spellings>> = {
  boolean:     { standard: "BOOLEAN", mysql: "tinyint(1)" },
  int8:        { standard: "=int16", sqlite: "TINYINT", mysql: "tinyint" },
  int16:       { standard: "SMALLINT" },
  int24:       { standard: "=int32", sqlite: "MEDIUMINT", mysql: "mediumint" },
  int32:       { standard: "INTEGER" },
  int64:       { standard: "BIGINT" },
  uint8:       { standard: "=int16", mysql: "tinyint unsigned" },
  uint16:      { standard: "=int32", mysql: "smallint unsigned" },
  uint24:      { standard: "=int32", mysql: "mediumint unsigned" },
  uint32:      { standard: "=int64", mysql: "int unsigned" },
  uint64:      { standard: "=decimal(20,0)", mysql: "bigint unsigned" },
  decimal:     { standard: "DECIMAL()" },
  number:      { standard: "=decimal(38,10)", sqlite: "NUMERIC", postgres: "numeric", mysql: "=decimal(65,30)" },
  float32:     { standard: "REAL", sqlite: "=float64", mysql: "float" },
  float64:     { standard: "DOUBLE PRECISION", sqlite: "REAL" },
  char:        { standard: "CHAR()" },
  varchar:     { standard: "VARCHAR()" },
  text:        { standard: "CLOB", sqlite: "TEXT", postgres: "text", mysql: "longtext" },
  enum:        { standard: "=text", mysql: "enum()" },
  binary:      { standard: "BINARY()", sqlite: "=blob", postgres: "=blob" },
  varbinary:   { standard: "VARBINARY()", sqlite: "=blob", postgres: "=blob" },
  blob:        { standard: "BLOB", postgres: "bytea", mysql: "longblob" },
  date:        { standard: "DATE" },
  time:        { standard: "TIME()", sqlite: "TIME" },
  timestamp:   { standard: "TIMESTAMP()", sqlite: "DATETIME", mysql: "datetime()" },
  timestamptz: { standard: "TIMESTAMP() WITH TIME ZONE", sqlite: "TIMESTAMPTZ", mysql: "timestamp()" },
  json:        { standard: "=text", sqlite: "JSON", postgres: "jsonb", mysql: "json" },
  xml:         { standard: "=text", sqlite: "XML", postgres: "xml" },
  uuid:        { standard: "=char(36)", sqlite: "UUID", postgres: "uuid" },
};

/** The greatest first size that an engine takes, and the type that it uses beyond that. */
const LIMITS: Partial<Record<string, Partial<Record<string, readonly [most: number, beyond: string]>>>> = {
  postgres: { varchar: [10_485_760, "text"], decimal: [1000, "number"] },
  mysql: { char: [255, "text"], varchar: [16_383, "text"], decimal: [65, "decimal(65,30)"] },
};

/** What an engine takes for a column of a key, where it cannot index values of any length. */
const IN_KEYS: Partial<Record<string, Partial<Record<string, string>>>> = {
  mysql: { text: "varchar(255)", blob: "varbinary(255)" },
};

/** A time whose engine states no precision gets microseconds. */
const USUAL_SIZES: Partial<Record<string, string>> = { time: "6", timestamp: "6", timestamptz: "6" };

export interface Portable {
  name: string;
  /** What stands in the parentheses: numbers, or an enum's labels as JSON strings. */
  sizes: string | undefined;
}

export function parsePortable(portable: string): Portable {
  const [, name = "", sizes] = /^(\w*)(?:\((.*)\))?$/s.exec(portable) ?? [];
  return { name, sizes };
}

export function portableOf(type: ColumnType): string | undefined {
  const { kind, length, padded, precision, scale, bits, labels } = type;
  const sized = (name: string): string => (scale === undefined ? name : `${name}(${scale})`);
  switch (kind) {
    case "integer":
      return `${type.unsigned ? "u" : ""}int${[8, 16, 24, 32].find((size) => size >= (bits ?? 32)) ?? 64}`;
    case "decimal":
      return precision === undefined ? "number" : `decimal(${precision},${scale ?? 0})`;
    case "float":
      return `float${bits ?? 64}`;
    case "text":
      if (labels) return `enum(${JSON.stringify(labels).slice(1, -1)})`;
      return length === undefined ? "text" : `${padded ? "char" : "varchar"}(${length})`;
    case "binary":
      return length === undefined ? "blob" : `${padded ? "binary" : "varbinary"}(${length})`;
    case "time":
      return type.zoned ? undefined : sized(kind);
    case "timestamp":
      return sized(type.zoned ? "timestamptz" : kind);
    default:
      return kind in EQUIVALENTS ? kind : undefined;
  }
}

export function labelsIn({ sizes = "" }: Portable): string[] {
  return JSON.parse(`[${sizes}]`) as string[];
}

function entryFor(name: string, engine: string): string | undefined {
  return EQUIVALENTS[name]?.[engine] ?? EQUIVALENTS[name]?.standard;
}

/** The portable type that a column has once it is made in `engine`. */
export function nearestIn(engine: string, portable: string, isInKey = false): string {
  if (isInKey) return IN_KEYS[engine]?.[nearestIn(engine, portable)] ?? nearestIn(engine, portable);
  const { name, sizes = USUAL_SIZES[name] } = parsePortable(portable);
  const entry = entryFor(name, engine) ?? "";
  const [most = Infinity, beyond = ""] = LIMITS[engine]?.[name] ?? [];
  if (entry.startsWith("=")) return nearestIn(engine, entry.slice(1));
  if (parseInt(sizes ?? "") > most) return beyond;
  return entry.includes("()") ? `${name}(${sizes ?? ""})` : name;
}

export function spellingIn(
  engine: string,
  portable: string,
  quote: (text: string) => string,
): string | undefined {
  const type = parsePortable(nearestIn(engine, portable));
  const sizes = type.name === "enum" ? labelsIn(type).map(quote).join() : type.sizes;
  return entryFor(type.name, engine)?.replace("()", () => `(${sizes ?? ""})`);
}

const KINDS: readonly (readonly [RegExp, Kind])[] = [
  [/^u?int/, "integer"],
  [/^(decimal|number)/, "decimal"],
  [/^float/, "float"],
  [/^(char|varchar|text|enum)/, "text"],
  [/^(binary|varbinary|blob)/, "binary"],
  [/^timestamp/, "timestamp"],
];

export function kindOf(portable: string | undefined): Kind {
  if (portable === undefined) return "other";
  return KINDS.find(([pattern]) => pattern.test(portable))?.[1] ?? (parsePortable(portable).name as Kind);
}
