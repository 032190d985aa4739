import { Dialect } from "../../../../core/db/dialect.ts";
import type { SchemaGraph } from "../../../../core/db/schema/graph.ts";
import { OracleDdl } from "./ddl.ts";

export { readSchema } from "./read.ts";

/** The standard's literals, since a comment takes no expression. */
export function ddlFor(schema: SchemaGraph): OracleDdl {
  return new OracleDdl(schema, new Dialect());
}
