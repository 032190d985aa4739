import { CR, LF } from "../../bytes.ts";
import type { Span } from "../compare/item.ts";
import { isSpace } from "../syntax/characters.ts";
import type { XmlDocument } from "../syntax/document.ts";
import { HAS_LINE_BREAK, HAS_TEXT, TOP } from "../syntax/tree.ts";

/** The whitespace that stands right before `offset`. */
export function spaceBefore({ bytes }: XmlDocument, offset: number): Span {
  let start = offset;
  while (isSpace(bytes[start - 1])) start--;
  return { start, end: offset };
}

/** The indentation of the line that `offset` begins; nothing if more than whitespace stands before it. */
export function indentAt(document: XmlDocument, offset: number): string | undefined {
  const { bytes } = document;
  let start = offset;
  while (start > 0 && bytes[start - 1] !== LF && bytes[start - 1] !== CR)
    if (!isSpace(bytes[--start])) return undefined;
  return document.slice(start, offset);
}

/** How a document lays out its elements. */
export class Layout {
  /** What each level adds to the indentation. A minified document has none, not even an empty one. */
  readonly step: string | undefined;
  readonly lineEnd: string;

  /** A document that is too small to tell is taken to be `like` another. */
  constructor(
    readonly document: XmlDocument,
    like?: Layout,
  ) {
    const { tree, lines } = document;
    this.step = tree.hasChildren(tree.root) ? stepOf(document) : like?.step;
    this.lineEnd = lines.usualEnding() === "" ? (like?.lineEnd ?? "\n") : document.lineEnd;
  }

  withLineEnds(text: string): string {
    return text.replace(/\r\n?|\n/g, this.lineEnd);
  }
}

function stepOf(document: XmlDocument): string | undefined {
  const { tree } = document;
  let isLaidOut = false;
  for (let node = tree.root + 1; node < tree.count; node++) {
    const parent = tree.parent[node]!;
    if (parent === TOP || !tree.has(parent, HAS_LINE_BREAK) || tree.has(parent, HAS_TEXT)) continue;
    const inner = indentAt(document, tree.start[node]!);
    const outer = indentAt(document, tree.start[parent]!) ?? "";
    isLaidOut ||= inner !== undefined;
    if (inner?.startsWith(outer) && inner.length > outer.length) return inner.slice(outer.length);
  }
  return isLaidOut ? "" : undefined;
}
