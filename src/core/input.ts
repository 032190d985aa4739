import { ByteBuilder } from "./bytes.ts";

/** What a driver provides for one operand: its bytes, once, from first to last. */
export interface ByteStream {
  /** Unknown for a pipe. Only a hint otherwise: a file can grow while it is read. */
  readonly size: number | undefined;
  /** The encoding that a server declared. */
  readonly charset?: string | undefined;
  /** Reads some bytes into `target` and says how many. Zero means the end. */
  read(target: Buffer): number | Promise<number>;
  close(): void;
}

/** Git looks at as many bytes to tell text from binary content. */
const HEAD_LENGTH = 8000;
const CHUNK_LENGTH = 1 << 20;

/** An operand whose first bytes can be inspected before it is read, whole or in pieces. */
export class Input {
  private headBytesRead = 0;

  private constructor(
    readonly name: string,
    readonly head: Buffer,
    private readonly stream: ByteStream,
  ) {}

  static async open(name: string, stream: ByteStream): Promise<Input> {
    return new Input(name, await readFully(stream, Buffer.allocUnsafe(HEAD_LENGTH)), stream);
  }

  static of(name: string, bytes: Buffer): Input {
    let position = Math.min(HEAD_LENGTH, bytes.length);
    const read = (target: Buffer): number => {
      const count = bytes.copy(target, 0, position);
      position += count;
      return count;
    };
    return new Input(name, bytes.subarray(0, position), { size: bytes.length, read, close: () => undefined });
  }

  get size(): number | undefined {
    return this.stream.size;
  }

  get charset(): string | undefined {
    return this.stream.charset;
  }

  /** Reads the next bytes into `target` and returns the filled part, which is short only at the end. */
  async fill(target: Buffer): Promise<Buffer> {
    const fromHead = this.head.copy(target, 0, this.headBytesRead);
    this.headBytesRead += fromHead;
    // A terminal would wait for a second end of input.
    if (this.head.length < HEAD_LENGTH) return target.subarray(0, fromHead);
    const rest = await readFully(this.stream, target.subarray(fromHead));
    return target.subarray(0, fromHead + rest.length);
  }

  /** Every byte, or nothing if there are more than `limit`. */
  async whole(limit: number): Promise<Buffer | undefined> {
    if ((this.size ?? 0) > limit) return undefined;
    const room = (this.size ?? 0) + 1;
    const expected = await this.fill(Buffer.allocUnsafe(room));
    if (expected.length < room) return expected;

    const all = new ByteBuilder();
    const scratch = Buffer.allocUnsafe(CHUNK_LENGTH);
    all.append(expected);
    for (let more = true; more && all.length <= limit;) {
      const chunk = await this.fill(scratch);
      all.append(chunk);
      more = chunk.length === scratch.length;
    }
    return all.length > limit ? undefined : all.bytes();
  }

  close(): void {
    this.stream.close();
  }
}

async function readFully(stream: ByteStream, target: Buffer): Promise<Buffer> {
  let length = 0;
  while (length < target.length) {
    const count = await stream.read(target.subarray(length));
    if (count === 0) break;
    length += count;
  }
  return target.subarray(0, length);
}
