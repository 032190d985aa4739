import type { Database } from "../../../../core/db/database.ts";
import { withMentionsAsNeeds } from "../../../../core/db/schema/mentions.ts";
import {
  type Check,
  type Defined,
  type Index,
  keyOf,
  type Schema,
} from "../../../../core/db/schema/model.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { textsOf } from "../../../../core/db/values.ts";
import { rowsByKey } from "../../assemble.ts";
import {
  type Detail,
  outlineOf,
  type Texts,
  unreadIn,
  withDetails,
  withGrants,
  withoutOrphans,
} from "../../schema-parts.ts";
import { unlessEmpty } from "../../spelling.ts";
import { typeOf } from "../types.ts";
import * as queries from "./queries.ts";
import { dialect, expressionIn, LEXICON, withUsualHead } from "./words.ts";

const MODULE_KINDS: Partial<Record<string, Defined["kind"]>> = { V: "view", P: "procedure", TR: "trigger" };
const CLUSTERED = "1";

const yesIf = (flag: string | undefined): string | undefined => (flag === "true" ? "yes" : undefined);

export async function readSchema(database: Database, only: string | undefined): Promise<Schema> {
  const catalog = await database.readCatalog();
  const home = only ?? catalog.home;
  const schemas = catalog.schemas.filter((name) => only === undefined || name === only);
  const local = (schema: string): string => (schema === home ? "" : schema);
  const texts: Texts = async (sql) => (await database.query(sql)).map(textsOf);
  const rows: Texts = async (sql) =>
    (await texts(sql))
      .filter(([schema]) => schemas.includes(schema!))
      .map(([schema, ...rest]) => [local(schema!), ...rest]);
  const spelled = (schema: string, name: string): string =>
    dialect.tableName({ schema: schema || home, name });

  const constraints = await rows(queries.CONSTRAINTS);
  const details = [
    ...(await rows(queries.COLUMNS)).map((row) => columnOf(row, local)),
    ...constraints.map((row): Detail => ({ kind: "foreign-key", ...constraintOf(row) })),
    ...(await rows(queries.COMMENTS)).map(commentOf),
  ];
  const objects = [
    ...schemas.filter((name) => name !== home && name !== "dbo").map(schemaOf),
    ...withDetails(outlineOf({ ...catalog, home, schemas }), details),
    ...rowsByKey(await rows(queries.INDEXES), 3).map(indexOf),
    ...constraints.filter((row) => row[5]).map(checkOf),
    ...(await rows(queries.MODULES)).map(moduleOf),
    ...(await rows(queries.SEQUENCES)).map(sequenceOf),
    ...(await rows(queries.ALIASES)).map(aliasOf),
    ...(await rows(queries.SYNONYMS)).map(synonymOf),
  ];
  const grants = (await rows(queries.GRANTS)).map((row) => grantOf(row, spelled(row[0]!, row[1]!)));
  return {
    engine: "mssql",
    product: database.product,
    home,
    objects: withMentionsAsNeeds(withGrants(withoutOrphans(objects), grants), LEXICON),
    unread: await unreadIn(texts, queries.UNREAD),
  };
}

function schemaOf(name: string): Defined {
  return { kind: "schema", schema: "", name, definition: `CREATE SCHEMA ${dialect.name(name)}` };
}

function columnOf(row: string[], local: (schema: string) => string): Detail {
  const [
    schema = "",
    table = "",
    name = "",
    aliasSchema = "",
    aliasName,
    collation,
    standard = "",
    defaultName,
    ...rest
  ] = row;
  const [computed = "", persisted, numbering, sparse, isRowGuid] = rest;
  const alias = aliasName && { schema: local(aliasSchema), name: aliasName };
  return {
    kind: "column",
    schema,
    table,
    name,
    ...(alias ? { type: dialect.tableName(alias), needs: [keyOf({ kind: "domain", ...alias })] } : {}),
    // Neither an alias nor a computed column takes a `COLLATE`.
    collation: alias || computed ? undefined : unlessEmpty(collation),
    default: expressionIn(standard),
    computed: expressionIn(computed),
    stored: persisted === "true",
    properties: {
      "name of the default": unlessEmpty(defaultName),
      numbering: numbering === "1, 1" ? undefined : unlessEmpty(numbering),
      sparse: yesIf(sparse),
      rowguidcol: yesIf(isRowGuid),
    },
  };
}

function commentOf([schema = "", table = "", column, comment]: string[]): Detail {
  return column
    ? { kind: "column", schema, table, name: column, comment }
    : { kind: "table", schema, name: table, comment };
}

function indexOf(rows: string[][]): Index {
  const [
    schema = "",
    table = "",
    name = "",
    constraint,
    madeUp,
    unique,
    type,
    filter = "",
    disabled,
    ignoring,
  ] = rows[0]!;
  const kind = constraint === "PK" ? "primary-key" : constraint ? "unique" : "index";
  const include = rows.filter((row) => row[12] === "true").map((row) => row[10]!);
  const isUsual = (type === CLUSTERED) === (kind === "primary-key");
  return {
    kind,
    schema,
    table,
    name,
    madeUpName: madeUp === "true",
    unique: kind === "index" && unique === "true",
    terms: rows
      .filter((row) => row[12] !== "true")
      .map((row) => ({ column: row[10]!, descending: row[11] === "true" })),
    include: include.length > 0 ? include : undefined,
    where: expressionIn(filter),
    properties: {
      clustering: isUsual ? undefined : type === CLUSTERED ? "CLUSTERED" : "NONCLUSTERED",
      disabled: yesIf(disabled),
      "ignores duplicates": yesIf(ignoring),
    },
  };
}

function constraintOf([schema = "", table = "", name = "", madeUp, disabled]: string[]): Omit<
  Check,
  "kind" | "expression"
> {
  return { schema, table, name, madeUpName: madeUp === "true", properties: { disabled: yesIf(disabled) } };
}

function checkOf(row: string[]): Check {
  return { kind: "check", ...constraintOf(row), expression: expressionIn(row[5]!)! };
}

function moduleOf([schema = "", name = "", type = "", source = "", table, disabled]: string[]): Defined {
  const disabling = `DISABLE TRIGGER ${dialect.tableName({ schema, name })} ON ${dialect.tableName({ schema, name: table ?? "" })}`;
  return {
    kind: MODULE_KINDS[type] ?? "function",
    schema,
    table: unlessEmpty(table),
    name,
    definition: withUsualHead(source, { schema, name }),
    extras: disabled === "true" ? [disabling] : [],
    members: [["type", type]],
  };
}

/** Restarting a sequence changes its start too, so that is its state and not its structure. */
function sequenceOf([
  schema = "",
  name = "",
  base = "",
  digits,
  start,
  step,
  least,
  most,
  cycles,
]: string[]): Defined {
  const type = base.endsWith("int") ? base : `${base}(${digits!},0)`;
  const head = `CREATE SEQUENCE ${dialect.tableName({ schema, name })} AS ${type}`;
  const options = `INCREMENT BY ${step!} MINVALUE ${least!} MAXVALUE ${most!} ${cycles === "true" ? "" : "NO "}CYCLE`;
  return {
    kind: "sequence",
    schema,
    name,
    definition: `${head} ${options}`,
    statement: `${head} START WITH ${start!} ${options}`,
    members: Object.entries({ type, options }),
    holdsData: true,
  };
}

function aliasOf([schema = "", name = "", nullable, ...type]: string[]): Defined {
  const head = `CREATE TYPE ${dialect.tableName({ schema, name })} FROM ${typeOf(type).name}`;
  return { kind: "domain", schema, name, definition: phrase(head, nullable !== "true" && "NOT NULL") };
}

function synonymOf([schema = "", name = "", target]: string[]): Defined {
  return {
    kind: "synonym",
    schema,
    name,
    definition: `CREATE SYNONYM ${dialect.tableName({ schema, name })} FOR ${target!}`,
  };
}

function grantOf(
  [schema = "", name = "", state, permission, column, grantee = ""]: string[],
  object: string,
): string[] {
  const statement = phrase(
    `${state === "D" ? "DENY" : "GRANT"} ${permission!} ON ${object}`,
    column && `(${dialect.name(column)})`,
    `TO ${dialect.name(grantee)}`,
    state === "W" && "WITH GRANT OPTION",
  );
  return [schema, name, statement];
}
