import type { Catalog, Column, ColumnType } from "../../../core/db/catalog.ts";
import type { Connection } from "../../../core/db/connection.ts";
import { textsOf } from "../../../core/db/values.ts";
import { assemble, foreignKeysFrom, type Owned, type Parts, rowsByKey } from "../assemble.ts";

// The views of information_schema are not joined, since they compare names without regard to case.
const TABLES = `SELECT table_schema, table_name, table_type, engine FROM information_schema.tables WHERE table_schema`;
const COLUMNS = `SELECT table_schema, table_name, column_name, ordinal_position, is_nullable, column_default IS NOT NULL, extra,
  column_type, data_type, character_maximum_length, character_octet_length, numeric_precision,
  coalesce(numeric_scale, datetime_precision), character_set_name FROM information_schema.columns WHERE table_schema`;
const KEYS = `SELECT table_schema, table_name, index_name, seq_in_index, column_name
  FROM information_schema.statistics WHERE non_unique = 0 AND table_schema`;
const REFERENCES = `SELECT table_schema, table_name, constraint_name, ordinal_position, referenced_table_schema, referenced_table_name,
  column_name, referenced_column_name FROM information_schema.key_column_usage WHERE referenced_table_name IS NOT NULL AND table_schema`;
const RULES = `SELECT constraint_schema, table_name, constraint_name, delete_rule, update_rule
  FROM information_schema.referential_constraints WHERE constraint_schema`;
/** MariaDB's `JSON` is `LONGTEXT` with this check. */
const JSON_CHECKS = `SELECT constraint_schema, table_name, check_clause FROM information_schema.check_constraints
  WHERE check_clause LIKE 'json\\_valid(%' AND constraint_schema`;
const TRANSACTIONAL = "SELECT engine FROM information_schema.engines WHERE transactions = 'YES'";

const INTEGER_BITS = new Map(
  Object.entries({ tinyint: 8, smallint: 16, mediumint: 24, int: 32, bigint: 64, year: 16 }),
);
const BINARY = /binary|blob|geom|point|linestring|polygon|vector/;

export async function readCatalog(
  connection: Connection,
  home: string,
  others: readonly string[],
): Promise<Catalog> {
  const { dialect } = connection;
  const schemas = [...new Set([home, ...others])].filter(Boolean);
  if (schemas.length === 0) throw new Error("the URL names no database");
  const read = async (sql: string): Promise<string[][]> => {
    const rows: string[][] = [];
    // Only with `=` does the server look into just that schema.
    for (const schema of schemas)
      for (const row of await connection.query(`${sql} = ${dialect.text(schema)}`)) rows.push(textsOf(row));
    return rows;
  };
  const inOrder = async (sql: string): Promise<string[][]> =>
    (await read(sql)).sort((a, b) => Number(a[3]) - Number(b[3]));
  const idOf = (row: readonly string[]): string => row.slice(0, 3).join("\0");

  const transactional = (await connection.query(TRANSACTIONAL)).flatMap(textsOf);
  const jsonChecks = new Set(connection.product === "mariadb" ? (await read(JSON_CHECKS)).map(idOf) : []);
  const isJson = ([schema, table, name]: string[]): boolean =>
    jsonChecks.has(idOf([schema!, table!, `json_valid(${dialect.name(name!)})`]));
  const rules = new Map((await read(RULES)).map((row) => [idOf(row), row.slice(3)]));
  const tables = assemble({
    tables: (await read(TABLES))
      .filter((row) => row[2] !== "SEQUENCE")
      .map((row) => tableOf(row, transactional)),
    columns: (await inOrder(COLUMNS)).map((row) => columnOf(row, isJson(row))),
    keys: rowsByKey(await inOrder(KEYS), 3).map(keyOf),
    foreignKeys: foreignKeysFrom(
      (await inOrder(REFERENCES)).map((row) => [
        ...row.slice(0, 3),
        ...row.slice(4, 6),
        ...(rules.get(idOf(row)) ?? ["", ""]),
        ...row.slice(6),
      ]),
    ),
  });
  return { home, schemas: home ? [home] : [], tables };
}

function tableOf(
  [schema = "", name = "", type = "", engine = ""]: string[],
  transactional: string[],
): Parts["tables"][number] {
  if (type.includes("VIEW")) return { schema, name, kind: "view" };
  const withoutRollback = transactional.includes(engine) ? undefined : `its storage engine is ${engine}`;
  return { schema, name, kind: "table", withoutRollback };
}

function columnOf(row: string[], isJson: boolean): Owned<Column> {
  const [schema = "", table = "", name = "", , nullable, hasDefault, extra = ""] = row;
  const type = typeOf(row.slice(7));
  const identity = extra.includes("auto_increment");
  const column: Column = {
    name,
    type: isJson ? { ...type, kind: "json" } : type,
    nullable: nullable === "YES",
    hasDefault: hasDefault === "1" || identity,
    identity,
    computed: /(VIRTUAL|STORED) GENERATED|ROW (START|END)/.test(extra),
    touchedOnUpdate: /on update/i.test(extra),
  };
  return [{ schema, name: table }, column];
}

export function typeOf([
  name = "",
  base = "",
  characters,
  bytes,
  precision,
  digits,
  charset,
]: string[]): ColumnType {
  const scale = digits ? Number(digits) : undefined;
  const unsigned = name.includes(" unsigned");
  if (INTEGER_BITS.has(base)) return { name, kind: "integer", bits: INTEGER_BITS.get(base), unsigned };
  if (base === "bit") return { name, kind: "integer", bits: Number(precision), unsigned: true };
  if (base === "decimal") return { name, kind: "decimal", precision: Number(precision), scale, unsigned };
  if (base === "float" || base === "double")
    return { name, kind: "float", bits: base === "float" ? 32 : 64, scale, unsigned };
  if (base === "datetime" || base === "timestamp")
    return { name, kind: "timestamp", scale: scale ?? 0, zoned: base === "timestamp" };
  if (base === "time") return { name, kind: "time", scale: scale ?? 0 };
  if (base === "date" || base === "json" || base === "uuid") return { name, kind: base };
  if (BINARY.test(base))
    return { name, kind: "binary", length: bytes ? Number(bytes) : undefined, padded: base === "binary" };
  if (base === "enum") return { name, kind: "text", charset, labels: labelsOf(name) };
  if (!charset) return { name, kind: "other" };
  const byteLength = charset.startsWith("utf8") ? Number(bytes) : undefined;
  return { name, kind: "text", charset, length: Number(characters), byteLength, padded: base === "char" };
}

function labelsOf(type: string): string[] {
  const escapes: Record<string, string> = { "''": "'", "\\\\": "\\", "\\n": "\n", "\\r": "\r", "\\0": "\0" };
  return Array.from(type.matchAll(/'((?:[^']|'')*)'/g), ([, label]) =>
    label!.replace(/''|\\./g, (escape) => escapes[escape] ?? escape),
  );
}

/** A part that is an expression has no column. */
function keyOf(rows: string[][]): Parts["keys"][number] {
  const [schema = "", table = "", name] = rows[0]!;
  const columns = rows.map((row) => row[4]!).filter(Boolean);
  return [
    { schema, name: table },
    { name, columns, primary: name === "PRIMARY", partial: columns.length < rows.length },
  ];
}
