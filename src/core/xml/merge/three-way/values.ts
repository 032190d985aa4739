// Merges an item that is not an element, where all three versions are written differently.
import { mapTriple, type Triple } from "../../../sides.ts";
import { UTF8 } from "../../../text/codec.ts";
import { Text } from "../../../text/text.ts";
import { mergeTexts } from "../../../text/three-way/merge.ts";
import { DECLARATION } from "../../syntax/tree.ts";
import type { Item, Span } from "../../compare/item.ts";
import { copyOf, type Piece } from "./pieces.ts";
import { pick, type Versions } from "./versions.ts";

const UNLABELLED = { style: "merge", labels: { left: "", base: "", right: "" }, size: 1 } as const;
/** Two edits merge only with an untouched line between them. */
const LEAST_MERGED_LINES = 3;

/** Nothing if the sides conflict. */
export function mergeValue(versions: Versions, items: Triple<Item>): Piece | undefined {
  // A side that only spelled the value another way gives way. The declaration's encoding is more than spelling.
  const meanings = mapTriple(
    items,
    (item, version) => `${item.kind} ${versions.operands[version].reading.valueOf(item)}`,
  );
  const side = items.base.kind === DECLARATION ? undefined : pick(meanings);
  return side ? copyOf(side, items[side]) : mergeLines(versions, items);
}

/** A script, a query or a paragraph of many lines is merged like the text that it is. */
export function mergeLines({ documents }: Versions, spans: Triple<Span>): string | undefined {
  const texts = mapTriple(
    spans,
    ({ start, end }, version) =>
      new Text("", documents[version].bytes.subarray(start, end), { codec: UTF8, markLength: 0 }),
  );
  if (texts.base.lineCount < LEAST_MERGED_LINES) return undefined;
  const { bytes, conflicts } = mergeTexts(texts, UNLABELLED);
  return conflicts === 0 ? bytes.toString() : undefined;
}
