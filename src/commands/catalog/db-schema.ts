import type { Command } from "./command.ts";

export const dbSchema: Command = {
  name: "db-schema",
  operands: { usage: "LEFT [RIGHT]", least: 1, most: 2 },
  summary: "Compare the structure of two databases",
  description:
    "Compares tables, columns, keys, indexes, views, triggers, routines and types. Each side is a database or a snapshot of one. --merge prints the migration with the hazards of each step, and --apply runs it.",
  groups: [
    "dbTables",
    "dbObjects",
    "dbMapping",
    "twoWay",
    "apply",
    "dbMigration",
    "interactive",
    "format",
    "report",
    "labels",
    "saving",
    "output",
    "general",
  ],
  examples: [
    ["db-schema dev.db live.db", "Show what differs."],
    [
      "db-schema @dev @live --merge left-to-right > migration.sql",
      "Write the script that makes live like dev.",
    ],
    [
      "db-schema dev.db live.db --map users.email=mail --merge left-to-right --apply",
      "Migrate, and rename a column.",
    ],
    ["db-schema @live --snapshot schema.json", "Save the structure, to commit it."],
    ["db-schema schema.json @live", "Look for drift."],
  ],
  load: () => import("../db-schema.ts"),
};
