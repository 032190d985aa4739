import { COLUMN_KINDS } from "../../../core/db/data/options.ts";
import { anyText, commaList, oneOf, repeated, single, toggle, wholeNumber } from "../option.ts";
import { CONTEXT, DECIMAL } from "../values.ts";

const CONDITION = anyText("[TABLE:]SQL");
const COLUMN = anyText("[TABLE.]COLUMN");

const dbRows = {
  dbKey: repeated(anyText("[TABLE=]COLUMN,COLUMN"), { flag: "key", help: "Pair rows by these columns" }),
  where: repeated(CONDITION, { help: "Compare only the rows that meet this condition" }),
  leftWhere: repeated(CONDITION, { help: "The same for the left side alone" }),
  rightWhere: repeated(CONDITION, { help: "The same for the right side alone" }),
  column: repeated(COLUMN, { help: "Compare and merge only these columns, and the key" }),
  ignoreColumn: repeated(COLUMN, {
    help: "Leave out this column, or those that match * and ?",
    setting: true,
  }),
  ignoreColumnKinds: commaList(oneOf(COLUMN_KINDS, "KIND"), {
    help: "Leave out the columns of these kinds",
    setting: true,
  }),
};

const dbValues = {
  dbCompare: single(oneOf(["native", "string"], "HOW"), {
    flag: "compare",
    help: "native goes by what values mean, string by how they are written",
    default: "native",
    setting: true,
  }),
  ignoreTrailingZeros: toggle({ help: "With --compare string, take 1.50 as 1.5", setting: true }),
  nullAsEmpty: toggle({ help: "Take null and empty as the same", setting: true }),
  dbTimeTolerance: single(
    { ...DECIMAL, placeholder: "SECONDS" },
    { flag: "time-tolerance", help: "Take times as equal that differ by no more than this" },
  ),
};

const dbReading = {
  dbStrategy: single(oneOf(["auto", "stream", "sort"], "HOW"), {
    flag: "strategy",
    help: "auto fetches only the rows that may differ; stream fetches all; sort also spares the servers the sorting",
    default: "auto",
    setting: true,
  }),
  dbJobs: single(wholeNumber(1, 64), {
    flag: "jobs",
    help: "How many tables to compare at once",
    default: 4,
  }),
};

const dbReport = {
  dbShow: commaList(oneOf(["equal-rows", "equal-columns"], "WHAT"), { flag: "show", help: "Show these too" }),
  dbLimit: single(CONTEXT, {
    flag: "limit",
    help: "The most rows to draw for one table",
    default: 100,
    setting: true,
  }),
};

const dbMerging = {
  dbKeepGoing: toggle({
    flag: "keep-going",
    help: "Leave out the rows that cannot be merged, and merge the rest",
  }),
  undoScript: single(anyText("FILE"), { help: "Write a script that takes the merge back", path: "written" }),
  foreignKeyChecks: toggle({ help: "Turn off SQLite's foreign keys for the merge", default: true }),
};

const dbListing = {
  byDependency: toggle({ help: "Put each table after those that it refers to" }),
  rowCounts: toggle({ help: "Do not count the rows", default: true }),
};

export const DATA_GROUPS = {
  dbRows: { title: "Choosing rows and columns", options: dbRows },
  dbValues: { title: "In databases", options: dbValues },
  dbReading: { title: "Reading rows", options: dbReading },
  dbReport: { title: "Grids of rows", options: dbReport },
  dbMerging: { title: "Merging rows", options: dbMerging },
  dbListing: { title: "Listing a database", options: dbListing },
};
