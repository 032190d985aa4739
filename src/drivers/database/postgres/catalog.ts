import type { Catalog, Column, ColumnType, Kind, ReferentialAction } from "../../../core/db/catalog.ts";
import { type Row, textsOf } from "../../../core/db/values.ts";
import { actionOf, assemble, foreignKeysFrom, type Owned, type Parts, rowsByKey } from "../assemble.ts";

export const IS_OWN = "n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'";
const RELATIONS = `pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace AND ${IS_OWN}
  AND c.relkind IN ('r', 'p', 'v', 'm', 'f')`;

const SCHEMAS = `SELECT nspname, nspname = current_schema() FROM pg_namespace n WHERE ${IS_OWN} ORDER BY 1`;

const TABLES = `SELECT n.nspname, c.relname, c.relkind, c.relispartition, c.relhassubclass FROM ${RELATIONS}`;

/** A domain counts as the type at its bottom. A `NOT NULL` that was never checked says nothing of the rows. */
const COLUMNS = `WITH RECURSIVE base (oid, bottom, typmod, required, has_default) AS (
    SELECT oid, oid, -1, false, false FROM pg_type WHERE typtype <> 'd'
    UNION ALL
    SELECT d.oid, b.bottom, greatest(d.typtypmod, b.typmod), d.typnotnull OR b.required, d.typdefault IS NOT NULL OR b.has_default
    FROM pg_type d JOIN base b ON d.typtype = 'd' AND d.typbasetype = b.oid
  ), sequences AS (
    SELECT refobjid AS rel, refobjsubid AS num, objid AS seq FROM pg_depend
    WHERE classid = 'pg_class'::regclass AND refclassid = 'pg_class'::regclass AND deptype = 'i'
    UNION ALL
    SELECT adrelid, adnum, refobjid FROM pg_attrdef f JOIN pg_depend ON classid = 'pg_attrdef'::regclass AND objid = f.oid
    WHERE refclassid = 'pg_class'::regclass AND pg_get_expr(adbin, adrelid) LIKE 'nextval(%::regclass)'
  )
  SELECT n.nspname, c.relname, a.attname, format_type(a.atttypid, a.atttypmod), t.typname, greatest(a.atttypmod, b.typmod),
    a.attnotnull AND (c.oid, ARRAY[a.attnum]) NOT IN (SELECT conrelid, conkey FROM pg_constraint WHERE contype = 'n' AND NOT convalidated) OR b.required,
    a.atthasdef OR b.has_default, to_jsonb(a) ->> 'attgenerated', q.name,
    CASE WHEN t.typtype = 'e' THEN (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid) END
  FROM ${RELATIONS} JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
  JOIN base b ON b.oid = a.atttypid JOIN pg_type t ON t.oid = b.bottom
  LEFT JOIN (
    SELECT rel, num, min(format('%I.%I', nspname, relname)) AS name
    FROM sequences JOIN pg_class s ON s.oid = seq AND s.relkind = 'S' JOIN pg_namespace sn ON sn.oid = s.relnamespace GROUP BY rel, num
  ) q ON q.rel = c.oid AND q.num = a.attnum
  ORDER BY c.oid, a.attnum`;

/** The columns of an expression are those that the index depends on. */
const KEYS = `SELECT n.nspname, c.relname, x.relname, i.indisprimary, i.indpred IS NOT NULL OR i.indexprs IS NOT NULL OR NOT i.indisvalid,
    to_jsonb(i) ->> 'indnullsnotdistinct', a.attname, pg_get_expr(i.indpred, i.indrelid)
  FROM ${RELATIONS} JOIN pg_index i ON i.indrelid = c.oid AND i.indisunique JOIN pg_class x ON x.oid = i.indexrelid
  CROSS JOIN LATERAL (
    SELECT num, place FROM unnest(i.indkey::int2[]) WITH ORDINALITY k (num, place) WHERE place <= i.indnkeyatts AND i.indexprs IS NULL
    UNION
    SELECT refobjsubid, refobjsubid FROM pg_depend
    WHERE i.indexprs IS NOT NULL AND classid = 'pg_class'::regclass AND objid = x.oid AND refobjid = c.oid
  ) k JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.num
  ORDER BY x.oid, k.place`;

const FOREIGN_KEYS = `SELECT n.nspname, c.relname, f.conname, pn.nspname, p.relname, f.confdeltype, f.confupdtype, a.attname, pa.attname
  FROM ${RELATIONS} JOIN pg_constraint f ON f.conrelid = c.oid AND f.contype = 'f' AND f.conparentid = 0
  JOIN pg_class p ON p.oid = f.confrelid JOIN pg_namespace pn ON pn.oid = p.relnamespace
  CROSS JOIN LATERAL unnest(f.conkey, f.confkey) WITH ORDINALITY k (num, parent_num, place)
  JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.num
  JOIN pg_attribute pa ON pa.attrelid = p.oid AND pa.attnum = k.parent_num
  ORDER BY f.oid, k.place`;

const ACTIONS: Record<string, string> = {
  r: "restrict",
  c: "cascade",
  n: "set null",
  d: "set default",
};

export const actionFrom = (letter = ""): ReferentialAction => actionOf(ACTIONS[letter]);

const PLAIN_TYPES = new Map<string, Omit<ColumnType, "name">>([
  ["int2", { kind: "integer", bits: 16 }],
  ["int4", { kind: "integer", bits: 32 }],
  ["int8", { kind: "integer", bits: 64 }],
  ["float4", { kind: "float", bits: 32 }],
  ["float8", { kind: "float", bits: 64 }],
  ["bool", { kind: "boolean" }],
  ["text", { kind: "text" }],
  ["citext", { kind: "text" }],
  ["name", { kind: "text", byteLength: 63 }],
  ["bytea", { kind: "binary" }],
  ["date", { kind: "date" }],
  ["json", { kind: "json" }],
  ["jsonb", { kind: "json" }],
  ["xml", { kind: "xml" }],
  ["uuid", { kind: "uuid" }],
]);

/** A length or precision is stored with this added. */
const MODIFIER_OFFSET = 4;

export async function readCatalog(query: (sql: string) => Promise<Row[]>): Promise<Catalog> {
  const texts = async (sql: string): Promise<string[][]> => (await query(sql)).map(textsOf);
  const schemas = await texts(SCHEMAS);
  const tables = assemble({
    tables: (await texts(TABLES)).map(tableOf),
    columns: (await texts(COLUMNS)).map(columnOf),
    keys: rowsByKey(await texts(KEYS), 3).map(keyOf),
    foreignKeys: foreignKeysFrom(await texts(FOREIGN_KEYS), actionFrom),
  });
  const home = schemas.find(([, isCurrent]) => isCurrent === "t")?.[0] ?? "public";
  return { home, schemas: schemas.map(([name]) => name!), tables };
}

function tableOf([
  schema = "",
  name = "",
  kind,
  isPartition,
  hasChildren,
]: string[]): Parts["tables"][number] {
  const isStored = kind === "r" || kind === "p";
  return {
    schema,
    name,
    kind: isPartition === "t" ? "part" : isStored ? "table" : "view",
    inherited: kind === "r" && hasChildren === "t",
  };
}

function columnOf([schema = "", table = "", name = "", ...rest]: string[]): Owned<Column> {
  const [spelled = "", base = "", modifier, required, hasDefault, generated, sequence, labels] = rest;
  const type: ColumnType = labels
    ? { name: spelled, kind: "text", labels: JSON.parse(labels) as string[] }
    : { name: spelled, ...(spelled === "money" ? { kind: "decimal" } : typeOf(base, Number(modifier))) };
  const identity = sequence !== "" && (type.kind === "integer" || type.kind === "decimal");
  const column = {
    name,
    type,
    nullable: required !== "t",
    hasDefault: hasDefault === "t" || identity,
    identity,
    sequence: identity ? sequence : undefined,
    computed: generated !== "",
  };
  return [{ schema, name: table }, column];
}

export function typeOf(base: string, modifier: number): Omit<ColumnType, "name"> {
  const size = modifier < 0 ? undefined : modifier - MODIFIER_OFFSET;
  if (base === "varchar" || base === "bpchar")
    return { kind: "text", length: size, padded: base === "bpchar" };
  // The scale is a signed number of eleven bits.
  if (base === "numeric")
    return size === undefined
      ? { kind: "decimal" }
      : { kind: "decimal", precision: size >> 16, scale: (size << 21) >> 21 };
  const [, kind, zone] = /^(timestamp|time)(tz)?$/.exec(base) ?? [];
  if (kind) return { kind: kind as Kind, scale: modifier < 0 ? 6 : modifier, zoned: zone !== undefined };
  return PLAIN_TYPES.get(base) ?? { kind: "other" };
}

function keyOf(rows: string[][]): Parts["keys"][number] {
  const [schema = "", table = "", name, primary, partial, nullsClash, , condition] = rows[0]!;
  const columns = rows.map((row) => row[6]!);
  return [
    { schema, name: table },
    {
      name,
      columns,
      primary: primary === "t",
      partial: partial === "t",
      nullsClash: nullsClash === "true",
      condition: condition === "" ? undefined : condition,
    },
  ];
}
