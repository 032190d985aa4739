import type pg from "pg";
import type { Catalog } from "../../../core/db/catalog.ts";
import type { Abilities, Connection } from "../../../core/db/connection.ts";
import { type Row, textsOf, type Value, weightOf } from "../../../core/db/values.ts";
import { readCatalog } from "./catalog.ts";
import { checksumsFor } from "./checksums.ts";
import { BEGIN_WRITING, PostgresDialect } from "./dialect.ts";

const OLDEST_VERSION = 11;
const BEGIN_SNAPSHOT = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
/** Cursors are read to their end; compiling a query costs more than it saves; one side may wait long for the other. */
const READING = ["cursor_tuple_fraction = 1", "jit = off", "idle_in_transaction_session_timeout = 0"]
  .map((setting) => `SET LOCAL ${setting}`)
  .join(";");
const BATCH_WEIGHT = 1 << 20;
/** Batches start small and grow, since nothing tells beforehand how large the rows are. */
const FIRST_BATCH_ROWS = 16;
const BATCH_GROWTH = 8;

export class PostgresConnection implements Connection {
  readonly product = "postgres";
  readonly dialect = new PostgresDialect();
  private cursorCount = 0;
  private snapshotId = "";

  private constructor(
    private readonly client: pg.Client,
    private readonly openClient: () => Promise<pg.Client>,
    readonly abilities: Abilities,
  ) {}

  static async open(openClient: () => Promise<pg.Client>): Promise<PostgresConnection> {
    const client = await openClient();
    const text = "SELECT current_setting('server_encoding'), current_setting('server_version')";
    const { rows } = await client.query<Value[]>({ text, rowMode: "array" });
    const [encoding = "", version = ""] = textsOf(rows[0]!);
    if (parseInt(version) < OLDEST_VERSION) {
      await client.end();
      throw new Error(`PostgreSQL ${OLDEST_VERSION} or later is needed, and this is ${version}`);
    }
    const checksums = checksumsFor(encoding);
    return new PostgresConnection(client, openClient, { transactionalDdl: true, checksums });
  }

  readCatalog(): Promise<Catalog> {
    return readCatalog((sql) => this.query(sql));
  }

  async query(sql: string, parameters?: readonly Value[]): Promise<Row[]> {
    return (await this.send(sql, parameters)).rows;
  }

  async execute(sql: string, parameters?: readonly Value[]): Promise<number> {
    return (await this.send(sql, parameters)).rowCount ?? 0;
  }

  /** The server works on the next batch while the caller works on this one. */
  async *stream(sql: string): AsyncIterable<Row[]> {
    const cursor = `diffdog_${++this.cursorCount}`;
    await this.send(`DECLARE ${cursor} NO SCROLL CURSOR FOR ${sql}`);
    const fetch = (count: number): Promise<Row[]> => {
      const rows = this.query(`FETCH ${count} FROM ${cursor}`);
      rows.catch(() => undefined);
      return rows;
    };
    let next = fetch(FIRST_BATCH_ROWS);
    try {
      for (let rows = await next; rows.length > 0; rows = await next) {
        const weight = rows.reduce((sum, row) => sum + weightOf(row), 0);
        next = fetch(Math.ceil(rows.length * Math.min(BATCH_GROWTH, BATCH_WEIGHT / weight)));
        yield rows;
      }
    } finally {
      await next;
      await this.send(`CLOSE ${cursor}`);
    }
  }

  /** The id is taken at once: later this connection may be busy. */
  async beginSnapshot(): Promise<void> {
    await this.client.query(`${BEGIN_SNAPSHOT}; ${READING}`);
    [this.snapshotId = ""] = textsOf((await this.query("SELECT pg_export_snapshot()"))[0]!);
  }

  async joinSnapshot(): Promise<Connection> {
    const joined = new PostgresConnection(await this.openClient(), this.openClient, this.abilities);
    try {
      await joined.client.query(
        `${BEGIN_SNAPSHOT}; SET TRANSACTION SNAPSHOT ${this.dialect.text(this.snapshotId)}; ${READING}`,
      );
      return joined;
    } catch (error) {
      await joined.close();
      throw error;
    }
  }

  async beginWriting(): Promise<void> {
    await this.client.query(BEGIN_WRITING.join(";"));
  }

  async commit(): Promise<void> {
    const { command } = await this.send("COMMIT");
    if (command !== "COMMIT") throw new Error("the transaction was rolled back");
  }

  async rollback(): Promise<void> {
    await this.send("ROLLBACK");
  }

  close(): Promise<void> {
    return this.client.end();
  }

  /** The extended protocol takes one statement only, so a `--where` cannot end ours and start another. */
  private send(text: string, parameters: readonly Value[] = []): Promise<pg.QueryArrayResult<Value[]>> {
    const query = { text, values: [...parameters], rowMode: "array" as const, queryMode: "extended" };
    return this.client.query<Value[]>(query);
  }
}
