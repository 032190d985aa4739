// Views, routines, triggers and sequences. Who defined them is left out: accounts differ between servers.
import { type Defined, keyOf } from "../../../../core/db/schema/model.ts";
import { tokensOf } from "../../../../core/db/schema/tokens.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { textsOf } from "../../../../core/db/values.ts";
import { LEXICON, type Reading } from "./reading.ts";

const SESSION = ["character_set_client", "collation_connection"] as const;
const VIEW_FIELDS = [
  ...SESSION,
  "table_name",
  "view_definition",
  "check_option",
  "security_type",
  "algorithm",
] as const;
const TRIGGER_FIELDS = [
  ...SESSION,
  "trigger_name",
  "event_object_table",
  "action_timing",
  "event_manipulation",
  "action_statement",
  "sql_mode",
  "action_order",
] as const;

export async function readViews(reading: Reading): Promise<Defined[]> {
  const views: Defined[] = [];
  for (const row of await reading.rows("views", VIEW_FIELDS)) {
    const {
      table_name: name = "",
      view_definition: shown = "",
      check_option,
      security_type,
      algorithm: listed,
      ...session
    } = row;
    if (shown === "") {
      reading.unread.add("views that this user may not see");
      continue;
    }
    const written =
      listed === undefined || shown.includes("?") ? await viewAsWritten(name, reading) : undefined;
    const algorithm = written?.algorithm ?? listed;
    const query = written && shown.includes("?") ? written.query : shown;
    const definition = phrase(
      "CREATE",
      algorithm !== "UNDEFINED" && `ALGORITHM = ${algorithm!}`,
      security_type === "INVOKER" && "SQL SECURITY INVOKER",
      `VIEW ${reading.database.dialect.name(name)}`,
      written?.columns,
      `AS\n${inLines(reading.local(query))}`,
      check_option !== "NONE" && `WITH ${check_option!} CHECK OPTION`,
    );
    views.push({ kind: "view", schema: "", name, definition, session });
  }
  return views;
}

/** `information_schema` shows an emoji as question marks, and in MySQL neither the algorithm nor a list of columns. */
async function viewAsWritten(
  view: string,
  { database, schema }: Reading,
): Promise<Record<"algorithm" | "columns" | "query", string>> {
  const [row = []] = await database.query(
    `SHOW CREATE VIEW ${database.dialect.name(schema)}.${database.dialect.name(view)}`,
  );
  const [, statement = ""] = textsOf(row);
  const tokens = tokensOf(statement, LEXICON);
  const [list, as] = ["(", "AS"].map((word) => tokens.find(({ text }) => text === word));
  return {
    algorithm: /ALGORITHM=(\w+)/.exec(statement)![1]!,
    columns: list ? statement.slice(list.start, as!.start - 1) : "",
    query: statement.slice(as!.end + 1).replace(/ WITH \w+ CHECK OPTION$/, ""),
  };
}

/** The server prints a query on one line, where a small change would be hard to find. */
function inLines(query: string): string {
  let [result, position, depth] = ["", 0, 0];
  for (const { text, start, end } of tokensOf(query, LEXICON)) {
    depth += Number(text === "(") - Number(text === ")");
    const isClause = depth === 0 && /^(from|where|group|having|order|union|limit)$/.test(text);
    result += `${isClause ? "\n" : query.slice(position, start)}${text}${depth === 0 && text === "," ? "\n  " : ""}`;
    position = end;
  }
  return result;
}

export async function readRoutines(reading: Reading): Promise<Defined[]> {
  const rows = await reading.rows("routines", [...SESSION, "routine_name", "routine_type", "sql_mode"]);
  for (const { routine_name = "" } of rows) reading.names.add(routine_name);
  const routines: Defined[] = [];
  for (const { routine_name: name = "", routine_type: type = "", sql_mode, ...session } of rows) {
    const kind = (["function", "procedure"] as const).find((each) => each === type.toLowerCase());
    const definition = kind && (await asWritten(type, name, reading));
    if (definition)
      routines.push({ kind, schema: "", name, definition, properties: { "sql mode": sql_mode }, session });
    else reading.unread.add(kind ? "routines that this user may not see" : "packages");
  }
  return routines;
}

/** `information_schema` shows the strings in a body without their escapes, and so as other strings. */
async function asWritten(type: string, name: string, reading: Reading): Promise<string> {
  const { database, schema } = reading;
  const [row = []] = await database.query(
    `SHOW CREATE ${type} ${database.dialect.name(schema)}.${database.dialect.name(name)}`,
  );
  const [, , statement = ""] = textsOf(row);
  return reading.local(statement.replace(/^CREATE DEFINER=(?:(["`])(?:(?!\1).|\1\1)*\1@?)+ /s, "CREATE "));
}

/** Triggers for one event fire in the order in which they were made, so each needs the one before it. */
export async function readTriggers(reading: Reading, isForWriting: boolean): Promise<Defined[]> {
  const { dialect } = reading.database;
  const latest = new Map<string, string>();
  const triggers: Defined[] = [];
  for (const row of await reading.rows("triggers", TRIGGER_FIELDS)) {
    const { trigger_name: name = "", event_object_table: table = "", action_statement: shown = "" } = row;
    const event = `${row.action_timing!} ${row.event_manipulation!} ON ${dialect.name(table)}`;
    const follows = latest.get(event);
    latest.set(event, name);
    reading.names.add(name);
    const statement =
      isForWriting || /['"?]/.test(shown) ? await asWritten("TRIGGER", name, reading) : undefined;
    triggers.push({
      kind: "trigger",
      schema: "",
      table,
      name,
      definition: `CREATE TRIGGER ${dialect.name(name)} ${event} FOR EACH ROW\n${statement ? bodyOf(statement) : reading.local(shown)}`,
      statement,
      session: Object.fromEntries(SESSION.map((setting) => [setting, row[setting]])),
      properties: { "sql mode": row.sql_mode, follows },
      needs: follows === undefined ? [] : [keyOf({ kind: "trigger", schema: "", table, name: follows })],
    });
  }
  return triggers;
}

function bodyOf(trigger: string): string {
  const tokens = tokensOf(trigger, LEXICON);
  const row = tokens.findIndex(({ text }) => text.toUpperCase() === "EACH") + 1;
  return trigger.slice(tokens[row + 1]!.start);
}

/** In MariaDB a sequence is a table with one row. */
export async function readSequences(
  { database, schema }: Reading,
  names: readonly string[],
): Promise<Defined[]> {
  const { dialect } = database;
  const options = `concat('START WITH ', start_value, ' INCREMENT BY ', increment, ' MINVALUE ', minimum_value, ' MAXVALUE ', maximum_value,
    ' CACHE ', cache_size, IF(cycle_option, ' CYCLE', ' NOCYCLE'))`;
  const queries = names.map(
    (name, index) => `SELECT ${index}, ${options} FROM ${dialect.name(schema)}.${dialect.name(name)}`,
  );
  const rows = names.length > 0 ? await database.query(queries.join(" UNION ALL ")) : [];
  return rows.map(textsOf).map(([index, settings]) => {
    const name = names[Number(index)]!;
    return {
      kind: "sequence",
      schema: "",
      name,
      definition: `CREATE SEQUENCE ${dialect.name(name)} ${settings!}`,
      holdsData: true,
    };
  });
}
