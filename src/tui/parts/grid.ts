// A table with a cursor on one cell, for rows of a database and for repeated XML elements.
import type { Canvas, Commands } from "../screen.ts";
import { clamp, inRole, type Line, quote, span } from "./line.ts";
import { cursorMark, List } from "./list.ts";
import type { Sign } from "./paired.ts";
import { WIDEST_COLUMN } from "./values.ts";

export interface Table {
  columns: readonly string[];
  /** So many of the first columns stay in sight. */
  fixed: number;
  rowCount: number;
  signOf(row: number): Sign;
  cellAt(row: number, column: number): Line;
}

/** The widths go by the first rows and by those that have been in sight, so that they seldom jump. */
const ROWS_MEASURED = 100;
const SIGN_WIDTH = 4;

/** The first of the scrolling columns to show, so that `current` is whole on the screen. */
export function firstColumn(widths: readonly number[], room: number, first: number, current: number): number {
  let start = Math.min(first, current);
  const needed = (): number => widths.slice(start, current + 1).reduce((sum, width) => sum + width + 1, 0);
  while (start < current && needed() > room) start++;
  return start;
}

export class Grid {
  readonly list: List;
  private wanted = 0;
  private first = 0;
  private widths: number[] = [];
  private edges: { column: number; end: number }[] = [];

  constructor(
    private readonly table: () => Table,
    height: () => number,
  ) {
    this.list = new List(() => ({ count: table().rowCount, height: height() - 1 }));
  }

  get column(): number {
    return clamp(this.wanted, 0, this.table().columns.length - 1);
  }

  get commands(): Commands {
    const go = (step: number) => () => (this.wanted = Math.max(0, this.column + step));
    return { ...this.list.commands, left: go(-1), right: go(1), previousPane: go(-1), nextPane: go(1) };
  }

  goTo(row: number, column: number): void {
    this.list.goTo(row);
    this.wanted = column;
  }

  click(column: number, row: number): void {
    this.list.click(row - 1);
    this.wanted = this.edges.find(({ end }) => column < end)?.column ?? this.wanted;
  }

  /** The names of the columns, and the rows under them. */
  draw({ width, ruler }: Canvas): Line[] {
    const table = this.table();
    const rows = this.list.visible();
    const measured =
      this.widths.length > 0
        ? rows
        : [...rows, ...Array.from({ length: Math.min(ROWS_MEASURED, table.rowCount) }, (_, row) => row)];
    const widest = Math.min(WIDEST_COLUMN, width >> 1);
    const widthOf = (column: number): number =>
      Math.min(
        widest,
        Math.max(
          1,
          this.widths[column] ?? 0,
          ruler.width([quote(table.columns[column]!)]),
          ...measured.map((row) => ruler.width(table.cellAt(row, column))),
        ),
      );
    this.widths = table.columns.map((_, column) => widthOf(column));

    const shown = this.shownColumns(table, width);
    const line = (lead: Line, cellAt: (column: number) => Line): Line =>
      ruler.fit([...lead, ...shown.flatMap((column) => [span("│", "frame"), ...cellAt(column)])], width);
    const isCut = shown.some((column, at) => column !== at);
    const head = line([span((isCut ? "‹ " : "").padStart(SIGN_WIDTH + 1), "frame")], (column) =>
      ruler.fit(
        [quote(table.columns[column]!, column === this.column ? "key" : "title")],
        this.widths[column]!,
      ),
    );
    const body = this.list.draw((row, isCurrent) => {
      const { sign, role } = table.signOf(row);
      return line([cursorMark(isCurrent), span(sign.padEnd(SIGN_WIDTH), role)], (column) => {
        const cell = ruler.fit(table.cellAt(row, column), this.widths[column]!);
        return isCurrent && column === this.column ? inRole(cell, "cursor") : cell;
      });
    });
    return [head, ...body];
  }

  private shownColumns({ columns, fixed: wanted }: Table, width: number): number[] {
    const total = (count: number): number =>
      this.widths.slice(0, count).reduce((sum, each) => sum + each + 1, 1 + SIGN_WIDTH);
    const fixed = total(wanted) < width / 2 ? wanted : 0;
    const current = Math.max(fixed, this.column);
    this.first = firstColumn(this.widths, width - total(fixed), Math.max(fixed, this.first), current);
    let end = 1 + SIGN_WIDTH;
    this.edges = [];
    for (const column of columns.keys()) {
      if ((column < fixed || column >= this.first) && end < width)
        this.edges.push({ column, end: (end += this.widths[column]! + 1) });
    }
    return this.edges.map(({ column }) => column);
  }
}
