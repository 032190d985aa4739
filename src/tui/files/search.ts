import type { Range } from "../../core/result.ts";
import { Text } from "../../core/text/text.ts";
import { messageOf, Trouble } from "../../core/trouble.ts";
import type { Blocks, Pane } from "./blocks.ts";
import { type Lines, sliceOf, textAt } from "./lines.ts";
import { linesAbove, type Position, rowsOf } from "./rows.ts";

export interface Hit {
  position: Position;
  pane: Pane;
  /** Where in the line the match begins. */
  index: number;
}

/** So many lines are tried as one string first, which is many times quicker than one by one. */
const BATCH = 2000;
const LARGEST_BATCH_BYTES = 2 ** 24;
/** In a batch, these could see the next line: a negative look-around would miss a match, and the others run on for long. */
const CROSSES_LINES = /\(\?<?!|\[\^|\\[DW]/;

/** With `smartCase`, a pattern without capitals matches either case. */
export function patternOf(source: string, smartCase: boolean): RegExp {
  const flags = smartCase && !/\p{Lu}/u.test(source.replace(/\\./g, "")) ? "gi" : "g";
  let fault = "";
  // Unicode mode knows \p{L} and whole emoji, but refuses needless escapes such as \-.
  for (const mode of ["u", ""]) {
    try {
      return new RegExp(source, flags + mode);
    } catch (error) {
      fault = messageOf(error).split(": ").at(-1)!.toLowerCase();
    }
  }
  throw new Trouble(`"${source}" is not a regular expression: ${fault}`);
}

export function rangesIn(text: string, pattern: RegExp): Range[] {
  return Array.from(text.matchAll(pattern), ({ 0: found, index }): Range => [index, index + found.length]);
}

/** The offsets of the lines that match. */
export function* matchingLines(lines: Lines, pattern: RegExp, step: 1 | -1 = 1): Iterable<number> {
  const batches: (Lines[number] & { shift: number })[] = [];
  let before = 0;
  for (const { source, start, end } of lines) {
    for (let from = start; from < end; from += BATCH)
      batches.push({ source, start: from, end: Math.min(end, from + BATCH), shift: before - start });
    before += end - start;
  }
  for (const { source, start, end, shift } of step > 0 ? batches : batches.reverse()) {
    if (source instanceof Text && !mayMatch(source, start, end, pattern)) continue;
    for (let index = step > 0 ? start : end - 1; index >= start && index < end; index += step)
      if (source.line(index).search(pattern) >= 0) yield index + shift;
  }
}

const multiline = new WeakMap<RegExp, RegExp>();

function mayMatch(text: Text, start: number, end: number, pattern: RegExp): boolean {
  const bytes = text.bytes.subarray(text.starts[start], text.starts[end]);
  if (CROSSES_LINES.test(pattern.source) || bytes.length > LARGEST_BATCH_BYTES) return true;
  if (!multiline.has(pattern)) multiline.set(pattern, new RegExp(pattern, `${pattern.flags}m`));
  return text.codec.decode(bytes).search(multiline.get(pattern)!) >= 0;
}

/** The next match after `from` in any of `panes`, going round at the end. A row is one stop for all panes. */
export function nextHit(
  blocks: Blocks,
  panes: readonly Pane[],
  pattern: RegExp,
  from: Hit,
  step: 1 | -1,
): Hit | undefined {
  const isBeyond = (index: number): boolean => step * (index - from.index) > 0;
  const { block: first, row } = from.position;
  const own = hitIn(blocks, from.position, from.pane, pattern, step, isBeyond);
  if (own) return own;
  for (let count = 0; count <= blocks.length; count++) {
    const block = (first + step * count + blocks.length) % blocks.length;
    const rows: Range = count > 0 ? [0, Infinity] : step > 0 ? [row + 1, Infinity] : [0, row];
    const hit = firstInBlock(
      blocks,
      block,
      rows,
      [from.pane, ...panes.filter((pane) => pane !== from.pane)],
      pattern,
      step,
    );
    if (hit) return hit;
  }
  return undefined;
}

function firstInBlock(
  blocks: Blocks,
  at: number,
  rows: Range,
  panes: readonly Pane[],
  pattern: RegExp,
  step: 1 | -1,
): Hit | undefined {
  const block = blocks[at]!;
  let [from, to] = rows;
  let best: Hit | undefined;
  for (const pane of panes) {
    const start = linesAbove(block, pane, from);
    const [offset] = matchingLines(
      sliceOf(block.lines[pane], start, linesAbove(block, pane, to)),
      pattern,
      step,
    );
    if (offset === undefined) continue;
    const row = rowsOf(block).rowOf(pane, start + offset);
    best = hitIn(blocks, { block: at, row }, pane, pattern, step, () => true);
    [from, to] = step > 0 ? [from, row] : [row + 1, to];
  }
  return best;
}

function hitIn(
  blocks: Blocks,
  position: Position,
  pane: Pane,
  pattern: RegExp,
  step: 1 | -1,
  counts: (index: number) => boolean,
): Hit | undefined {
  const block = blocks[position.block]!;
  const offset = rowsOf(block).at(position.row)[pane];
  if (offset === undefined || block.lines[pane].length === 0) return undefined;
  const starts = rangesIn(textAt(block.lines[pane], offset), pattern).map(([start]) => start);
  const index = starts.filter(counts).at(step > 0 ? 0 : -1);
  return index === undefined ? undefined : { position, pane, index };
}

/** `line` with the chosen matches replaced. In `replacement`, `$1` is a group, `\n` a line end and `\t` a tab. */
export function replaced(
  line: string,
  pattern: RegExp,
  replacement: string,
  chosen?: readonly Range[],
): string {
  const template = replacement.replace(
    /\\([nt\\])/g,
    (_, sign: string) => ({ n: "\n", t: "\t" })[sign] ?? sign,
  );
  if (!chosen) return line.replace(pattern, template);
  const one = new RegExp(pattern, pattern.flags.replace("g", "y"));
  let result = "";
  let position = 0;
  for (const [start, end] of chosen) {
    one.lastIndex = start;
    const whole = line.replace(one, template);
    result += line.slice(position, start) + whole.slice(start, whole.length - (line.length - end));
    position = end;
  }
  return result + line.slice(position);
}
