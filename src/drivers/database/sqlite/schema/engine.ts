import type { SchemaGraph } from "../../../../core/db/schema/graph.ts";
import { SqliteDialect } from "../dialect.ts";
import { SqliteDdl } from "./ddl.ts";

export { readSchema } from "./read.ts";

export function ddlFor(schema: SchemaGraph): SqliteDdl {
  return new SqliteDdl(schema, new SqliteDialect());
}
