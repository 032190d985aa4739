import type { Database } from "../../../../core/db/database.ts";
import { withMentionsAsNeeds } from "../../../../core/db/schema/mentions.ts";
import {
  type Check,
  type Defined,
  type Index,
  keyOf,
  type Schema,
  type SchemaObject,
} from "../../../../core/db/schema/model.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { rowsByKey } from "../../assemble.ts";
import { type Detail, outlineOf, type Texts, unreadIn, withDetails, withGrants } from "../../schema-parts.ts";
import { unlessEmpty } from "../../spelling.ts";
import { indexCondition, trimmedTexts } from "../catalog.ts";
import { TYPE_FIELDS, typeOf } from "../types.ts";
import { readRoutines } from "./routines.ts";
import { collationOf, dialect, expressionIn, isMadeUp, isOwn } from "./words.ts";

const RELATIONS = `SELECT RDB$RELATION_NAME, RDB$RELATION_TYPE, RDB$EXTERNAL_FILE, RDB$VIEW_SOURCE, RDB$DESCRIPTION
  FROM RDB$RELATIONS r WHERE ${isOwn("r")}`;

const COLUMNS = `SELECT x.RDB$RELATION_NAME, x.RDB$FIELD_NAME, x.RDB$FIELD_SOURCE, x.RDB$NULL_FLAG, x.RDB$DEFAULT_SOURCE,
    f.RDB$COMPUTED_SOURCE, x.RDB$IDENTITY_TYPE, ${collationOf("COALESCE(x.RDB$COLLATION_ID, f.RDB$COLLATION_ID)")}, x.RDB$DESCRIPTION
  FROM RDB$RELATION_FIELDS x JOIN RDB$FIELDS f ON f.RDB$FIELD_NAME = x.RDB$FIELD_SOURCE
  WHERE ${isOwn("x")} ORDER BY x.RDB$FIELD_POSITION`;

const indexesWith = (
  condition: string,
): string => `SELECT x.RDB$RELATION_NAME, COALESCE(c.RDB$CONSTRAINT_NAME, x.RDB$INDEX_NAME),
    c.RDB$CONSTRAINT_TYPE, x.RDB$UNIQUE_FLAG, x.RDB$INDEX_TYPE, x.RDB$INDEX_INACTIVE, x.RDB$EXPRESSION_SOURCE, ${condition},
    x.RDB$DESCRIPTION, s.RDB$FIELD_NAME
  FROM RDB$INDICES x LEFT JOIN RDB$INDEX_SEGMENTS s ON s.RDB$INDEX_NAME = x.RDB$INDEX_NAME
  LEFT JOIN RDB$RELATION_CONSTRAINTS c ON c.RDB$INDEX_NAME = x.RDB$INDEX_NAME
  WHERE ${isOwn("x")} AND x.RDB$FOREIGN_KEY IS NULL ORDER BY s.RDB$FIELD_POSITION`;

/** A check is a pair of triggers; this takes the one before inserts. */
const CHECKS = `SELECT c.RDB$RELATION_NAME, c.RDB$CONSTRAINT_NAME, t.RDB$TRIGGER_SOURCE FROM RDB$RELATION_CONSTRAINTS c
  JOIN RDB$CHECK_CONSTRAINTS k ON k.RDB$CONSTRAINT_NAME = c.RDB$CONSTRAINT_NAME
  JOIN RDB$TRIGGERS t ON t.RDB$TRIGGER_NAME = k.RDB$TRIGGER_NAME AND t.RDB$TRIGGER_TYPE = 1 WHERE c.RDB$CONSTRAINT_TYPE = 'CHECK'`;

const DOMAINS = `SELECT f.RDB$FIELD_NAME, f.RDB$DEFAULT_SOURCE, f.RDB$NULL_FLAG, f.RDB$VALIDATION_SOURCE,
    ${collationOf("f.RDB$COLLATION_ID")}, f.RDB$DESCRIPTION, ${TYPE_FIELDS}
  FROM RDB$FIELDS f WHERE ${isOwn("f")} AND f.RDB$FIELD_NAME NOT STARTING WITH 'RDB$'`;

const SEQUENCES = `SELECT RDB$GENERATOR_NAME, RDB$GENERATOR_INCREMENT, RDB$INITIAL_VALUE, RDB$DESCRIPTION FROM RDB$GENERATORS g WHERE ${isOwn("g")}`;

const EXCEPTIONS = `SELECT RDB$EXCEPTION_NAME, RDB$MESSAGE || '.', RDB$DESCRIPTION FROM RDB$EXCEPTIONS e WHERE ${isOwn("e")}`;

/** Those of views and routines, apart from what an owner has given itself. */
const GRANTS = `SELECT RDB$RELATION_NAME, RDB$PRIVILEGE, RDB$FIELD_NAME, RDB$OBJECT_TYPE, RDB$USER, RDB$USER_TYPE, RDB$GRANT_OPTION
  FROM RDB$USER_PRIVILEGES WHERE RDB$USER <> RDB$GRANTOR AND RDB$USER_TYPE IN (8, 13) AND RDB$OBJECT_TYPE IN (0, 1, 5, 15, 18)
    AND RDB$RELATION_NAME NOT CONTAINING '$'`;
const PRIVILEGES: Record<string, string> = {
  S: "SELECT",
  I: "INSERT",
  U: "UPDATE",
  D: "DELETE",
  R: "REFERENCES",
  X: "EXECUTE",
};
const GRANTED_ON: Partial<Record<string, string>> = { 5: "PROCEDURE", 15: "FUNCTION", 18: "PACKAGE" };
const ROLE = "13";

const UNREAD = {
  "external routines": `RDB$FUNCTIONS f WHERE ${isOwn("f")} AND f.RDB$ENTRYPOINT IS NOT NULL`,
  "external procedures": "RDB$PROCEDURES WHERE RDB$ENTRYPOINT IS NOT NULL",
  "routines without their source": `RDB$PROCEDURES p WHERE ${isOwn("p")} AND RDB$PROCEDURE_SOURCE IS NULL AND RDB$PACKAGE_NAME IS NULL`,
  "functions without their source": `RDB$FUNCTIONS f WHERE ${isOwn("f")} AND RDB$FUNCTION_SOURCE IS NULL AND RDB$PACKAGE_NAME IS NULL AND RDB$ENTRYPOINT IS NULL`,
  "triggers on changes of structure or without their source": `RDB$TRIGGERS t WHERE ${isOwn("t")} AND (RDB$TRIGGER_TYPE NOT BETWEEN 0 AND 8196 OR RDB$TRIGGER_SOURCE IS NULL)`,
  "arrays' bounds": "RDB$FIELD_DIMENSIONS",
  collations: `RDB$COLLATIONS c WHERE ${isOwn("c")}`,
  "blob filters": "RDB$FILTERS",
};

const TEMPORARY: Partial<Record<string, string>> = {
  4: "ON COMMIT PRESERVE ROWS",
  5: "ON COMMIT DELETE ROWS",
};

export async function readSchema(database: Database): Promise<Schema> {
  const texts: Texts = async (sql) => (await database.query(sql)).map(trimmedTexts);
  const outline = outlineOf(await database.readCatalog()).map(asDeclared);
  const [relations, columns] = [await texts(RELATIONS), await texts(COLUMNS)];
  const indexes = await texts(indexesWith(await indexCondition(texts)));
  const objects = [
    ...withDetails(outline, [...relations.map(tableOf), ...columns.map(columnOf)]),
    ...rowsByKey(indexes, 2).map(indexOf),
    ...(await texts(CHECKS)).map(checkOf),
    ...relations.filter((row) => row[3]).map((row) => viewOf(row, columns)),
    ...(await texts(DOMAINS)).map(domainOf),
    ...(await texts(SEQUENCES)).map(sequenceOf),
    ...(await texts(EXCEPTIONS)).map(exceptionOf),
    ...(await readRoutines(texts)),
  ];
  return {
    engine: "firebird",
    product: database.product,
    home: "",
    objects: withMentionsAsNeeds(withGrants(objects, (await texts(GRANTS)).map(grantOf)), {}),
    unread: await unreadIn(texts, UNREAD),
  };
}

function asDeclared(object: SchemaObject): SchemaObject {
  if (object.kind === "foreign-key") return { ...object, madeUpName: isMadeUp(object.name) };
  const isDecimal = object.kind === "column" && /^(NUMERIC|DECIMAL)/.test(object.type);
  return isDecimal ? { ...object, portable: object.type.replace(/^\w+/, "decimal") } : object;
}

function tableOf([name = "", type = "", file, , comment]: string[]): Detail {
  const properties = { temporary: TEMPORARY[type], "external file": unlessEmpty(file) };
  return { kind: "table", schema: "", name, comment: unlessEmpty(comment), properties };
}

function columnOf([
  table = "",
  name = "",
  domain = "",
  required,
  standard = "",
  computed = "",
  ...rest
]: string[]): Detail {
  const [numbering, collation, comment] = rest;
  const typed = isMadeUp(domain)
    ? {}
    : { type: dialect.name(domain), needs: [keyOf({ kind: "domain", schema: "", name: domain })] };
  return {
    kind: "column",
    schema: "",
    table,
    name,
    ...typed,
    nullable: required !== "1",
    default: expressionIn(standard),
    computed: expressionIn(computed),
    identity: numbering ? (numbering === "0" ? "always" : "by default") : undefined,
    collation: unlessEmpty(collation),
    comment: unlessEmpty(comment),
  };
}

/** The direction is that of the whole index. */
function indexOf(rows: string[][]): Index {
  const [
    table = "",
    name = "",
    constraint,
    unique,
    direction,
    inactive,
    expression = "",
    where = "",
    comment,
  ] = rows[0]!;
  const descending = direction === "1";
  return {
    kind: constraint === "PRIMARY KEY" ? "primary-key" : constraint ? "unique" : "index",
    schema: "",
    table,
    name,
    madeUpName: isMadeUp(name),
    unique: !constraint && unique === "1",
    terms: rows.map((row) => ({
      column: unlessEmpty(row[9]),
      expression: expressionIn(expression),
      descending,
    })),
    where: expressionIn(where),
    comment: constraint ? undefined : unlessEmpty(comment),
    properties: { inactive: inactive === "1" ? "yes" : undefined },
  };
}

function checkOf([table = "", name = "", source = ""]: string[]): Check {
  return {
    kind: "check",
    schema: "",
    table,
    name,
    madeUpName: isMadeUp(name),
    expression: expressionIn(source) ?? "",
  };
}

function viewOf([name = "", , , source = "", comment]: string[], columns: string[][]): Defined {
  const names = columns.filter(([table]) => table === name).map((row) => dialect.name(row[1]!));
  const definition = `CREATE VIEW ${dialect.name(name)} (${names.join(", ")}) AS\n${source.trim()}`;
  return { kind: "view", schema: "", name, definition, comment: unlessEmpty(comment) };
}

function domainOf([
  name = "",
  standard = "",
  required,
  check = "",
  collation,
  comment,
  ...type
]: string[]): Defined {
  const clauses = {
    type: typeOf(type).name,
    default: standard && `DEFAULT ${expressionIn(standard)!}`,
    null: required === "1" ? "NOT NULL" : "",
    check: check && `CHECK (${expressionIn(check)!})`,
    collation: collation ? `COLLATE ${collation}` : "",
  };
  const definition = phrase(`CREATE DOMAIN ${dialect.name(name)} AS`, ...Object.values(clauses));
  return {
    kind: "domain",
    schema: "",
    name,
    definition,
    members: Object.entries(clauses),
    comment: unlessEmpty(comment),
  };
}

/** Restarting a sequence changes its start too, so that is its state and not its structure. */
function sequenceOf([name = "", increment = "", start, comment]: string[]): Defined {
  const head = `CREATE SEQUENCE ${dialect.name(name)}`;
  return {
    kind: "sequence",
    schema: "",
    name,
    definition: `${head} INCREMENT BY ${increment}`,
    statement: `${head} START WITH ${start!} INCREMENT BY ${increment}`,
    holdsData: true,
    comment: unlessEmpty(comment),
  };
}

/** The dot kept the message's last spaces from being trimmed. */
function exceptionOf([name = "", message = "", comment]: string[]): Defined {
  const definition = `CREATE EXCEPTION ${dialect.name(name)} ${dialect.text(message.slice(0, -1))}`;
  return { kind: "exception", schema: "", name, definition, comment: unlessEmpty(comment) };
}

function grantOf([
  name = "",
  privilege = "",
  column,
  type = "",
  user = "",
  userType,
  option,
]: string[]): string[] {
  const statement = phrase(
    `GRANT ${PRIVILEGES[privilege]!}`,
    column && `(${dialect.name(column)})`,
    "ON",
    GRANTED_ON[type],
    `${dialect.name(name)} TO`,
    user === "PUBLIC" ? user : `${userType === ROLE ? "ROLE" : "USER"} ${dialect.name(user)}`,
    option === "1" && "WITH GRANT OPTION",
  );
  return ["", name, statement];
}
