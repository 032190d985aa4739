// The odbc package, with its errors worded and without the ways in which it loses data silently.
import odbc from "odbc";
import { floatText } from "../../../core/db/data/values/numbers.ts";
import type { Row, Value } from "../../../core/db/values.ts";

const SECONDS_TO_CONNECT = 15;
/**
 * The first buffer for a long value. Bytes that fill it exactly make the package drop the rest of the
 * result, so it has an odd size that values are unlikely to have.
 */
const LONG_BUFFER = 120_011;
const BYTES_PER_CHARACTER = 4;
const [CHAR, NUMERIC, DECIMAL, VARCHAR, LONG_BINARY] = [1, 2, 3, 12, -4];

type Cell = null | string | number | bigint | ArrayBuffer;
type Answer = odbc.Result<Cell[]>;

/** Turns what a driver hands over for a column of an ODBC type into the value. */
type Decode = (value: string | Buffer, type: number) => Value;

export interface Habits {
  decode?: Decode;
  /** In place of `LONG_BUFFER`, for a driver that fills all of it for every value. */
  longBuffer?: number;
}

/** For `decode`: bytes that a query gave one or two more of, so that their number is even and fills no buffer. */
export function withoutFiller(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.at(-1) === 0 ? -2 : -1);
}

export class OdbcError extends Error {
  constructor(
    message: string,
    readonly state: string,
  ) {
    super(message);
  }
}

export class Link {
  /** The package frees a connection's memory even while another thread is using it. */
  private busy: Promise<unknown> = Promise.resolve();
  private cursor: odbc.Cursor | undefined;

  private constructor(
    private readonly client: odbc.Connection,
    private readonly habits: Required<Habits>,
  ) {}

  static async open(
    connectionString: string,
    { decode = (value) => value, longBuffer = LONG_BUFFER }: Habits = {},
  ): Promise<Link> {
    const options = { connectionString, loginTimeout: SECONDS_TO_CONNECT, fetchArray: true };
    return new Link(await odbc.connect(options).catch(reworded), { decode, longBuffer });
  }

  /** One call at a time. */
  call<T>(action: (client: odbc.Connection) => Promise<T>): Promise<T> {
    const result = this.busy.then(() => action(this.client)).catch(reworded);
    this.busy = result.catch(() => undefined);
    return result;
  }

  async query(sql: string, parameters: readonly Value[] = []): Promise<Row[]> {
    return this.rowsOf(await this.send(sql, parameters));
  }

  async execute(sql: string, parameters: readonly Value[] = []): Promise<number> {
    return Math.max((await this.send(sql, parameters)).count, 0);
  }

  async *fetch(sql: string, fetchSize: number): AsyncIterable<Row[]> {
    const options = { cursor: true, fetchSize, initialBufferSize: this.habits.longBuffer };
    const cursor = (this.cursor = await this.call((client) =>
      client.query<Cell[], typeof options>(sql, options),
    ));
    try {
      for (;;) {
        const answer = await this.call(() => cursor.fetch<Cell[]>());
        yield this.rowsOf(answer);
        if (cursor.noData) return;
        if (answer.length < fetchSize) throw new Error("the ODBC driver failed on a row and did not say why");
      }
    } finally {
      await this.closeCursor();
    }
  }

  async close(): Promise<void> {
    await this.client.cancel().catch(() => undefined);
    await this.closeCursor();
    await this.call((client) => client.close());
  }

  private async closeCursor(): Promise<void> {
    const { cursor } = this;
    this.cursor = undefined;
    await this.call(async () => cursor?.close()).catch(() => undefined);
  }

  private send(sql: string, parameters: readonly Value[]): Promise<Answer> {
    if (parameters.some((value) => typeof value === "string" && value.includes("\0")))
      throw new Error("ODBC would end a text at its NUL character");
    const options = { initialBufferSize: this.habits.longBuffer };
    return this.call((client) => client.query<Cell[], typeof options>(sql, parameters as string[], options));
  }

  private rowsOf(answer: Answer): Row[] {
    const [{ columns }, { decode, longBuffer }] = [answer, this.habits];
    return Array.from(answer, (cells) =>
      cells.map((cell, at) =>
        cell === null ? null : decode(checked(cell, columns[at]!, longBuffer), columns[at]!.dataType),
      ),
    );
  }
}

function checked(
  cell: NonNullable<Cell>,
  { dataType, columnSize, name }: odbc.ColumnDefinition,
  longBuffer: number,
): string | Buffer {
  if (typeof cell === "bigint") return String(cell);
  if (typeof cell === "number") {
    if ((dataType === NUMERIC || dataType === DECIMAL) && !Number.isSafeInteger(cell))
      throw new Error(`the ODBC package would round ${name}`);
    return floatText(cell, 64);
  }
  const isCut =
    typeof cell === "string"
      ? (dataType === CHAR || dataType === VARCHAR) && fillsBuffer(cell, columnSize)
      : cell.byteLength === longBuffer && (dataType === LONG_BINARY || columnSize === 0);
  if (isCut) throw new Error(`the ODBC package cannot read a value of ${name} whole`);
  return typeof cell === "string" ? cell : Buffer.from(cell);
}

/** A driver may state too small a size for a column, and the package cuts the text there. */
function fillsBuffer(text: string, size: number): boolean {
  if (size === 0 || text.length <= size) return false;
  return Buffer.byteLength(text) >= BYTES_PER_CHARACTER * size && Array.from(text).length > size;
}

/** The package's own message says only which call failed. */
function reworded(error: unknown): never {
  const [first] = (error as Partial<odbc.NodeOdbcError>).odbcErrors ?? [];
  if (!first) throw error;
  const message = first.message.replace(/^(\[[^\]]*\])+\s*(ERROR: )?|;\s*Error while \w+ [\w ]+$/g, "");
  throw new OdbcError(message.trim(), first.state);
}
