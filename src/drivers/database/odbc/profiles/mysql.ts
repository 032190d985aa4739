import type { Column, ColumnType } from "../../../../core/db/catalog.ts";
import { textOf, textsOf, type Value } from "../../../../core/db/values.ts";
import { readCatalog } from "../../mysql/catalog.ts";
import {
  asUtf8Bytes,
  BEGIN_SNAPSHOT,
  BEGIN_WRITING,
  MysqlDialect,
  productOf,
  SETTINGS,
} from "../../mysql/dialect.ts";
import { withoutFiller } from "../link.ts";
import type { Profile } from "../profile.ts";

/** The package ends a text at a NUL, so text travels as bytes, and a first byte tells the two apart. */
const [TEXT_MARK, BYTES_MARK] = [0xfe, 0xff];

class OdbcMysqlDialect extends MysqlDialect {
  /** The most that the package can count. */
  override readonly mostParameters = 32_767;

  override parameter(position: number, value: Value, type: ColumnType): { sql: string; value: Value } {
    if (typeof value === "object") return super.parameter(position, value, type);
    const text = textOf(value);
    if (!text.includes("\0")) return super.parameter(position, text, type);
    return { sql: "CONVERT(? USING utf8mb4)", value: Buffer.from(text) };
  }

  override read(column: Column): string {
    const isBinary = column.type.kind === "binary";
    const bytes = isBinary ? super.read(column) : asUtf8Bytes(super.read(column));
    const mark = (isBinary ? BYTES_MARK : TEXT_MARK).toString(16);
    return `CONCAT(X'${mark}', ${bytes}, IF(LENGTH(${bytes}) % 2, X'0100', X'01'))`;
  }
}

export const MYSQL: Profile = {
  name: "mysql",
  probe: "SELECT DATABASE() FROM DUAL WHERE @@sql_mode IS NOT NULL",
  dialect: (home) => new OdbcMysqlDialect(home),
  abilities: {},
  // The option makes an update count the rows that it matched.
  settings: "CHARSET=utf8mb4;OPTION=2",
  session: [...SETTINGS, "SET sql_select_limit = 18446744073709551615"],
  needless: /^SET NAMES /,
  begin: {
    snapshot: BEGIN_SNAPSHOT,
    writing: () => BEGIN_WRITING,
  },
  decode(value) {
    if (typeof value === "string" || (value[0] !== TEXT_MARK && value[0] !== BYTES_MARK)) return value;
    const bytes = withoutFiller(value).subarray(1);
    return value[0] === TEXT_MARK ? bytes.toString() : bytes;
  },
  async product(connection) {
    const [version] = textsOf((await connection.query("SELECT version()"))[0]!);
    return productOf(version!);
  },
  readCatalog,
};
