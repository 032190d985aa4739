// Which lines of a block stand beside each other. It is worked out only for blocks that are looked at.
import type { Range } from "../../core/result.ts";
import { alignLines, type LineRun } from "../../core/text/rows.ts";
import type { WordOptions } from "../../core/text/within-lines.ts";
import {
  type Block,
  type Blocks,
  countBelow,
  indexOf,
  lineCountOf,
  mapPanes,
  type Pane,
  PANES,
  type Spot,
} from "./blocks.ts";
import { countOf, type Lines, textAt } from "./lines.ts";

/** A row of a block. */
export interface Position {
  block: number;
  row: number;
}

/** For each pane, which of the block's lines is in the row. */
export type Offsets = Record<Pane, number | undefined>;

interface Rows {
  /** At least one, so that lines which are gone from every pane still have a place. */
  count: number;
  at(row: number): Offsets;
  rowOf(pane: Pane, offset: number): number;
}

/** In a larger block, lines stand beside each other in their order. */
const MOST_LINES_PAIRED = 200;
const known = new WeakMap<Block, Rows>();

/** An open conflict shows its base where the result will be. */
export function shownLines(block: Block, pane: Pane): Lines {
  return pane === "result" && block.type === "conflict" ? block.choices!.base : block.lines[pane];
}

export function rowsOf(block: Block): Rows {
  let rows = known.get(block);
  if (!rows) known.set(block, (rows = arrange(block)));
  return rows;
}

function arrange(block: Block): Rows {
  const counts = mapPanes((pane) => countOf(shownLines(block, pane)));
  const inOrder = (pane: Pane, row: number): number | undefined => (row < counts[pane] ? row : undefined);
  const isPaired =
    block.type !== "equal" &&
    block.type !== "copied" &&
    !block.isByPlace &&
    counts.left + counts.right <= MOST_LINES_PAIRED;
  if (!isPaired) {
    const count = Math.max(1, ...Object.values(counts));
    return { count, at: (row) => mapPanes((pane) => inOrder(pane, row)), rowOf: (_, offset) => offset };
  }

  const run = (lines: Lines): LineRun => ({
    count: countOf(lines),
    at: (number) => ({ number, text: textAt(lines, number) }),
  });
  const pairs = [...alignLines({ left: run(block.lines.left), right: run(block.lines.right) }, undefined)];
  const source = block.taken ?? block.changedBy;
  const twin = source === "left" || source === "right" ? source : undefined;
  const rows = Array.from({ length: Math.max(1, pairs.length, counts.result) }, (_, row): Offsets => {
    const sides = { left: pairs[row]?.left?.number, right: pairs[row]?.right?.number };
    return {
      ...sides,
      result: twin && counts[twin] === counts.result ? sides[twin] : inOrder("result", row),
    };
  });
  return {
    count: rows.length,
    at: (row) => rows[row]!,
    rowOf: (pane, offset) =>
      Math.max(
        0,
        rows.findIndex((each) => each[pane] === offset),
      ),
  };
}

/** The parts in which two lines differ, if they are alike enough to be versions of each other. */
export function highlightsOf(
  left: string,
  right: string,
  words: WordOptions,
): (readonly Range[] | undefined)[] {
  const run = (text: string): LineRun => ({ count: 1, at: () => ({ number: 0, text }) });
  const [row] = alignLines({ left: run(left), right: run(right) }, words);
  return [row!.left!.highlights, row!.right!.highlights];
}

/** How many of the block's lines in `pane` are above `row`. */
export function linesAbove(block: Block, pane: Pane, row: number): number {
  const rows = rowsOf(block);
  const count = countOf(block.lines[pane]);
  for (let each = row; count > 0 && each < Math.min(rows.count, row + MOST_LINES_PAIRED); each++) {
    const offset = rows.at(each)[pane];
    if (offset !== undefined) return offset;
  }
  return count;
}

/** A line in the row, from `preferred` if that has one. It names the place while blocks come and go. */
export function spotOf(blocks: Blocks, { block, row }: Position, preferred: Pane): Spot {
  const { lines } = blocks[block]!;
  const offsets = rowsOf(blocks[block]!).at(row);
  const pane =
    [preferred, ...PANES].find((each) => offsets[each] !== undefined && lines[each].length > 0) ?? preferred;
  return { pane, line: indexOf(blocks).starts[pane][block]! + linesAbove(blocks[block]!, pane, row) };
}

/** Beyond the end of the pane, its last line. */
export function positionOf(blocks: Blocks, { pane, line }: Spot): Position {
  const wanted = Math.min(line, lineCountOf(blocks, pane) - 1);
  if (wanted < 0) return { block: 0, row: 0 };
  const starts = indexOf(blocks).starts[pane];
  const block = countBelow(starts, wanted + 1) - 1;
  return { block, row: rowsOf(blocks[block]!).rowOf(pane, wanted - starts[block]!) };
}
