export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;

/** Below this length a loop copies faster than a call into the runtime. */
const SHORT_COPY = 48;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A copy of `values` with twice the room. */
export function doubled<T extends Uint8Array | Int32Array | Uint32Array>(values: T): T {
  const larger = new (values.constructor as new (length: number) => T)(values.length * 2);
  larger.set(values);
  return larger;
}

/** Collects bytes whose total length is not known beforehand. */
export class ByteBuilder {
  private buffer: Buffer;
  length = 0;

  constructor(capacity = 1024) {
    this.buffer = Buffer.allocUnsafe(capacity);
  }

  push(byte: number): void {
    this.reserve(1);
    this.buffer[this.length++] = byte;
  }

  append(source: Uint8Array, start = 0, endExclusive = source.length): void {
    const count = endExclusive - start;
    this.reserve(count);
    const { buffer, length } = this;
    if (count > SHORT_COPY) buffer.set(source.subarray(start, endExclusive), length);
    else for (let index = 0; index < count; index++) buffer[length + index] = source[start + index]!;
    this.length += count;
  }

  /** Appends `text` as UTF-8. */
  write(text: string): void {
    this.reserve(Buffer.byteLength(text));
    this.length += this.buffer.write(text, this.length);
  }

  /** What was collected so far. It shares the builder's memory. */
  bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.max(this.length + count, Math.ceil(this.buffer.length * 1.5)));
    larger.set(this.bytes());
    this.buffer = larger;
  }
}
