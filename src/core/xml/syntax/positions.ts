import { UTF8 } from "../../text/codec.ts";
import { Text } from "../../text/text.ts";

/** Both count from 1. A column is a character. */
export interface Position {
  line: number;
  column: number;
}

/** Characters are counted ahead once per this many bytes, so that a column on a huge line is quick to find. */
const STRIDE = 4096;

export class Positions {
  readonly lines: Text;
  private readonly charactersBefore = [0];

  constructor(name: string, utf8: Buffer) {
    this.lines = new Text(name, utf8, { codec: UTF8, markLength: 0 });
  }

  at(offset: number): Position {
    const { lines } = this;
    const line = lines.lineAt(offset);
    const pastLastLineEnd = lines.lineCount > 0 && offset === lines.bytes.length && lines.ending(line) !== "";
    if (pastLastLineEnd) return { line: line + 2, column: 1 };
    const start = lines.starts[line]!;
    const characters =
      offset - start < STRIDE
        ? this.count(start, offset)
        : this.countFromStart(offset) - this.countFromStart(start);
    return { line: line + 1, column: characters + 1 };
  }

  private countFromStart(offset: number): number {
    const known = this.charactersBefore;
    const stride = Math.floor(offset / STRIDE);
    while (known.length <= stride)
      known.push(known.at(-1)! + this.count((known.length - 1) * STRIDE, known.length * STRIDE));
    return known[stride]! + this.count(stride * STRIDE, offset);
  }

  private count(start: number, end: number): number {
    const { bytes } = this.lines;
    let characters = 0;
    for (let at = start; at < end; at++) if (!isContinuationByte(bytes[at])) characters++;
    return characters;
  }
}

export function isContinuationByte(byte = 0): boolean {
  return (byte & 0xc0) === 0x80;
}
