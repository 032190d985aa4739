// The source lines around a span. A long line, as in a minified document, is cut down to the tags nearby.
import type { Line, Range } from "../../result.ts";
import type { Span } from "../compare/item.ts";
import { GREATER_THAN, isSpace, LESS_THAN } from "../syntax/characters.ts";
import type { XmlDocument } from "../syntax/document.ts";
import { isContinuationByte } from "../syntax/positions.ts";

/** In bytes. */
export const LONG_LINE = 240;
const KEPT_BESIDE = 48;
const CUT = "…";

export class Excerpt {
  /** Indexes of lines; `last` is included. */
  readonly first: number;
  readonly last: number;

  /** A `whole` span is a node that needs nothing of a long line around it to be understood. */
  constructor(
    readonly document: XmlDocument,
    readonly span: Span,
    private readonly whole = false,
  ) {
    const { lines } = document;
    this.first = lines.lineAt(span.start);
    this.last = lines.lineAt(Math.max(span.start, span.end - 1));
  }

  get count(): number {
    return this.last - this.first + 1;
  }

  /** Nothing but whitespace is shown with it. */
  get standsAlone(): boolean {
    const { bytes, lines } = this.document;
    if (this.whole && this.isLong(this.first) && this.isLong(this.last)) return true;
    return (
      bytes.subarray(lines.starts[this.first], this.span.start).every(isSpace) &&
      bytes.subarray(this.span.end, lines.contentEnd(this.last)).every(isSpace)
    );
  }

  /** The line at `offset` from the first, and the part of it that the span covers. */
  at(offset: number): { line: Line; covered: Range } {
    const { document, span } = this;
    const index = this.first + offset;
    const lineStart = document.lines.starts[index]!;
    const lineEnd = document.lines.contentEnd(index);
    const start = Math.min(Math.max(span.start, lineStart), lineEnd);
    const end = Math.max(start, Math.min(span.end, lineEnd));

    const [from, to] = !this.isLong(index)
      ? [lineStart, lineEnd]
      : this.whole
        ? [start, end]
        : [this.cutBefore(start, lineStart), this.cutAfter(end, lineEnd)];
    const before = (from > lineStart ? CUT : "") + document.slice(from, start);
    const inside = document.slice(start, end);
    const text = before + inside + document.slice(end, to) + (to < lineEnd ? CUT : "");
    return {
      line: { number: lineNumber(document, index), text },
      covered: [before.length, before.length + inside.length],
    };
  }

  private isLong(line: number): boolean {
    const { starts } = this.document.lines;
    return starts[line + 1]! - starts[line]! > LONG_LINE;
  }

  private cutBefore(start: number, lineStart: number): number {
    const { bytes } = this.document;
    let cut = start - KEPT_BESIDE;
    if (cut <= lineStart) return lineStart;
    const tag = bytes.subarray(cut, start).indexOf(LESS_THAN);
    while (isContinuationByte(bytes[cut])) cut++;
    return tag < 0 ? cut : start - KEPT_BESIDE + tag;
  }

  private cutAfter(end: number, lineEnd: number): number {
    const { bytes } = this.document;
    let cut = end + KEPT_BESIDE;
    if (cut >= lineEnd) return lineEnd;
    const tag = bytes.subarray(end, cut).lastIndexOf(GREATER_THAN);
    while (isContinuationByte(bytes[cut])) cut--;
    return tag < 0 ? cut : end + tag + 1;
  }
}

export function sourceLine(document: XmlDocument, index: number): Line {
  return { number: lineNumber(document, index), text: document.lines.line(index) };
}

/** The lines of a resolved entity are numbered as the line of its reference. */
function lineNumber(document: XmlDocument, index: number): number {
  return document.origin ? document.position(document.lines.starts[index]!).line : index + 1;
}
