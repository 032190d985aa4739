import type { Socket } from "node:net";
import type mysql from "mysql2";
import type { Catalog } from "../../../core/db/catalog.ts";
import type { Abilities, Connection } from "../../../core/db/connection.ts";
import { type Row, textsOf, type Value } from "../../../core/db/values.ts";
import { allRows, PushedRows } from "../batches.ts";
import { readCatalog } from "./catalog.ts";
import { checksumsFor } from "./checksums.ts";
import { BEGIN_SNAPSHOT, BEGIN_WRITING, MysqlDialect, productOf, SETTINGS } from "./dialect.ts";

const BINARY_CHARSET = 63;
/** The protocol's types from `TINY_BLOB` to `GEOMETRY`, and `VARCHAR`, `BIT` and `VECTOR`. The others are never bytes. */
const isStringType = (type: number): boolean => type >= 249 || [15, 16, 242].includes(type);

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
      connection.product = productOf(version);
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
    return allRows(this.stream(sql));
  }

  /** Every value is taken as the bytes that the server sent, so the package converts nothing. */
  async *stream(sql: string): AsyncIterable<Row[]> {
    const rows = new PushedRows(this.client);
    let [isBinary, isWanted]: [boolean[], boolean] = [[], true];
    const finish = (error?: Error): void => {
      rows.end(error);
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
        if (!isWanted || !Array.isArray(raw)) return;
        rows.add(
          (raw as RawRow).map(
            (bytes, index) => bytes && (isBinary[index] ? Buffer.from(bytes) : bytes.toString()),
          ),
        );
      })
      .on("error", finish)
      .on("end", finish);
    try {
      yield* rows.batches();
    } finally {
      // The protocol cannot stop a result; what is left of it is read and dropped.
      isWanted = false;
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
    return this.executeAll(BEGIN_SNAPSHOT);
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
