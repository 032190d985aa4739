import type { Command } from "./command.ts";

export const dbData: Command = {
  name: "db-data",
  operands: { usage: "LEFT RIGHT", least: 2, most: 2 },
  summary: "Compare the rows of two databases",
  description:
    "Compares table data, on one engine or between two. A database is a SQLite or Access file, a postgres://, mysql://, mariadb://, mssql://, oracle:// or firebird:// URL, odbc:CONNECTION_STRING, or @NAME from the settings. --merge prints a script for the engine's own client; with --apply it runs as one transaction.",
  groups: [
    "dbTables",
    "dbViews",
    "dbMapping",
    "dbRows",
    "values",
    "dbValues",
    "xml",
    "xmlSelection",
    "dbReading",
    "twoWay",
    "apply",
    "dbMerging",
    "interactive",
    "format",
    "report",
    "dbReport",
    "labels",
    "saving",
    "output",
    "general",
  ],
  examples: [
    ["db-data old.db new.db", "Show the rows that differ."],
    ["db-data app.db postgres://me@host/app --fuzzy-names", "Check a migration that also renamed things."],
    [
      "db-data @test @live --table 'price*' --ignore-column updated_at",
      "Compare some tables of two named sources.",
    ],
    ["db-data app.db app.db --table users=users_backup", "Compare two tables of one database."],
    [
      "db-data @test @live --merge left-to-right --apply --undo-script undo.sql",
      "Make live like test, and keep the way back.",
    ],
  ],
  load: () => import("../db-data.ts"),
};

const dbList: Command = {
  name: "db-list",
  operands: { usage: "SOURCE [PATTERN...]", least: 1, most: Infinity },
  summary: "Show what a database holds",
  description:
    "Lists schemas, tables and views with their columns, keys and row counts. A pattern may have * and ?. --format summary gives one line for each table.",
  groups: ["dbTables", "dbListing", "format", "report", "output", "general"],
  examples: [
    ["db-list app.db", "Show every table with its columns and keys."],
    ["db-list postgres://me@host/app 'sales.*' --format json", "Describe one schema for a program."],
    [
      "db-list @live --by-dependency --format summary",
      "List the tables in an order in which they can be loaded.",
    ],
  ],
  load: () => import("../db-list.ts"),
};

export const DATABASE_COMMANDS: readonly Command[] = [dbData, dbList];
