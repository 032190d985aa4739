import type { SchemaGraph } from "../../../../core/db/schema/graph.ts";
import { PostgresDialect } from "../dialect.ts";
import { PostgresDdl } from "./ddl.ts";

export { readSchema } from "./read.ts";

export function ddlFor(schema: SchemaGraph): PostgresDdl {
  return new PostgresDdl(schema, new PostgresDialect());
}
