import type { Catalog, Column } from "../../../core/db/catalog.ts";
import { type Row, textsOf } from "../../../core/db/values.ts";
import { assemble, foreignKeysFrom, type Owned, type Parts, rowsByKey } from "../assemble.ts";
import { TYPE_FIELDS, typeOf } from "./types.ts";

export const OBJECTS = `sys.objects AS o
  INNER JOIN sys.schemas AS s ON s.schema_id = o.schema_id AND o.is_ms_shipped = 0`;

/** `guest`, `INFORMATION_SCHEMA`, `sys` and the schemas of the fixed roles are in every database. */
const OWN_SCHEMAS = "sys.schemas WHERE schema_id = 1 OR schema_id BETWEEN 5 AND 16383";

const SCHEMAS = `SELECT name, SCHEMA_NAME() FROM ${OWN_SCHEMAS} ORDER BY name`;

const TABLES = `SELECT s.name, o.name, RTRIM(o.type) FROM ${OBJECTS} WHERE o.type IN ('U', 'V')`;

const COLUMNS = `SELECT s.name, o.name, c.name, c.is_nullable, c.default_object_id, c.is_identity,
    c.is_computed, c.generated_always_type, ${TYPE_FIELDS}
  FROM ${OBJECTS} INNER JOIN sys.columns AS c ON c.object_id = o.object_id
  WHERE o.type IN ('U', 'V') ORDER BY o.object_id, c.column_id`;

const KEYS = `SELECT s.name, o.name, i.name, i.is_primary_key, i.has_filter, i.is_disabled, COL_NAME(k.object_id, k.column_id)
  FROM ${OBJECTS} INNER JOIN sys.indexes AS i ON i.object_id = o.object_id AND i.is_unique = 1
  INNER JOIN sys.index_columns AS k ON k.object_id = i.object_id AND k.index_id = i.index_id AND k.key_ordinal > 0
  ORDER BY o.object_id, i.index_id, k.key_ordinal`;

const FOREIGN_KEYS = `SELECT s.name, o.name, f.name, OBJECT_SCHEMA_NAME(f.referenced_object_id), OBJECT_NAME(f.referenced_object_id),
    f.delete_referential_action_desc, f.update_referential_action_desc,
    COL_NAME(k.parent_object_id, k.parent_column_id), COL_NAME(k.referenced_object_id, k.referenced_column_id)
  FROM ${OBJECTS} INNER JOIN sys.foreign_keys AS f ON f.parent_object_id = o.object_id
  INNER JOIN sys.foreign_key_columns AS k ON k.constraint_object_id = f.object_id
  ORDER BY f.object_id, k.constraint_column_id`;

export async function readCatalog(query: (sql: string) => Promise<Row[]>): Promise<Catalog> {
  const texts = async (sql: string): Promise<string[][]> => (await query(sql)).map(textsOf);
  const schemas = await texts(SCHEMAS);
  const tables = assemble({
    tables: (await texts(TABLES)).map(([schema = "", name = "", type]) => ({
      schema,
      name,
      kind: type === "V" ? "view" : "table",
    })),
    columns: (await texts(COLUMNS)).map(columnOf),
    keys: rowsByKey(await texts(KEYS), 3).map(keyOf),
    foreignKeys: foreignKeysFrom(await texts(FOREIGN_KEYS)),
  });
  return {
    home: schemas.map(([, home]) => home).find(Boolean) ?? "dbo",
    schemas: schemas.map(([name]) => name!),
    tables,
  };
}

function columnOf([schema = "", table = "", name = "", ...rest]: string[]): Owned<Column> {
  const [nullable, standard, numbered, computed, generated, ...fields] = rest;
  const [type, identity] = [typeOf(fields), numbered === "true"];
  const column = {
    name,
    type,
    nullable: nullable === "true",
    hasDefault: standard !== "0" || identity,
    identity,
    // `timestamp` is the old name of `rowversion`.
    computed: computed === "true" || generated !== "0" || type.name === "timestamp",
  };
  return [{ schema, name: table }, column];
}

function keyOf(rows: string[][]): Parts["keys"][number] {
  const [schema = "", table = "", name, primary, filtered, disabled] = rows[0]!;
  const partial = filtered === "true" || disabled === "true";
  const columns = rows.map((row) => row[6]!);
  return [
    { schema, name: table },
    { name, columns, primary: primary === "true", partial, nullsClash: !partial },
  ];
}
