// Which engines can do more for `db-schema` than their catalogue allows. Each loads only when it is needed.
import type { SchemaEngine } from "../../core/db/schema/engine.ts";

/** By an engine's first scheme, which is also what its schemas give as their `engine`. */
const SCHEMA_ENGINES = new Map<string, () => Promise<SchemaEngine>>([
  ["sqlite", () => import("./sqlite/schema/engine.ts")],
  ["postgres", () => import("./postgres/schema/engine.ts")],
  ["mysql", () => import("./mysql/schema/engine.ts")],
]);

export function loadSchemaEngine(name: string): Promise<SchemaEngine> {
  return SCHEMA_ENGINES.get(name)?.() ?? import("../../core/db/schema/standard.ts");
}
