import type { Catalog } from "../../../core/db/catalog.ts";
import type { Abilities, Connection, WritingOptions } from "../../../core/db/connection.ts";
import type { Dialect } from "../../../core/db/dialect.ts";
import type { Habits } from "./link.ts";

/** What one product behind ODBC does its own way. */
export interface Profile extends Habits {
  /** As `DiffdogProfile=` in a connection string names it. */
  name: string;
  /** A query that only this product answers. Its one value is the schema of the connection. */
  probe: string;
  dialect(home: string): Dialect;
  abilities: Abilities;
  /** Settings of its driver that exact values depend on. */
  settings?: string;
  /** Statements to run once. */
  session?: readonly string[];
  /** Statements of the native engine that the driver refuses, and that `settings` make needless. */
  needless?: RegExp;
  /** The statements that start its transactions. Without them, ODBC's own calls do. */
  begin?: { snapshot: readonly string[]; writing: (options: WritingOptions) => readonly string[] };
  /** More than one only where the driver is known to get that right; MariaDB's drops rows. */
  rowsPerFetch?: number;
  /** The name under which diffdog has the product as an engine of its own. */
  product?(connection: Connection): Promise<string>;
  /** ODBC's calls tell nothing of unique indexes, computed columns or tables that cannot roll back. */
  readCatalog?(connection: Connection, home: string, others: readonly string[]): Promise<Catalog>;
}
