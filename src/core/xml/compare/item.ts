import type { XmlDocument } from "../syntax/document.ts";
import { withLineFeeds } from "../syntax/characters.ts";
import { CDATA, COMMENT, DECLARATION, DOCTYPE, ELEMENT, INSTRUCTION, type Tree } from "../syntax/tree.ts";

// The two kinds of item that are not nodes of the tree.
export const TEXT = 7;
export const ATTRIBUTE = 8;

export const KIND_NAMES: Record<number, string> = {
  [ELEMENT]: "element",
  [ATTRIBUTE]: "attribute",
  [TEXT]: "text",
  [CDATA]: "cdata",
  [COMMENT]: "comment",
  [INSTRUCTION]: "pi",
  [DOCTYPE]: "doctype",
  [DECLARATION]: "declaration",
};

/** A stretch of a document's bytes. */
export interface Span {
  start: number;
  end: number;
}

/** Something that can differ: a node of the tree, an attribute, or a run of text. */
export interface Item extends Span {
  kind: number;
  /** Its number among the tree's nodes or attributes. Text has none. */
  index: number;
  parent: number;
  /** The parts of a text that CDATA sections or ignored nodes interrupt. */
  pieces: Item[] | undefined;
}

export function nodeItem(tree: Tree, index: number): Item {
  return {
    kind: tree.kind[index]!,
    index,
    parent: tree.parent[index]!,
    start: tree.start[index]!,
    end: tree.end[index]!,
    pieces: undefined,
  };
}

export function attributeItem(tree: Tree, index: number, parent: number): Item {
  return {
    kind: ATTRIBUTE,
    index,
    parent,
    start: tree.attributeStart[index]!,
    end: tree.valueEnd[index]! + 1,
    pieces: undefined,
  };
}

export function textItem(parent: number, start: number, end: number, pieces?: Item[]): Item {
  return { kind: TEXT, index: -1, parent, start, end, pieces };
}

export function joinedText(pieces: Item[]): Item {
  const first = pieces[0]!;
  return pieces.length === 1 && first.kind === TEXT
    ? first
    : textItem(first.parent, first.start, pieces.at(-1)!.end, pieces);
}

export function isText({ kind }: Item): boolean {
  return kind === TEXT || kind === CDATA;
}

/** It has attributes or children, and is more than a name for a text. */
export function isCompound(tree: Tree, element: number): boolean {
  return tree.hasChildren(element) || tree.firstAttribute[element + 1]! > tree.firstAttribute[element]!;
}

/** Where an element's name is in its start tag. */
export function nameSpan(tree: Tree, element: number): Span {
  const start = tree.start[element]! + "<".length;
  return { start, end: start + Buffer.byteLength(tree.nameOf(element).qualified) };
}

/** What an item says, whichever way it is spelled. For an element that is its source. */
export function valueOf(document: XmlDocument, item: Item): string {
  const { kind, index, start, end, pieces } = item;
  if (pieces) return pieces.map((piece) => valueOf(document, piece)).join("");
  if (kind === TEXT) return document.text(start, end);
  if (kind === ATTRIBUTE) return document.attributeValue(index, item.parent);
  if (kind === ELEMENT) return withLineFeeds(document.slice(start, end));

  const content = withLineFeeds(
    document.slice(document.tree.contentStart[index]!, document.tree.contentEnd[index]!),
  );
  return isProlog(item) ? content.trim() : content;
}

export function isProlog({ kind }: Item): boolean {
  return kind === DOCTYPE || kind === DECLARATION;
}
