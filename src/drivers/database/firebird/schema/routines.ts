// Firebird keeps only a routine's body as text, so its head is put together again.
import { groupBy } from "../../../../core/db/collections.ts";
import type { Defined } from "../../../../core/db/schema/model.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { type Texts } from "../../schema-parts.ts";
import { unlessEmpty } from "../../spelling.ts";
import { TYPE_FIELDS, typeOf } from "../types.ts";
import { collationOf, dialect, expressionIn, isMadeUp, isOwn } from "./words.ts";

const ROUTINES = `SELECT 'procedure', RDB$PROCEDURE_NAME, RDB$PROCEDURE_SOURCE, 0, RDB$DESCRIPTION FROM RDB$PROCEDURES p
    WHERE ${isOwn("p")} AND RDB$PACKAGE_NAME IS NULL AND RDB$PROCEDURE_SOURCE IS NOT NULL AND RDB$ENTRYPOINT IS NULL
  UNION ALL SELECT 'function', RDB$FUNCTION_NAME, RDB$FUNCTION_SOURCE, RDB$DETERMINISTIC_FLAG, RDB$DESCRIPTION FROM RDB$FUNCTIONS f
    WHERE ${isOwn("f")} AND RDB$PACKAGE_NAME IS NULL AND RDB$FUNCTION_SOURCE IS NOT NULL AND RDB$ENTRYPOINT IS NULL`;

const typed = (
  mechanism: string,
): string => `a.RDB$FIELD_SOURCE, ${mechanism}, a.RDB$RELATION_NAME, a.RDB$FIELD_NAME, a.RDB$NULL_FLAG,
  a.RDB$DEFAULT_SOURCE, ${collationOf("a.RDB$COLLATION_ID")}, ${TYPE_FIELDS}`;
const FIELDS = "JOIN RDB$FIELDS f ON f.RDB$FIELD_NAME = a.RDB$FIELD_SOURCE WHERE a.RDB$PACKAGE_NAME IS NULL";

/** A function's result is its argument 0. */
const PARAMETERS = `SELECT 'procedure', a.RDB$PROCEDURE_NAME, a.RDB$PARAMETER_NUMBER, a.RDB$PARAMETER_TYPE = 1, a.RDB$PARAMETER_NAME,
    ${typed("a.RDB$PARAMETER_MECHANISM")} FROM RDB$PROCEDURE_PARAMETERS a ${FIELDS}
  UNION ALL SELECT 'function', a.RDB$FUNCTION_NAME, a.RDB$ARGUMENT_POSITION, a.RDB$ARGUMENT_POSITION = 0, a.RDB$ARGUMENT_NAME,
    ${typed("a.RDB$ARGUMENT_MECHANISM")} FROM RDB$FUNCTION_ARGUMENTS a ${FIELDS}
  ORDER BY 3`;

const PACKAGES = `SELECT RDB$PACKAGE_NAME, RDB$PACKAGE_HEADER_SOURCE, RDB$PACKAGE_BODY_SOURCE, RDB$DESCRIPTION FROM RDB$PACKAGES p WHERE ${isOwn("p")}`;

const TRIGGERS = `SELECT RDB$RELATION_NAME, RDB$TRIGGER_NAME, RDB$TRIGGER_TYPE, RDB$TRIGGER_SEQUENCE, RDB$TRIGGER_INACTIVE,
    RDB$TRIGGER_SOURCE, RDB$DESCRIPTION
  FROM RDB$TRIGGERS t WHERE ${isOwn("t")} AND RDB$TRIGGER_TYPE BETWEEN 0 AND 8196 AND RDB$TRIGGER_SOURCE IS NOT NULL`;

const FIRST_DATABASE_EVENT = 8192;
const DATABASE_EVENTS = [
  "CONNECT",
  "DISCONNECT",
  "TRANSACTION START",
  "TRANSACTION COMMIT",
  "TRANSACTION ROLLBACK",
];
const TABLE_EVENTS = ["INSERT", "UPDATE", "DELETE"];

export async function readRoutines(texts: Texts): Promise<Defined[]> {
  const parameters = groupBy(await texts(PARAMETERS), ([kind, name]) => `${kind!} ${name!}`);
  return [
    ...(await texts(ROUTINES)).map((row) => routineOf(row, parameters.get(`${row[0]!} ${row[1]!}`) ?? [])),
    ...(await texts(PACKAGES)).map(packageOf),
    ...(await texts(TRIGGERS)).map(triggerOf),
  ];
}

function routineOf(
  [kind, name = "", body = "", deterministic, comment]: string[],
  parameters: string[][],
): Defined {
  const list = (isResult: boolean): string =>
    parameters
      .filter((row) => row[3] === String(isResult))
      .map((row) => parameterOf(row.slice(4)))
      .join(", ");
  const [inputs, results, isFunction] = [list(false), list(true), kind === "function"];
  const head = phrase(
    `CREATE ${isFunction ? "FUNCTION" : "PROCEDURE"} ${dialect.name(name)}`,
    inputs && `(${inputs})`,
    results && `RETURNS ${isFunction ? results : `(${results})`}`,
    deterministic === "1" && "DETERMINISTIC",
  );
  return {
    kind: isFunction ? "function" : "procedure",
    schema: "",
    name,
    definition: `${head} AS\n${body.trim()}`,
    members: [["head", head]],
    comment: unlessEmpty(comment),
  };
}

function parameterOf([
  name,
  domain = "",
  mechanism,
  table,
  column = "",
  required,
  standard = "",
  collation,
  ...type
]: string[]): string {
  const borrowed = table ? `COLUMN ${dialect.name(table)}.${dialect.name(column)}` : dialect.name(domain);
  return phrase(
    name && dialect.name(name),
    !table && isMadeUp(domain) ? typeOf(type).name : phrase(mechanism === "1" && "TYPE OF", borrowed),
    required === "1" && "NOT NULL",
    collation && `COLLATE ${collation}`,
    standard && `DEFAULT ${expressionIn(standard)!}`,
  );
}

function packageOf([name = "", header = "", body, comment]: string[]): Defined {
  return {
    kind: "package",
    schema: "",
    name,
    definition: `CREATE PACKAGE ${dialect.name(name)} AS\n${header.trim()}`,
    extras: body ? [`CREATE PACKAGE BODY ${dialect.name(name)} AS\n${body.trim()}`] : [],
    comment: unlessEmpty(comment),
  };
}

function triggerOf([table, name = "", type, position, inactive, source = "", comment]: string[]): Defined {
  const head = phrase(
    `CREATE TRIGGER ${dialect.name(name)}`,
    table && `FOR ${dialect.name(table)}`,
    inactive === "1" ? "INACTIVE" : "ACTIVE",
    `${eventsOf(Number(type))} POSITION ${position!}`,
  );
  const definition = `${head}\n${source.trim()}`;
  return {
    kind: "trigger",
    schema: "",
    table: unlessEmpty(table),
    name,
    definition,
    comment: unlessEmpty(comment),
  };
}

/** With 1 added, the lowest bit says after, and each two bits above it are an event. */
function eventsOf(type: number): string {
  if (type >= FIRST_DATABASE_EVENT) return `ON ${DATABASE_EVENTS[type - FIRST_DATABASE_EVENT]!}`;
  const codes = [1, 3, 5].map((shift) => ((type + 1) >> shift) & 3);
  const events = TABLE_EVENTS.filter((_, index) => codes.includes(index + 1));
  return `${(type + 1) & 1 ? "AFTER" : "BEFORE"} ${events.join(" OR ")}`;
}
