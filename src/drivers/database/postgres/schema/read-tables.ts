import { idOf, type TableName } from "../../../../core/db/catalog.ts";
import type { Column, Table } from "../../../../core/db/schema/model.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { stable } from "./expressions.ts";
import { collation, type PortableOf, type TypeUse } from "./read-types.ts";
import { flag, type Found, privileges, type Reading, standsAlone } from "./reading.ts";

const STORAGES: Partial<Record<string, string>> = { p: "PLAIN", e: "EXTERNAL", m: "MAIN", x: "EXTENDED" };
const COMPRESSIONS: Partial<Record<string, string>> = { p: "pglz", l: "lz4" };
const HIGHEST: Partial<Record<string, string>> = {
  smallint: "32767",
  integer: "2147483647",
  bigint: "9223372036854775807",
};

interface FoundTable extends Found {
  parents?: TableName[];
  bound?: string;
  partitioning?: string;
  options?: string;
  unlogged: boolean;
  secured: boolean;
  forced: boolean;
  replica?: string;
}

interface FoundColumn extends TypeUse {
  table: string;
  number: number;
  name: string;
  type: string;
  required: boolean;
  expression?: string;
  generated: string;
  identity: string;
  local: boolean;
  collation?: string;
  storage?: string;
  compression?: string;
  statistics?: number;
  notNull?: string;
}

export async function readTables(reading: Reading, portableOf: PortableOf): Promise<void> {
  const wanted = `${reading.isWanted} AND c.relkind IN ('r', 'p')`;
  const tables = await reading.rows<FoundTable>(`SELECT c.oid, nspname AS schema, relname AS name, i.parents,
      pg_get_expr(relpartbound, c.oid) AS bound, CASE relkind WHEN 'p' THEN pg_get_partkeydef(c.oid) END AS partitioning,
      (SELECT string_agg(o, ', ' ORDER BY o COLLATE "C") FROM (
        SELECT unnest(c.reloptions) UNION ALL SELECT 'toast.' || unnest(reloptions) FROM pg_class WHERE oid = c.reltoastrelid) options (o)) AS options,
      relpersistence = 'u' AS unlogged, relrowsecurity AS secured, relforcerowsecurity AS forced,
      CASE relreplident WHEN 'f' THEN 'FULL' WHEN 'n' THEN 'NOTHING' END AS replica,
      ${privileges("relowner", "relacl")}
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace LEFT JOIN (
      SELECT inhrelid, json_agg(json_build_object('schema', pn.nspname, 'name', p.relname) ORDER BY inhseqno) AS parents
      FROM pg_inherits JOIN pg_class p ON p.oid = inhparent JOIN pg_namespace pn ON pn.oid = p.relnamespace GROUP BY 1) i ON inhrelid = c.oid
    WHERE ${wanted} AND (c.reloftype <> 0 OR ${standsAlone("pg_class", "c.oid")}) ORDER BY 2, 3`);
  for (const table of tables) reading.add(tableOf(table, reading), "pg_class", table.oid);

  const generated = reading.since(12, "attgenerated", "''::text");
  const columns =
    await reading.rows<FoundColumn>(`SELECT attrelid AS table, attnum AS number, attname AS name, format_type(atttypid, atttypmod) AS type,
      atttypid AS "typeId", typname AS "typeName", atttypmod AS modifier, attnotnull AS required, attidentity AS identity, attislocal AS local,
      ${generated} AS generated, pg_get_expr(adbin, adrelid, ${generated} <> '') AS expression, ${collation("attcollation")} AS collation,
      nullif(attstorage, typstorage) AS storage, nullif(attstattarget, -1) AS statistics, ${reading.since(14, "attcompression")} AS compression,
      CASE WHEN k.oid IS NOT NULL THEN concat_ws(' ', CASE WHEN connoinherit THEN 'NO INHERIT' END, CASE WHEN NOT convalidated THEN 'NOT VALID' END) END AS "notNull"
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
    JOIN pg_type t ON t.oid = atttypid LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
    LEFT JOIN pg_constraint k ON contype = 'n' AND conrelid = attrelid AND conkey[1] = attnum AND attislocal AND (connoinherit OR NOT convalidated)
    WHERE ${wanted} ORDER BY 1, 2`);
  const parents = new Set(
    tables.flatMap((table) => table.parents ?? []).map((parent) => idOf(reading.local(parent))),
  );
  const byName = new Map<string, Column>();
  const heirs: [Column, Table][] = [];
  for (const found of columns) {
    const table = reading.at("pg_class", found.table) as Table | undefined;
    if (!table) continue;
    const column = reading.add(columnOf(found, table, portableOf), "pg_class", found.table, found.number);
    if (parents.has(idOf(table))) byName.set(`${idOf(table)}\0${column.name}`, column);
    if (column.inherited) heirs.push([column, table]);
  }
  for (const [column, table] of heirs)
    column.statement = adjustmentOf(
      column,
      table.parents?.map((parent) => byName.get(`${idOf(parent)}\0${column.name}`)).find(Boolean),
      reading,
    );
}

function tableOf(table: FoundTable, reading: Reading): Table {
  return {
    kind: "table",
    ...reading.local(table),
    parents: table.parents?.map((parent) => reading.local(parent)),
    bound: table.bound,
    restore: reading.restoring(table, `TABLE ${reading.qualified(table)}`),
    properties: {
      partitioning: table.partitioning,
      options: table.options,
      unlogged: flag(table.unlogged),
      "row security": flag(table.secured),
      "forced row security": flag(table.forced),
      "replica identity": table.replica,
    },
  };
}

function columnOf(found: FoundColumn, table: Table, portableOf: PortableOf): Column {
  const expression = found.expression && stable(found.expression);
  return {
    kind: "column",
    schema: table.schema,
    table: table.name,
    name: found.name,
    type: found.type,
    portable: portableOf(found),
    nullable: !found.required,
    default: found.generated ? undefined : expression,
    identity: found.identity === "" ? undefined : found.identity === "a" ? "always" : "by default",
    computed: found.generated ? expression : undefined,
    stored: found.generated === "s",
    collation: found.collation,
    inherited: !found.local,
    properties: {
      storage: STORAGES[found.storage ?? ""],
      compression: COMPRESSIONS[found.compression ?? ""],
      statistics: found.statistics?.toString(),
      "not null": found.notNull,
    },
  };
}

/** What follows `ALTER TABLE` to make an inherited column unlike its parent's. */
function adjustmentOf(column: Column, origin: Column | undefined, reading: Reading): string | undefined {
  const clauses = [
    column.default !== origin?.default &&
      (column.default === undefined ? "DROP DEFAULT" : `SET DEFAULT ${column.default}`),
    !column.nullable &&
      (origin?.nullable !== false || !!origin.properties?.["not null"]?.includes("NO INHERIT")) &&
      "SET NOT NULL",
  ].filter((clause) => clause !== false);
  return (
    clauses
      .map((clause) => `ALTER COLUMN ${reading.database.dialect.name(column.name)} ${clause}`)
      .join(", ") || undefined
  );
}

interface FoundSequence
  extends Found, Record<"type" | "start" | "increment" | "minimum" | "maximum" | "cache", string> {
  cycles: boolean;
  unlogged: boolean;
  table?: string;
  column?: number;
  isIdentity?: boolean;
}

/** An identity's sequence is no object of its own; its options are the column's. */
export async function readSequences(reading: Reading): Promise<void> {
  const sequences =
    await reading.rows<FoundSequence>(`SELECT c.oid, nspname AS schema, relname AS name, seqtypid::regtype AS type,
      seqstart::text AS start, seqincrement::text AS increment, seqmin::text AS minimum, seqmax::text AS maximum, seqcache::text AS cache,
      seqcycle AS cycles, relpersistence = 'u' AS unlogged, refobjid AS table, refobjsubid AS column, deptype = 'i' AS "isIdentity"
    FROM pg_sequence JOIN pg_class c ON c.oid = seqrelid JOIN pg_namespace n ON n.oid = relnamespace
    LEFT JOIN pg_depend d ON classid = 'pg_class'::regclass AND objid = c.oid AND refclassid = classid AND deptype IN ('a', 'i')
    WHERE ${reading.isWanted} AND (d.deptype = 'i' OR ${standsAlone("pg_class", "c.oid")}) ORDER BY 2, 3`);
  for (const sequence of sequences) {
    const { type, start, increment, minimum, maximum, cache, cycles } = sequence;
    const column = reading.at("pg_class", sequence.table ?? "", sequence.column) as Column | undefined;
    if (sequence.isIdentity) {
      if (column) column.properties = { ...column.properties, ...identityOptionsOf(sequence) };
      continue;
    }
    const definition = phrase(
      `CREATE SEQUENCE ${reading.qualified(sequence)} AS ${type} START WITH ${start} INCREMENT BY ${increment}`,
      `MINVALUE ${minimum} MAXVALUE ${maximum} CACHE ${cache} ${cycles ? "CYCLE" : "NO CYCLE"}`,
    );
    const ownedBy = column && { table: column.table, column: column.name };
    const properties = { unlogged: flag(sequence.unlogged) };
    reading.add(
      {
        kind: "sequence",
        ...reading.local(sequence),
        definition,
        ownedBy,
        properties,
        implied: !!column,
        holdsData: true,
      },
      "pg_class",
      sequence.oid,
    );
  }
}

/** Only those that are not the usual ones. */
function identityOptionsOf({
  type,
  start,
  increment,
  minimum,
  maximum,
  cache,
  cycles,
}: FoundSequence): Column["properties"] {
  const unless = (value: string, usual = ""): string | undefined =>
    value === usual && !increment.startsWith("-") ? undefined : value;
  return {
    "identity start": unless(start, minimum),
    "identity increment": unless(increment, "1"),
    "identity minimum": unless(minimum, "1"),
    "identity maximum": unless(maximum, HIGHEST[type]),
    "identity cache": unless(cache, "1"),
    "identity cycle": flag(cycles),
  };
}
