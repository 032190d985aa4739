import type { Database } from "../../../../core/db/database.ts";
import {
  closingOf,
  isIdentifier,
  type Lexicon,
  type Token,
  tokensOf,
  withTokensReplaced,
} from "../../../../core/db/schema/tokens.ts";
import { textsOf } from "../../../../core/db/values.ts";

export const LEXICON: Lexicon = { backslashes: true };

/** The views of `information_schema` whose schema is not in `table_schema`. */
const SCHEMA_COLUMNS: Partial<Record<string, string>> = {
  check_constraints: "constraint_schema",
  referential_constraints: "constraint_schema",
  events: "event_schema",
  routines: "routine_schema",
  triggers: "trigger_schema",
  schemata: "schema_name",
};

/** Reads one database's rows from `information_schema`, whose columns differ between servers and versions. */
export class Reading {
  readonly unread = new Set<string>();
  /** The names of the database's tables, views, sequences and routines. */
  readonly names = new Set<string>();

  private readonly shown = new Map<string, { sql: string; tokens: Token[] }[]>();

  private constructor(
    readonly database: Database,
    readonly schema: string,
    private readonly known: ReadonlySet<string>,
  ) {}

  static async open(database: Database, schema: string): Promise<Reading> {
    const sql =
      "SELECT lower(concat(table_name, '.', column_name)) FROM information_schema.columns WHERE table_schema = 'information_schema'";
    return new Reading(database, schema, new Set((await database.query(sql)).flatMap(textsOf)));
  }

  /** A column that is null, or that this server lacks, is undefined. Rows are in the order of the last column's numbers. */
  async rows<const Name extends string>(
    view: string,
    names: readonly Name[],
  ): Promise<Partial<Record<Name, string>>[]> {
    const place = SCHEMA_COLUMNS[view] ?? "table_schema";
    if (!this.known.has(`${view}.${place}`)) return [];
    const columns = names.map((name) => (this.known.has(`${view}.${name}`) ? `\`${name}\`` : "NULL"));
    const rows = await this.database.query(
      `SELECT ${columns.join()} FROM information_schema.${view} WHERE ${place} = ${this.database.dialect.text(this.schema)}`,
    );
    return rows
      .sort((a, b) => Number(a.at(-1)) - Number(b.at(-1)) || 0)
      .map(
        (row) =>
          Object.fromEntries(names.map((name, index) => [name, row[index]?.toString()])) as Partial<
            Record<Name, string>
          >,
      );
  }

  /**
   * For what `information_schema` lacks: the word or the parentheses after `keyword`, in the line of
   * `SHOW CREATE TABLE` that begins with `start`.
   */
  async shownAfter(table: string, start: readonly string[], keyword: string): Promise<string | undefined> {
    if (!this.shown.has(table)) {
      const { dialect } = this.database;
      const [row = []] = await this.database.query(
        `SHOW CREATE TABLE ${dialect.name(this.schema)}.${dialect.name(table)}`,
      );
      const lines = textsOf(row)[1]!.split("\n  ");
      this.shown.set(
        table,
        lines.map((sql) => ({ sql, tokens: tokensOf(sql, LEXICON) })),
      );
    }
    const { sql = "", tokens = [] } =
      this.shown
        .get(table)!
        .find((line) => start.every((word, index) => line.tokens[index]?.value === word)) ?? {};
    const first = tokens.findIndex((_, index) => tokens[index - 1]?.text === keyword);
    const last = tokens[first]?.text === "(" ? closingOf(tokens, first) : first;
    return tokens[first] && sql.slice(tokens[first].start, tokens[last]?.end);
  }

  /** Without the database's name before its own objects. */
  local(sql: string): string {
    if (!sql.includes(this.schema.replaceAll("`", "``"))) return sql;
    let isSkipping = false;
    return withTokensReplaced(sql, LEXICON, (token, index, tokens) => {
      const wasSkipping = isSkipping;
      const isFirst =
        isIdentifier(token) && tokens[index - 1]?.text !== "." && tokens[index + 1]?.text === ".";
      isSkipping = isFirst && token.value === this.schema && this.names.has(tokens[index + 2]?.value ?? "");
      return isSkipping || wasSkipping ? "" : undefined;
    });
  }
}
