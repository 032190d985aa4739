// The file's tables are virtual tables of an empty SQLite database, which answers the queries.
import { readFileSync, statSync } from "node:fs";
import Sqlite from "better-sqlite3";
import type { Catalog, Column } from "../../../core/db/catalog.ts";
import type { Connection } from "../../../core/db/connection.ts";
import { Dialect } from "../../../core/db/dialect.ts";
import type { Row, Value } from "../../../core/db/values.ts";
import { messageOf } from "../../../core/trouble.ts";
import { attempt } from "../../system-error.ts";
import { inBoundedBatches } from "../batches.ts";
import type { Address } from "../engines.ts";
import { type AccessCatalog, type AccessTable, readCatalog } from "./catalog.ts";
import { AccessFile } from "./file.ts";

const SIGNATURE = /^.{4}Standard (Jet|ACE) DB/s;
/** Ends the name of the column that has a value exactly. No name in Access has it. */
const EXACT = "!";
const ESCAPE = "\x1b";
const READ_ONLY = "an Access file is read-only";

export function wantsPassword(error: unknown): boolean {
  return messageOf(error) === "Wrong password";
}

export async function connect({ database, password }: Address): Promise<Connection> {
  const bytes = attempt(database, () => (statSync(database).isFile() ? readFileSync(database) : Buffer.of()));
  if (!SIGNATURE.test(bytes.toString("latin1", 0, 32))) throw new Error("not an Access file");
  try {
    return new AccessConnection(await AccessFile.open(bytes, password ?? ""));
  } catch (error) {
    throw asDamage(error);
  }
}

/** Reading beyond a page, or an entry that is not there, is how damage shows. */
function asDamage(error: unknown): unknown {
  const isDamage =
    error instanceof RangeError || error instanceof TypeError || /page/i.test(messageOf(error));
  return isDamage ? new Error(`the file is damaged: ${messageOf(error)}`, { cause: error }) : error;
}

class AccessDialect extends Dialect {
  override read({ name }: Column): string {
    return this.name(name + EXACT);
  }
}

class AccessConnection implements Connection {
  readonly product = "access";
  readonly dialect = new AccessDialect();
  readonly abilities = { readOnly: true };
  private readonly catalog: AccessCatalog;
  private readonly sqlite: Sqlite.Database;

  constructor(private readonly file: AccessFile) {
    this.catalog = readCatalog(file);
    this.sqlite = new Sqlite(":memory:").defaultSafeIntegers();
    for (const table of this.catalog.tables) {
      const names = table.columns.map(({ name }) => name);
      const rows = this.rowsOf.bind(this, table);
      this.sqlite.table(table.name, {
        columns: [...names, ...names.map((name) => name + EXACT)],
        *rows() {
          yield* rows();
        },
      });
    }
  }

  async readCatalog(): Promise<Catalog> {
    return this.catalog;
  }

  async query(sql: string, parameters: readonly Value[] = []): Promise<Row[]> {
    return [...this.select(sql, parameters)];
  }

  stream(sql: string): AsyncIterable<Row[]> {
    return inBoundedBatches([this.select(sql, [])]);
  }

  async execute(): Promise<number> {
    throw new Error(READ_ONLY);
  }

  async beginWriting(): Promise<void> {
    throw new Error(READ_ONLY);
  }

  // The file was read whole when it was opened, so there is only one state.
  readonly beginSnapshot = (): Promise<void> => Promise.resolve();
  readonly commit = this.beginSnapshot;
  readonly rollback = this.beginSnapshot;

  async close(): Promise<void> {
    this.sqlite.close();
  }

  private *select(sql: string, parameters: readonly Value[]): Iterable<Row> {
    for (const row of this.sqlite
      .prepare<Value[], Row>(sql)
      .raw()
      .iterate(...parameters))
      yield row.map(unescaped);
  }

  /** Each value twice: as a `--where` would compare it, and exactly. */
  private *rowsOf({ definition, columns }: AccessTable): Iterable<Value[]> {
    try {
      for (const row of this.file.rows(definition))
        yield [...row.map((value, at) => comparable(value, columns[at]!)), ...row.map(escaped)];
    } catch (error) {
      throw asDamage(error);
    }
  }
}

function comparable(value: Value, { type: { kind } }: Column): Value {
  if (typeof value !== "string") return value;
  if (kind === "boolean") return value === "true" ? 1n : 0n;
  if (kind === "integer") return BigInt(value);
  return kind === "decimal" || kind === "float" ? Number(value) : value;
}

/** On its way through SQLite, a byte that does not decode would become U+FFFD. */
function escaped(value: Value): Value {
  const isSafe = typeof value !== "string" || (value.isWellFormed() && !value.startsWith(ESCAPE));
  return isSafe ? value : ESCAPE + JSON.stringify(value);
}

function unescaped(value: Value): Value {
  return typeof value === "string" && value.startsWith(ESCAPE)
    ? (JSON.parse(value.slice(1)) as string)
    : value;
}
