import type { Column, ColumnType, Table, TableName } from "../../../core/db/catalog.ts";
import { type Bind, Dialect, type Statement } from "../../../core/db/dialect.ts";
import type { Value } from "../../../core/db/values.ts";

/** Strict, so that nothing is cut silently; but zero dates pass, and an id of 0 stays 0. */
export const SETTINGS = [
  "SET NAMES utf8mb4",
  "SET time_zone = '+00:00', sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,NO_ENGINE_SUBSTITUTION'",
];

export const BEGIN_SNAPSHOT = [
  "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ",
  "START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY",
];

/** At this level a row that was read is locked. */
export const BEGIN_WRITING = ["SET TRANSACTION ISOLATION LEVEL SERIALIZABLE", "START TRANSACTION"];

const ESCAPES: Record<string, string> = {
  "\\": "\\\\",
  "\0": "\\0",
  "\r": "\\r",
  "\n": "\\n",
  "\x1a": "\\Z",
};

/** What the character sets that are easy to state cannot hold. The server refuses the rest. */
const BEYOND_CHARSET: Record<string, RegExp> = {
  ascii: /[^\0-\x7f]/,
  latin1: /[^\0-\x7f\xa0-\xff\x81\x8d\x8f\x90\x9d€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/,
  utf8: /[\ud800-\udfff]/,
  utf8mb3: /[\ud800-\udfff]/,
  ucs2: /[\ud800-\udfff]/,
};

export class MysqlDialect extends Dialect {
  override readonly mostParameters: number = 65_535;
  override readonly mostRowsPerInsert = 200;

  /** `home` is the database of the connection. */
  constructor(private readonly home: string) {
    super();
  }

  override name(identifier: string): string {
    return `\`${identifier.replaceAll("`", "``")}\``;
  }

  /** Without its own database's name, a script also runs on a copy. */
  override tableName(table: TableName): string {
    return table.schema === this.home ? this.name(table.name) : super.tableName(table);
  }

  override text(text: string): string {
    // eslint-disable-next-line no-control-regex -- the client would take it for the end of the file
    return super.text(text.replace(/[\\\0\r\n\x1a]/g, (character) => ESCAPES[character]!));
  }

  /** Parameters are sent as text, and text is compared with a number as a double, which would round. */
  override parameter(position: number, value: Value, type: ColumnType): { sql: string; value: Value } {
    if (type.kind === "integer" || type.kind === "decimal")
      return { sql: `CAST(? AS DECIMAL(65, ${type.scale ?? 0}))`, value };
    return type.kind === "binary"
      ? { sql: "CAST(? AS BINARY)", value }
      : super.parameter(position, value, type);
  }

  /** A `FLOAT` would print with six digits, a `BIT` as bytes, and `ZEROFILL` with its zeros. */
  override read({ name, type }: Column): string {
    if (type.kind === "float") return `(${this.name(name)} + 0e0)`;
    return /^bit|^year|zerofill/.test(type.name) ? `(${this.name(name)} + 0)` : this.name(name);
  }

  override order({ name, type }: Column): string | undefined {
    if (type.kind === "text" || type.kind === "uuid") return asUtf8Bytes(this.name(name));
    return ["integer", "decimal", "binary", "date", "timestamp"].includes(type.kind)
      ? this.name(name)
      : undefined;
  }

  override holds(column: Column, value: NonNullable<Value>, bind: Bind): string {
    const { name, type } = column;
    // The cast does not round in early versions of MySQL 8.
    if (type.kind === "float" && type.bits === 32)
      return `${this.name(name)} = CAST(${bind(String(Math.fround(Number(value))), column)} AS FLOAT)`;
    if (type.name === "json") return `${this.name(name)} = CAST(${bind(value, column)} AS JSON)`;
    if (type.name.startsWith("vector")) return `CAST(${this.name(name)} AS BINARY) = ${bind(value, column)}`;
    const equal = super.holds(column, value, bind);
    if (type.charset === undefined) return equal;
    return `${equal} AND ${asUtf8Bytes(this.name(name))} = CAST(${bind(value, column)} AS BINARY)`;
  }

  override refusal(value: NonNullable<Value>, { kind, charset, zoned }: ColumnType): string | undefined {
    if (typeof value !== "string") return undefined;
    if (!value.isWellFormed()) return "it is not UTF-8";
    if (BEYOND_CHARSET[charset ?? ""]?.test(value)) return `${charset!} lacks one of its characters`;
    if ((kind === "decimal" || kind === "float") && /NaN|Infinity/.test(value))
      return "it is not a finite number";
    if (kind !== "date" && kind !== "timestamp") return undefined;
    if (!/^\d{4}-[^B]*$/.test(value)) return "it is not in the years 0 to 9999";
    const isEarly = value < "1970-01-01 00:00:01" && !value.startsWith("0000-00-00");
    return zoned && (isEarly || value >= "2038-01-19 03:14:08")
      ? "it is not in the years 1970 to 2038"
      : undefined;
  }

  override oneRow(_: Table, condition: string): string {
    return `${condition} LIMIT 1`;
  }

  /** Checks cannot be put off here, only turned off. The merge looks for orphans afterwards. */
  override together(statements: readonly Statement[]): readonly Statement[] {
    return [() => "SET foreign_key_checks = 0", ...statements, () => "SET foreign_key_checks = 1"];
  }

  override scriptOpening(): string[] {
    return [...SETTINGS, ...BEGIN_WRITING];
  }

  /** Outside a routine there is no `SIGNAL`, but a bad value for a setting is an error that shows the value. */
  override scriptCheck(condition: string, message: string): string[] {
    return [
      `SET @diffdog_passed = (${condition})`,
      `SET sql_mode = IF(@diffdog_passed, @@sql_mode, ${this.text(message.replaceAll(",", ""))})`,
    ];
  }
}

export const productOf = (version: string): string => (version.includes("MariaDB") ? "mariadb" : "mysql");

export function asUtf8Bytes(expression: string): string {
  return `CAST(CONVERT(${expression} USING utf8mb4) AS BINARY)`;
}
