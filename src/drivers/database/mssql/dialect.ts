import type { Column, ColumnType, Table } from "../../../core/db/catalog.ts";
import { type Bind, Dialect } from "../../../core/db/dialect.ts";
import { textOf, type Value } from "../../../core/db/values.ts";
import { beyondEncoding, beyondStandard, isTrue } from "../spelling.ts";
import { baseOf, type MssqlType } from "./types.ts";

/** Any error ends the transaction; indexes on computed columns need the rest. sqlcmd has other defaults. */
export const SETTINGS = ["SET XACT_ABORT ON", "SET ANSI_WARNINGS ON", "SET QUOTED_IDENTIFIER ON"];

const BINARY_COLLATION = "COLLATE Latin1_General_100_BIN2";
/** The style of `CONVERT` that is `2024-01-31 10:00:00.0000001 +01:00`. */
const ISO = 121;
/** sqlcmd reads `$(` as a variable and a line `GO` as a command, and the server drops `\` with a line end. */
const UNSAFE = /[\p{Cc}\p{Cs}]|\$(?=\()/gu;
const MOST_JOINED = 50;
const WITHOUT_EQUALITY = ["text", "ntext", "image", "xml", "geometry", "geography"];

export class MssqlDialect extends Dialect {
  /** A request holds 2,100, and `sp_executesql` takes two for itself. */
  override readonly mostParameters = 2098;
  override readonly mostRowsPerInsert = 1000;

  override name(identifier: string): string {
    return `[${identifier.replaceAll("]", "]]")}]`;
  }

  /** Joined strings are cut at 4,000 characters unless the first is `max`. */
  override text(text: string): string {
    const unsafe = text.match(UNSAFE)?.length ?? 0;
    if (unsafe === 0) return `N${super.text(text)}`;
    if (unsafe > MOST_JOINED) return `CAST(${this.bytes(Buffer.from(text, "utf16le"))} AS nvarchar(max))`;
    const joined = super
      .text(text)
      .replace(UNSAFE, (character) => `' + NCHAR(${character.charCodeAt(0)}) + N'`);
    return `(CAST(N'' AS nvarchar(max)) + N${joined})`;
  }

  override bytes(bytes: Buffer): string {
    return `0x${bytes.toString("hex")}`;
  }

  /** The rows of a `VALUES` list are first brought to one type, which could round the widest decimals. */
  override literal(value: Value, type: ColumnType): string {
    if (value === null || typeof value === "object") return super.literal(value, type);
    if (type.kind === "boolean") return isTrue(value) ? "1" : "0";
    const isPlain = type.kind === "integer" || (type.kind === "decimal" && type.precision! <= 28);
    return isPlain ? super.literal(value, type) : converted(this.text(textOf(value)), type);
  }

  /** Everything is sent as text or bytes: the package would put numbers through doubles. */
  override parameter(position: number, value: Value, type: ColumnType): { sql: string; value: Value } {
    if (typeof value === "object") return { sql: `@p${position}`, value };
    const text = type.kind === "boolean" ? String(Number(isTrue(value))) : textOf(value);
    return { sql: converted(`@p${position}`, type), value: text };
  }

  /** The package makes doubles of decimals and `Date`s of times, and decodes code pages lossily. */
  override read({ name, type }: Column): string {
    const [column, base] = [this.name(name), baseOf(type)];
    switch (type.kind) {
      case "decimal":
        return `CONVERT(varchar(42), ${column}${base.endsWith("money") ? ", 2" : ""})`;
      case "timestamp":
        if (type.zoned)
          return `REPLACE(REPLACE(CONVERT(varchar(34), ${column}, ${ISO}), ' +', '+'), ' -', '-')`;
        return `CONVERT(varchar(${type.scale === 0 ? 19 : 27}), ${column}, ${ISO})`;
      case "date":
      case "time":
        return `CAST(${column} AS varchar(16))`;
      case "uuid":
        return `LOWER(CAST(${column} AS char(36)) ${BINARY_COLLATION})`;
      case "binary":
        return base.endsWith("binary") ? column : `CAST(${column} AS varbinary(max))`;
      case "text":
      case "xml":
      case "other":
        if (base === "sql_variant") return variantText(column);
        return /^n(var)?char$/.test(base) ? column : `CAST(${column} AS nvarchar(max))`;
      default:
        return column;
    }
  }

  /** No collation sorts text by code point with its trailing spaces. A `uniqueidentifier` sorts from its end. */
  override order({ name, type }: Column): string | undefined {
    if (type.kind === "uuid") return `CAST(${this.name(name)} AS char(36)) ${BINARY_COLLATION}`;
    return ["integer", "decimal", "boolean", "date", "time", "timestamp"].includes(type.kind)
      ? this.name(name)
      : undefined;
  }

  /** The first term can use an index. The others count case, and trailing spaces or zero bytes, which `=` does not. */
  override holds(column: Column, value: NonNullable<Value>, bind: Bind): string {
    const { kind, padded, collation, name: type }: MssqlType = column.type;
    const isBytes = typeof value === "object";
    if (!isBytes && kind !== "text" && kind !== "xml" && kind !== "other")
      return super.holds(column, value, bind);
    const terms: string[] = [];
    if (kind !== "other" && !WITHOUT_EQUALITY.includes(type)) {
      const given = bind(value, column);
      terms.push(
        `${this.name(column.name)} = ${collation ? `CAST(${given} COLLATE ${collation} AS ${type})` : given}`,
      );
    }
    const stored = this.read(column);
    terms.push(`${stored}${isBytes ? "" : ` ${BINARY_COLLATION}`} = ${bind(value, column)}`);
    if (!padded) terms.push(`DATALENGTH(${stored}) = ${isBytes ? value.length : 2 * textOf(value).length}`);
    return terms.join(" AND ");
  }

  override refusal(value: NonNullable<Value>, type: ColumnType): string | undefined {
    const { name, kind, charset, length = Infinity } = type;
    if (name === "sql_variant") return "a sql_variant cannot be written";
    if (typeof value !== "string") return beyondStandard(value, type);
    if (kind === "text")
      return value.length > length
        ? `it is longer than ${name} allows`
        : beyondEncoding(value, charset ?? "utf16le");
    if (name === "datetime" && (value < "1753" || /\.\d\d[^037]/.test(value)))
      return "datetime starts in 1753, and has only steps of 1/300 second";
    if (name === "smalldatetime" && (value < "1900" || value >= "2079-06-07" || /:\d\d:(?!00)/.test(value)))
      return "smalldatetime has only the whole minutes from 1900 to 2079";
    return beyondStandard(value, type);
  }

  /** The setting lasts only as long as the request. It also moves the identity on. */
  override insert(table: Table, columns: readonly Column[], rows: readonly string[]): string {
    const insert = super.insert(table, columns, rows);
    if (!columns.some(({ identity }) => identity)) return insert;
    const setting = `SET IDENTITY_INSERT ${this.tableName(table)}`;
    return `${setting} ON;\n${insert};\n${setting} OFF`;
  }

  override deleteOne(table: Table, condition: string): string {
    return `DELETE TOP (1) FROM ${this.rowsOf(table)} WHERE ${condition}`;
  }

  override scriptOpening(): string[] {
    return [...SETTINGS, "SET TRANSACTION ISOLATION LEVEL SERIALIZABLE", "BEGIN TRANSACTION"];
  }

  /** `THROW` takes only a literal, in which `%` is special. */
  override scriptCheck(condition: string, message: string): string[] {
    const shown = this.text(message.replaceAll("%", "%%").replace(UNSAFE, " ").slice(0, 2000));
    return [`IF CASE WHEN ${condition} THEN 1 ELSE 0 END = 0\n  THROW 50000, ${shown}, 1`];
  }

  override scriptClosing(): string[] {
    return ["COMMIT TRANSACTION"];
  }
}

/** From text, whatever the session's language. The server converts to text, XML and the like by itself. */
function converted(text: string, type: ColumnType): string {
  if (type.kind === "text" || type.kind === "xml" || type.kind === "other") return text;
  const isOld = type.name === "datetime" || type.name === "smalldatetime";
  // These two refuse more than three places, and read the day first in some languages.
  return isOld ? `CAST(CAST(${text} AS datetime2(3)) AS ${type.name})` : `CAST(${text} AS ${type.name})`;
}

/** Its type, how it reads, and its bytes, since the text of a float or a time may be rounded. */
function variantText(column: string): string {
  const type = `CAST(SQL_VARIANT_PROPERTY(${column}, 'BaseType') AS nvarchar(128))`;
  const bytes = `CONVERT(nvarchar(max), CAST(${column} AS varbinary(8000)), 1)`;
  return `(${type} + N' ' + CAST(${column} AS nvarchar(4000)) + N' ' + ${bytes})`;
}
