import type { SchemaGraph } from "../../../../core/db/schema/graph.ts";
import { MysqlDialect } from "../dialect.ts";
import { MysqlDdl } from "./ddl.ts";

export { readSchema } from "./read.ts";

export function ddlFor(schema: SchemaGraph): MysqlDdl {
  return new MysqlDdl(schema, new MysqlDialect(""));
}
