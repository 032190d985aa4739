import { ByteBuilder } from "../../../bytes.ts";
import { firstIndexWhere } from "../../../sequence/search.ts";
import type { Span } from "../../compare/item.ts";

/** New text, or a stretch of the document itself that moves here with the changes made inside it. */
export type Part = string | Span;

interface Splice extends Span {
  parts: readonly Part[];
  /** It takes a stretch away, which may still be used elsewhere. */
  removes: boolean;
}

/** Changes to a document's bytes, given in any order. Every byte outside them stays. */
export class Splices {
  private readonly all: Splice[] = [];

  constructor(private readonly bytes: Buffer) {}

  replace({ start, end }: Span, ...parts: Part[]): void {
    this.all.push({ start, end, parts, removes: false });
  }

  insert(offset: number, parts: readonly Part[]): void {
    this.all.push({ start: offset, end: offset, parts, removes: false });
  }

  remove({ start, end }: Span, parts: readonly Part[] = []): void {
    this.all.push({ start, end, parts, removes: true });
  }

  apply(): Buffer {
    // At one offset: insertions, then the splice that holds the others.
    const rank = ({ start, end }: Splice): number => (start === end ? -this.bytes.length : start - end);
    this.all.sort((a, b) => a.start - b.start || rank(a) - rank(b) || Number(b.removes) - Number(a.removes));
    const out = new ByteBuilder(this.bytes.length + 1);
    this.write(out, { start: 0, end: this.bytes.length }, true);
    return out.bytes();
  }

  private write(out: ByteBuilder, span: Span, isWhole: boolean): void {
    const { all, bytes } = this;
    let position = span.start;
    for (
      let at = firstIndexWhere(all.length, (index) => all[index]!.start >= span.start);
      at < all.length && all[at]!.start <= span.end;
      at++
    ) {
      const splice = all[at]!;
      if (splice.start < position || !(isWhole || isInside(splice, span))) continue;
      out.append(bytes, position, splice.start);
      for (const part of splice.parts) {
        if (typeof part === "string") out.write(part);
        else this.write(out, part, false);
      }
      position = splice.end;
    }
    out.append(bytes, position, span.end);
  }
}

/** What is inserted beside a moved stretch stays behind, and so does its own removal. */
function isInside({ start, end, removes }: Splice, span: Span): boolean {
  if (start === end) return start > span.start && start < span.end;
  return end <= span.end && !(removes && start === span.start);
}
