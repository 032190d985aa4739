import type { Role } from "../../reporters/palette.ts";
import { type Measure, Wrapper } from "../../reporters/side-by-side/wrap.ts";
import { type Line, sliceLine, span, textOf } from "./line.ts";

/** A wrapper remembers the widths of characters, so it is kept for any width that a pane may have. */
const WIDEST_KEPT = 1000;

/** Further out in a line, each character counts as one column. Measuring megabytes would hold up every key. */
const MOST_MEASURED = 5000;

/** Measures and cuts lines in terminal columns. */
export class Ruler {
  private readonly wrappers = new Map<number, Wrapper>();

  constructor(
    private readonly measure: Measure,
    readonly tabSize: number,
  ) {}

  width(line: Line): number {
    return this.head(line, Infinity).width;
  }

  /** Exactly `width` columns: cut with an ellipsis, or filled up with spaces in the role `fill`. */
  fit(line: Line, width: number, fill?: Role): Line {
    if (width <= 0) return [];
    const whole = this.head(line, width);
    if (!whole.isCut && whole.width <= width)
      return [...whole.line, span(" ".repeat(width - whole.width), fill)];
    const cut = this.head(line, width - 1);
    const kept = cut.width < width ? cut : { line: [], width: 0 };
    return [...kept.line, span("…".padEnd(width - kept.width), kept.line.at(-1)?.role)];
  }

  /** At least `width` columns. */
  pad(line: Line, width: number): Line {
    return this.width(line) < width ? this.fit(line, width) : line;
  }

  /** Keeps the end, which tells most about a path. */
  tail(text: string, width: number): string {
    const characters = Array.from(text.slice(-2 * Math.max(1, width)));
    if (this.width([span(text)]) <= width) return text;
    while (characters.length > 0 && this.width([span(characters.join(""))]) >= width) characters.shift();
    return `…${characters.join("")}`;
  }

  /** Breaks after a space where one is near. The last of `most` lines holds all the rest. */
  wrap(line: Line, width: number, most: number): Line[] {
    const lines: Line[] = [];
    for (let rest = line; ;) {
      const head = this.head(rest, width);
      if (!head.isCut || lines.length + 1 >= most) return [...lines, rest];
      const text = textOf(head.line);
      const afterSpace = text.lastIndexOf(" ") + 1;
      const length = afterSpace > text.length / 2 ? afterSpace : text.length;
      lines.push(sliceLine(rest, 0, length));
      rest = sliceLine(rest, length);
    }
  }

  /** The columns that the characters before `index` take. */
  columnAt(text: string, index: number): number {
    return (
      this.width([span(text.slice(0, Math.min(index, MOST_MEASURED)))]) + Math.max(0, index - MOST_MEASURED)
    );
  }

  /** How many characters of `text` the first `columns` hold. */
  indexAt(text: string, columns: number): number {
    if (columns === 0) return 0;
    const beyond = text.length > MOST_MEASURED ? columns - this.columnAt(text, MOST_MEASURED) : 0;
    if (beyond > 0)
      return MOST_MEASURED + beyond - Number(text.codePointAt(MOST_MEASURED + beyond - 1)! > 0xffff);
    let index = 0;
    let column = 0;
    for (const [piece] of text.slice(0, MOST_MEASURED).matchAll(/\t|[^\t]+/g)) {
      const room = columns - column;
      if (room <= 0) break;
      const head = piece === "\t" ? undefined : this.head([span(piece)], room);
      index += head ? textOf(head.line).length : 1;
      if (head?.isCut) break;
      column += head?.width ?? this.tabSize - (column % this.tabSize);
    }
    return index;
  }

  private head(line: Line, width: number): { line: Line; width: number; isCut: boolean } {
    const room = Math.max(1, width);
    const wrapper = this.wrappers.get(room) ?? new Wrapper(room, this.tabSize, this.measure);
    if (room < WIDEST_KEPT || room === Infinity) this.wrappers.set(room, wrapper);
    const lines = wrapper.wrap(line);
    const first = lines.next().value!;
    return { line: first.segments, width: first.width, isCut: !lines.next().done };
  }
}
