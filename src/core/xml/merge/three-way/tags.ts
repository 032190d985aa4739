// The parts of an element's source.
import { mapTriple, SIDES, type Triple } from "../../../sides.ts";
import { nameSpan, type Span } from "../../compare/item.ts";
import type { Tree } from "../../syntax/tree.ts";
import { copyOf, isConflict, type Piece } from "./pieces.ts";
import type { Versions } from "./versions.ts";

type SpanOf = (tree: Tree, element: number) => Span;

export const attributesSpan: SpanOf = (tree, element) => {
  const start = nameSpan(tree, element).end;
  const last = tree.attributesOf(element).at(-1);
  return { start, end: last === undefined ? start : tree.valueEnd[last]! + 1 };
};

export const contentSpan: SpanOf = (tree, element) => ({
  start: tree.contentStart[element]!,
  end: tree.contentEnd[element]!,
});

/** `>` or `/>`, with the whitespace before it. */
const startTagEnd: SpanOf = (tree, element) => ({
  start: attributesSpan(tree, element).end,
  end: tree.contentStart[element]!,
});

const endTagEnd: SpanOf = (tree, element) => {
  const { start, end } = nameSpan(tree, element);
  return { start: tree.contentEnd[element]! + "</".length + end - start, end: tree.end[element]! };
};

export function spansOf({ documents }: Versions, elements: Triple<number>, spanOf: SpanOf): Triple<Span> {
  return mapTriple(elements, (element, version) => spanOf(documents[version].tree, element));
}

/** All that follows an element's attributes, given its merged name and content. */
export function afterAttributes(
  versions: Versions,
  elements: Triple<number>,
  name: Piece,
  content: readonly Piece[],
): Piece[] {
  const closed = mapTriple(elements, (element, version) =>
    versions.documents[version].tree.isSelfClosing(element),
  );
  const closesItself = content.every(isEmpty) && (closed.left === closed.base ? closed.right : closed.left);
  const likeResult = SIDES.find((side) => closed[side] === closesItself);
  if (!likeResult) return [">", ...content, "</", name, ">"];

  const allAlike = closed.left === closed.base && closed.right === closed.base;
  const merged = (spanOf: SpanOf): Piece => {
    const spans = spansOf(versions, elements, spanOf);
    const side = (allAlike ? versions.pickBytes(spans) : undefined) ?? likeResult;
    return copyOf(side, spans[side]);
  };
  return closesItself
    ? [merged(startTagEnd)]
    : [merged(startTagEnd), ...content, "</", name, merged(endTagEnd)];
}

function isEmpty(piece: Piece): boolean {
  return typeof piece === "string" ? piece === "" : !isConflict(piece) && piece.start === piece.end;
}
