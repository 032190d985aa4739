// A product that is also an engine of ours has its structure read and changed as it is there.
import type { Dialect } from "../../../core/db/dialect.ts";
import type { SchemaEngine } from "../../../core/db/schema/engine.ts";
import type { SchemaGraph } from "../../../core/db/schema/graph.ts";
import type { Schema } from "../../../core/db/schema/model.ts";
import * as standard from "../../../core/db/schema/standard.ts";
import type { Ddl } from "../../../core/db/schema/write/ddl.ts";
import * as mysql from "../mysql/schema/engine.ts";
import * as postgres from "../postgres/schema/engine.ts";
import * as sqlite from "../sqlite/schema/engine.ts";
import { OdbcConnection } from "./connection.ts";

const BY_PRODUCT: Partial<Record<string, SchemaEngine>> = { sqlite, postgres, mysql, mariadb: mysql };

function engineOf(product: string): SchemaEngine {
  return BY_PRODUCT[product] ?? standard;
}

export async function readSchema(...request: Parameters<SchemaEngine["readSchema"]>): Promise<Schema> {
  const [database] = request;
  const schema = await engineOf(database.product).readSchema(...request);
  const { connection } = database;
  return connection instanceof OdbcConnection && connection.knowsUniqueKeys
    ? schema
    : { ...schema, blindTo: ["unique", ...(schema.blindTo ?? [])] };
}

export function ddlFor(graph: SchemaGraph, dialect: Dialect | undefined): Ddl {
  return engineOf(graph.schema.product).ddlFor(graph, dialect);
}
