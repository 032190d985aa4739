import sql from "mssql";
import type { Catalog } from "../../../core/db/catalog.ts";
import type { Connection } from "../../../core/db/connection.ts";
import { floatText } from "../../../core/db/data/values/numbers.ts";
import type { Row, Value } from "../../../core/db/values.ts";
import { allRows, PushedRows } from "../batches.ts";
import { readCatalog } from "./catalog.ts";
import { MssqlDialect } from "./dialect.ts";

const ALLOWS_SNAPSHOTS = "SELECT snapshot_isolation_state FROM sys.databases WHERE name = DB_NAME()";
const LONGEST_BOUNDED_TEXT = 4000;
const LONGEST_BOUNDED_BYTES = 8000;

export class MssqlConnection implements Connection {
  readonly product = "mssql";
  readonly dialect = new MssqlDialect();
  readonly abilities = {
    transactionalDdl: true,
    caveat: "diffdog has never been tested against a live SQL Server; have a backup",
  };
  /** It holds on to one line, and fails once that is lost or the server has rolled back. */
  private transaction: sql.Transaction | undefined;
  private isReading = false;
  private running: { request: sql.Request; ended: Promise<unknown> } | undefined;

  constructor(private readonly pool: sql.ConnectionPool) {}

  readCatalog(): Promise<Catalog> {
    return readCatalog((text) => this.query(text));
  }

  query(text: string, parameters: readonly Value[] = []): Promise<Row[]> {
    return allRows(this.stream(text, parameters));
  }

  async *stream(text: string, parameters: readonly Value[] = []): AsyncIterable<Row[]> {
    const request = this.requestWith(parameters);
    const rows = new PushedRows(request);
    const errors: unknown[] = [];
    let types: unknown[] = [];
    request.stream = true;
    request.on("recordset", (columns: { type: unknown }[]) => (types = columns.map(({ type }) => type)));
    request.on("error", (error) => errors.push(error));
    request.on("row", (row: Row) => {
      rows.add(row);
    });
    const ended = this.run(request, text, parameters)
      .catch((error: unknown) => errors.push(error))
      .finally(() => {
        rows.end(errors[0]);
      });
    try {
      for await (const batch of rows.batches())
        yield batch.map((row) => row.map((cell, at) => valueOf(cell, types[at])));
    } finally {
      // To cancel would roll the transaction back, so what is left is read and dropped.
      request.removeAllListeners("row").resume();
      await ended;
    }
  }

  /** The statement's own count comes after those of its triggers. */
  async execute(text: string, parameters: readonly Value[] = []): Promise<number> {
    if (this.isReading) throw new Error("a snapshot is read-only");
    const { rowsAffected } = await this.run(this.requestWith(parameters), text, parameters);
    return rowsAffected.at(-1) ?? 0;
  }

  /** Where the database keeps no row versions, only locks give one state. */
  async beginSnapshot(): Promise<void> {
    const [[state] = []] = await this.query(ALLOWS_SNAPSHOTS);
    await this.begin(state === "1" ? sql.ISOLATION_LEVEL.SNAPSHOT : sql.ISOLATION_LEVEL.SERIALIZABLE);
    this.isReading = true;
  }

  beginWriting(): Promise<void> {
    return this.begin(sql.ISOLATION_LEVEL.SERIALIZABLE);
  }

  async commit(): Promise<void> {
    await this.transaction?.commit();
    this.transaction = undefined;
  }

  async rollback(): Promise<void> {
    const { transaction } = this;
    [this.transaction, this.isReading] = [undefined, false];
    await transaction?.rollback();
  }

  /** The pool waits for its line to be given back. */
  async close(): Promise<void> {
    this.running?.request.removeAllListeners("row").resume();
    this.running?.request.cancel();
    await this.running?.ended;
    await this.rollback().catch(() => undefined);
    await this.pool.close();
  }

  private async begin(level: sql.IIsolationLevel): Promise<void> {
    this.transaction = await new sql.Transaction(this.pool).begin(level);
  }

  /** Lengths come in two sizes only, so that the server can use one plan again. */
  private requestWith(parameters: readonly Value[]): sql.Request {
    const request = this.transaction?.request() ?? this.pool.request();
    parameters.forEach((value, at) => {
      const sent = Buffer.isBuffer(value) || value === null ? value : String(value);
      const [type, bound] = Buffer.isBuffer(sent)
        ? [sql.VarBinary, LONGEST_BOUNDED_BYTES]
        : [sql.NVarChar, LONGEST_BOUNDED_TEXT];
      request.input(`p${at + 1}`, type((sent?.length ?? 0) > bound ? sql.MAX : bound), sent);
    });
    return request;
  }

  /** Only in a batch of its own does `CREATE VIEW` work, and a `SET` last. */
  private run(
    request: sql.Request,
    text: string,
    parameters: readonly Value[],
  ): Promise<sql.IResult<unknown>> {
    const result = parameters.length > 0 ? request.query(text) : request.batch(text);
    const end = (): void => (this.running = undefined);
    this.running = { request, ended: result.then(end, end) };
    return result;
  }
}

function valueOf(cell: unknown, type: unknown): Value {
  if (cell === null || typeof cell === "string" || Buffer.isBuffer(cell)) return cell;
  if (typeof cell === "boolean") return String(cell);
  const isDecimal = [sql.Decimal, sql.Numeric, sql.Money, sql.SmallMoney].some((each) => each === type);
  if (typeof cell !== "number" || isDecimal) throw new Error("a value cannot be read exactly");
  return floatText(cell, type === sql.Real ? 32 : 64);
}
