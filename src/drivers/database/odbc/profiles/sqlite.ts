import type { Column, ColumnType } from "../../../../core/db/catalog.ts";
import type { Value } from "../../../../core/db/values.ts";
import { UTF8 } from "../../../../core/text/codec.ts";
import { readCatalog } from "../../sqlite/catalog.ts";
import { beginning, SqliteDialect } from "../../sqlite/dialect.ts";
import type { Profile } from "../profile.ts";

/** Begins a value that is spelt out with the first letter of its type. */
const MARK = "\x1b";

/** The driver gives all values of a column one type, rounds doubles to 15 digits, and cuts long texts. */
class OdbcSqliteDialect extends SqliteDialect {
  override parameter(position: number, value: Value, type: ColumnType): { sql: string; value: Value } {
    if (typeof value === "number") return { sql: "CAST(? AS REAL)", value };
    if (typeof value === "string" && value.includes("\0"))
      return { sql: "CAST(? AS TEXT)", value: UTF8.encode(value)! };
    return super.parameter(position, value, type);
  }

  /** Only a column that is declared as `text` is read to its end, so the value borrows that from the schema. */
  override read({ name }: Column): string {
    const column = this.name(name);
    const spelt = `CASE typeof(${column}) WHEN 'null' THEN NULL WHEN 'integer' THEN ${column} WHEN 'real' THEN quote(${column}) ELSE hex(${column}) END`;
    // The hex of a text is in the file's encoding, which that of a space shows.
    const marked = `char(27) || substr(typeof(${column}), 1, 1) || hex(' ') || ':' || ${spelt}`;
    return `(SELECT ${marked} UNION ALL SELECT sql FROM sqlite_master WHERE 0)`;
  }
}

function decode(value: string | Buffer): Value {
  if (typeof value !== "string" || !value.startsWith(MARK)) return value;
  const colon = value.indexOf(":");
  const [type, space, spelt] = [value[1], value.slice(2, colon), value.slice(colon + 1)];
  if (type === "i") return BigInt(spelt);
  if (type === "r") return Number(spelt.replace("Inf", "Infinity"));
  const bytes = Buffer.from(spelt, "hex");
  if (type === "b") return bytes;
  return space === "20"
    ? UTF8.decode(bytes)
    : (space === "0020" ? bytes.swap16() : bytes).toString("utf16le");
}

export const SQLITE: Profile = {
  name: "sqlite",
  probe: "SELECT '' WHERE sqlite_version() IS NOT NULL",
  dialect: () => new OdbcSqliteDialect(),
  abilities: { transactionalDdl: true, optionalForeignKeys: true },
  settings: "StepAPI=1;BigInt=1;NoTXN=1",
  begin: {
    snapshot: ["BEGIN", "SELECT count(*) FROM sqlite_master"],
    writing: ({ foreignKeys }) => beginning(foreignKeys),
  },
  decode,
  longBuffer: 251,
  readCatalog: (connection) => readCatalog((sql, parameters) => connection.query(sql, parameters)),
};
