// The source lines of one edit, side by side.
import type { Block, Detail, Line, Range, Row } from "../../result.ts";
import { diff } from "../../sequence/diff.ts";
import { Interner } from "../../sequence/intern.ts";
import { mapPair, opposite, type Pair, type Side } from "../../sides.ts";
import { alignLines, type LineRun } from "../../text/rows.ts";
import { differingRanges, type WordOptions } from "../../text/within-lines.ts";
import { type Edit, itemOf, leadingSide, spanOf } from "../compare/edit.ts";
import type { Operand } from "../compare/pairing/operand.ts";
import { ELEMENT } from "../syntax/tree.ts";
import { Excerpt, LONG_LINE } from "./excerpt.ts";

/** Of a moved element only the ends are shown: what changed inside it is a difference of its own. */
const SHOWN_OF_MOVED = 2;

export interface ShownEdit {
  edit: Edit;
  excerpts: Pair<Excerpt>;
  /** A side without the item is shown only if the item shares its line with something that both have. */
  shows: Pair<boolean>;
}

export function shownEdit(edit: Edit, operands: Pair<Operand>): ShownEdit {
  const excerpts = mapPair(operands, ({ reading }, side) => {
    const isWhole = edit.type !== "changed" && itemOf(edit, side)?.kind === ELEMENT;
    return new Excerpt(reading.document, spanOf(edit, side, reading.tree), isWhole);
  });
  const owner = leadingSide(edit);
  const isAmongSiblings = itemOf(edit, owner)!.parent === edit[owner]!.alignment.parents[owner];
  const showsBoth = isAmongSiblings && !excerpts[owner].standsAlone;
  return { edit, excerpts, shows: mapPair(excerpts, (_, side) => edit[side] !== undefined || showsBoth) };
}

export function* blocksOf(shown: ShownEdit, words: WordOptions, detail: Detail): Iterable<Block> {
  const { edit, excerpts } = shown;
  if (edit.type === "moved") yield { type: "moved", rows: () => movedRows(excerpts) };
  else if (edit.type !== "changed") yield { type: edit.type, rows: () => oneSidedRows(shown, detail) };
  else if (excerpts.left.count > 1 || excerpts.right.count > 1) yield* changedLines(excerpts, words, detail);
  else yield { type: "changed", rows: () => [changedRow(excerpts, words, detail)] };
}

function* movedRows(excerpts: Pair<Excerpt>): Iterable<Row> {
  const { left, right } = mapPair(excerpts, (excerpt) => {
    const { count } = excerpt;
    const offsets =
      count > 2 * SHOWN_OF_MOVED + 1
        ? [0, 1, count - 2, count - 1]
        : Array.from({ length: count }, (_, offset) => offset);
    return offsets.map((offset): Line => ({ ...mayBeShortened(excerpt.at(offset).line), moved: true }));
  });
  for (let row = 0; row < left.length || row < right.length; row++)
    yield { left: left[row], right: right[row] };
}

function* oneSidedRows({ edit, excerpts, shows }: ShownEdit, { withinLines }: Detail): Iterable<Row> {
  const side = leadingSide(edit);
  const other = opposite(side);
  for (let offset = 0; offset < excerpts[side].count; offset++) {
    const { line, covered } = excerpts[side].at(offset);
    const marked = withinLines && shows[other] && line.text.length <= LONG_LINE;
    const row: Row = { [side]: marked ? { ...line, highlights: [covered] } : mayBeShortened(line) };
    yield offset === 0 && shows[other] ? { ...row, [other]: excerpts[other].at(0).line } : row;
  }
}

/** Marks only what differs in the item, whatever else differs on its line. */
function changedRow(excerpts: Pair<Excerpt>, words: WordOptions, { withinLines }: Detail): Row {
  const parts = mapPair(excerpts, (excerpt) => excerpt.at(0));
  if (!withinLines && parts.left.line.text.length <= LONG_LINE && parts.right.line.text.length <= LONG_LINE)
    return mapPair(parts, ({ line }) => line);
  const ranges = differingRanges(
    mapPair(parts, ({ line, covered }) => line.text.slice(...covered)),
    words,
  );
  return mapPair(parts, ({ line, covered: [shift] }, side) => ({
    ...line,
    highlights: ranges[side].map(([start, end]): Range => [start + shift, end + shift]),
  }));
}

/** A value of many lines is compared like a text. */
function* changedLines(
  excerpts: Pair<Excerpt>,
  words: WordOptions,
  { context, withinLines }: Detail,
): Iterable<Block> {
  const parts = mapPair(excerpts, (excerpt) =>
    Array.from({ length: excerpt.count }, (_, offset) => excerpt.at(offset)),
  );
  const interner = new Interner<string>();
  const ids = mapPair(parts, (all) =>
    interner.sequence(all.map(({ line, covered }) => line.text.slice(...covered))),
  );
  const found = diff(ids.left, ids.right).changes;
  // Values can differ where their sources do not: by a final line end, or by what a prefix or an entity stands for.
  const changes =
    found.length > 0
      ? found
      : [{ leftStart: 0, leftEnd: ids.left.length, rightStart: 0, rightEnd: ids.right.length }];
  const run = (side: Side, start: number, end: number): LineRun => ({
    count: end - start,
    at: (index) => parts[side][start + index]!.line,
  });
  const equal = (left: number, right: number, count: number): Block => ({
    type: "equal",
    rows: () =>
      alignLines(
        { left: run("left", left, left + count), right: run("right", right, right + count) },
        undefined,
      ),
  });

  let shownEnd = 0;
  for (const [index, { leftStart, leftEnd, rightStart, rightEnd }] of changes.entries()) {
    const before = Math.min(context, leftStart - shownEnd);
    const after = Math.min(context, (changes[index + 1]?.leftStart ?? ids.left.length) - leftEnd);
    const runs = { left: run("left", leftStart, leftEnd), right: run("right", rightStart, rightEnd) };
    yield equal(leftStart - before, rightStart - before, before);
    yield { type: "changed", rows: () => alignLines(runs, withinLines ? words : undefined) };
    yield equal(leftEnd, rightEnd, after);
    shownEnd = leftEnd + after;
  }
}

/** Reporters shorten the unmarked stretches of a line that has highlights. */
function mayBeShortened(line: Line): Line {
  return { ...line, highlights: [] };
}
