// What an engine supplies. Only `Connection`'s required members are needed; the rest makes things quicker.
import type { Pair, Side } from "../sides.ts";
import type { Catalog, Column, Table } from "./catalog.ts";
import type { Dialect } from "./dialect.ts";
import type { Row, Value } from "./values.ts";

/** It does one thing at a time. It throws what its package throws; `Database` words that for people. */
export interface Connection {
  /** The kind of server, like `postgres` or `mariadb`. */
  readonly product: string;
  readonly dialect: Dialect;
  readonly abilities: Abilities;

  /** With a fixed number of queries. `alsoSchemas` may name schemas that do not exist. */
  readCatalog(alsoSchemas: readonly string[]): Promise<Catalog>;
  query(sql: string, parameters?: readonly Value[]): Promise<Row[]>;
  /** The rows in batches of a bounded size. It is called only in a transaction, and may be left early. */
  stream(sql: string): AsyncIterable<Row[]>;
  /** Gives the number of rows that the statement matched. */
  execute(sql: string, parameters?: readonly Value[]): Promise<number>;

  /** Starts a read-only transaction in which every query sees the same state. */
  beginSnapshot(): Promise<void>;
  /** Starts a transaction in which nobody else can change a row between our reading and our writing it. */
  beginWriting(options: WritingOptions): Promise<void>;
  commit(): Promise<void>;
  rollback(): Promise<void>;
  /** Also ends whatever is under way. */
  close(): Promise<void>;

  /** One more connection that sees this one's snapshot. Without it, tables are read in turn. */
  joinSnapshot?(): Promise<Connection>;
  /** Lets the engine itself set aside the rows that `right` has too, if it can see both snapshots. */
  sieveWith?(right: Connection): Sieve | undefined;
}

export interface Abilities {
  /** Nothing can be merged onto it. */
  readOnly?: boolean;
  /** A rollback also undoes changes of structure. */
  transactionalDdl?: boolean;
  /** `WritingOptions.foreignKeys` may be false. */
  optionalForeignKeys?: boolean;
  /** Its ways to checksum rows in SQL, the quickest first. */
  checksums?: readonly Checksums[];
  /** A warning to give before anything is written. */
  caveat?: string;
}

export interface WritingOptions {
  foreignKeys: boolean;
}

/**
 * Two sides can compare their checksums if these have the same name. Between engines that is `md5` or
 * `sha256`: the first 60 bits of that digest of, in UTF-8, `SEED:` and then for each column `-` if it is null,
 * or else `CHARACTERS:TEXT`. Numbers and times have no zeros at the end of their fraction, instants are in UTC
 * without a zone, booleans are 0 and 1, bytes are in upper-case hex, and `CHAR` has no padding.
 */
export interface Checksums {
  /** Statements that fit the server to summing by bucket, and that set it back. */
  tuning?: { before: readonly string[]; after: readonly string[] };
  name: string;
  /**
   * An integer of 60 bits or more that depends on `seed` and on every byte of the columns, on where each
   * ends and on which are null. Nothing if a column's type does not allow that.
   */
  hash(columns: readonly Column[], seed: number): string | undefined;
  /** The sum of a group's hashes, without overflow. */
  sum(hash: string): string;
  /** The lowest 48 bits of a hash, as a number from 0 up. */
  low48(hash: string): string;
  /** Division of integers that rounds toward zero. */
  quotient(dividend: string, divisor: bigint): string;
}

export interface SieveRequest {
  tables: Pair<Table>;
  /** What to read. The first `comparedCount` are compared, in pairs. */
  columns: Pair<readonly Column[]>;
  comparedCount: number;
  /** The positions of columns that are a unique key on both sides. */
  key: readonly number[];
  /** Whether 1 differs from 1.0. */
  byText: boolean;
}

/** Hands every row without an identical twin to `keep`, in any order, and gives each table's row count. */
export type Sieve = (request: SieveRequest, keep: (row: Row, side: Side) => void) => Promise<Pair<number>>;
