import type { Socket } from "node:net";
import firebird from "node-firebird";
import type { Catalog } from "../../../core/db/catalog.ts";
import type { Connection } from "../../../core/db/connection.ts";
import { type Row, textsOf, type Value } from "../../../core/db/values.ts";
import { allRows, inBoundedBatches } from "../batches.ts";
import { readCatalog } from "./catalog.ts";
import { FirebirdDialect } from "./dialect.ts";
import { rowsOf } from "./rows.ts";

const OLDEST_VERSION = 3;
const VERSION = "SELECT RDB$GET_CONTEXT('SYSTEM', 'ENGINE_VERSION') FROM RDB$DATABASE";

/** Firebird's SNAPSHOT: it sees one state, and fails on a row that another has changed since. */
const ISOLATION = { isolation: firebird.ISOLATION_REPEATABLE_READ };

/** The package's line to the server. */
export interface Wire {
  _socket: Socket;
  detach(done: (error: unknown) => void): void;
}

export class FirebirdConnection implements Connection {
  readonly product = "firebird";
  readonly dialect = new FirebirdDialect();
  readonly abilities = {};
  private transaction: firebird.Transaction | undefined;

  private constructor(private readonly database: firebird.Database) {}

  static async open(database: firebird.Database): Promise<FirebirdConnection> {
    const connection = new FirebirdConnection(database);
    try {
      const [version = ""] = textsOf((await connection.query(VERSION))[0]!);
      if (parseInt(version) >= OLDEST_VERSION) return connection;
      throw new Error(`Firebird ${version} is too old; ${OLDEST_VERSION}.0 or later is needed`);
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  readCatalog(): Promise<Catalog> {
    return readCatalog((sql) => this.query(sql));
  }

  query(sql: string, parameters: readonly Value[] = []): Promise<Row[]> {
    return this.inTransaction((transaction) => allRows(rowsOf(transaction, sql, parameters)));
  }

  stream(sql: string): AsyncIterable<Row[]> {
    return inBoundedBatches(rowsOf(this.transaction!, sql, []));
  }

  execute(sql: string, parameters: readonly Value[] = []): Promise<number> {
    return this.inTransaction(async (transaction) => {
      const { affectedRows } = await transaction.executeAsync(sql, [...parameters], { withMeta: true });
      return affectedRows;
    });
  }

  async beginSnapshot(): Promise<void> {
    this.transaction = await this.database.transactionAsync({ ...ISOLATION, readOnly: true });
  }

  async beginWriting(): Promise<void> {
    this.transaction = await this.database.transactionAsync(ISOLATION);
  }

  /** A transaction whose commit fails is still open. */
  async commit(): Promise<void> {
    await this.transaction?.commitAsync();
    this.transaction = undefined;
  }

  async rollback(): Promise<void> {
    const { transaction } = this;
    this.transaction = undefined;
    await transaction?.rollbackAsync();
  }

  /** The server refuses to detach in a transaction, and rolls that back when the line drops. */
  async close(): Promise<void> {
    const { connection: wire } = this.database as unknown as { connection: Wire };
    if (!this.transaction && !wire._socket.destroyed)
      await new Promise((resolve) => {
        wire._socket.once("close", resolve);
        wire.detach(resolve);
      });
    wire._socket.destroy();
  }

  /** Firebird does nothing outside a transaction. */
  private async inTransaction<T>(work: (transaction: firebird.Transaction) => Promise<T>): Promise<T> {
    if (this.transaction) return work(this.transaction);
    await this.beginWriting();
    try {
      const result = await work(this.transaction!);
      await this.commit();
      return result;
    } catch (error) {
      await this.rollback().catch(() => undefined);
      throw error;
    }
  }
}
