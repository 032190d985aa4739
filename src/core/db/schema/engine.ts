// What an engine supplies so that its schemas can be compared and migrated.
import type { Database } from "../database.ts";
import type { Dialect } from "../dialect.ts";
import type { SchemaGraph } from "./graph.ts";
import type { Schema } from "./model.ts";
import type { Ddl } from "./write/ddl.ts";

/** `standard.ts` has both functions for an engine that has only a catalogue and speaks standard SQL. */
export interface SchemaEngine {
  /**
   * Is called in a snapshot. The number of its queries must not grow with the tables. With `only`, that schema
   * is the home and all there is. Without `isForWriting`, no object needs its `needs`, `statement` or `restore`.
   */
  readSchema(
    database: Database,
    only: string | undefined,
    purpose: { isForWriting: boolean },
  ): Promise<Schema>;
  /** The writer for changes to `schema`. A snapshot has no connection, and so no `dialect`. */
  ddlFor(schema: SchemaGraph, dialect: Dialect | undefined): Ddl;
}
