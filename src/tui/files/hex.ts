// Binary files as rows of bytes, compared place by place.
import { mapPair, type Pair } from "../../core/sides.ts";
import type { LineChange } from "../../core/text/ignored-lines.ts";
import { hex } from "../../reporters/visible.ts";
import { paneWidths } from "../parts/sides.ts";
import { type Blocks, tidied } from "./blocks.ts";
import { type Listing, runOf } from "./lines.ts";
import { EDGES } from "./panes.ts";
import { cutAt } from "./two-way.ts";

/** Rows are passed so many at a time where they are equal. */
const STRIDE = 512;
/** Beyond this many stretches, the rest of the files is one difference. */
const MOST_CHANGES = 100_000;

/** The most bytes in a row that fit two panes: four columns for each, after the offset and the sign. */
function bytesPerRow({ left, right }: Pair<Buffer>, width: number): number {
  const lead = labelOf(Math.max(left.length, right.length)).length + 2;
  const [pane] = paneWidths(width - EDGES.left - EDGES.right, 2);
  return [16, 8].find((count) => lead + 4 * count <= pane!) ?? 4;
}

/** `width` is the terminal's. */
export function alignBytes(contents: Pair<Buffer>, width: number): Blocks {
  const perRow = bytesPerRow(contents, width);
  const counts = mapPair(contents, ({ length }) => Math.ceil(length / perRow));
  const rowCount = Math.max(counts.left, counts.right);
  const part = (bytes: Buffer, row: number, count: number): Buffer =>
    bytes.subarray(row * perRow, (row + count) * perRow);
  const areEqual = (row: number, count: number): boolean =>
    part(contents.left, row, count).equals(part(contents.right, row, count));

  const changes: LineChange[] = [];
  for (let row = 0; row < rowCount; row++) {
    while (row % STRIDE === 0 && row < rowCount && areEqual(row, STRIDE)) row += STRIDE;
    const start = row;
    while (row < rowCount && (changes.length === MOST_CHANGES || !areEqual(row, 1))) row++;
    if (row > start) changes.push({ leftStart: start, leftEnd: row, rightStart: start, rightEnd: row });
  }
  const rows = mapPair(contents, (bytes, side) => runOf(listingOf(bytes, perRow), 0, counts[side]));
  return tidied(cutAt(rows, changes).map((block) => ({ ...block, isByPlace: true })));
}

function labelOf(offset: number): string {
  return hex(offset, 4);
}

function listingOf(bytes: Buffer, perRow: number): Listing {
  return {
    label: (row) => labelOf(row * perRow),
    lastLabel: labelOf(bytes.length),
    line(row) {
      const own = bytes.subarray(row * perRow, (row + 1) * perRow);
      const numbers = Array.from(own, (byte) => hex(byte, 2)).join(" ");
      return `${numbers.padEnd(3 * perRow)}${own.toString("latin1").replace(/[^ -~]/g, ".")}`;
    },
  };
}
