// The schema engine of a database that has none of its own. Others may start from it and add what they know.
import { type Catalog, keysOf, type Table, type TableName } from "../catalog.ts";
import type { Database } from "../database.ts";
import { Dialect } from "../dialect.ts";
import { portableOf } from "./across/types.ts";
import type { SchemaGraph } from "./graph.ts";
import { DETAILS, type Schema, type SchemaObject } from "./model.ts";
import { Ddl } from "./write/ddl.ts";

export async function readSchema(database: Database, only: string | undefined): Promise<Schema> {
  const catalog = await database.readCatalog(only === undefined ? [] : [only]);
  const isNarrowed = only !== undefined && catalog.home !== "";
  return {
    engine: `standard:${database.product}`,
    product: database.product,
    home: isNarrowed ? only : catalog.home,
    objects: objectsIn(isNarrowed ? { ...catalog, home: only, schemas: [only] } : catalog),
    unread: [],
    blindTo: ["check", "index", "view", "trigger", "function", "procedure", "sequence", ...DETAILS],
  };
}

export function ddlFor(schema: SchemaGraph, dialect = new Dialect()): Ddl {
  return new Ddl(schema, dialect);
}

/** Tables, columns, keys and foreign keys. A catalogue does not tell who chose a name, so none counts. */
export function objectsIn({ home, schemas, tables }: Catalog): SchemaObject[] {
  const local = ({ schema, name }: TableName): TableName => ({ schema: schema === home ? "" : schema, name });
  return tables
    .filter(({ kind, schema }) => kind === "table" && schemas.includes(schema))
    .flatMap((table) => objectsOf(table, local));
}

function objectsOf(table: Table, local: (table: TableName) => TableName): SchemaObject[] {
  const place = { schema: local(table).schema, table: table.name };
  const columns = table.columns.map(({ name, type, nullable, identity }): SchemaObject => ({
    kind: "column",
    ...place,
    name,
    type: type.name,
    portable: portableOf(type),
    nullable,
    identity: identity ? "by default" : undefined,
  }));
  const keys = keysOf(table)
    .filter(({ partial }) => !partial)
    .map((key, index): SchemaObject => ({
      kind: key === table.primaryKey ? "primary-key" : "unique",
      ...place,
      name: key.name ?? `${table.name}_key${index}`,
      madeUpName: true,
      terms: key.columns.map((column) => ({ column })),
    }));
  const references = table.foreignKeys.map((key, index): SchemaObject => ({
    kind: "foreign-key",
    ...place,
    ...key,
    name: key.name ?? `${table.name}_fkey${index}`,
    madeUpName: true,
    parent: local(key.parent),
  }));
  return [{ kind: "table", ...local(table) }, ...columns, ...keys, ...references];
}
