import type { Column, ColumnType, Table } from "../../../core/db/catalog.ts";
import { type Bind, Dialect, onLines, type Statement } from "../../../core/db/dialect.ts";
import type { Value } from "../../../core/db/values.ts";

/** With these, a value prints and parses the same way on every server, and no policy hides a row unnoticed. */
export const SETTINGS = [
  "client_encoding = 'UTF8'",
  "standard_conforming_strings = on",
  "TimeZone = 'UTC'",
  "DateStyle = 'ISO, YMD'",
  "IntervalStyle = 'postgres'",
  "extra_float_digits = 3",
  "bytea_output = 'hex'",
  "xmloption = content",
  "row_security = off",
];

/** A row that another transaction changes meanwhile makes this one fail. */
export const BEGIN_WRITING = ["BEGIN ISOLATION LEVEL REPEATABLE READ", "SET CONSTRAINTS ALL DEFERRED"];

const EXACT_EQUALITY = ["integer", "boolean", "binary", "date", "timestamp", "uuid"];

export class PostgresDialect extends Dialect {
  override readonly mostParameters = 32_767;
  override readonly mostRowsPerInsert = 200;

  override rowsOf(table: Table): string {
    return (table.inherited ? "ONLY " : "") + this.tableName(table);
  }

  /** With an `E` it means the same whatever the server's settings, and a CR survives any editor. */
  override text(text: string): string {
    if (!/[\\\r]/.test(text)) return super.text(text);
    return `E${super.text(text.replaceAll("\\", "\\\\").replaceAll("\r", "\\r"))}`;
  }

  override bytes(bytes: Buffer): string {
    return `'\\x${bytes.toString("hex")}'`;
  }

  override parameter(position: number, value: Value): { sql: string; value: Value } {
    return { sql: `$${position}`, value };
  }

  /** Money would print with the server's currency sign, and a boolean as one letter. */
  override read({ name, type }: Column): string {
    const cast = type.name === "money" ? "::numeric" : type.kind === "boolean" ? "::text" : "";
    return this.name(name) + cast;
  }

  override order({ name, type }: Column): string | undefined {
    if (type.kind === "text") return `${this.name(name)}::text COLLATE "C"`;
    return [...EXACT_EQUALITY, "decimal"].includes(type.kind) ? this.name(name) : undefined;
  }

  /** Some types have no `=`, and others take different values as equal. */
  override holds(column: Column, value: NonNullable<Value>, bind: Bind): string {
    const { name, type } = column;
    if (EXACT_EQUALITY.includes(type.kind) || type.name.startsWith("numeric("))
      return super.holds(column, value, bind);
    const indexed = type.kind === "text" ? `${super.holds(column, value, bind)} AND ` : "";
    const typed = type.name === "money" ? `${bind(value, column)}::numeric` : bind(value, column);
    return `${indexed}${this.name(name)}::text COLLATE "C" = CAST(${typed} AS ${type.name})::text`;
  }

  override refusal(value: NonNullable<Value>, { kind, name }: ColumnType): string | undefined {
    if (typeof value !== "string") return undefined;
    if (value.includes("\0") || (name === "jsonb" && /(?<!\\)(\\\\)*\\u0000/.test(value)))
      return "PostgreSQL has no NUL character";
    if (!value.isWellFormed()) return "it is not UTF-8";
    const isDated = kind === "date" || kind === "timestamp";
    if (isDated && /^0000|^\d+-00|^\d+-\d\d-00/.test(value)) return "PostgreSQL has no zero dates";
    return kind === "time" && !/^([01]\d|2[0-3]):|^24:00:00$/.test(value)
      ? "it is no time of day"
      : undefined;
  }

  override insert(table: Table, columns: readonly Column[], rows: readonly string[]): string {
    const overriding = columns.some(({ identity }) => identity) ? " OVERRIDING SYSTEM VALUE" : "";
    return `INSERT INTO ${this.tableName(table)} (${this.names(columns)})${overriding} VALUES${onLines(rows)}`;
  }

  /** A `ctid` is unique only within one partition. */
  override oneRow(table: Table, condition: string): string {
    return `(tableoid, ctid) = (SELECT tableoid, ctid FROM ${this.rowsOf(table)} WHERE ${condition} LIMIT 1)`;
  }

  /** Foreign keys are checked at the end of a statement, so these become one. Reading them fixes their order. */
  override together(statements: readonly Statement[]): readonly Statement[] {
    if (statements.length === 1) return statements;
    const joined: Statement = (bind) => {
      const steps = statements.map(
        (statement, index) => `step${index + 1} AS (${statement(bind)} RETURNING 1)`,
      );
      const inOrder = statements.map((_, index) => `TABLE step${index + 1}`).join(" UNION ALL ");
      return `WITH ${steps.join(",\n  ")}\nSELECT count(*) FROM (${inOrder}) changed`;
    };
    return [joined];
  }

  /** Never backwards, and never beyond the sequence's own bounds. */
  override advanceIdentity(table: Table, { name, sequence }: Column): string | undefined {
    if (sequence === undefined) return undefined;
    const [column, id] = [this.name(name), `${this.text(sequence)}::regclass`];
    return `SELECT setval(${id}, reached::bigint) FROM ${sequence}, pg_sequence,
  LATERAL (SELECT CASE WHEN seqincrement > 0 THEN max(t.${column}) ELSE min(t.${column}) END AS reached FROM ${this.tableName(table)} t) used
  WHERE seqrelid = ${id} AND reached BETWEEN seqmin AND seqmax AND sign(reached::numeric - last_value) <> -sign(seqincrement)`;
  }

  override scriptOpening(): string[] {
    return [...BEGIN_WRITING, ...SETTINGS.map((setting) => `SET LOCAL ${setting}`)];
  }

  override scriptCheck(condition: string, message: string): string[] {
    const body = `BEGIN IF NOT (${condition}) THEN\n  RAISE EXCEPTION USING MESSAGE = ${this.text(message)};\nEND IF; END`;
    let quote = "$check$";
    while (body.includes(quote)) quote = `$_${quote.slice(1)}`;
    return [`DO ${quote} #variable_conflict use_column\n${body} ${quote}`];
  }
}
