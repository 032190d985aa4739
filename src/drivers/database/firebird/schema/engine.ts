import { Dialect } from "../../../../core/db/dialect.ts";
import type { SchemaGraph } from "../../../../core/db/schema/graph.ts";
import { FirebirdDdl } from "./ddl.ts";

export { readSchema } from "./read.ts";

/** The standard's literals, since a default or a comment is kept as it was written. */
export function ddlFor(schema: SchemaGraph): FirebirdDdl {
  return new FirebirdDdl(schema, new Dialect());
}
