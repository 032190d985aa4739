// Which columns of a grid are shown, how wide, and on which band where one line cannot hold them all.
import type { Grid, GridColumn, GridRow } from "../../core/result.ts";
import { SIDES } from "../../core/sides.ts";
import type { Cells } from "./cells.ts";

export const GAP = "  ";
const NARROWEST = 12;
/** A column is cut to this before another band is begun. */
const USUAL = 28;

export interface Placed extends GridColumn {
  index: number;
  width: number;
}

export interface Measured {
  idWidth: number;
  /** Each begins with the key's columns. */
  bands: Placed[][];
}

/** A column in which nothing changed shows only the rows that are there for their own sake. */
export function isShownIn({ type }: GridRow, { role }: GridColumn): boolean {
  return role !== "equal" || type !== "changed";
}

/** Reads the rows once. Nothing if there are none. */
export function measure(
  grid: Grid,
  cells: Cells,
  roomFor: (idWidth: number) => number,
): Measured | undefined {
  const widest = roomFor(0);
  const columns = grid.columns.map((column, index): Placed => ({ ...column, index, width: 0 }));
  let idWidth: number | undefined;
  for (const row of grid.rows()) {
    idWidth = Math.max(idWidth ?? 0, String(row.id ?? "").length);
    for (const column of columns.filter((each) => isShownIn(row, each))) {
      for (const side of SIDES.filter((each) => row.cells[each])) {
        const drawn = [
          cells.draw(row, side, column.index, widest),
          cells.heading(column.names[side], widest),
        ];
        column.width = Math.max(column.width, ...drawn.map(({ width }) => width));
      }
    }
  }
  return idWidth === undefined
    ? undefined
    : {
        idWidth,
        bands: bandsOf(
          columns.filter(({ width }) => width > 0),
          roomFor(idWidth),
        ),
      };
}

export function widthOf(band: readonly Placed[], cap = Infinity): number {
  return band.reduce((sum, { width }) => sum + Math.min(width, cap) + GAP.length, -GAP.length);
}

function bandsOf(columns: readonly Placed[], room: number): Placed[][] {
  const keys = columns.filter(({ role }) => role === "key");
  const bands = [[...keys]];
  for (const column of columns.filter(({ role }) => role !== "key")) {
    const band = bands.at(-1)!;
    if (band.length > keys.length && widthOf([...band, column], USUAL) > room) bands.push([...keys, column]);
    else band.push(column);
  }
  return bands.map((band) => {
    let cap = room;
    while (cap > NARROWEST && widthOf(band, cap) > room) cap--;
    return band.map((column) => ({ ...column, width: Math.min(column.width, Math.max(cap, NARROWEST)) }));
  });
}
