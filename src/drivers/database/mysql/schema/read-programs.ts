// Views, routines, triggers and sequences. Who defined them is left out: accounts differ between servers.
import { groupBy } from "../../../../core/db/collections.ts";
import { type Defined, keyOf } from "../../../../core/db/schema/model.ts";
import { tokensOf } from "../../../../core/db/schema/tokens.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { textsOf } from "../../../../core/db/values.ts";
import { LEXICON, type Reading } from "./reading.ts";

const TRIGGER_FIELDS = [
  "trigger_name",
  "event_object_table",
  "action_timing",
  "event_manipulation",
  "action_statement",
  "sql_mode",
  "action_order",
] as const;

export async function readViews(reading: Reading): Promise<Defined[]> {
  const rows = await reading.rows("views", [
    "table_name",
    "view_definition",
    "check_option",
    "security_type",
    "algorithm",
  ]);
  return rows.flatMap(
    ({
      table_name: name = "",
      view_definition: query = "",
      check_option,
      security_type,
      algorithm = "UNDEFINED",
    }) => {
      if (query === "") reading.unread.add("views that this user may not see");
      const definition = phrase(
        "CREATE",
        algorithm !== "UNDEFINED" && `ALGORITHM = ${algorithm}`,
        security_type === "INVOKER" && "SQL SECURITY INVOKER",
        `VIEW ${reading.database.dialect.name(name)} AS\n${inLines(reading.local(query))}`,
        check_option !== "NONE" && `WITH ${check_option!} CHECK OPTION`,
      );
      return query === "" ? [] : [{ kind: "view", schema: "", name, definition }];
    },
  );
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

/** `information_schema` shows a body without the escapes in its strings, so each routine is asked for. */
export async function readRoutines(reading: Reading): Promise<Defined[]> {
  const { database } = reading;
  const routines: Defined[] = [];
  for (const { routine_name: name = "", routine_type: type = "" } of await reading.rows("routines", [
    "routine_name",
    "routine_type",
  ])) {
    reading.names.add(name);
    if (type !== "FUNCTION" && type !== "PROCEDURE") {
      reading.unread.add("packages");
      continue;
    }
    const [row] = await database.query(
      `SHOW CREATE ${type} ${database.dialect.name(reading.schema)}.${database.dialect.name(name)}`,
    );
    const [, mode, statement = ""] = textsOf(row ?? []);
    if (statement === "") reading.unread.add("routines that this user may not see");
    else
      routines.push({
        kind: type === "FUNCTION" ? "function" : "procedure",
        schema: "",
        name,
        definition: withoutDefiner(statement),
        properties: { "sql mode": mode },
      });
  }
  return routines;
}

function withoutDefiner(statement: string): string {
  return statement.replace(/^CREATE DEFINER=(?:(["`])(?:(?!\1).|\1\1)*\1@?)+ /s, "CREATE ");
}

/** Triggers for one event fire in the order in which they were made, so each needs the one before it. */
export async function readTriggers(reading: Reading): Promise<Defined[]> {
  const { dialect } = reading.database;
  const rows = await reading.rows("triggers", TRIGGER_FIELDS);
  const events = groupBy(
    rows,
    (row) => `${row.action_timing!} ${row.event_manipulation!} ON ${dialect.name(row.event_object_table!)}`,
  );
  return [...events].flatMap(([event, triggers]) =>
    triggers.map(
      (
        { trigger_name: name = "", event_object_table: table, action_statement, sql_mode },
        index,
      ): Defined => {
        const follows = triggers[index - 1]?.trigger_name;
        return {
          kind: "trigger",
          schema: "",
          table,
          name,
          definition: `CREATE TRIGGER ${dialect.name(name)} ${event} FOR EACH ROW\n${action_statement!}`,
          properties: { "sql mode": sql_mode, follows },
          needs: follows === undefined ? [] : [keyOf({ kind: "trigger", schema: "", table, name: follows })],
        };
      },
    ),
  );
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
