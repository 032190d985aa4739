// A screen of text to read: the keys, a script, a plan.
import { grouped } from "../../core/wording.ts";
import type { Commands, Hint, Screen, Ui } from "../screen.ts";
import { clamp, type Line, quote } from "./line.ts";

/** Of one line. */
const MOST_ROWS = 200;

export interface Reading {
  title: string;
  count: number;
  lineAt(index: number): Line;
  status?: string;
  commands?: Commands;
  hints?: Hint[];
}

export function linesToRead(lines: readonly Line[]): Pick<Reading, "count" | "lineAt"> {
  return { count: lines.length, lineAt: (index) => lines[index]! };
}

/** Shows what is about to be done, and says whether the user wants it. */
export async function confirmed(reading: Reading, ui: Ui): Promise<boolean> {
  let isConfirmed = false;
  const confirm = (): void => {
    isConfirmed = true;
    ui.close();
  };
  const hints: Hint[] = [["yes, apply", "confirm"], ...(reading.hints ?? [])];
  await ui.open(readerScreen({ ...reading, commands: { ...reading.commands, confirm }, hints }, ui));
  return isConfirmed;
}

/** Long lines wrap, so that nothing that is to be confirmed is out of sight. */
export function readerScreen(reading: Reading, ui: Ui): Screen {
  /** A line, and how many of its rows are above the screen. */
  let top = { line: 0, row: 0 };
  const rowsOf = (line: number): Line[] =>
    ui.canvas.ruler.wrap(reading.lineAt(line), ui.canvas.width - 2, MOST_ROWS);
  const rowsFromTop = (most: number): Line[] => {
    const rows: Line[] = [];
    for (let { line } = top; line < reading.count && rows.length < most + top.row; line++)
      rows.push(...rowsOf(line));
    return rows.slice(top.row, top.row + most);
  };
  const shift = (rows: number): void => {
    let { line, row } = { ...top, row: top.row + rows };
    while (row < 0 && line > 0) row += rowsOf(--line).length;
    while (line < reading.count - 1 && row >= rowsOf(line).length) row -= rowsOf(line++).length;
    top = { line, row: clamp(row, 0, reading.count === 0 ? 0 : rowsOf(line).length - 1) };
  };
  const scroll = (rows: number): void => {
    shift(rows);
    shift(rowsFromTop(ui.canvas.height).length - ui.canvas.height);
  };
  return {
    commands: {
      up: () => scroll(-1),
      down: () => scroll(1),
      pageUp: () => scroll(1 - ui.canvas.height),
      pageDown: () => scroll(ui.canvas.height - 1),
      top: () => (top = { line: 0, row: 0 }),
      bottom() {
        top = { line: Math.max(0, reading.count - 1), row: 0 };
        scroll(MOST_ROWS);
      },
      ...reading.commands,
    },
    hints: () => [...(reading.hints ?? []), ["scroll", "up", "down"]],
    scroll,
    draw({ width, height, ruler }) {
      const rows = rowsFromTop(height + 1);
      return {
        title: ruler.fit([quote(` ${reading.title}`, "bar")], width, "bar"),
        rows: rows.slice(0, height).map((row) => ruler.fit([quote(" "), ...row], width)),
        status: reading.status ?? "",
        aside: `line ${grouped(top.line + 1)} of ${grouped(reading.count)}${rows.length > height ? ", more below" : ""}`,
      };
    },
  };
}
