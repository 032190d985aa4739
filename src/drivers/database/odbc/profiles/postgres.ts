import type { Column, ColumnType } from "../../../../core/db/catalog.ts";
import { textOf, type Value } from "../../../../core/db/values.ts";
import { readCatalog } from "../../postgres/catalog.ts";
import { BEGIN_WRITING, PostgresDialect, SETTINGS } from "../../postgres/dialect.ts";
import { withoutFiller } from "../link.ts";
import type { Profile } from "../profile.ts";

const BIT = -7;

/** Everything but bytes travels as text, so that the driver converts nothing. */
class OdbcPostgresDialect extends PostgresDialect {
  override parameter(_: number, value: Value, type?: ColumnType): { sql: string; value: Value } {
    if (typeof value === "object") return { sql: "CAST(? AS bytea)", value };
    const isText = !type || (type.kind === "text" && !type.labels && !type.padded);
    return {
      sql: isText ? "CAST(? AS text)" : `CAST(CAST(? AS text) AS ${type.name})`,
      value: textOf(value),
    };
  }

  /** Without the `||` the text would take the column's name, and `ORDER BY` would sort by it. */
  override read(column: Column): string {
    const value = super.read(column);
    if (column.type.kind === "binary")
      return `(${value} || CASE length(${value}) % 2 WHEN 1 THEN bytea '\\x01' ELSE bytea '\\x0100' END)`;
    return `(CASE WHEN num_nulls(${value}) = 0 THEN format('%s', ${value}) END || '')`;
  }
}

export const POSTGRES: Profile = {
  name: "postgres",
  probe: "SELECT pg_catalog.current_schema()",
  dialect: () => new OdbcPostgresDialect(),
  abilities: { transactionalDdl: true },
  settings:
    "UseDeclareFetch=1;Fetch=1000;Protocol=7.4-1;LFConversion=0;BoolsAsChar=0;TextAsLongVarchar=1;UnknownsAsLongVarchar=1;ByteaAsLongVarBinary=1",
  session: SETTINGS.filter((setting) => !setting.startsWith("client_encoding")).map(
    (setting) => `SET ${setting}`,
  ),
  begin: {
    snapshot: ["BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", "SELECT 1"],
    writing: () => BEGIN_WRITING,
  },
  rowsPerFetch: 100,
  decode(value, type) {
    if (typeof value !== "string") return withoutFiller(value);
    return type === BIT ? (value === "1" ? "t" : "f") : value;
  },
  readCatalog: (connection) => readCatalog((sql) => connection.query(sql)),
};
