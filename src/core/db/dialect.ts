// How an engine spells SQL. The defaults are the standard's; an engine overrides what it does otherwise.
import type { Column, ColumnType, Table, TableName } from "./catalog.ts";
import { inBatches } from "./collections.ts";
import { textOf, type Value } from "./values.ts";

/** Gives the SQL that stands for a value of a column: a literal in a script, a placeholder otherwise. */
export type Bind = (value: Value, column: Column) => string;

/** SQL with values in it. It must bind them in the order in which they stand in its text. */
export type Statement = (bind: Bind) => string;

const LONGEST_CHAIN = 100;
const NUMERAL = /^-?\d+(\.\d+)?$/;

/* eslint-disable @typescript-eslint/no-unused-vars -- the parameters are there for those who override */
export class Dialect {
  /** The most values that one statement may bind. */
  readonly mostParameters: number = 999;
  /** The most rows that one `INSERT` may list. */
  readonly mostRowsPerInsert: number = 1;

  name(identifier: string): string {
    return `"${identifier.replaceAll('"', '""')}"`;
  }

  tableName({ schema, name }: TableName): string {
    return schema === "" ? this.name(name) : `${this.name(schema)}.${this.name(name)}`;
  }

  /** A table as it stands after `FROM`. */
  rowsOf(table: Table): string {
    return this.tableName(table);
  }

  text(text: string): string {
    return `'${text.replaceAll("'", "''")}'`;
  }

  bytes(bytes: Buffer): string {
    return `X'${bytes.toString("hex")}'`;
  }

  literal(value: Value, { kind }: ColumnType): string {
    if (value === null) return "NULL";
    if (typeof value === "object") return this.bytes(value);
    if (typeof value !== "string") return textOf(value);
    return (kind === "integer" || kind === "decimal") && NUMERAL.test(value) ? value : this.text(value);
  }

  /** The placeholder for the parameter at `position`, counted from 1, and what to send for it. */
  parameter(position: number, value: Value, type: ColumnType): { sql: string; value: Value } {
    return { sql: "?", value };
  }

  /** The expression that reads a column without loss, in the form that `Value` describes. */
  read(column: Column): string {
    return this.name(column.name);
  }

  /**
   * An `ORDER BY` term that sorts numbers and times by value, text by code point and bytes by byte.
   * Without one the rows are sorted on our side, as they are if the order turns out to be another.
   */
  order(column: Column): string | undefined {
    return undefined;
  }

  /** A condition: the column has just this value, whatever its collation takes for equal. */
  holds(column: Column, value: NonNullable<Value>, bind: Bind): string {
    return `${this.name(column.name)} = ${bind(value, column)}`;
  }

  /** What the column will hold once it is given a value, where the engine converts without complaint. */
  stored(value: NonNullable<Value>, type: ColumnType): Value {
    return value;
  }

  /** Why the column cannot hold a value, for reasons that `ColumnType` does not express. */
  refusal(value: NonNullable<Value>, type: ColumnType): string | undefined {
    return undefined;
  }

  /** Each of `rows` is a list of values in parentheses. */
  insert(table: Table, columns: readonly Column[], rows: readonly string[]): string {
    return `INSERT INTO ${this.tableName(table)} (${this.names(columns)}) VALUES${onLines(rows)}`;
  }

  /** The start of an update, up to `SET`. */
  update(table: Table): string {
    return `UPDATE ${this.rowsOf(table)}`;
  }

  /** What follows `WHERE` so that a statement changes just one of several equal rows, if that can be said. */
  oneRow(table: Table, condition: string): string | undefined {
    return undefined;
  }

  /** Runs statements that satisfy the foreign keys only when all of them are done. */
  together(statements: readonly Statement[]): readonly Statement[] {
    return statements;
  }

  /** Makes an identity column go on after its highest value, where the engine does not see to that. */
  advanceIdentity(table: Table, column: Column): string | undefined {
    return undefined;
  }

  /** What a script of row changes begins with, up to the start of its transaction. */
  scriptOpening(options: { foreignKeys: boolean }): string[] {
    return ["START TRANSACTION"];
  }

  /** Statements that stop a script with `message` unless `condition` is true. */
  scriptCheck(condition: string, message: string): string[] {
    return [];
  }

  /** Is told how many rows the script changes and how many checks it has. */
  scriptClosing(counts: { rows: number; checks: number }): string[] {
    return ["COMMIT"];
  }

  names(columns: readonly Column[]): string {
    return columns.map(({ name }) => this.name(name)).join(", ");
  }
}
/* eslint-enable @typescript-eslint/no-unused-vars */

/** In groups, since engines limit how deep an expression may be. */
export function allOf(conditions: readonly string[]): string {
  if (conditions.length <= LONGEST_CHAIN) return conditions.join(" AND ");
  return Array.from(inBatches(conditions, LONGEST_CHAIN), (some) => `(${allOf(some)})`).join(" AND ");
}

export function onLines(rows: readonly string[]): string {
  return rows.length === 1 ? ` ${rows[0]!}` : `\n  ${rows.join(",\n  ")}`;
}

export function withLiterals(statement: Statement, dialect: Dialect): string {
  return statement((value, { type }) => dialect.literal(value, type));
}

export function withParameters(statement: Statement, dialect: Dialect): [sql: string, parameters: Value[]] {
  const parameters: Value[] = [];
  const sql = statement((value, { type }) => {
    if (value === null) return "NULL";
    const parameter = dialect.parameter(parameters.length + 1, value, type);
    parameters.push(parameter.value);
    return parameter.sql;
  });
  return [sql, parameters];
}
