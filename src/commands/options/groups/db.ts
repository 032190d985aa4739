import { anyText, oneOf, repeated, single, toggle } from "../option.ts";

const dbTables = {
  table: repeated(anyText("NAME[=NAME]"), {
    help: "Take only this table or view, or those that match * and ?; LEFT=RIGHT pairs two",
  }),
  excludeTable: repeated(anyText("NAME"), { help: "Leave out this table, or those that match * and ?" }),
  dbSchema: single(anyText("NAME[=NAME]"), {
    flag: "schema",
    help: "Take only this schema; LEFT=RIGHT pairs two",
  }),
};

const dbMapping = {
  dbMap: repeated(anyText("TABLE.COLUMN=COLUMN"), {
    flag: "map",
    help: "Pair a left column with a right one",
  }),
  mapBy: single(oneOf(["name", "type", "name-type", "position"], "WHAT"), {
    help: "What pairs columns, and the tables that names leave over",
    default: "name",
    setting: true,
  }),
  fuzzyNames: toggle({
    help: "Also pair names like InvoiceLine and invoice_line, and say which",
    setting: true,
  }),
  exactNames: toggle({ help: "Do not pair or find names that differ in letter case", setting: true }),
};

export const DATABASE_GROUPS = {
  dbTables: { title: "Choosing tables", options: dbTables },
  dbMapping: { title: "Pairing tables and columns", options: dbMapping },
  dbViews: {
    title: "Views",
    options: { views: toggle({ help: "Compare the rows of views too, without naming each" }) },
  },
};
