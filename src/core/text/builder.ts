import { ByteBuilder } from "../bytes.ts";
import { Trouble } from "../trouble.ts";
import type { Encoding } from "./encoding.ts";
import type { LineEnd, Text } from "./text.ts";

/** Puts a text together from the lines of others, in one encoding. */
export class TextBuilder {
  private readonly output: ByteBuilder;
  private lastEnding: LineEnd | undefined;

  /** `ending` ends new lines, and a last line that turns out not to be the last. */
  constructor(
    private readonly encoding: Encoding,
    private readonly ending: Exclude<LineEnd, "">,
    expectedLength?: number,
  ) {
    this.output = new ByteBuilder(expectedLength);
    if (encoding.markLength > 0) this.write("\ufeff");
  }

  /** Copies lines with the line ends that they have. */
  copy(text: Text, start: number, endExclusive: number): void {
    if (start === endExclusive) return;
    if (text.codec.name !== this.encoding.codec.name) {
      for (let index = start; index < endExclusive; index++) this.copyLine(text, index, text.ending(index));
      return;
    }
    this.closeLine(text.ending(start) === "\n" && text.contentEnd(start) === text.starts[start]);
    this.output.append(text.bytes, text.starts[start], text.starts[endExclusive]);
    this.lastEnding = text.ending(endExclusive - 1);
  }

  /** Copies lines and gives them this text's line end. */
  adopt(text: Text, start: number, endExclusive: number): void {
    for (let index = start; index < endExclusive; index++)
      this.copyLine(text, index, text.ending(index) && this.ending);
  }

  addLine(line: string): void {
    this.closeLine(line + this.ending === "\n");
    this.write(line + this.ending);
    this.lastEnding = this.ending;
  }

  bytes(): Buffer {
    return this.output.bytes();
  }

  private copyLine(text: Text, index: number, ending: LineEnd): void {
    const { codec } = this.encoding;
    const line = text.line(index);
    // Bytes that did not decode mean nothing in an encoding with another unit size.
    const bytes =
      line.isWellFormed() || codec.unitSize === text.codec.unitSize ? codec.encode(line + ending) : undefined;
    if (!bytes) {
      const lacking = Array.from(line).find(
        (character) => character.isWellFormed() && !codec.encode(character),
      );
      const what = lacking === undefined ? "a byte that does not decode" : `the character "${lacking}"`;
      throw new Trouble(`${text.name}:${index + 1}: ${what} cannot be written in ${codec.name}`);
    }
    this.closeLine(line + ending === "\n");
    this.output.append(bytes);
    this.lastEnding = ending;
  }

  /** An empty line that is just LF would vanish into a CR before it, so that CR gets an LF of its own. */
  private closeLine(nextIsJustLf: boolean): void {
    if (this.lastEnding === "") this.write((this.lastEnding = this.ending));
    if (this.lastEnding === "\r" && nextIsJustLf) this.write("\n");
  }

  /** For text of our own and labels, where a character that the encoding lacks is no loss. */
  private write(text: string): void {
    const { codec } = this.encoding;
    this.output.append(codec.encode(text) ?? codec.encode(text.replace(/[^\0-~]/gu, "?"))!);
  }
}
