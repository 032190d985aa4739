import type { ByteStream } from "../input.ts";
import type { Place } from "./storage.ts";

const CHUNK_LENGTH = 1 << 18;

/** Compares files byte for byte in constant memory. Its buffers serve one pair of files after another. */
export class ByteComparer {
  private readonly spare: Buffer[] = [];

  /** `onRead` hears of each chunk, so that a long wait for one large file is explained too. */
  constructor(private readonly onRead: () => void = () => undefined) {}

  async areEqual(left: Place, right: Place): Promise<boolean> {
    const leftChunk = this.spare.pop() ?? Buffer.allocUnsafe(CHUNK_LENGTH);
    const rightChunk = this.spare.pop() ?? Buffer.allocUnsafe(CHUNK_LENGTH);
    let leftStream, rightStream;
    try {
      leftStream = await left.storage.open(left.path);
      rightStream = await right.storage.open(right.path);
      for (;;) {
        const length = await fill(leftStream, leftChunk);
        if ((await fill(rightStream, rightChunk)) !== length) return false;
        this.onRead();
        if (leftChunk.compare(rightChunk, 0, length, 0, length) !== 0) return false;
        if (length < CHUNK_LENGTH) return true;
      }
    } finally {
      leftStream?.close();
      rightStream?.close();
      this.spare.push(leftChunk, rightChunk);
    }
  }
}

/** How many bytes were read, which is less than `target` holds only at the end. */
async function fill(stream: ByteStream, target: Buffer): Promise<number> {
  let length = 0;
  while (length < target.length) {
    const count = await stream.read(length === 0 ? target : target.subarray(length));
    if (count === 0) break;
    length += count;
  }
  return length;
}

/** Every chunk is a buffer of its own. */
export async function* chunksOf(stream: ByteStream): AsyncIterable<Buffer> {
  for (let room = Math.min((stream.size ?? Infinity) + 1, CHUNK_LENGTH); ; room = CHUNK_LENGTH) {
    const chunk = Buffer.allocUnsafe(room);
    const length = await fill(stream, chunk);
    if (length > 0) yield chunk.subarray(0, length);
    if (length < room) return;
  }
}

export function streamOfChunks(chunks: AsyncIterable<Buffer> | Iterable<Buffer>, size?: number): ByteStream {
  const source = (async function* () {
    yield* chunks;
  })();
  let rest: Buffer = Buffer.alloc(0);
  return {
    size,
    async read(target) {
      while (rest.length === 0) {
        const next = await source.next();
        if (next.done) return 0;
        rest = next.value;
      }
      const count = rest.copy(target);
      rest = rest.subarray(count);
      return count;
    },
    close: () => void source.return().catch(() => undefined),
  };
}
