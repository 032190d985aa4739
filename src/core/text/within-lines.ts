import type { Range } from "../result.ts";
import type { Change } from "../sequence/change.ts";
import { diff } from "../sequence/diff.ts";
import { Interner } from "../sequence/intern.ts";
import type { Pair } from "../sides.ts";
import { foldCase, type Whitespace } from "./normalize.ts";

export interface WordOptions {
  ignoreCase: boolean;
  whitespace: Whitespace;
}

// Functions, since building these classes of characters would take a tenth of every start.
/** Scripts that are written without spaces go a character at a time. */
const wordPattern = (): RegExp =>
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{N}\p{M}_]+|[ \t-\r]+|.(?:\p{M}|\p{Emoji_Modifier}|\u200d.)*/gsu;
const characterPattern = (): RegExp => /.(?:\p{M}|\p{Emoji_Modifier}|\u200d.)*/gsu;
const GAP = /^[ \t-\r]/;

/** More than this between the common start and end is marked as a whole, to stay quick. */
const LONGEST_STRETCH = 100_000;
/** Changed words are compared by character only if they are short, and then shown so if most is kept. */
const LONGEST_REFINED = 60;
const LEAST_KEPT_SHARE = 0.6;
const MOST_CHANGES_IN_A_WORD = 2;

/** The parts in which two lines differ: by word, and by character where a word changed only a little. */
export function differingRanges(lines: Pair<string>, options: WordOptions): Pair<Range[]> {
  const middle = differingMiddle(lines);
  const tooLong = middle.leftEnd - middle.leftStart + middle.rightEnd - middle.rightStart > LONGEST_STRETCH;
  const words = tooLong
    ? [middle]
    : joinedOverGaps(diffPieces(lines, middle, wordPattern(), options), lines.left);
  const changes = words.flatMap((change) => refined(lines, change, options));
  const nonEmpty = ([start, end]: Range): boolean => end > start;
  return {
    left: changes.map(({ leftStart, leftEnd }): Range => [leftStart, leftEnd]).filter(nonEmpty),
    right: changes.map(({ rightStart, rightEnd }): Range => [rightStart, rightEnd]).filter(nonEmpty),
  };
}

/** Leaves out the start and end that the lines share, without cutting a word unless it is huge. */
function differingMiddle({ left, right }: Pair<string>): Change {
  const shorter = Math.min(left.length, right.length);
  let head = 0;
  while (head < shorter && left.charCodeAt(head) === right.charCodeAt(head)) head++;
  let tail = 0;
  while (
    tail < shorter - head &&
    left.charCodeAt(left.length - 1 - tail) === right.charCodeAt(right.length - 1 - tail)
  )
    tail++;

  const insideWord = (at: number): boolean => !/[!-/:-@[-^`{-~]/.test(left.charAt(at));
  for (const limit = Math.max(0, head - LONGEST_REFINED); head > limit && insideWord(head - 1);) head--;
  for (const limit = Math.max(0, tail - LONGEST_REFINED); tail > limit && insideWord(left.length - tail);)
    tail--;
  if (splitsSurrogates(left, head)) head--;
  if (splitsSurrogates(left, left.length - tail)) tail--;
  return { leftStart: head, leftEnd: left.length - tail, rightStart: head, rightEnd: right.length - tail };
}

function splitsSurrogates(text: string, at: number): boolean {
  return (text.codePointAt(at - 1) ?? 0) > 0xffff;
}

/** Cuts `region` of both lines into pieces and compares those. The changes are in string offsets. */
function diffPieces(lines: Pair<string>, region: Change, pattern: RegExp, options: WordOptions): Change[] {
  const interner = new Interner<string>();
  const keyOf = (piece: string): string => {
    if (options.whitespace !== "exact" && GAP.test(piece)) return " ";
    return options.ignoreCase ? foldCase(piece) : piece;
  };
  const cut = (line: string, start: number, end: number): { ids: Int32Array; offsets: number[] } => {
    const pieces = line.slice(start, end).match(pattern) ?? [];
    const offsets = [start];
    for (const piece of pieces) offsets.push(offsets.at(-1)! + piece.length);
    return { ids: interner.sequence(pieces.map(keyOf)), offsets };
  };
  const left = cut(lines.left, region.leftStart, region.leftEnd);
  const right = cut(lines.right, region.rightStart, region.rightEnd);
  return diff(left.ids, right.ids).changes.map((change) => ({
    leftStart: left.offsets[change.leftStart]!,
    leftEnd: left.offsets[change.leftEnd]!,
    rightStart: right.offsets[change.rightStart]!,
    rightEnd: right.offsets[change.rightEnd]!,
  }));
}

/** `[one] [two]` reads better as `[one two]`. */
function joinedOverGaps(changes: readonly Change[], left: string): Change[] {
  const joined: Change[] = [];
  for (const change of changes) {
    const last = joined.at(-1);
    if (last && left.slice(last.leftEnd, change.leftStart) === " ") {
      last.leftEnd = change.leftEnd;
      last.rightEnd = change.rightEnd;
    } else {
      joined.push({ ...change });
    }
  }
  return joined;
}

/** `[color]` against `[colour]` becomes `colo[]r` against `colo[u]r`. A number reads better whole. */
function refined(lines: Pair<string>, words: Change, options: WordOptions): Change[] {
  const length = (change: Change): number =>
    change.leftEnd - change.leftStart + change.rightEnd - change.rightStart;
  if (length(words) > 2 * LONGEST_REFINED || /^\d+$/.test(lines.left.slice(words.leftStart, words.leftEnd)))
    return [words];
  const characters = diffPieces(lines, words, characterPattern(), options);
  const kept = 1 - characters.reduce((sum, change) => sum + length(change), 0) / length(words);
  return kept >= LEAST_KEPT_SHARE && characters.length <= MOST_CHANGES_IN_A_WORD ? characters : [words];
}
