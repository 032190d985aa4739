import type { SchemaGraph } from "../../../../core/db/schema/graph.ts";
import { MssqlDdl } from "./ddl.ts";
import { dialect } from "./words.ts";

export { readSchema } from "./read.ts";

export function ddlFor(schema: SchemaGraph): MssqlDdl {
  return new MssqlDdl(schema, dialect);
}
