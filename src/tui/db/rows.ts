// The rows of one table that differ.
import type { GridRow } from "../../core/result.ts";
import { mapPair, type Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { grouped } from "../../core/wording.ts";
import { changedFirst } from "../../reporters/columns.ts";
import { LOOKS } from "../../reporters/tree/rows.ts";
import { Grid, type Table } from "../parts/grid.ts";
import { inRole, type Line, quote, span } from "../parts/line.ts";
import { pairedTitle } from "../parts/paired.ts";
import { linesToRead, readerScreen } from "../parts/reader.ts";
import { changedCell, valueCell, valueLines } from "../parts/values.ts";
import type { Canvas, Screen, Ui } from "../screen.ts";
import { isMarked, isPartly, withItems, withSpot } from "./marks.ts";
import type { DatabaseSession } from "./session.ts";

const HELP = {
  open: "Show the row in full",
  copyToRight: "Mark the row, or the cell that differs, to change on the right",
  copyToLeft: "The same, to change on the left",
  copyAllToRight: "Mark the whole table, to change on the right",
  copyAllToLeft: "The same, to change on the left",
  skip: "Take the mark off",
  save: "Save the SQL",
  preview: "See the SQL",
  apply: "See the SQL, and run it",
};

export function rowsScreen(session: DatabaseSession, item: number, ui: Ui): Screen {
  const { labels, items } = session.compared;
  const { title, grid: source } = items[item]!;
  const { columns, rowCount, omitted } = source!;
  const rowAt = fetching(source!.rows());
  const positions = changedFirst(columns).map(([position]) => position);
  const names = columns.map(({ names: { left, right } }) => (left === right ? left : `${left} = ${right}`));
  const table: Table = {
    columns: ["#", ...positions.map((at) => names[at]!)],
    fixed: 1 + columns.filter(({ role }) => role === "key").length,
    rowCount,
    signOf(row) {
      const { id = 0, type } = rowAt(row);
      return session.signOf(
        LOOKS[type],
        type !== "equal" && isMarked(session.marks, item, id),
        isPartly(session.marks, item, id),
      );
    },
    cellAt(row, column) {
      const { id, cells } = rowAt(row);
      const position = positions[column - 1];
      if (position === undefined) return [span(String(id ?? ""), "frame")];
      const line = cellOf(rowAt(row), position);
      return cells.left?.[position]!.changed && isMarked(session.marks, item, id!, position)
        ? [span("✓ ", "merged"), ...inRole(line, "merged")]
        : line;
    },
  };
  const grid = new Grid(
    () => table,
    () => ui.canvas.height,
  );
  const current = (): GridRow => rowAt(grid.list.index);

  const mark = (target: Side | undefined): void => {
    const { id, cells } = current();
    if (id === undefined) throw new Trouble("This row is the same on both sides");
    const changed = cells.left?.flatMap((cell, at) => (cell.changed ? at : [])) ?? [];
    const position = positions[grid.column - 1] ?? -1;
    const cell = changed.includes(position) ? { position, changed } : undefined;
    session.mark(target, (marks) => withSpot(marks, { item, id, cell }, target));
    if (!cell) grid.list.goTo(grid.list.index + 1);
  };
  /** Each cell that differs is a stop, and a row that only one side has is one. */
  const stopsIn = ({ type, cells }: GridRow): number[] => {
    if (type !== "changed") return type === "equal" ? [] : [0];
    return positions.flatMap((position, at) => (cells.left![position]!.changed ? at + 1 : []));
  };
  const seek = (step: 1 | -1): void => {
    const start = grid.list.index;
    for (let row = start; row >= 0 && row < rowCount; row += step) {
      const ahead = stopsIn(rowAt(row)).filter(
        (column) => row !== start || step * (column - grid.column) > 0,
      );
      if (ahead.length === 0) continue;
      grid.goTo(row, ahead.at(step > 0 ? 0 : -1)!);
      return;
    }
    ui.say(`There is no ${step > 0 ? "later" : "earlier"} difference`);
  };
  return {
    commands: {
      ...grid.commands,
      ...session.commands(() => ui.close()),
      nextDifference: () => seek(1),
      previousDifference: () => seek(-1),
      copyToRight: () => mark("right"),
      copyToLeft: () => mark("left"),
      skip: () => mark(undefined),
      copyAllToRight: () => session.mark("right", (marks) => withItems(marks, [item], "right")),
      copyAllToLeft: () => session.mark("left", (marks) => withItems(marks, [item], "left")),
      open: () =>
        ui.open(readerScreen({ title, ...linesToRead(detailsOf(current(), names, ui.canvas)) }, ui)),
    },
    help: HELP,
    hints: () => [
      ["mark", "copyToLeft", "copyToRight"],
      ["unmark", "skip"],
      ["SQL", "preview"],
      ["run", "apply"],
      ["row", "open"],
      ["difference", "nextDifference", "previousDifference"],
      ["undo", "undo"],
    ],
    draw(canvas) {
      const { id = 0, type, cells } = current();
      const { target } = session.marks;
      const deed = type === "changed" ? "updated" : target && cells[target] ? "deleted" : "inserted";
      const fate =
        type !== "equal" && isMarked(session.marks, item, id) ? ` · to be ${deed} on the ${target!}` : "";
      return {
        title: pairedTitle(
          mapPair(labels, (label) => ({ label })),
          canvas,
        ),
        rows: grid.draw(canvas),
        status: `${title} · ${type.replace("-", " ")}${fate}`,
        aside: `row ${grouped(grid.list.index + 1)} of ${grouped(rowCount)}${omitted > 0 ? `, and ${grouped(omitted)} not shown` : ""}`,
      };
    },
    scroll: (rows) => grid.list.scroll(rows),
    click: (column, row) => grid.click(column, row),
  };
}

/** Rows are fetched only as far as the user goes. */
function fetching(rows: Iterable<GridRow>): (index: number) => GridRow {
  const iterator = rows[Symbol.iterator]();
  const fetched: GridRow[] = [];
  return (index) => {
    while (fetched.length <= index) fetched.push(iterator.next().value as GridRow);
    return fetched[index]!;
  };
}

function cellOf({ type, cells }: GridRow, position: number): Line {
  const [left, right] = [cells.left?.[position], cells.right?.[position]];
  if (left && right && left.changed) return changedCell({ left: left.text, right: right.text });
  const { text, isNull } = (left ?? right)!;
  return valueCell(
    text,
    type === "left-only" ? "removed" : type === "right-only" ? "added" : isNull ? "frame" : undefined,
  );
}

function detailsOf({ cells }: GridRow, names: readonly string[], { ruler, width }: Canvas): Line[] {
  const nameWidth = Math.min(width >> 2, Math.max(...names.map(({ length }) => length)));
  return names.flatMap((name, at): Line[] => {
    const [left, right] = [cells.left?.[at], cells.right?.[at]];
    if (!left || !right || !left.changed)
      return [[...ruler.pad([quote(name, "title")], nameWidth), quote(`  ${(left ?? right)!.text}`)]];
    const lines = valueLines({ left: left.text, right: right.text });
    return [
      [quote(name, "title")],
      [span("  - ", "removed"), ...lines.left],
      [span("  + ", "added"), ...lines.right],
    ];
  });
}
