import odbc from "odbc";
import type { Catalog } from "../../../core/db/catalog.ts";
import type { Abilities, Connection, WritingOptions } from "../../../core/db/connection.ts";
import type { Dialect } from "../../../core/db/dialect.ts";
import type { Row, Value } from "../../../core/db/values.ts";
import { inBoundedBatches } from "../batches.ts";
import { hasInformationSchema, readCatalog } from "./catalog.ts";
import type { Link } from "./link.ts";
import type { Profile } from "./profile.ts";

export class OdbcConnection implements Connection {
  product: string;
  readonly dialect: Dialect;
  readonly abilities: Abilities;
  /** Whether its catalogue has the unique keys. */
  knowsUniqueKeys = true;
  private isReading = false;

  private constructor(
    private readonly link: Link,
    private readonly profile: Profile,
    private readonly home: string,
  ) {
    this.product = profile.name;
    this.dialect = profile.dialect(home);
    this.abilities = profile.abilities;
  }

  static async open(link: Link, profile: Profile, home: string): Promise<OdbcConnection> {
    const connection = new OdbcConnection(link, profile, home);
    try {
      await connection.executeAll(profile.session ?? []);
      connection.product = (await profile.product?.(connection)) ?? profile.name;
      connection.knowsUniqueKeys = profile.readCatalog !== undefined || (await hasInformationSchema(link));
      return connection;
    } catch (error) {
      await link.close().catch(() => undefined);
      throw error;
    }
  }

  readCatalog(others: readonly string[]): Promise<Catalog> {
    return (
      this.profile.readCatalog?.(this, this.home, others) ??
      readCatalog(this.link, { home: this.home, others, withUniqueKeys: this.knowsUniqueKeys })
    );
  }

  query(sql: string, parameters?: readonly Value[]): Promise<Row[]> {
    return this.link.query(sql, parameters);
  }

  stream(sql: string): AsyncIterable<Row[]> {
    return inBoundedBatches(this.link.fetch(sql, this.profile.rowsPerFetch ?? 1));
  }

  /** Not every product has a read-only transaction. */
  async execute(sql: string, parameters?: readonly Value[]): Promise<number> {
    if (this.isReading && !sql.startsWith("SET ")) throw new Error("a snapshot is read-only");
    return this.profile.needless?.test(sql) ? 0 : this.link.execute(sql, parameters);
  }

  async beginSnapshot(): Promise<void> {
    await this.begin(this.profile.begin?.snapshot);
    this.isReading = true;
  }

  beginWriting(options: WritingOptions): Promise<void> {
    return this.begin(this.profile.begin?.writing(options));
  }

  commit(): Promise<void> {
    return this.profile.begin ? this.executeAll(["COMMIT"]) : this.link.call((client) => client.commit());
  }

  rollback(): Promise<void> {
    this.isReading = false;
    return this.profile.begin ? this.executeAll(["ROLLBACK"]) : this.link.call((client) => client.rollback());
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private begin(statements: readonly string[] | undefined): Promise<void> {
    if (statements) return this.executeAll(statements);
    return this.link.call(async (client) => {
      await client.setIsolationLevel(odbc.SQL_TXN_SERIALIZABLE);
      await client.beginTransaction();
      // A snapshot begins with the first read.
      if (this.home !== "") await client.query(this.profile.probe);
    });
  }

  private async executeAll(statements: readonly string[]): Promise<void> {
    for (const sql of statements) await this.execute(sql);
  }
}
