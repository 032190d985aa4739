import type { Block, Detail, Hunk, Line, LinesView, Row } from "../result.ts";
import { type Change, type Marks, typeOf } from "../sequence/change.ts";
import { findMoves } from "../sequence/moves.ts";
import { mapPair, type Pair, type Side } from "../sides.ts";
import type { TextDiff, TextOptions } from "./diff.ts";
import { type ChangeGroup, groupChanges } from "./hunks.ts";
import { alignLines, type LineRun } from "./rows.ts";
import type { Text } from "./text.ts";

/** Fewer letters and digits than this are the same in two places by chance. It is Git's threshold. */
const LEAST_MOVED_LETTERS = 20;

export function textView(found: TextDiff, options: TextOptions): LinesView {
  return {
    highestLineNumber: Math.max(found.texts.left.lineCount, found.texts.right.lineCount),
    hunks: (detail) => hunksOf(found, options, detail),
  };
}

export function rowsOfChange(
  texts: Pair<Text>,
  change: Change,
  highlight: TextOptions | undefined,
  moved?: Pair<Marks>,
): Iterable<Row> {
  const run = (side: Side, start: number, end: number): LineRun => ({
    count: end - start,
    at: (index) => ({ ...lineOf(texts[side], start + index), moved: moved?.[side][start + index] === 1 }),
  });
  const runs = {
    left: run("left", change.leftStart, change.leftEnd),
    right: run("right", change.rightStart, change.rightEnd),
  };
  return alignLines(runs, highlight);
}

export function lineOf(text: Text, index: number): Line {
  return { number: index + 1, text: text.line(index) };
}

/** `3`, or `3 to 5` */
export function numberRange(first: number, last: number): string {
  return first === last ? String(first) : `${first} to ${last}`;
}

export function differencesHeading(firstId: number, lastId: number): string {
  return `${firstId === lastId ? "difference" : "differences"} ${numberRange(firstId, lastId)}`;
}

function* hunksOf(found: TextDiff, options: TextOptions, detail: Detail): Iterable<Hunk> {
  const { texts, ids, changes } = found;
  const counted = changes.filter(({ ignored }) => !ignored);
  const moved = findMoves(ids, counted, (start, end) => hasEnoughLetters(texts.left, start, end));
  const highlight = detail.withinLines ? options : undefined;
  const changedRows = (change: Change): Iterable<Row> =>
    withTellingEndings(rowsOfChange(texts, change, highlight, moved), texts, options);

  let lastId = 0;
  for (const group of groupChanges(changes, texts.left.lineCount, detail.context)) {
    const firstId = lastId + 1;
    lastId += group.changes.filter(({ ignored }) => !ignored).length;
    yield { heading: differencesHeading(firstId, lastId), blocks: blocksOf(group, texts, changedRows) };
  }
}

function* blocksOf(
  { extent, changes }: ChangeGroup,
  texts: Pair<Text>,
  changedRows: (change: Change) => Iterable<Row>,
): Iterable<Block> {
  let position = { left: extent.leftStart, right: extent.rightStart };
  for (const change of changes) {
    yield equalBlock(texts, position, change.leftStart - position.left);
    yield change.ignored
      ? { type: "ignored", rows: () => rowsOfChange(texts, change, undefined) }
      : { type: typeOf(change), rows: () => changedRows(change) };
    position = { left: change.leftEnd, right: change.rightEnd };
  }
  yield equalBlock(texts, position, extent.leftEnd - position.left);
}

function equalBlock(texts: Pair<Text>, starts: Pair<number>, count: number): Block {
  function* rows(): Iterable<Row> {
    for (let offset = 0; offset < count; offset++)
      yield mapPair(texts, (text, side) => lineOf(text, starts[side] + offset));
  }
  return { type: "equal", rows };
}

/** Line ends are invisible, so they are named where they are missing or differ from the line beside. */
export function* withTellingEndings(
  rows: Iterable<Row>,
  texts: Pair<Text>,
  options: TextOptions,
): Iterable<Row> {
  if (options.whitespace !== "exact") {
    yield* rows;
    return;
  }
  for (const row of rows) {
    const endings = mapPair(texts, (text, side) => row[side] && text.ending(row[side].number - 1));
    const differ =
      !options.stripTrailingCr && !!endings.left && !!endings.right && endings.left !== endings.right;
    yield mapPair(endings, (ending, side) => {
      const line = row[side];
      const telling = differ || (ending === "" && endings.left !== endings.right);
      return line && telling ? { ...line, ending } : line;
    });
  }
}

function hasEnoughLetters(text: Text, start: number, endExclusive: number): boolean {
  let letters = 0;
  for (const line of text.lines(start, endExclusive)) {
    letters += line.slice(0, 1000).replace(/[^\p{L}\p{N}]/gu, "").length;
    if (letters >= LEAST_MOVED_LETTERS) return true;
  }
  return false;
}
