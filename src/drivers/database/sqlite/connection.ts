import { existsSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import Sqlite from "better-sqlite3";
import type { Catalog } from "../../../core/db/catalog.ts";
import type { Connection, Sieve, WritingOptions } from "../../../core/db/connection.ts";
import { type Row, type Value, weightOf } from "../../../core/db/values.ts";
import { attempt } from "../../system-error.ts";
import type { Address } from "../engines.ts";
import { readCatalog } from "./catalog.ts";
import { beginning, SqliteDialect } from "./dialect.ts";
import { rowsOf } from "./rows.ts";
import { ATTACHED, sieveIn } from "./sieve.ts";

const BATCH_WEIGHT = 1 << 18;
/** SQLite's own 2 MB. A scan reads each page once, and filling the package's 16 MB only takes time. */
const SMALL_CACHE = "cache_size = -2000";
const MOST_KEPT_STATEMENTS = 100;

export async function connect(
  { database }: Address,
  { writable }: { writable: boolean },
): Promise<Connection> {
  if (!attempt(database, () => statSync(database)).isFile()) throw new Error("not a database file");
  // An absolute path, since `:memory:` and `file:` mean something else to SQLite.
  const path = resolve(database);
  // A read-only connection leaves the side files of WAL mode behind. Any other would play back those that it finds.
  const readonly =
    !writable && ["-wal", "-journal"].some((ending) => existsSync(realpathSync(path) + ending));
  return new SqliteConnection(new Sqlite(path, { fileMustExist: true, readonly }), writable);
}

class SqliteConnection implements Connection {
  readonly product = "sqlite";
  readonly dialect = new SqliteDialect();
  readonly abilities = { transactionalDdl: true, optionalForeignKeys: true };
  private readonly statements = new Map<string, Sqlite.Statement<Value[]>>();
  /** A connection outside every transaction, which sees whether anyone has committed. */
  private readonly witness: Sqlite.Database;
  private readonly firstVersion: unknown;
  private isAttached = false;

  constructor(
    private readonly database: Sqlite.Database,
    private readonly writable: boolean,
  ) {
    this.allowWriting();
    this.witness = new Sqlite(database.name, { fileMustExist: true, readonly: true });
    this.firstVersion = this.version();
    database.defaultSafeIntegers();
  }

  async readCatalog(): Promise<Catalog> {
    return readCatalog((sql, parameters) => [...rowsOf(this.database, sql, parameters)]);
  }

  async query(sql: string, parameters?: readonly Value[]): Promise<Row[]> {
    return [...rowsOf(this.database, sql, parameters)];
  }

  async *stream(sql: string): AsyncIterable<Row[]> {
    let [batch, weight]: [Row[], number] = [[], 0];
    for (const row of rowsOf(this.database, sql)) {
      batch.push(row);
      if ((weight += weightOf(row)) < BATCH_WEIGHT) continue;
      yield batch;
      [batch, weight] = [[], 0];
    }
    yield batch;
  }

  async execute(sql: string, parameters: readonly Value[] = []): Promise<number> {
    if (this.statements.size >= MOST_KEPT_STATEMENTS) this.statements.clear();
    // A pragma does its work when it is prepared, so only statements with parameters are kept.
    const statement = this.statements.get(sql) ?? this.database.prepare<Value[]>(sql);
    if (parameters.length > 0) this.statements.set(sql, statement);
    return statement.run(...parameters).changes;
  }

  /** The snapshot begins with the first read. */
  async beginSnapshot(): Promise<void> {
    this.database.exec(
      `PRAGMA ${SMALL_CACHE}; PRAGMA query_only = ON; BEGIN; SELECT count(*) FROM sqlite_schema`,
    );
  }

  /** The other file is read in a second snapshot here, which counts only if it is the same as its first. */
  sieveWith(right: Connection): Sieve | undefined {
    if (!(right instanceof SqliteConnection)) return undefined;
    try {
      this.database.prepare(`ATTACH ? AS ${ATTACHED}`).run(right.database.name);
      this.isAttached = true;
      this.database.exec(`PRAGMA ${ATTACHED}.${SMALL_CACHE}; SELECT count(*) FROM ${ATTACHED}.sqlite_schema`);
    } catch {
      // The files have different encodings, or a writer is waiting.
      return undefined;
    }
    return right.isChangedSinceOpening() ? undefined : sieveIn(this.database, this.dialect);
  }

  async beginWriting({ foreignKeys }: WritingOptions): Promise<void> {
    this.database.exec(beginning(foreignKeys).join(";"));
  }

  async commit(): Promise<void> {
    this.database.exec("COMMIT");
  }

  async rollback(): Promise<void> {
    this.database.exec("ROLLBACK");
    this.allowWriting();
    if (this.isAttached) this.database.exec(`DETACH ${ATTACHED}`);
    this.isAttached = false;
  }

  async close(): Promise<void> {
    this.witness.close();
    this.database.close();
  }

  private allowWriting(): void {
    this.database.exec(`PRAGMA query_only = ${this.writable ? "OFF" : "ON"}`);
  }

  private isChangedSinceOpening(): boolean {
    return this.version() !== this.firstVersion;
  }

  private version(): unknown {
    return this.witness.pragma("data_version", { simple: true });
  }
}
