// Pretty-printing replaces the white space between nodes, where it means nothing, and copies all else.
import { ByteBuilder, CR, LF } from "../bytes.ts";
import { BANG, skipSpace } from "./syntax/characters.ts";
import type { XmlDocument } from "./syntax/document.ts";
import { HAS_CDATA, HAS_TEXT, PRESERVES_SPACE, TOP, type Tree } from "./syntax/tree.ts";

/** Indentation grows no further, or a small file that nests 20,000 deep would become gigabytes. */
const DEEPEST_INDENT = 100;

/** The white space before a node, or before the end of one whose children are laid out. */
type GapVisitor = (start: number, end: number, depth: number) => void;

/** The document in UTF-8, with a line for each node and `indent` once for each level. */
export function formatDocument(document: XmlDocument, indent: string): Buffer {
  const { bytes, tree } = document;
  const lineEnd = Buffer.from(layoutLineEnd(document));
  const indentation = Buffer.from(indent.repeat(DEEPEST_INDENT));
  const step = Buffer.byteLength(indent);
  const out = new ByteBuilder(bytes.length + (bytes.length >> 2));
  let copied = 0;
  forEachGap(tree, (start, end, depth) => {
    out.append(bytes, copied, start);
    copied = end;
    if (start === 0) return;
    const breaks = lineBreaksIn(bytes, start, end);
    if (breaks === 0 && isCommentAtLineEnd(bytes, end)) {
      out.write(" ");
      return;
    }
    out.append(lineEnd);
    if (breaks > 1 && end < bytes.length) out.append(lineEnd);
    out.append(indentation, 0, Math.min(depth, DEEPEST_INDENT) * step);
  });
  return out.bytes();
}

/** Where an element has text or preserves space, all that is inside it stays as it is. */
function isLaidOut(tree: Tree, node: number): boolean {
  return tree.hasChildren(node) && !tree.has(node, HAS_TEXT | HAS_CDATA | PRESERVES_SPACE);
}

function forEachGap(tree: Tree, visit: GapVisitor): void {
  let parent = TOP;
  let node = TOP + 1;
  let at = 0;
  for (let depth = 0; depth >= 0;) {
    if (node === tree.next[parent]) {
      depth--;
      visit(at, tree.contentEnd[parent]!, Math.max(depth, 0));
      at = tree.end[parent]!;
      parent = tree.parent[parent]!;
      continue;
    }
    visit(at, tree.start[node]!, depth);
    if (isLaidOut(tree, node)) {
      depth++;
      at = tree.contentStart[node]!;
      parent = node++;
    } else {
      at = tree.end[node]!;
      node = tree.next[node]!;
    }
  }
}

/** Only line ends that will be replaced have a vote, so that a second formatting chooses the same. */
function layoutLineEnd(document: XmlDocument): string {
  const { bytes, tree } = document;
  if (!bytes.includes(CR)) return "\n";
  const votes = { "\n": 0, "\r\n": 0, "\r": 0 };
  forEachGap(tree, (start, end) => {
    for (let at = start; at < end; at++) {
      if (bytes[at] === LF) votes[bytes[at - 1] === CR ? "\r\n" : "\n"]++;
      else if (bytes[at] === CR && bytes[at + 1] !== LF) votes["\r"]++;
    }
  });
  const most = Math.max(...Object.values(votes));
  return most === 0 ? document.lineEnd : Object.entries(votes).find(([, count]) => count === most)![0];
}

function lineBreaksIn(bytes: Buffer, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++)
    if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) count++;
  return count;
}

/** Such a comment is about what stands before it. On a line of its own it would seem to be about what follows. */
function isCommentAtLineEnd(bytes: Buffer, start: number): boolean {
  if (bytes[start + 1] !== BANG || bytes.toString("latin1", start, start + "<!--".length) !== "<!--")
    return false;
  const end = bytes.indexOf("-->", start + "<!--".length) + "-->".length;
  return lineBreaksIn(bytes, end, skipSpace(bytes, end)) > 0;
}
