import { ByteBuilder } from "../bytes.ts";
import { Trouble } from "../trouble.ts";
import type { Encoding } from "./encoding.ts";
import type { LineEnd, Text } from "./text.ts";

/** Puts a text together from the lines of others, in one encoding. */
export class TextBuilder {
  private readonly output = new ByteBuilder();
  private lineIsOpen = false;

  /** `ending` ends new lines, and a last line that turns out not to be the last. */
  constructor(
    private readonly encoding: Encoding,
    private readonly ending: Exclude<LineEnd, "">,
  ) {
    if (encoding.markLength > 0) this.write("\ufeff");
  }

  /** Copies lines with the line ends that they have. */
  copy(text: Text, start: number, endExclusive: number): void {
    if (start === endExclusive) return;
    if (text.codec.name !== this.encoding.codec.name) {
      for (let index = start; index < endExclusive; index++) this.copyLine(text, index, text.ending(index));
      return;
    }
    this.closeLine();
    this.output.append(text.bytes, text.starts[start], text.starts[endExclusive]);
    this.lineIsOpen = text.ending(endExclusive - 1) === "";
  }

  /** Copies lines and gives them this text's line end. */
  adopt(text: Text, start: number, endExclusive: number): void {
    for (let index = start; index < endExclusive; index++)
      this.copyLine(text, index, text.ending(index) && this.ending);
  }

  addLine(line: string): void {
    this.closeLine();
    this.write(line + this.ending);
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
    this.closeLine();
    this.output.append(bytes);
    this.lineIsOpen = ending === "";
  }

  private closeLine(): void {
    if (this.lineIsOpen) this.write(this.ending);
    this.lineIsOpen = false;
  }

  /** For text of our own and labels, where a character that the encoding lacks is no loss. */
  private write(text: string): void {
    const { codec } = this.encoding;
    this.output.append(codec.encode(text) ?? codec.encode(text.replace(/[^\0-~]/gu, "?"))!);
  }
}
