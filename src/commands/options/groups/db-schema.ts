import { OBJECT_KINDS } from "../../../core/db/schema/kinds.ts";
import { anyText, commaList, oneOf, repeated, single, toggle } from "../option.ts";

const KIND = oneOf(OBJECT_KINDS, "KIND");

const dbObjects = {
  objectKind: commaList(KIND, { help: "Take only objects of this kind, and their parts" }),
  excludeObjectKind: commaList(KIND, { help: "Leave out objects of this kind", setting: true }),
  dbObject: repeated(anyText("NAME"), {
    flag: "object",
    help: "Take only this object, or those that match * and ?",
  }),
  excludeDbObject: repeated(anyText("NAME"), {
    flag: "exclude-object",
    help: "Leave out this object, or those that match * and ?; a column is TABLE.COLUMN",
  }),
  columnOrder: toggle({ help: "Count the order of columns as a difference", setting: true }),
};

const dbMigration = {
  allowDestructive: toggle({ help: "Let --apply run steps that lose data", saved: false }),
  scriptFormat: single(oneOf(["sql", "knex"], "FORMAT"), {
    help: "Write SQL for the engine's own client, or a migration file for knex",
    default: "sql",
    setting: true,
  }),
  snapshot: single(anyText("FILE"), {
    help: "Save the one operand's schema, to stand for it in later comparisons",
    path: "written",
  }),
};

export const DB_SCHEMA_GROUPS = {
  dbObjects: { title: "Choosing objects", options: dbObjects },
  dbMigration: { title: "Migrations and snapshots", options: dbMigration },
};
