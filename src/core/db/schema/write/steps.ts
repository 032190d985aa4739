// A migration as data. Printing it and running it go through the same list.
import type { Column, Defined, SchemaObject, Table } from "../model.ts";

export interface Hazard {
  type: "loses data" | "may fail" | "rewrites the table" | "locks the table";
  reason: string;
}

/** `ahead` is committed before the migration's transaction begins; `first` and `last` are at its ends. */
export const STAGES = ["ahead", "first", "main", "last"] as const;
export type Stage = (typeof STAGES)[number];

/** A statement without a terminator. A bare string has no hazards and is in the `main` stage. */
export type Action = string | { sql: string; hazards?: readonly Hazard[]; stage?: Stage };

export interface Step {
  /** Like `Drop column film.title`. */
  title: string;
  statements: readonly string[];
  hazards: readonly Hazard[];
}

/** Steps that run in one transaction, if the engine allows. */
export interface Batch {
  opening: readonly string[];
  steps: readonly Step[];
  closing: readonly string[];
}

export interface Alteration<T extends SchemaObject = SchemaObject> {
  from: T;
  to: T;
  /** `from` as it was before anything was renamed, for a statement in the `first` stage. */
  original?: T;
  /** What differs, in the words of `compare/aspects.ts`. Renaming is done before, and apart. */
  aspects: readonly string[];
}

/** All that happens to one table, for an engine that does it in one go. */
export interface Reshaping extends Alteration<Table> {
  dropped: readonly SchemaObject[];
  added: readonly SchemaObject[];
  altered: readonly Alteration[];
  /** The columns afterwards, in their order. */
  columns: readonly Column[];
  /** The other parts that it has just afterwards. */
  others: readonly SchemaObject[];
}

/** A table that is made anew. Each `from` has its first name. */
export interface Refilling {
  from: Table;
  to: Table;
  /** Those whose values are kept. */
  columns: readonly Alteration<Column>[];
  /** Those that belong to its columns afterwards. */
  sequences: readonly Defined[];
}

export const losesData = (reason: string): Hazard => ({ type: "loses data", reason });
export const mayFail = (reason: string): Hazard => ({ type: "may fail", reason });
export const rewrites = (reason: string): Hazard => ({ type: "rewrites the table", reason });
export const locks = (reason: string): Hazard => ({ type: "locks the table", reason });

export function sqlOf(action: Action): string {
  return typeof action === "string" ? action : action.sql;
}
