import { messageOf, Trouble } from "../trouble.ts";
import type { Catalog } from "./catalog.ts";
import type { Abilities, Connection, WritingOptions } from "./connection.ts";
import type { Dialect } from "./dialect.ts";
import type { Row, Value } from "./values.ts";

/** What messages call a database, and what they must never show. */
export interface Identity {
  label: string;
  secrets: readonly string[];
}

/** A failure that an engine reported. */
export class DatabaseTrouble extends Trouble {
  constructor(
    readonly label: string,
    readonly reason: string,
    options?: ErrorOptions,
  ) {
    super(`${label}: ${reason}`, options);
  }

  /** The same, with the table or row that it happened at. */
  at(place: string): DatabaseTrouble {
    return new DatabaseTrouble(this.label, `${place}: ${this.reason}`, { cause: this.cause });
  }
}

/** Adds the table or row to an engine's failure. */
export async function atPlace<T>(place: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof DatabaseTrouble ? error.at(place) : error;
  }
}

/** A shorter password would be found in ordinary words, and blotting those out would give it away. */
const SHORTEST_SECRET = 4;

export function troubleIn({ label, secrets }: Identity, error: unknown): Trouble {
  if (error instanceof Trouble) return error;
  // A host with several addresses fails once for each.
  const message = messageOf(error instanceof AggregateError ? error.errors[0] : error);
  const reason = secrets
    .filter(({ length }) => length >= SHORTEST_SECRET)
    .reduce((text, secret) => text.replaceAll(secret, "***"), message);
  return new DatabaseTrouble(label, reason.replace(/\s*\n\s*/g, " "), { cause: error });
}

/** An open database. Whatever goes wrong in it is one line that names it and has no password. */
export class Database {
  readonly label: string;
  readonly product: string;
  readonly dialect: Dialect;
  readonly abilities: Abilities;

  constructor(
    readonly connection: Connection,
    private readonly identity: Identity,
  ) {
    this.label = identity.label;
    this.product = connection.product;
    this.dialect = connection.dialect;
    this.abilities = connection.abilities;
  }

  readCatalog(alsoSchemas: readonly string[] = []): Promise<Catalog> {
    return this.attempt(() => this.connection.readCatalog(alsoSchemas));
  }

  query(sql: string, parameters?: readonly Value[]): Promise<Row[]> {
    return this.attempt(() => this.connection.query(sql, parameters));
  }

  /** The answer to a query for one number. */
  async count(sql: string, parameters?: readonly Value[]): Promise<number> {
    return Number((await this.query(sql, parameters))[0]?.[0]);
  }

  execute(sql: string, parameters?: readonly Value[]): Promise<number> {
    return this.attempt(() => this.connection.execute(sql, parameters));
  }

  async *stream(sql: string): AsyncGenerator<Row[], void> {
    try {
      yield* this.connection.stream(sql);
    } catch (error) {
      throw troubleIn(this.identity, error);
    }
  }

  /** All that `work` reads is one state of the database. If it fails, the database is closed. */
  async snapshot<T>(work: () => Promise<T>): Promise<T> {
    await this.attempt(() => this.connection.beginSnapshot());
    try {
      const result = await work();
      await this.attempt(() => this.connection.rollback());
      return result;
    } catch (error) {
      // A rollback would wait for any query that is still running.
      await this.close();
      throw error;
    }
  }

  /** Commits what `work` did, or rolls it back if it throws. */
  async transaction<T>(work: () => Promise<T>, options: WritingOptions = { foreignKeys: true }): Promise<T> {
    await this.attempt(() => this.connection.beginWriting(options));
    try {
      const result = await work();
      await this.attempt(() => this.connection.commit());
      return result;
    } catch (error) {
      // If this fails the connection is gone, and the server rolls back by itself.
      await this.connection.rollback().catch(() => undefined);
      throw error;
    }
  }

  /** Nothing if the engine cannot share a snapshot, or has no connection to spare. */
  async joinSnapshot(): Promise<Database | undefined> {
    const joined = await this.connection.joinSnapshot?.().catch(() => undefined);
    return joined && new Database(joined, this.identity);
  }

  /** May be called twice. */
  async close(): Promise<void> {
    await this.connection.close().catch(() => undefined);
  }

  /** Words a failure of `action` as this database's. */
  async attempt<T>(action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (error) {
      throw troubleIn(this.identity, error);
    }
  }
}
