import type { Segment } from "../segments.ts";

/** The terminal columns that a text takes. */
export type Measure = (text: string) => number;

export interface WrappedLine {
  segments: Segment[];
  /** In terminal columns. */
  width: number;
}

/**
 * A run of plain ASCII, or one character as a reader sees it: a flag, or a base with its accents,
 * skin tone, Hangul vowels and joined emoji. Intl.Segmenter is quadratic on long lines in Node 20.
 */
const PIECE =
  /([ -~]+(?![\p{M}\u200d]))|\p{RI}{2}|.(?:\p{M}|\p{Emoji_Modifier}|[\u1160-\u11ff\u{e0020}-\u{e007f}]|\u200d\p{Extended_Pictographic}?)*/gsu;

/** Breaks lines to fit a pane, counting terminal columns. */
export class Wrapper {
  private readonly knownWidths = new Map<string, number>();

  constructor(
    private readonly width: number,
    private readonly tabSize: number,
    private readonly stringWidth: Measure,
  ) {}

  *wrap(segments: readonly Segment[]): Generator<WrappedLine, void> {
    let line: WrappedLine = { segments: [], width: 0 };
    let column = 0;
    for (const { role, text } of segments) {
      for (const [piece, ascii] of text.matchAll(PIECE)) {
        const divisible = piece === "\t" ? " ".repeat(this.tabSize - (column % this.tabSize)) : ascii;
        for (let rest = divisible ?? piece; rest;) {
          const leastWidth = divisible ? 1 : this.widthOf(rest);
          if (line.width > 0 && line.width + leastWidth > this.width) {
            yield line;
            line = { segments: [], width: 0 };
          }
          const part = divisible ? rest.slice(0, this.width - line.width) : rest;
          const partWidth = divisible ? part.length : leastWidth;
          append(line, { role, text: part }, partWidth);
          column += partWidth;
          rest = rest.slice(part.length);
        }
      }
    }
    yield line;
  }

  private widthOf(character: string): number {
    let width = this.knownWidths.get(character);
    if (width === undefined) this.knownWidths.set(character, (width = this.stringWidth(character)));
    return width;
  }
}

function append(line: WrappedLine, segment: Segment, width: number): void {
  const last = line.segments.at(-1);
  if (last && last.role === segment.role) last.text += segment.text;
  else line.segments.push(segment);
  line.width += width;
}
