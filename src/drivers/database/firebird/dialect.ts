import type { Column, ColumnType, Table } from "../../../core/db/catalog.ts";
import { type Bind, Dialect, onLines } from "../../../core/db/dialect.ts";
import { textOf, type Value } from "../../../core/db/values.ts";
import { UTF8 } from "../../../core/text/codec.ts";
import { beyondEncoding, beyondStandard, isTrue, piecesOf, withZone } from "../spelling.ts";
import type { FirebirdColumn } from "./catalog.ts";
import { isBlob } from "./types.ts";

/** A literal holds 65,535 bytes, and a character counts as four. */
const PIECE = 8000;
const LONGEST_SORTED_TEXT = 1000;
const AS_TEXT = "VARCHAR(80) CHARACTER SET ASCII";
const TEXT_BLOB = "BLOB SUB_TYPE TEXT CHARACTER SET";
const TIMES = ["date", "time", "timestamp"];
/** Firebird parses a double exactly only if its digits and its power of ten are exact doubles too. */
const SHORT_FLOAT = /^-?(?=.{1,15}$)\d+(\.\d+)?$/;

export class FirebirdDialect extends Dialect {
  /** With its character set named, a literal means the same whatever the client's is. */
  override text(text: string, charset = "UTF8"): string {
    if (/^[ -~]*$/.test(text)) return super.text(text);
    const isPlain = !/[\p{Cc}\p{Cs}]/u.test(text.replaceAll("\n", ""));
    return `_${charset} ${isPlain ? super.text(text) : this.bytes(UTF8.encode(text)!)}`;
  }

  override literal(value: Value, type: ColumnType): string {
    if (value === null) return "NULL";
    if (type.kind === "boolean") return isTrue(value) ? "TRUE" : "FALSE";
    if (type.kind === "float") return floatLiteral(Number(value));
    if (typeof value === "object") {
      const pieces = piecesOf(value.toString("hex"), 4 * PIECE).map((hex) => `X'${hex}'`);
      return joined(pieces, "BLOB SUB_TYPE BINARY");
    }
    if (type.kind !== "text") return super.literal(withZone(textOf(value), type), type);
    const charset = type.charset === "NONE" ? "NONE" : "UTF8";
    const pieces = piecesOf(textOf(value), PIECE).map((piece) => this.text(piece, charset));
    return joined(pieces, `${TEXT_BLOB} ${charset}`);
  }

  /** The package would put a time through a `Date`, and a whole double through a 64-bit integer. */
  override parameter(position: number, value: Value, type: ColumnType): { sql: string; value: Value } {
    if (value === null) return super.parameter(position, value, type);
    if (type.kind === "float") {
      const [mantissa, exponent] = binaryParts(Number(value));
      return { sql: `(CAST(? AS BIGINT) * POWER(2e0, ${exponent}))`, value: String(mantissa) };
    }
    if (type.kind === "boolean") return { sql: "?", value: String(isTrue(value)) };
    const sent = typeof value === "object" ? value : withZone(textOf(value), type);
    if (TIMES.includes(type.kind)) return { sql: `CAST(CAST(? AS ${AS_TEXT}) AS ${type.name})`, value: sent };
    if (type.charset === "NONE" && typeof sent === "string") {
      const bytes = isBlob(type) ? "BLOB SUB_TYPE BINARY" : `VARCHAR(${type.length!}) CHARACTER SET OCTETS`;
      return { sql: `CAST(CAST(? AS ${bytes}) AS ${type.name})`, value: UTF8.encode(sent)! };
    }
    return { sql: type.kind === "text" && isBlob(type) ? `CAST(? AS ${TEXT_BLOB} UTF8)` : "?", value: sent };
  }

  override read({ name, type }: Column): string {
    const column = this.name(name);
    if (type.kind === "decimal" || type.bits === 128 || TIMES.includes(type.kind))
      return `CAST(${type.zoned ? `${column} AT TIME ZONE '+00:00'` : column} AS ${AS_TEXT})`;
    if (type.kind !== "text") return column;
    if (isBlob(type)) return type.charset === "NONE" ? column : `CAST(${column} AS ${TEXT_BLOB} UTF8)`;
    // A CHAR would arrive filled up to its length in bytes.
    return type.padded ? `SUBSTRING(${column} FROM 1)` : column;
  }

  override order({ name, type }: Column): string | undefined {
    if (["integer", "decimal", "boolean", ...TIMES].includes(type.kind)) return this.name(name);
    const { length = Infinity, charset } = type;
    if (length > LONGEST_SORTED_TEXT) return undefined;
    const isBytes = charset === undefined || charset === "NONE";
    const utf8 = isBytes
      ? this.name(name)
      : `CAST(${this.name(name)} AS VARCHAR(${length}) CHARACTER SET UTF8)`;
    return `CAST(${utf8} AS VARCHAR(${4 * length}) CHARACTER SET OCTETS)`;
  }

  /** Every character set has a binary collation of its own name, but even that ignores trailing spaces. */
  override holds(column: Column, value: NonNullable<Value>, bind: Bind): string {
    const { kind, bits, charset, padded } = column.type;
    const name = this.name(column.name);
    if (kind === "float" && bits === 32) return `${name} = CAST(${bind(value, column)} AS FLOAT)`;
    const terms = [super.holds(column, value, bind)];
    if (charset !== undefined) terms.push(`${name} COLLATE ${charset} = ${bind(value, column)}`);
    if (padded || (kind !== "text" && kind !== "binary")) return terms.join(" AND ");
    const bytes = typeof value === "object" ? value : UTF8.encode(textOf(value))!;
    const isCounted = kind === "text" && charset !== "NONE";
    terms.push(`CHAR_LENGTH(${name}) = ${isCounted ? Array.from(textOf(value)).length : bytes.length}`);
    return terms.join(" AND ");
  }

  override refusal(value: NonNullable<Value>, type: ColumnType): string | undefined {
    if (type.kind === "other") return `a value of type ${type.name} cannot be written`;
    if (type.kind === "decimal" && !fitsItsInteger(textOf(value), type)) return "it is out of range";
    if (typeof value !== "string" || type.charset === undefined) return beyondStandard(value, type);
    return type.charset === "NONE" ? undefined : beyondEncoding(value, type.charset.replace(/^DOS/, "CP"));
  }

  override insert(table: Table, columns: readonly FirebirdColumn[], rows: readonly string[]): string {
    const overriding = columns.some((column) => column.isAlwaysNumbered) ? " OVERRIDING SYSTEM VALUE" : "";
    return `INSERT INTO ${this.tableName(table)} (${this.names(columns)})${overriding} VALUES${onLines(rows)}`;
  }

  override oneRow(_: Table, condition: string): string {
    return `${condition} ROWS 1`;
  }

  override advanceIdentity(table: Table, { name, sequence }: Column): string | undefined {
    if (sequence === undefined) return undefined;
    const [generator, highest] = [this.name(sequence), `COALESCE(MAX(${this.name(name)}), 0)`];
    return `SELECT GEN_ID(${generator}, MAXVALUE(0, ${highest} - GEN_ID(${generator}, 0))) FROM ${this.tableName(table)}`;
  }

  /** isql has begun a snapshot transaction already, and with this it rolls back at the first error. */
  override scriptOpening(): string[] {
    return ["SET BAIL ON"];
  }

  /** Only a routine can raise an error, but a failed conversion shows its text too. */
  override scriptCheck(condition: string, message: string): string[] {
    return [
      `SELECT 1 FROM RDB$DATABASE WHERE CAST(IIF(${condition}, '0', ${this.text(message)}) AS INTEGER) = 1`,
    ];
  }
}

function fitsItsInteger(numeral: string, { bits, scale = 0 }: ColumnType): boolean {
  const [, whole, fraction = ""] = /^(-?\d+)(?:\.(\d+))?$/.exec(numeral) ?? [];
  if (bits === undefined || whole === undefined) return true;
  const stored = BigInt(whole + fraction.padEnd(scale, "0"));
  return BigInt.asIntN(bits, stored) === stored;
}

function joined([first, ...rest]: readonly string[], blob: string): string {
  return rest.length === 0 ? first! : `(${[`CAST(${first!} AS ${blob})`, ...rest].join("\n  || ")})`;
}

function floatLiteral(value: number): string {
  if (SHORT_FLOAT.test(String(value))) return `${value}e0`;
  const [mantissa, exponent] = binaryParts(value);
  return `(${mantissa} * POWER(2e0, ${exponent}) /* ${value} */)`;
}

/** Integers whose `mantissa * 2 ** exponent` is `value`. */
function binaryParts(value: number): [mantissa: number, exponent: number] {
  if (!Number.isFinite(value)) throw new Error(`${value} is not a finite number`);
  let [mantissa, exponent] = [value, 0];
  for (; !Number.isInteger(mantissa); exponent--) mantissa *= 2;
  for (; !Number.isSafeInteger(mantissa); exponent++) mantissa /= 2;
  return [mantissa, exponent];
}
