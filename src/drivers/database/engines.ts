// Every engine, as data. An engine's code and its package load only when a source needs them.
import type { Connection } from "../../core/db/connection.ts";

/** Where a database is. */
export interface Address {
  /** A file's path, a connection string, or the path of a server's URL without its first slash. */
  database: string;
  /** The rest is for servers, and empty where the URL does not say. */
  host: string;
  port: number | undefined;
  user: string;
  password: string | undefined;
  /** What follows the URL's `?`. */
  parameters: ReadonlyMap<string, string>;
}

/** From a driver that sees for itself that it has no password to give. */
export class NoPassword extends Error {}

export interface Driver {
  /** Creates nothing. Unless `writable`, it may refuse to write. */
  connect(address: Address, options: { writable: boolean }): Promise<Connection>;
  /** Whether an error of its package means that a password is wanted, so that asking for one may help. */
  wantsPassword?(error: unknown): boolean;
}

export interface Engine {
  title: string;
  /** A `file` is `PATH` or `SCHEME:PATH`, a `server` is `SCHEME://...`, and a `string` is `SCHEME:ANYTHING`. */
  form: "file" | "server" | "string";
  schemes: readonly string[];
  /** What its files have in their first bytes, read as Latin-1. */
  signature?: RegExp;
  /** What `npm install` takes to supply its package. */
  install: string;
  load(): Promise<Driver>;
}

/** A file that no engine recognises goes to the first. */
export const ENGINES: readonly Engine[] = [
  {
    title: "SQLite",
    form: "file",
    schemes: ["sqlite", "sqlite3"],
    signature: /^SQLite format 3\0/,
    install: "better-sqlite3@12",
    load: () => import("./sqlite/connection.ts"),
  },
  {
    title: "PostgreSQL",
    form: "server",
    schemes: ["postgres", "postgresql"],
    install: "pg@8",
    load: () => import("./postgres/connect.ts"),
  },
  {
    title: "MySQL and MariaDB",
    form: "server",
    schemes: ["mysql", "mariadb"],
    install: "mysql2@3",
    load: () => import("./mysql/connect.ts"),
  },
  {
    title: "SQL Server",
    form: "server",
    schemes: ["mssql", "sqlserver"],
    install: "mssql@12 tedious@19",
    load: () => import("./mssql/connect.ts"),
  },
  {
    title: "Oracle",
    form: "server",
    schemes: ["oracle"],
    install: "oracledb@26",
    load: () => import("./oracle/connect.ts"),
  },
  {
    title: "Firebird",
    form: "server",
    schemes: ["firebird"],
    install: "node-firebird@2.17",
    load: () => import("./firebird/connect.ts"),
  },
  {
    title: "ODBC",
    form: "string",
    schemes: ["odbc"],
    install: "odbc@2",
    load: () => import("./odbc/connect.ts"),
  },
  {
    title: "Access",
    form: "file",
    schemes: ["access"],
    signature: /^\0.{3}Standard (Jet|ACE) DB\0/s,
    install: "mdb-reader@3.2.0 better-sqlite3@12",
    load: () => import("./access/connection.ts"),
  },
];
