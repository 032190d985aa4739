// What each pane has in a row, and how it looks.
import type { Range } from "../../core/result.ts";
import { opposite, SIDES } from "../../core/sides.ts";
import type { LineEnd } from "../../core/text/text.ts";
import type { Role } from "../../reporters/palette.ts";
import { visible } from "../../reporters/visible.ts";
import { type Line, marked, sliceLine, span } from "../parts/line.ts";
import type { Ruler } from "../parts/ruler.ts";
import { type Block, mapPanes, type Pane } from "./blocks.ts";
import { endingAt, lineAt, type Run } from "./lines.ts";
import { highlightsOf, rowsOf, shownLines } from "./rows.ts";
import type { Alignment } from "./subject.ts";

export interface Cell {
  /** Among the block's lines. */
  offset: number;
  source: Run["source"];
  index: number;
  text: string;
  ending: LineEnd | undefined;
  /** The line end is what differs, or part of it. */
  endingTells?: boolean;
  highlights?: readonly Range[] | undefined;
}

export type Cells = Record<Pane, Cell | undefined>;

export interface Look {
  sign: string;
  role?: Role;
  wordRole?: Role;
}

const PLAIN: Look = { sign: " " };
const IGNORED: Look = { sign: "·" };
const REMOVED: Look = { sign: "-", role: "removed", wordRole: "removedWord" };
const ADDED: Look = { sign: "+", role: "added", wordRole: "addedWord" };
const CONFLICTING: Look = { sign: "!", role: "conflict", wordRole: "conflictWord" };
const UNDECIDED: Look = { sign: "?", role: "frame" };
const MERGED: Look = { sign: "✓", role: "merged", wordRole: "addedWord" };

export function lookOf({ type, changedBy, taken }: Block, pane: Pane, isMerge: boolean): Look {
  if (type === "equal") return PLAIN;
  if (type === "ignored") return IGNORED;
  if (type === "copied") return MERGED;
  if (type === "conflict") return pane === "result" ? UNDECIDED : CONFLICTING;
  if (!isMerge) return pane === "left" ? REMOVED : ADDED;
  if (pane === "result") return MERGED;
  if (type === "settled") return taken === opposite(pane) || taken === "base" ? REMOVED : ADDED;
  if (changedBy === undefined) return PLAIN;
  return changedBy === opposite(pane) ? REMOVED : ADDED;
}

/** Decoding and comparing a huge line takes a while, and it is drawn after every key. */
const known = new WeakMap<Block, Map<number, Cells>>();
const MOST_REMEMBERED = 500;

export function cellsAt(block: Block, row: number, alignment: Alignment): Cells {
  const rows = known.get(block) ?? new Map<number, Cells>();
  if (rows.size > MOST_REMEMBERED) rows.clear();
  if (!rows.has(row)) known.set(block, rows.set(row, readCells(block, row, alignment)));
  return rows.get(row)!;
}

function readCells(block: Block, row: number, { words, lineRules, markers }: Alignment): Cells {
  const offsets = rowsOf(block).at(row);
  const cells = mapPanes((pane): Cell | undefined => {
    const offset = offsets[pane];
    if (offset === undefined) return undefined;
    const { source, index } = lineAt(shownLines(block, pane), offset);
    return {
      offset,
      source,
      index,
      text: source.line(index),
      ending: endingAt(shownLines(block, pane), offset),
    };
  });
  const { left, result, right } = cells;
  if (block.type === "equal" || block.type === "copied" || block.type === "ignored") return cells;

  if (left && right) {
    [left.highlights, right.highlights] = highlightsOf(left.text, right.text, words);
    const endingsCount =
      markers !== undefined || (lineRules?.whitespace === "exact" && !lineRules.stripTrailingCr);
    if (left.ending !== right.ending && (endingsCount || !left.ending || !right.ending))
      left.endingTells = right.endingTells = lineRules !== undefined || markers !== undefined;
  }
  const twin = SIDES.map((side) => cells[side]).find((cell) => cell?.text === result?.text);
  const other = left ?? right;
  if (result && block.type !== "conflict")
    result.highlights = twin ? twin.highlights : other && highlightsOf(other.text, result.text, words)[1];
  // Where one side removed a line, the base shows what the other changed in it.
  else if (result && other && !(left && right))
    [other.highlights] = highlightsOf(other.text, result.text, words);
  return cells;
}

export interface Brush {
  ruler: Ruler;
  /** The columns to pass over, and the most that can show after them. */
  column: number;
  room: number;
  showsWhitespace: boolean;
  /** What is marked in the line, the weakest first. */
  layers: readonly { ranges: readonly Range[]; role: Role | undefined }[];
}

/** A character with its accents can be several code units in one column. */
const UNITS_PER_COLUMN = 4;

/** `colored` is the cell's text in its colours. Only the part that can show is worked on. */
export function paintCell(cell: Cell, colored: Line, look: Look, brush: Brush): Line {
  const from = brush.ruler.indexAt(cell.text, brush.column);
  const to = from + brush.room * UNITS_PER_COLUMN;
  let line: Line = sliceLine(colored, from, to);
  for (const { ranges, role } of brush.layers) {
    const inSight = ranges.filter(([start, end]) => end > from && start < to);
    line = marked(
      line,
      inSight.map(([start, end]) => [Math.max(0, start - from), end - from]),
      role,
    );
  }
  const shown = spelledOut(line, look, brush);
  if (cell.ending === undefined || (!cell.endingTells && !brush.showsWhitespace)) return shown;
  if (cell.ending === "") return [...shown, span(" (no line end)", "frame")];
  return [...shown, span(visible(cell.ending), cell.endingTells ? look.wordRole : (look.role ?? "frame"))];
}

/** Tabs become spaces, and whatever a terminal would obey becomes a symbol. */
function spelledOut(line: Line, look: Look, { ruler, showsWhitespace }: Brush): Line {
  const result: Line[number][] = [];
  let column = 0;
  let measured = 0;
  for (const { text, role } of line) {
    for (const piece of visible(text).split(showsWhitespace ? /(\t|[ \xa0]+)/ : /(\t)/)) {
      const spaceRole = showsWhitespace && !look.role && role !== "match" ? "frame" : role;
      if (piece === "\t") {
        column += ruler.width(result.slice(measured));
        measured = result.length;
        result.push(
          span((showsWhitespace ? "→" : " ").padEnd(ruler.tabSize - (column % ruler.tabSize)), spaceRole),
        );
      } else if (showsWhitespace && /^[ \xa0]/.test(piece)) {
        result.push(span(piece.replaceAll(" ", "·").replaceAll("\xa0", "⍽"), spaceRole));
      } else if (piece !== "") {
        result.push(span(piece, role));
      }
    }
  }
  return result;
}
