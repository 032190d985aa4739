import type { Column, ColumnType, Table } from "../../../core/db/catalog.ts";
import { type Bind, Dialect } from "../../../core/db/dialect.ts";
import { textOf, type Value } from "../../../core/db/values.ts";
import { UTF8 } from "../../../core/text/codec.ts";

const CHECKS = "temp.diffdog_checks";
const SCALE = 2 ** 62;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The first match counts. */
const AFFINITIES = [
  [/INT/i, "numeric"],
  [/CHAR|CLOB|TEXT/i, "text"],
  [/BLOB|^$/i, "none"],
  [/REAL|FLOA|DOUB/i, "real"],
] as const;

export class SqliteDialect extends Dialect {
  override readonly mostParameters = 32_766;
  override readonly mostRowsPerInsert = 200;

  /** The shell would cut a literal at a NUL, and drop a CR before a line feed. */
  override text(text: string): string {
    if (!text.isWellFormed()) return `CAST(${this.bytes(UTF8.encode(text)!)} AS TEXT)`;
    const quoted = super.text(text);
    if (!/[\0\r]/.test(text)) return quoted;
    const special = text.match(/[\0\r]/g)!.length;
    // An expression may be only 1,000 operators deep.
    if (special > 100) return `CAST(${this.bytes(Buffer.from(text))} AS TEXT)`;
    return `(${quoted.replace(/[\0\r]/g, (character) => `' || char(${character.charCodeAt(0)}) || '`)})`;
  }

  override literal(value: Value, type: ColumnType): string {
    if (typeof value === "string") return this.text(value);
    return typeof value === "number" ? realLiteral(value) : super.literal(value, type);
  }

  override parameter(position: number, value: Value, type: ColumnType): { sql: string; value: Value } {
    if (typeof value !== "string" || value.isWellFormed()) return super.parameter(position, value, type);
    return { sql: "CAST(? AS TEXT)", value: UTF8.encode(value)! };
  }

  /** Does what the column's affinity would, so that the value that is written is the value that stays. */
  override stored(value: NonNullable<Value>, { name, kind, loose }: ColumnType): Value {
    const affinity = AFFINITIES.find(([pattern]) => pattern.test(name))?.[1] ?? "numeric";
    if (typeof value === "object" || affinity === "none" || (kind === "any" && !loose)) return value;
    if (affinity === "text") return textOf(value);
    const text = String(value).trim();
    if (typeof value === "string" && !NUMBER.test(text) && !/^-?Infinity$/.test(value)) return value;
    if (affinity === "real") return Number(text);
    const whole = /^[+-]?\d+$/.test(text) && typeof value !== "number" ? BigInt(text) : undefined;
    if (whole !== undefined && BigInt.asIntN(64, whole) === whole) return whole;
    return Number.isSafeInteger(Number(text)) ? BigInt(Number(text)) : Number(text);
  }

  override order({ name }: Column): string {
    return `${this.name(name)} COLLATE BINARY`;
  }

  override holds(column: Column, value: NonNullable<Value>, bind: Bind): string {
    const indexed = super.holds(column, value, bind);
    if (typeof value !== "string" || !column.type.collated) return indexed;
    return `${indexed} AND ${super.holds(column, value, bind)} COLLATE BINARY`;
  }

  override insert(table: Table, columns: readonly Column[], rows: readonly string[]): string {
    return failingOnClash(super.insert(table, columns, rows), table);
  }

  override update(table: Table): string {
    return failingOnClash(super.update(table), table);
  }

  override oneRow(table: Table, condition: string): string | undefined {
    const taken = table.columns.map(({ name }) => name.toLowerCase());
    const id = ["rowid", "_rowid_", "oid"].find((name) => !taken.includes(name));
    return id && `${id} = (SELECT ${id} FROM ${this.rowsOf(table)} WHERE ${condition} LIMIT 1)`;
  }

  override scriptOpening({ foreignKeys }: { foreignKeys: boolean }): string[] {
    return [
      ...beginning(foreignKeys),
      `CREATE TABLE ${CHECKS} (passed CONSTRAINT "the script does not fit the database" CHECK (passed), changes)`,
      `INSERT INTO ${CHECKS} VALUES (1, total_changes())`,
    ];
  }

  override scriptCheck(condition: string, message: string): string[] {
    return [
      `-- Fails for ${message.replace(/\p{Cc}/gu, " ")}.\nINSERT INTO ${CHECKS} (passed) SELECT ${condition}`,
    ];
  }

  /** Without `-bail` the shell goes on after an error, so the last statement rolls back if any failed. */
  override scriptClosing({ rows, checks }: { rows: number; checks: number }): string[] {
    const allDone = `count(*) = ${checks + 1} AND total_changes() - max(changes) >= ${rows + checks + 1}`;
    return [
      `INSERT OR ROLLBACK INTO ${CHECKS} (passed) SELECT ${allDone} FROM ${CHECKS}`,
      `DROP TABLE IF EXISTS ${CHECKS}`,
      "COMMIT",
    ];
  }
}

/**
 * SQLite does not always read a decimal as the nearest double. Short ones are safe, and so are 17 digits
 * at a moderate size; anything else is scaled there by powers of two, which is exact.
 */
function realLiteral(real: number): string {
  if (!Number.isFinite(real)) return real > 0 ? "9e999" : "-9e999";
  if (/^-?\d{1,11}(\.\d{1,4})?$/.test(String(real))) return textOf(real);
  const size = Math.abs(real);
  if (size >= 1e-20 && size <= 1e20) return real.toPrecision(17).replace(/^-?\d+$/, "$&.0");
  const inner = realLiteral(size < 1 ? real * SCALE : real / SCALE).replace(/^\(|\)$/g, "");
  return `(${inner} ${size < 1 ? "/" : "*"} ${BigInt(SCALE)})`;
}

/** Only where it is needed, since it also overrides the `OR IGNORE` in a trigger. */
function failingOnClash(sql: string, { settlesClashes }: Table): string {
  return settlesClashes ? sql.replace(" ", " OR ABORT ") : sql;
}

export function beginning(foreignKeys: boolean): string[] {
  return [
    `PRAGMA foreign_keys = ${foreignKeys ? "ON" : "OFF"}`,
    "BEGIN IMMEDIATE",
    "PRAGMA defer_foreign_keys = ON",
  ];
}
