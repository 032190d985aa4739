import { groupBy } from "../../../../core/db/collections.ts";
import type { Database } from "../../../../core/db/database.ts";
import { Dialect } from "../../../../core/db/dialect.ts";
import { withMentionsAsNeeds } from "../../../../core/db/schema/mentions.ts";
import type { Defined, Index, Schema, SchemaObject } from "../../../../core/db/schema/model.ts";
import { isIdentifier, withTokensReplaced } from "../../../../core/db/schema/tokens.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { textsOf } from "../../../../core/db/values.ts";
import { rowsByKey } from "../../assemble.ts";
import {
  bareExpression,
  type Detail,
  outlineOf,
  type Texts,
  unreadIn,
  withDetails,
  withGrants,
  withoutOrphans,
} from "../../schema-parts.ts";
import { unlessEmpty } from "../../spelling.ts";
import { queriesFor } from "./queries.ts";

const dialect = new Dialect();
const TEMPORARY: Partial<Record<string, string>> = {
  SYS$SESSION: "ON COMMIT PRESERVE ROWS",
  SYS$TRANSACTION: "ON COMMIT DELETE ROWS",
};

/** Takes the home schema's name out of a piece of SQL. */
type Localise = (sql: string) => string;

export async function readSchema(database: Database, only: string | undefined): Promise<Schema> {
  const catalog = await database.readCatalog(only === undefined ? [] : [only]);
  const isAsTyped = catalog.tables.some(({ schema }) => schema === only);
  const home = (isAsTyped ? only : only?.toUpperCase()) ?? catalog.home;
  const queries = queriesFor(database.dialect.text(home));
  const texts: Texts = async (sql) => (await database.query(sql)).map(textsOf);
  const local: Localise = (sql) => withoutSchema(sql, home).trim();

  const columns = await texts(queries.columns);
  const constraints = rowsByKey(await texts(queries.constraints), 2);
  const outline = outlineOf({ ...catalog, home, schemas: [home] }).map(withExactIntegers);
  const notNulls = new Set(
    outline.flatMap((each) =>
      each.kind === "column" && !each.nullable ? `${each.table}."${each.name}" IS NOT NULL` : [],
    ),
  );
  const details = [
    ...(await texts(queries.tables)).map(tableOf),
    ...columns.map((row) => columnOf(row, local)),
    ...constraints.map(([row]): Detail => ({ kind: "foreign-key", ...constraintOf(row!) })),
    ...(await texts(queries.comments)).flatMap(commentOf),
  ];
  const objects = [
    ...outline,
    ...constraints.flatMap((rows) => keyOrCheckOf(rows, notNulls)),
    ...rowsByKey(await texts(queries.indexes), 2).map((rows) => indexOf(rows, local)),
    ...(await texts(queries.views)).map((row) => viewOf(row, columns, local)),
    ...routinesOf(rowsByKey(await texts(queries.sources), 2), local),
    ...(await texts(queries.sequences)).map(sequenceOf),
    ...(await texts(queries.synonyms)).map((row) => synonymOf(row, home)),
  ];
  const grants = (await texts(queries.grants)).map(grantOf);
  return {
    engine: "oracle",
    product: database.product,
    home,
    objects: withMentionsAsNeeds(withGrants(withoutOrphans(withDetails(objects, details)), grants), {}),
    unread: await unreadIn(texts, queries.unread),
  };
}

function withoutSchema(sql: string, home: string): string {
  let dropsDot = false;
  return withTokensReplaced(sql, {}, (token, index, tokens) => {
    if (dropsDot) return ((dropsDot = false), "");
    const name = token.type === "word" ? token.value.toUpperCase() : token.value;
    dropsDot =
      isIdentifier(token) &&
      name === home &&
      tokens[index + 1]?.text === "." &&
      tokens[index - 1]?.text !== ".";
    return dropsDot ? "" : undefined;
  });
}

/** Oracle's integers are decimals, whose range is not that of any binary integer. */
function withExactIntegers(object: SchemaObject): SchemaObject {
  const isInteger = object.kind === "column" && object.portable?.startsWith("int");
  return isInteger ? { ...object, portable: object.type.replace("NUMBER", "decimal") } : object;
}

function tableOf([name = "", duration = "", organization]: string[]): Detail {
  const properties = {
    temporary: TEMPORARY[duration],
    organization: organization ? "ORGANIZATION INDEX" : undefined,
  };
  return { kind: "table", schema: "", name, properties };
}

/** One field holds the default, the computed value or the identity's sequence. A default cannot be taken away, only set to null. */
function columnOf(
  [table = "", name = "", source = "", virtual, onNull, hidden, numbering]: string[],
  local: Localise,
): Detail {
  const expression = numbering ? undefined : bareExpression(local(source));
  return {
    kind: "column",
    schema: "",
    table,
    name,
    identity: numbering ? (numbering === "ALWAYS" ? "always" : "by default") : undefined,
    default: virtual === "YES" || expression?.toUpperCase() === "NULL" ? undefined : expression,
    computed: virtual === "YES" ? expression : undefined,
    properties: {
      "on null": onNull === "YES" ? "yes" : undefined,
      invisible: hidden === "YES" ? "yes" : undefined,
    },
  };
}

function commentOf([name = "", column, comment]: string[]): Detail[] {
  if (column) return [{ kind: "column", schema: "", table: name, name: column, comment }];
  return (["table", "view"] as const).map((kind) => ({ kind, schema: "", name, comment }));
}

function constraintOf([
  table = "",
  name = "",
  ,
  generated,
  status,
  validated,
  deferrable,
  deferred,
]: string[]): Omit<Index, "kind" | "terms"> {
  const state =
    status === "DISABLED" ? "DISABLE" : validated === "VALIDATED" ? undefined : "ENABLE NOVALIDATE";
  const properties = {
    deferrable: deferrable === "DEFERRABLE" ? `DEFERRABLE INITIALLY ${deferred!}` : undefined,
    state,
  };
  return { schema: "", table, name, madeUpName: generated === "GENERATED NAME", properties };
}

/** `NOT NULL` is listed as a check too, always in just this spelling. */
function keyOrCheckOf(rows: string[][], notNulls: ReadonlySet<string>): SchemaObject | [] {
  const [first] = rows as [string[]];
  const [type, condition] = [first[2], first[8]!];
  if (type === "R" || notNulls.has(`${first[0]!}.${condition}`)) return [];
  if (type === "C") return { kind: "check", ...constraintOf(first), expression: bareExpression(condition)! };
  return {
    kind: type === "P" ? "primary-key" : "unique",
    ...constraintOf(first),
    terms: rows.map((row) => ({ column: row[9]! })),
  };
}

/** A descending column is listed as an expression that is only its name. */
function indexOf(rows: string[][], local: Localise): Index {
  const [table = "", name = "", uniqueness, type = ""] = rows[0]!;
  const terms = rows.map(([, , , , column, direction, expression = ""]) => {
    const plain = expression === "" ? column : /^"([^"]+)"$/.exec(expression)?.[1];
    return {
      column: plain,
      expression: plain ? undefined : local(expression),
      descending: direction === "DESC",
    };
  });
  const properties = { reverse: type.endsWith("REV") ? "yes" : undefined };
  const method = type.endsWith("BITMAP") ? "BITMAP" : undefined;
  return {
    kind: "index",
    schema: "",
    table,
    name,
    unique: uniqueness === "UNIQUE",
    method,
    terms,
    properties,
  };
}

function viewOf([name = "", query = ""]: string[], columns: string[][], local: Localise): Defined {
  const names = columns.filter(([table]) => table === name).map((row) => dialect.name(row[1]!));
  return {
    kind: "view",
    schema: "",
    name,
    definition: `CREATE VIEW ${dialect.name(name)} (${names.join(", ")}) AS\n${local(query)}`,
  };
}

/** A source is kept line by line, from the word after `CREATE` on. */
function routinesOf(sources: string[][][], local: Localise): Defined[] {
  const statementOf = (lines: string[][]): string =>
    `CREATE ${local(
      lines
        .map((line) => line[4])
        .join("")
        .replaceAll("\0", ""),
    )}`;
  const byName = groupBy(sources, ([first]) => `${first![0]!.replace(" BODY", "")} ${first![1]!}`);
  return Array.from(byName.values(), ([lines, ...bodies]) => {
    const [type = "", name = "", table, status] = lines![0]!;
    return {
      kind: type.replace(" BODY", "").toLowerCase() as Defined["kind"],
      schema: "",
      table: unlessEmpty(table),
      name,
      definition: statementOf(lines!),
      extras:
        status === "DISABLED" ? [`ALTER TRIGGER ${dialect.name(name)} DISABLE`] : bodies.map(statementOf),
    };
  });
}

function sequenceOf([name = "", step, least, most, cycles, cached]: string[]): Defined {
  const definition = phrase(
    `CREATE SEQUENCE ${dialect.name(name)} INCREMENT BY ${step!} MINVALUE ${least!} MAXVALUE ${most!}`,
    cycles === "Y" ? "CYCLE" : "NOCYCLE",
    cached === "0" ? "NOCACHE" : `CACHE ${cached!}`,
  );
  return { kind: "sequence", schema: "", name, definition, holdsData: true };
}

function synonymOf([name = "", owner = "", target = "", link]: string[], home: string): Defined {
  const object = dialect.tableName({ schema: owner === home && !link ? "" : owner, name: target });
  return {
    kind: "synonym",
    schema: "",
    name,
    definition: `CREATE SYNONYM ${dialect.name(name)} FOR ${object}${link ? `@${link}` : ""}`,
  };
}

function grantOf([name = "", privilege, grantee = "", grantable]: string[]): string[] {
  const receiver = grantee === "PUBLIC" ? grantee : dialect.name(grantee);
  return [
    "",
    name,
    phrase(
      `GRANT ${privilege!} ON ${dialect.name(name)} TO ${receiver}`,
      grantable === "YES" && "WITH GRANT OPTION",
    ),
  ];
}
