// From the package's rows to exact values. It would decode text lossily, and leaves blobs on the server.
import type { EventEmitter } from "node:events";
import type firebird from "node-firebird";
import { floatText } from "../../../core/db/data/values/numbers.ts";
import type { Row, Value } from "../../../core/db/values.ts";
import { UTF8 } from "../../../core/text/codec.ts";

const ROWS_PER_FETCH = 1000;
const [VARYING, TEXT, FLOAT, BLOB] = [448, 452, 482, 520];
/** The subtype of a string of bytes, and that of a blob of text. */
const [OCTETS, TEXT_BLOB] = [1, 1];

interface Field {
  type: number;
  subType: number;
}

type Blob = (
  transaction: firebird.Transaction,
  opened: (error: Error | undefined, name: unknown, chunks: EventEmitter) => void,
) => void;
type Cell = null | string | number | boolean | Buffer | Date | Blob;

export async function* rowsOf(
  transaction: firebird.Transaction,
  sql: string,
  parameters: readonly Value[],
): AsyncIterable<Row[]> {
  const statement = await transaction.newStatementAsync(sql);
  try {
    const { output } = statement as unknown as { output: Field[] };
    if (output.length === 0) throw new Error("the statement gives no rows");
    const fields = output.map(({ type, subType }) => ({ type, subType }));
    for (const field of output) if (field.type === VARYING || field.type === TEXT) field.subType = OCTETS;
    await statement.executeAsync(transaction, [...parameters], {});
    for (let isOver = false; !isOver;) {
      const answer = (await statement.fetchAsync(transaction, ROWS_PER_FETCH)) as {
        data: Cell[][];
        fetched: boolean;
      };
      isOver = answer.fetched;
      const valuesOf = (cells: Cell[]): Row => cells.map((cell, at) => valueOf(cell, fields[at]!));
      if (!fields.some(({ type }) => type === BLOB)) yield answer.data.map(valuesOf);
      else for (const cells of answer.data) yield [valuesOf(await withBlobs(cells, transaction))];
    }
  } finally {
    statement.drop();
  }
}

function valueOf(cell: Cell, { type, subType }: Field): Value {
  if (cell === null || typeof cell === "string") return cell;
  if (typeof cell === "boolean") return String(cell);
  if (typeof cell === "number") return floatText(cell, type === FLOAT ? 32 : 64);
  if (!Buffer.isBuffer(cell)) throw new Error("a value cannot be read exactly");
  const isText = type === BLOB ? subType === TEXT_BLOB : (subType & 0xff) !== OCTETS;
  return isText ? UTF8.decode(cell) : cell;
}

async function withBlobs(cells: Cell[], transaction: firebird.Transaction): Promise<Cell[]> {
  const read: Cell[] = [];
  for (const cell of cells) read.push(typeof cell === "function" ? await bytesOf(cell, transaction) : cell);
  return read;
}

function bytesOf(blob: Blob, transaction: firebird.Transaction): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    blob(transaction, (error, _, emitter) => {
      if (error) reject(error);
      const chunks: Buffer[] = [];
      emitter.on("data", (chunk: Buffer) => chunks.push(chunk));
      emitter.on("error", reject).on("end", () => {
        resolve(Buffer.concat(chunks));
      });
    });
  });
}
