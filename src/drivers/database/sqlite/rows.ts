import type { Database } from "better-sqlite3";
import type { Row, Value } from "../../../core/db/values.ts";
import { UTF8 } from "../../../core/text/codec.ts";

/**
 * SQLite stores any bytes as text, and the package turns those that are not UTF-8 into U+FFFD, which would
 * make different values equal. From the first row with that character on, text is read as bytes.
 */
export function* rowsOf(database: Database, sql: string, parameters: readonly Value[] = []): Iterable<Row> {
  const statement = database.prepare<Value[], Value[]>(sql).raw();
  let count = 0;
  let isDoubtful = false;
  for (const row of statement.iterate(...parameters)) {
    isDoubtful = row.some(mayBeDamaged) && isUtf8(database);
    if (isDoubtful) break;
    count++;
    yield row;
  }
  if (!isDoubtful) return;

  const names = statement.columns().map((_, index) => `c${index}`);
  const swapped = names.map(
    (name) =>
      `CASE typeof(${name}) WHEN 'text' THEN CAST(${name} AS BLOB) WHEN 'blob' THEN hex(${name}) ELSE ${name} END`,
  );
  const again = `WITH diffdog_rows (${names.join()}) AS (${sql}\nLIMIT -1 OFFSET ${count}) SELECT ${swapped.join()} FROM diffdog_rows`;
  for (const row of database
    .prepare<Value[], Value[]>(again)
    .raw()
    .iterate(...parameters))
    yield row.map(swappedBack);
}

export function mayBeDamaged(value: Value): boolean {
  return typeof value === "string" && value.includes("\ufffd");
}

function swappedBack(value: Value): Value {
  if (typeof value === "string") return Buffer.from(value, "hex");
  return Buffer.isBuffer(value) ? UTF8.decode(value) : value;
}

function isUtf8(database: Database): boolean {
  return database.prepare("SELECT encoding FROM pragma_encoding").pluck().get() === "UTF-8";
}
