import { constants } from "node:buffer";
import { CR, LF } from "../bytes.ts";
import { firstIndexWhere } from "../sequence/search.ts";
import { Trouble } from "../trouble.ts";
import { grouped } from "../wording.ts";
import type { Codec } from "./codec.ts";
import type { Encoding } from "./encoding.ts";
import { lineStarts, unitReader } from "./lines.ts";

const MOST_LINES = 100_000_000;

export type LineEnd = "\n" | "\r\n" | "\r" | "";

/** A file's bytes and where its lines are. A line is decoded only when it is asked for. */
export class Text {
  /** Line `i` reaches from `starts[i]` to `starts[i + 1]`, its line end included. */
  readonly starts: Uint32Array;
  readonly unitAt: (offset: number) => number;

  constructor(
    readonly name: string,
    readonly bytes: Buffer,
    readonly encoding: Encoding,
    starts?: Uint32Array,
  ) {
    starts ??= lineStarts(bytes, encoding.markLength, encoding.codec, MOST_LINES);
    if (!starts)
      throw new Trouble(
        `${name}: over the limit of ${grouped(MOST_LINES)} lines for text; use --mode binary`,
      );
    this.starts = starts;
    this.unitAt = unitReader(bytes, encoding.codec);
  }

  get codec(): Codec {
    return this.encoding.codec;
  }

  get lineCount(): number {
    return this.starts.length - 1;
  }

  /** The line without its line end. */
  line(index: number): string {
    const content = this.bytes.subarray(this.starts[index], this.contentEnd(index));
    if (content.length > constants.MAX_STRING_LENGTH / 2) {
      throw new Trouble(
        `${this.name}:${index + 1}: a line of over 256 MB fits only a plain patch; use --mode binary`,
      );
    }
    return this.codec.decode(content);
  }

  *lines(start: number, endExclusive: number): Iterable<string> {
    for (let index = start; index < endExclusive; index++) yield this.line(index);
  }

  ending(index: number): LineEnd {
    const { unitSize } = this.codec;
    const start = this.starts[index]!;
    const end = this.starts[index + 1]!;
    if ((end - start) % unitSize !== 0) return "";
    const last = this.unitAt(end - unitSize);
    if (last !== LF) return last === CR ? "\r" : "";
    return end - start > unitSize && this.unitAt(end - 2 * unitSize) === CR ? "\r\n" : "\n";
  }

  /** Where the line's line end begins. */
  contentEnd(index: number): number {
    return this.starts[index + 1]! - this.ending(index).length * this.codec.unitSize;
  }

  /** The index of the line that holds the byte at `offset`. */
  lineAt(offset: number): number {
    return Math.max(0, firstIndexWhere(this.lineCount, (index) => this.starts[index]! > offset) - 1);
  }

  /** The line end that most lines have; nothing if no line has one. */
  usualEnding(): LineEnd {
    const counts = { "\n": 0, "\r\n": 0, "\r": 0, "": 0 };
    for (let index = 0; index < this.lineCount; index++) counts[this.ending(index)]++;
    const most = Math.max(counts["\n"], counts["\r\n"], counts["\r"]);
    return (["\n", "\r\n", "\r"] as const).find((ending) => most > 0 && counts[ending] === most) ?? "";
  }
}
