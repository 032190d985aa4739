import type { Column, ColumnType } from "../../../core/db/catalog.ts";
import { Dialect } from "../../../core/db/dialect.ts";
import { textOf, type Value } from "../../../core/db/values.ts";
import { beyondStandard, isTrue, withZone } from "../spelling.ts";

/** Where a product departs from standard SQL. */
export interface Spelling {
  bytes?: (hex: string) => string;
  /** An expression as text, without loss. */
  asText?: (expression: string) => string;
  /** The type of a double. */
  double?: string;
  /** Its cast of a time of day is not ISO's, and its driver's is complete. */
  driverSpellsTimes?: boolean;
  /** Dates are plain strings, and booleans are `yes` and `no`. */
  plainLiterals?: { yes: string; no: string };
  /** What follows a `SELECT` of no table. */
  fromNowhere?: string;
  /** What starts the transaction of a script. */
  opening?: string[];
}

export class StandardDialect extends Dialect {
  constructor(private readonly spelling: Spelling) {
    super();
  }

  override bytes(bytes: Buffer): string {
    return this.spelling.bytes?.(bytes.toString("hex")) ?? super.bytes(bytes);
  }

  override literal(value: Value, type: ColumnType): string {
    const { plainLiterals } = this.spelling;
    if (value === null || typeof value === "object") return super.literal(value, type);
    if (type.kind === "boolean")
      return isTrue(value) ? (plainLiterals?.yes ?? "TRUE") : (plainLiterals?.no ?? "FALSE");
    if (type.kind === "float") return Number(value).toExponential();
    const isTyped = ["date", "time", "timestamp"].includes(type.kind) && !plainLiterals && !type.zoned;
    return isTyped
      ? `${type.kind.toUpperCase()} ${this.text(String(value))}`
      : super.literal(withZone(textOf(value), type), type);
  }

  /** The driver converts text to the column's type. */
  override parameter(_: number, value: Value, type: ColumnType): { sql: string; value: Value } {
    if (value === null || typeof value === "object") return { sql: "?", value };
    return {
      sql: "?",
      value: type.kind === "boolean" ? String(Number(isTrue(value))) : withZone(textOf(value), type),
    };
  }

  /** The package makes doubles of decimals and cuts a `REAL` short, and drivers drop zones and fractions. */
  override read({ name, type }: Column): string {
    const { asText = (value) => `CAST(${value} AS VARCHAR(200))`, double = "DOUBLE PRECISION" } =
      this.spelling;
    const column = this.name(name);
    if (type.kind === "float") return type.bits === 32 ? `CAST(${column} AS ${double})` : column;
    // As text, money would have a currency sign or only two places.
    if (/money/i.test(type.name)) return asText(`CAST(${column} AS DECIMAL(31, ${type.scale ?? 4}))`);
    const isCast =
      type.kind === "time" ? !this.spelling.driverSpellsTimes : type.kind === "decimal" || type.zoned;
    return isCast || type.unsigned ? asText(column) : column;
  }

  /** Nothing is known of its collations. */
  override order({ name, type }: Column): string | undefined {
    return type.kind === "integer" || type.kind === "date" ? this.name(name) : undefined;
  }

  override refusal(value: NonNullable<Value>, type: ColumnType): string | undefined {
    if (typeof value === "string" && value.includes("\0")) return "ODBC ends a text at a NUL character";
    return typeof value === "string" && !value.isWellFormed()
      ? "it is not UTF-8"
      : beyondStandard(value, type);
  }

  /** The standard has no statement that raises an error, but a failed conversion does. */
  override scriptCheck(condition: string, message: string): string[] {
    const { fromNowhere = "FROM (VALUES (0)) AS one (n)" } = this.spelling;
    return [
      `SELECT CAST(CASE WHEN ${condition} THEN '0' ELSE ${this.text(message)} END AS INTEGER) ${fromNowhere}`.trim(),
    ];
  }

  override scriptOpening(options: { foreignKeys: boolean }): string[] {
    return this.spelling.opening ?? super.scriptOpening(options);
  }
}
