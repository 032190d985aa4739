// Conflicts as markers in a text. That is how the result comes from the merge and from an editor, and
// how it is saved while conflicts are open.
import { TextBuilder } from "../../core/text/builder.ts";
import { conflictLayout, type MarkerOptions } from "../../core/text/markers.ts";
import { Text } from "../../core/text/text.ts";
import type { Triple } from "../../core/sides.ts";
import type { Blocks } from "./blocks.ts";
import { type Form, type Lines, runOf } from "./lines.ts";

/** Lines that merged, or the three versions of those that did not. */
export type Passage = { merged: Lines } | Triple<Lines>;

const SIGNS = new Set(Array.from("<|=>", (sign) => sign.charCodeAt(0)));
const MARKER = /^(?:(<+|\|+|>+)(?: |$)|(=+)$)/;

/** The lines that look like markers, of any size. */
function* markersIn(text: Text): Iterable<{ line: number; signs: string }> {
  for (let line = 0; line < text.lineCount; line++) {
    const start = text.starts[line]!;
    if (start + text.codec.unitSize > text.bytes.length || !SIGNS.has(text.unitAt(start))) continue;
    const [, labelled, bare] = MARKER.exec(text.line(line)) ?? [];
    const signs = labelled ?? bare;
    if (signs) yield { line, signs };
  }
}

/** The least size from `wanted` on at which no line of the files can be taken for a marker. */
export function freeMarkerSize(texts: readonly Text[], wanted: number): number {
  const taken = new Set(texts.flatMap((text) => Array.from(markersIn(text), ({ signs }) => signs.length)));
  let size = wanted;
  while (taken.has(size)) size++;
  return size;
}

/** A marker that was left behind is a conflict of its own, so that it is never saved as merged. */
export function passagesOf(text: Text, size: number): Passage[] {
  const markers = [...markersIn(text)].filter(({ signs }) => signs.length === size);
  const kinds = markers.map(({ signs }) => signs[0]).join("");
  const passages: Passage[] = [];
  let position = 0;
  for (const { 0: found, index } of kinds.matchAll(/<\|?=>|./g)) {
    const lines = markers.slice(index, index + found.length).map(({ line }) => line);
    const after = (sign: string): Lines => {
      const at = found.indexOf(sign);
      return at < 0 ? [] : runOf(text, lines[at]! + 1, lines[at + 1]!);
    };
    passages.push(
      { merged: runOf(text, position, lines[0]!) },
      found.length > 1
        ? { left: after("<"), base: after("|"), right: after("=") }
        : { left: [], base: runOf(text, lines[0]!, lines[0]! + 1), right: [] },
    );
    position = lines.at(-1)! + 1;
  }
  return [...passages, { merged: runOf(text, position, text.lineCount) }];
}

/** The result, with markers around each open conflict. */
export function resultBytes(blocks: Blocks, { encoding, ending }: Form, markers: MarkerOptions): Buffer {
  const builder = new TextBuilder(encoding, ending);
  const copy = (lines: Lines): void => {
    for (const { source, start, end } of lines) if (source instanceof Text) builder.copy(source, start, end);
  };
  for (const { type, lines, choices } of blocks) {
    if (type !== "conflict") copy(lines.result);
    for (const [marker, side] of type === "conflict" ? conflictLayout(markers) : []) {
      builder.addLine(marker);
      if (side) copy(choices![side]);
    }
  }
  return builder.bytes();
}
