// The rows of the panes, side by side.
import { Text } from "../../core/text/text.ts";
import { counted } from "../../core/wording.ts";
import { drawField } from "../parts/field.ts";
import { type Line, span } from "../parts/line.ts";
import { cursorMark } from "../parts/list.ts";
import { besideEachOther, paneWidths } from "../parts/sides.ts";
import type { Canvas } from "../screen.ts";
import { indexOf, isDifference, lineCountOf, type Pane } from "./blocks.ts";
import { type Cell, cellsAt, lookOf, paintCell } from "./cells.ts";
import { lineAt } from "./lines.ts";
import { type Position, positionOf } from "./rows.ts";
import { rangesIn } from "./search.ts";
import type { Session } from "./session.ts";
import type { View } from "./view.ts";
import { foldAt, isSame, type Page } from "./viewport.ts";

/** The cursor's column at the left, and the overview's two at the right. */
export const EDGES = { left: 1, right: 2 };
const LEAST_NUMBER_WIDTH = 2;
/** In a longer line, only the match that the cursor went to is marked. */
const LONGEST_MARKED = 100_000;

export class Panes implements Page {
  /** From left to right on the screen. */
  readonly order: readonly Pane[];
  readonly widths: readonly number[];
  readonly blocks: Page["blocks"];
  readonly folding: Page["folding"];
  readonly height: number;
  private readonly numberWidth: number;

  constructor(
    private readonly session: Session,
    private readonly view: View,
    private readonly canvas: Canvas,
  ) {
    this.order = view.isSwapped ? session.panes.toReversed() : session.panes;
    this.widths = paneWidths(canvas.width - EDGES.left - EDGES.right, this.order.length);
    this.blocks = session.alignment.blocks;
    this.folding = view.folds ? { context: session.subject.context, opened: view.opened } : undefined;
    this.height = canvas.height;
    this.numberWidth = Math.max(
      LEAST_NUMBER_WIDTH,
      ...this.order.map((pane) => this.longestLabel(pane).length),
    );
  }

  /** The columns for text in the narrowest pane. */
  get room(): number {
    return this.roomIn(Math.min(...this.widths));
  }

  heightAt(position: Position): number {
    if (!this.view.wraps || foldAt(this, position)) return 1;
    return Math.max(1, ...this.order.map((_, at) => this.textLines(position, at).length));
  }

  /** One screen line, or several if the row wraps. */
  draw(position: Position): Line[] {
    const { cursor, bookmarks } = this.view;
    const isCurrent = isSame(position, cursor);
    const isMarked = bookmarks.some((spot) => isSame(positionOf(this.blocks, spot), position));
    const inDifference = position.block === cursor.block && isDifference(this.blocks[cursor.block]!);
    const rest = span(inDifference ? "▌" : " ", "key");
    const mark = isCurrent ? cursorMark(true) : isMarked ? span("♦", "key") : rest;

    const fold = foldAt(this, position);
    if (fold) return [[mark, ...this.foldLine(position, fold.end - fold.start, isCurrent)]];
    const { field, ruler, width } = this.canvas;
    // A line that is too long for its pane is typed across all of them.
    if (isCurrent && field && field.before.length + field.after.length >= this.room)
      return [[mark, span("» ", "field"), ...drawField(field, width - EDGES.left - EDGES.right - 2, ruler)]];
    const panes = this.order.map((_, at) => this.paneLines(position, at, isCurrent));
    const height = Math.max(...panes.map(({ length }) => length));
    return Array.from({ length: height }, (_, line) => [
      line === 0 ? mark : rest,
      ...besideEachOther(panes.map((lines, at) => lines[line] ?? this.filler(position, at))),
    ]);
  }

  /** Below the end of the files. */
  emptyLine(): Line {
    return [span(" "), ...besideEachOther(this.widths.map((width) => [span(" ".repeat(width))]))];
  }

  private foldLine({ block }: Position, count: number, isCurrent: boolean): Line {
    const what = `${this.blocks[block]!.type} ${this.session.alignment.isProse ? "paragraph" : "line"}`;
    const label = ` ${counted(count, what)} `;
    const rest = this.canvas.width - EDGES.left - EDGES.right - label.length - this.numberWidth - 1;
    return [
      span("┄".repeat(this.numberWidth + 1), "frame"),
      span(label, isCurrent ? "cursor" : "heading"),
      span("┄".repeat(Math.max(0, rest)), "frame"),
    ];
  }

  private paneLines(position: Position, at: number, isCurrent: boolean): Line[] {
    const { ruler, field } = this.canvas;
    const pane = this.order[at]!;
    const block = this.blocks[position.block]!;
    const cell = this.cellAt(position, pane);
    const { sign, role } = lookOf(block, pane, this.session.isMerge);
    const hasCursor = isCurrent && pane === this.view.focus;
    const room = this.roomIn(this.widths[at]!);
    const label = cell && block.lines[pane].length > 0 ? this.labelOf(cell, position, pane) : "";
    const number = span(label.padStart(this.numberWidth), hasCursor ? "cursor" : "frame");
    if (hasCursor && field) return [[number, span("» ", "field"), ...drawField(field, room, ruler)]];
    if (!cell) return [[number, ...this.gap(position, pane, room + 2)]];

    const isScrolled = this.view.column > 0 && cell.text !== "";
    const indent = span(" ".repeat(this.numberWidth));
    return this.textLines(position, at).map((line, index) => [
      index === 0 ? number : indent,
      span(sign + (isScrolled && index === 0 ? "‹" : " "), role ?? "frame"),
      ...ruler.fit(line, room, role),
    ]);
  }

  /** Where a pane has no line. A block that has none in the result, or none at all, still shows what it is. */
  private gap({ block: at, row }: Position, pane: Pane, width: number): Line {
    const block = this.blocks[at]!;
    const isTold = pane === "result" ? block.type !== "equal" : block.type === "copied";
    const { sign, role } = lookOf(block, pane, this.session.isMerge);
    const isOpen = block.type === "conflict";
    return isTold && (isOpen || (row === 0 && block.lines[pane].length === 0))
      ? this.canvas.ruler.fit([span(`${sign} ${isOpen ? "" : "(no lines)"}`, isOpen ? role : "frame")], width)
      : [span(" ".repeat(width))];
  }

  private filler(position: Position, at: number): Line {
    const pane = this.order[at]!;
    const { role } = lookOf(this.blocks[position.block]!, pane, this.session.isMerge);
    const rest = " ".repeat(this.widths[at]! - this.numberWidth);
    return [span(" ".repeat(this.numberWidth)), span(rest, this.cellAt(position, pane) && role)];
  }

  private textLines(position: Position, at: number): Line[] {
    const { view, session, canvas } = this;
    const pane = this.order[at]!;
    const cell = this.cellAt(position, pane);
    if (!cell) return [];
    const look = lookOf(this.blocks[position.block]!, pane, session.isMerge);
    const syntax =
      view.showsSyntax && !look.role && cell.source instanceof Text ? session.subject.syntax : undefined;
    const colored = syntax?.(cell.source, cell.index, cell.text) ?? [span(cell.text, look.role)];
    const { match, pattern } = view;
    const layers = [
      { ranges: view.showsWords && look.wordRole ? (cell.highlights ?? []) : [], role: look.wordRole },
      {
        ranges: pattern && cell.text.length <= LONGEST_MARKED ? rangesIn(cell.text, pattern) : [],
        role: "match" as const,
      },
      {
        ranges: match?.pane === pane && isSame(match.position, position) ? [match.range] : [],
        role: "cursor" as const,
      },
    ];
    const width = this.roomIn(this.widths[at]!);
    const most = view.wraps ? canvas.height : 1;
    const line = paintCell(cell, colored, look, { ...view, ruler: canvas.ruler, room: width * most, layers });
    return view.wraps ? canvas.ruler.wrap(line, width, most) : [line];
  }

  private cellAt({ block, row }: Position, pane: Pane): Cell | undefined {
    return cellsAt(this.blocks[block]!, row, this.session.alignment)[pane];
  }

  private labelOf({ source, index, offset }: Cell, { block }: Position, pane: Pane): string {
    return source instanceof Text
      ? String(indexOf(this.blocks).starts[pane][block]! + offset + 1)
      : source.label(index);
  }

  private longestLabel(pane: Pane): string {
    const count = lineCountOf(this.blocks, pane);
    if (count === 0 || this.session.alignment.forms[pane]) return String(count);
    const { source } = lineAt(this.blocks[positionOf(this.blocks, { pane, line: 0 }).block]!.lines[pane], 0);
    return source instanceof Text ? String(count) : source.lastLabel;
  }

  /** After the number come the sign and a space. */
  private roomIn(width: number): number {
    return Math.max(1, width - this.numberWidth - 2);
  }
}
