import oracledb from "oracledb";
import type { Catalog } from "../../../core/db/catalog.ts";
import type { Connection } from "../../../core/db/connection.ts";
import { floatText } from "../../../core/db/data/values/numbers.ts";
import { type Row, textsOf, type Value } from "../../../core/db/values.ts";
import { allRows, inBoundedBatches } from "../batches.ts";
import { readCatalog, type Session } from "./catalog.ts";
import { BEGIN_WRITING, LONGEST_RAW, LONGEST_TEXT, OracleDialect, SETTINGS } from "./dialect.ts";
import { encodingOf } from "./types.ts";

const SESSION = `SELECT SYS_CONTEXT('USERENV', 'CURRENT_SCHEMA'), value FROM nls_database_parameters
  WHERE parameter = 'NLS_CHARACTERSET'`;
const ROWS_PER_FETCH = 500;

/** A number arrives as its digits. */
const FETCHING: oracledb.ExecuteOptions = {
  resultSet: true,
  outFormat: oracledb.OUT_FORMAT_ARRAY,
  fetchArraySize: ROWS_PER_FETCH,
  fetchTypeHandler: ({ dbType }) =>
    dbType === oracledb.DB_TYPE_NUMBER ? { type: oracledb.STRING } : undefined,
};

export class OracleConnection implements Connection {
  readonly product = "oracle";
  readonly abilities = {
    caveat: "diffdog has never been tested against a live Oracle server; have a backup",
  };
  dialect = new OracleDialect("");
  session: Session = { home: "", charset: "utf8" };
  private isInTransaction = false;
  private isBusy = false;

  private constructor(private readonly client: oracledb.Connection) {}

  static async open(client: oracledb.Connection, schema?: string): Promise<OracleConnection> {
    const connection = new OracleConnection(client);
    try {
      await connection.execute(SETTINGS);
      if (schema)
        await connection.execute(`ALTER SESSION SET CURRENT_SCHEMA = ${connection.dialect.name(schema)}`);
      const [home = "", charset = ""] = textsOf((await connection.query(SESSION))[0]!);
      connection.session = { home, charset: encodingOf(charset) };
      connection.dialect = new OracleDialect(home);
      return connection;
    } catch (error) {
      await client.close().catch(() => undefined);
      throw error;
    }
  }

  readCatalog(others: readonly string[]): Promise<Catalog> {
    // A name that was typed in lower case is most likely stored in capitals.
    const names = new Set([this.session.home, ...others, ...others.map((name) => name.toUpperCase())]);
    const owners = Array.from(names, (name) => this.dialect.text(name)).join(", ");
    return readCatalog((sql) => this.query(sql), this.session, owners);
  }

  query(sql: string, parameters: readonly Value[] = []): Promise<Row[]> {
    return allRows(this.rowsOf(sql, parameters));
  }

  stream(sql: string): AsyncIterable<Row[]> {
    return inBoundedBatches(this.rowsOf(sql, []));
  }

  async execute(sql: string, parameters: readonly Value[] = []): Promise<number> {
    const result = await this.whileBusy(
      this.client.execute(sql, this.binds(parameters), { autoCommit: !this.isInTransaction }),
    );
    // A routine that does not compile is stored all the same, with a warning.
    if (result.warning) throw new Error(result.warning.message);
    return result.rowsAffected ?? 0;
  }

  beginSnapshot(): Promise<void> {
    return this.begin(["SET TRANSACTION READ ONLY"]);
  }

  beginWriting(): Promise<void> {
    return this.begin(BEGIN_WRITING);
  }

  async commit(): Promise<void> {
    this.isInTransaction = false;
    await this.client.commit();
  }

  async rollback(): Promise<void> {
    this.isInTransaction = false;
    await this.client.rollback();
  }

  /** The package rolls back before it logs off. */
  async close(): Promise<void> {
    if (this.isBusy) await this.client.break().catch(() => undefined);
    await this.client.close();
  }

  private async begin(statements: readonly string[]): Promise<void> {
    this.isInTransaction = true;
    for (const sql of statements) await this.execute(sql);
  }

  /** Large objects stay on the server until their row's turn, so that only one row's are in memory. */
  private async *rowsOf(sql: string, parameters: readonly Value[]): AsyncIterable<Row[]> {
    const { resultSet, metaData = [] } = await this.whileBusy(
      this.client.execute<unknown[]>(sql, this.binds(parameters), FETCHING),
    );
    if (!resultSet) throw new Error("the statement gives no rows");
    try {
      for (let isOver = false; !isOver;) {
        const rows = await this.whileBusy(resultSet.getRows(ROWS_PER_FETCH));
        isOver = rows.length < ROWS_PER_FETCH;
        for (const cells of rows) {
          for (const [at, cell] of cells.entries()) if (isLob(cell)) cells[at] = await contentOf(cell);
          yield [cells.map((cell, at) => valueOf(cell, metaData[at]!))];
        }
      }
    } finally {
      await resultSet.close().catch(() => undefined);
    }
  }

  private binds(parameters: readonly Value[]): oracledb.BindParameter[] {
    return parameters.map((value) => {
      if (Buffer.isBuffer(value))
        return {
          val: value,
          type: value.length > LONGEST_RAW ? oracledb.DB_TYPE_BLOB : oracledb.DB_TYPE_RAW,
        };
      const val = value === null ? null : String(value);
      const size = Buffer.byteLength(val ?? "");
      // Plain text goes through the database's character set, which may lack what an NVARCHAR2 can hold.
      const isNational = this.session.charset !== "utf8" && size > (val?.length ?? 0);
      if (size > (isNational ? LONGEST_RAW : LONGEST_TEXT))
        return { val, type: isNational ? oracledb.DB_TYPE_NCLOB : oracledb.DB_TYPE_CLOB };
      return { val, type: isNational ? oracledb.DB_TYPE_NVARCHAR : oracledb.DB_TYPE_VARCHAR };
    });
  }

  private async whileBusy<T>(work: Promise<T>): Promise<T> {
    this.isBusy = true;
    try {
      return await work;
    } finally {
      this.isBusy = false;
    }
  }
}

function isLob(cell: unknown): cell is oracledb.Lob {
  return typeof cell === "object" && cell !== null && "getData" in cell;
}

/** The package gives null for an empty one. Destroying frees one that the query made. */
async function contentOf(lob: oracledb.Lob): Promise<string | Buffer> {
  const isText = lob.type === oracledb.DB_TYPE_CLOB || lob.type === oracledb.DB_TYPE_NCLOB;
  try {
    const content = await lob.getData().then((data): string | Buffer | null => data);
    return content ?? (isText ? "" : Buffer.of());
  } finally {
    lob.on("error", () => undefined).destroy();
  }
}

function valueOf(cell: unknown, { dbType, name }: oracledb.Metadata<unknown[]>): Value {
  if (cell === null || Buffer.isBuffer(cell)) return cell;
  if (typeof cell === "string")
    return dbType === oracledb.DB_TYPE_NUMBER ? cell.replace(/(?<=^-?)\./, "0.") : cell;
  if (typeof cell === "boolean") return String(cell);
  if (typeof cell === "number" && dbType !== oracledb.DB_TYPE_NUMBER)
    return floatText(cell, dbType === oracledb.DB_TYPE_BINARY_FLOAT ? 32 : 64);
  throw new Error(`a value of ${name} cannot be read exactly; leave the column out`);
}
