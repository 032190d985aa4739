import type { Column, ColumnType, Table, TableName } from "../../../core/db/catalog.ts";
import { type Bind, Dialect, type Statement } from "../../../core/db/dialect.ts";
import { textOf, type Value } from "../../../core/db/values.ts";
import { beyondEncoding, beyondStandard, isTrue, piecesOf } from "../spelling.ts";
import { isLargeObject, type OracleType } from "./types.ts";

export const SETTINGS =
  "ALTER SESSION SET NLS_NUMERIC_CHARACTERS = '.,' NLS_CALENDAR = 'GREGORIAN' NLS_SORT = BINARY NLS_COMP = BINARY TIME_ZONE = '+00:00'";

/** A row that another transaction changes meanwhile makes this one fail. */
export const BEGIN_WRITING = ["SET TRANSACTION ISOLATION LEVEL SERIALIZABLE", "SET CONSTRAINTS ALL DEFERRED"];

/** The most bytes of text, and of binary data, that SQL handles outside a large object. */
export const [LONGEST_TEXT, LONGEST_RAW] = [4000, 2000];

/** With every character escaped as two units, a piece still fits SQL*Plus's line of 2,499 characters. */
const PIECE = 200;
const BYTES_PER_LINE = 1000;
const MOST_SIGNIFICANT_DIGITS = 38;
const SECONDS = "YYYY-MM-DD HH24:MI:SS";
const BLOCK =
  /^\s*(DECLARE|BEGIN|CREATE\s+(OR\s+REPLACE\s+)?((NON)?EDITIONABLE\s+)?(FUNCTION|PROCEDURE|PACKAGE|TRIGGER|TYPE))\b/i;

export class OracleDialect extends Dialect {
  override readonly mostParameters = 32_767;

  /** `home` is the schema of the connection. */
  constructor(private readonly home: string) {
    super();
  }

  override name(identifier: string): string {
    if (identifier.includes('"'))
      throw new Error(`Oracle allows no quotation mark in the name ${identifier}`);
    return super.name(identifier);
  }

  /** Without its own schema's name, a script also runs on a copy. */
  override tableName(table: TableName): string {
    return table.schema === this.home ? this.name(table.name) : super.tableName(table);
  }

  /** Only printable ASCII passes SQL*Plus unchanged, whatever its character set. */
  override text(text: string): string {
    const pieces = piecesOf(text, PIECE).map((piece) => {
      if (/^[ -~]*$/.test(piece)) return super.text(piece);
      const escape = (unit: string): string => `\\${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
      return `UNISTR(${super.text(piece.replace(/[^ -~]|\\/g, escape))})`;
    });
    if (pieces.length === 1) return pieces[0]!;
    // A national character takes two bytes.
    const isAscii = pieces.every((piece) => piece.startsWith("'"));
    const fits = text.length <= (isAscii ? LONGEST_TEXT : LONGEST_TEXT / 2);
    return `(${pieces.map((piece) => (fits ? piece : `TO_${isAscii ? "" : "N"}CLOB(${piece})`)).join("\n  || ")})`;
  }

  override bytes(bytes: Buffer): string {
    const pieces = piecesOf(bytes.toString("hex"), 2 * BYTES_PER_LINE);
    return `HEXTORAW(${pieces.map((hex) => `'${hex}'`).join("\n  || ")})`;
  }

  override literal(value: Value, type: ColumnType): string {
    if (value === null) return "NULL";
    if (type.kind === "integer" || type.kind === "decimal") return super.literal(value, type);
    return (
      emptyObject(value, type) ??
      converted(typeof value === "object" ? this.bytes(value) : this.text(sent(value, type)), type)
    );
  }

  /** Numbers and times are sent as text: the package would put them through doubles and `Date`s. */
  override parameter(position: number, value: Value, type: ColumnType): { sql: string; value: Value } {
    if (value === null) return { sql: `:${position}`, value };
    const empty = emptyObject(value, type);
    if (empty) return { sql: `NVL2(:${position}, ${empty}, NULL)`, value: "empty" };
    return {
      sql: converted(`:${position}`, type),
      value: typeof value === "object" ? value : sent(value, type),
    };
  }

  /** No literal is longer than 2,000 bytes, so longer data is first put together in a variable. */
  override scripted(statement: Statement): string {
    const blobs: Buffer[] = [];
    const sql = statement((value, { type }) =>
      Buffer.isBuffer(value) && value.length > LONGEST_RAW
        ? `diffdog_blob${blobs.push(value)}`
        : this.literal(value, type),
    );
    if (blobs.length === 0) return sql;
    const names = blobs.map((_, at) => `diffdog_blob${at + 1}`);
    const filling = blobs.flatMap((blob, at) => [
      `DBMS_LOB.CREATETEMPORARY(${names[at]!}, TRUE)`,
      ...piecesOf(blob.toString("hex"), 2 * BYTES_PER_LINE).map(
        (hex) => `DBMS_LOB.APPEND(${names[at]!}, TO_BLOB(HEXTORAW('${hex}')))`,
      ),
    ]);
    return block(
      names.map((name) => `${name} BLOB`),
      [...filling, sql],
    );
  }

  override terminated(sql: string): string {
    return isBlock(sql) ? `${sql}\n/` : super.terminated(sql);
  }

  override read({ name, type }: Column): string {
    const column = this.name(name);
    if (type.kind === "timestamp") return `LTRIM(TO_CHAR(${column}, 'S${formatOf(type)}'))`;
    if (type.kind === "xml") return `XMLSERIALIZE(CONTENT ${column} AS CLOB)`;
    if (type.kind === "json") return `JSON_SERIALIZE(${column} RETURNING CLOB)`;
    if (type.name.startsWith("VECTOR")) return `FROM_VECTOR(${column} RETURNING CLOB)`;
    return type.name.startsWith("INTERVAL") ? `TO_CHAR(${column})` : column;
  }

  /** Bytes of UTF-8 sort by code point. */
  override order({ name, type }: Column): string | undefined {
    const column = this.name(name);
    if (["integer", "decimal", "timestamp"].includes(type.kind) || type.name.startsWith("RAW")) return column;
    const isShort = type.byteLength !== undefined && type.byteLength <= LONGEST_RAW;
    return isShort && type.charset === "utf8" ? `UTL_RAW.CAST_TO_RAW(${column})` : undefined;
  }

  /** A large object has no `=`. A `CHAR` is padded to meet a literal, but not to meet a bound value. */
  override holds(column: Column, value: NonNullable<Value>, bind: Bind): string {
    const { name, type } = column;
    if (type.kind === "json") return `JSON_EQUAL(${this.name(name)}, ${bind(value, column)})`;
    if (type.kind === "xml")
      return `DBMS_LOB.COMPARE(${this.read(column)}, TO_CLOB(${bind(value, { ...column, type: CLOB })})) = 0`;
    if (type.padded) return `${this.name(name)} = CAST(${bind(value, column)} AS ${type.name})`;
    if (!isLargeObject(type)) return super.holds(column, value, bind);
    if (emptyObject(value, type)) return `DBMS_LOB.GETLENGTH(${this.name(name)}) = 0`;
    return `DBMS_LOB.COMPARE(${this.name(name)}, TO_${type.name}(${bind(value, column)})) = 0`;
  }

  override refusal(value: NonNullable<Value>, type: OracleType): string | undefined {
    const { kind, name, charset, length = Infinity } = type;
    if (type.isAlwaysNumbered) return "the column is GENERATED ALWAYS AS IDENTITY";
    if (name.startsWith("LONG")) return `a ${name} cannot be compared in SQL, and so is not written`;
    if (isEmpty(value) && !isLargeObject(type)) return "Oracle would store the empty value as null";
    if (kind === "float" || typeof value === "object") return undefined;
    const text = textOf(value);
    if (kind === "text")
      return !charset && text.length > length
        ? `it is longer than ${name} allows`
        : beyondEncoding(text, charset ?? "utf16le");
    if (kind === "decimal" && significantDigits(text) > mostDigitsOf(type))
      return `it has more digits than ${name} keeps`;
    if (kind === "integer" && text.replace("-", "").length > type.precision!) return "it is out of range";
    return beyondStandard(value, type);
  }

  override oneRow(_: Table, condition: string): string {
    return `${condition} AND ROWNUM = 1`;
  }

  /** Restarting it would be DDL, which commits, so its numbers are drawn until they are past the highest. */
  override advanceIdentity(table: Table, { name, sequence }: Column): string | undefined {
    if (sequence === undefined) return undefined;
    const numbers = this.tableName({ schema: table.schema, name: sequence });
    return block(
      ["highest NUMBER", "step NUMBER"],
      [
        `SELECT MAX(${this.name(name)}) INTO highest FROM ${this.tableName(table)}`,
        `SELECT MAX(increment_by) INTO step FROM all_sequences WHERE sequence_name = ${this.text(sequence)}`,
        `WHILE step > 0 AND ${numbers}.NEXTVAL < highest LOOP NULL; END LOOP`,
      ],
    );
  }

  override scriptOpening(): string[] {
    return [...CLIENT_SETTINGS, SETTINGS, ...BEGIN_WRITING];
  }

  override scriptCheck(condition: string, message: string): string[] {
    const failure = `RAISE_APPLICATION_ERROR(-20000, ${this.text(message.slice(0, PIECE))})`;
    return [
      block(
        ["passed NUMBER"],
        [`SELECT COUNT(*) INTO passed FROM dual WHERE ${condition}`, `IF passed = 0 THEN ${failure}; END IF`],
      ),
    ];
  }
}

/** SQL*Plus would go on after an error, ask for a value at `&`, and end a statement at an empty line. */
export const CLIENT_SETTINGS = [
  "WHENEVER SQLERROR EXIT FAILURE ROLLBACK",
  "SET DEFINE OFF",
  "SET SQLBLANKLINES ON",
];

const CLOB: ColumnType = { name: "CLOB", kind: "text" };

/** PL/SQL has semicolons of its own, so SQL*Plus runs it at a slash. */
export function isBlock(sql: string): boolean {
  return BLOCK.test(sql);
}

function block(variables: readonly string[], statements: readonly string[]): string {
  const lines = (some: readonly string[]): string => some.map((line) => `  ${line};\n`).join("");
  return `DECLARE\n${lines(variables)}BEGIN\n${lines(statements)}END;`;
}

function formatOf({ scale = 0, zoned }: ColumnType): string {
  return `${SECONDS}${scale > 0 ? `.FF${scale}` : ""}${zoned ? "TZH:TZM" : ""}`;
}

function isEmpty(value: NonNullable<Value>): boolean {
  return (typeof value === "string" || typeof value === "object") && value.length === 0;
}

function emptyObject(value: NonNullable<Value>, type: ColumnType): string | undefined {
  return isEmpty(value) && isLargeObject(type)
    ? `EMPTY_${type.kind === "binary" ? "B" : "C"}LOB()`
    : undefined;
}

/** The text that `converted` expects. A time gets all its parts, since the format is fixed. */
function sent(value: string | number | bigint, { kind, zoned }: ColumnType): string {
  if (kind === "boolean") return String(isTrue(value));
  const text = textOf(value);
  if (kind === "float") return text.replace("Infinity", "Inf");
  const [, day, clock = "00:00:00", fraction = "0", hours = "+00", minutes = "00"] =
    /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d:\d\d)(?:\.(\d+))?)? ?(?:Z|([+-]\d\d):?(\d\d)?)?$/.exec(text) ?? [];
  return kind === "timestamp" && day
    ? `${day} ${clock}.${fraction}${zoned ? ` ${hours}:${minutes}` : ""}`
    : text;
}

function converted(given: string, { kind, name, zoned, bits }: ColumnType): string {
  if (kind === "integer" || kind === "decimal") return `TO_NUMBER(${given})`;
  if (kind === "float") return `TO_BINARY_${bits === 32 ? "FLOAT" : "DOUBLE"}(${given})`;
  if (kind === "boolean") return `TO_BOOLEAN(${given})`;
  if (kind === "xml") return `XMLTYPE(TO_CLOB(${given}))`;
  if (name.startsWith("INTERVAL")) return `TO_${name.includes("YEAR") ? "YM" : "DS"}INTERVAL(${given})`;
  if (kind !== "timestamp") return given;
  if (zoned) return `TO_TIMESTAMP_TZ(${given}, '${SECONDS}.FF TZH:TZM')`;
  const moment = `TO_TIMESTAMP(${given}, '${SECONDS}.FF')`;
  return name === "DATE" ? `CAST(${moment} AS DATE)` : moment;
}

function significantDigits(numeral: string): number {
  return /[1-9](\d*[1-9])?/.exec(numeral.replace(/e.*|\./gi, ""))?.[0].length ?? 0;
}

function mostDigitsOf({ name }: ColumnType): number {
  const bits = /^FLOAT\((\d+)\)/.exec(name)?.[1];
  return bits ? Math.ceil(Number(bits) * Math.log10(2)) : MOST_SIGNIFICANT_DIGITS;
}
