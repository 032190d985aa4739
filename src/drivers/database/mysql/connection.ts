import type { Socket } from "node:net";
import type mysql from "mysql2";
import type { Catalog } from "../../../core/db/catalog.ts";
import type { Abilities, Connection } from "../../../core/db/connection.ts";
import { type Row, textsOf, type Value, weightOf } from "../../../core/db/values.ts";
import { readCatalog } from "./catalog.ts";
import { checksumsFor } from "./checksums.ts";
import { BEGIN_WRITING, MysqlDialect, SETTINGS } from "./dialect.ts";

const BATCH_WEIGHT = 1 << 19;
const BINARY_CHARSET = 63;
/** The protocol's types from `TINY_BLOB` to `GEOMETRY`, and `VARCHAR` and `BIT`. The others are never bytes. */
const isStringType = (type: number): boolean => type >= 249 || type === 15 || type === 16;

/** The server may have to wait long while the other side is read, and must not cut a result short. */
const PATIENCE = "SET net_write_timeout = 86400, sql_select_limit = 18446744073709551615";

type RawRow = (Buffer | null)[];

export class MysqlConnection implements Connection {
  product = "mysql";
  readonly dialect: MysqlDialect;
  readonly abilities: Abilities = {};

  private constructor(
    private readonly client: mysql.Connection,
    private readonly home: string,
  ) {
    this.dialect = new MysqlDialect(home);
  }

  static async open(client: mysql.Connection, home: string): Promise<MysqlConnection> {
    const connection = new MysqlConnection(client, home);
    try {
      await connection.executeAll([...SETTINGS, PATIENCE]);
      const [version = ""] = textsOf((await connection.query("SELECT version()"))[0]!);
      if (version.includes("MariaDB")) connection.product = "mariadb";
      connection.abilities.checksums = checksumsFor(connection.dialect, connection.product, version);
      return connection;
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  readCatalog(alsoSchemas: readonly string[]): Promise<Catalog> {
    return readCatalog(this, this.home, alsoSchemas);
  }

  async query(sql: string, parameters: readonly Value[] = []): Promise<Row[]> {
    if (parameters.length > 0) {
      const [rows] = await this.client.promise().execute(sql, [...parameters]);
      return (rows as unknown[][]).map((row) => row.map(fromBinaryProtocol));
    }
    const rows: Row[] = [];
    for await (const batch of this.stream(sql)) for (const row of batch) rows.push(row);
    return rows;
  }

  /** Every value is taken as the bytes that the server sent, so the package converts nothing. */
  async *stream(sql: string): AsyncIterable<Row[]> {
    const state = {
      rows: [] as Row[],
      weight: 0,
      isOver: false,
      isWanted: true,
      error: undefined as Error | undefined,
    };
    let isBinary: boolean[] = [];
    let wake = (): void => undefined;
    const finish = (error?: Error): void => {
      state.error ??= error;
      state.isOver = true;
      wake();
    };
    // A lost connection is told to the client, not to the query.
    this.client.once("error", finish);
    this.client
      .query({ sql, typeCast: false })
      .on("fields", (fields: mysql.FieldPacket[] | undefined) => {
        isBinary = (fields ?? []).map(
          (field) => field.characterSet === BINARY_CHARSET && isStringType(field.columnType!),
        );
      })
      .on("result", (raw) => {
        if (!state.isWanted || !Array.isArray(raw)) return;
        const row = (raw as RawRow).map(
          (bytes, index) => bytes && (isBinary[index] ? Buffer.from(bytes) : bytes.toString()),
        );
        state.rows.push(row);
        if ((state.weight += weightOf(row)) < BATCH_WEIGHT) return;
        this.client.pause();
        wake();
      })
      .on("error", finish)
      .on("end", finish);
    try {
      while (!state.isOver || state.rows.length > 0) {
        if (!state.isOver && state.weight < BATCH_WEIGHT)
          await new Promise<void>((resolve) => (wake = resolve));
        if (state.error) break;
        const batch = state.rows;
        [state.rows, state.weight] = [[], 0];
        this.client.resume();
        yield batch;
      }
      if (state.error) throw state.error;
    } finally {
      // The protocol cannot stop a result; what is left of it is read and dropped.
      state.isWanted = false;
      this.client.resume();
      this.client.removeListener("error", finish);
    }
  }

  async execute(sql: string, parameters: readonly Value[] = []): Promise<number> {
    const client = this.client.promise();
    const [result] = await (parameters.length > 0 ? client.execute(sql, [...parameters]) : client.query(sql));
    return (result as Partial<mysql.ResultSetHeader>).affectedRows ?? 0;
  }

  beginSnapshot(): Promise<void> {
    return this.executeAll([
      "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ",
      "START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY",
    ]);
  }

  beginWriting(): Promise<void> {
    return this.executeAll(BEGIN_WRITING);
  }

  commit(): Promise<void> {
    return this.executeAll(["COMMIT"]);
  }

  rollback(): Promise<void> {
    return this.executeAll(["ROLLBACK"]);
  }

  /** Says goodbye if the line is free, and does not wait for an answer. */
  close(): Promise<void> {
    this.client.end(() => undefined);
    (this.client as unknown as { stream: Socket }).stream.destroySoon();
    return Promise.resolve();
  }

  private async executeAll(statements: readonly string[]): Promise<void> {
    for (const sql of statements) await this.execute(sql);
  }
}

/** Only integers of up to 32 bits and doubles arrive as numbers, and both print exactly. */
function fromBinaryProtocol(value: unknown): Value {
  return typeof value === "number" ? String(value) : (value as Value);
}
