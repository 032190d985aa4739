// A line for each grid, then each grid's rows: one above the other, or side by side.
import {
  type Comparison,
  differenceCount,
  type Grid,
  type GridRow,
  type GridsView,
} from "../../core/result.ts";
import { type Side, SIDES } from "../../core/sides.ts";
import { counted } from "../../core/wording.ts";
import { headingLine, labelText, noteLines, totals } from "../frame.ts";
import type { Reporter, Style } from "../reporter.ts";
import type { Measure } from "../side-by-side/wrap.ts";
import { LOOKS } from "../tree/rows.ts";
import { GAP, isShownIn, measure, type Placed, widthOf } from "./bands.ts";
import { Cells } from "./cells.ts";

export type Layout = "unified" | "side-by-side";

const WIDEST_ALIGNED_TITLE = 40;
const NARROWEST_PANE = 12;

/** For a comparison that has grids. */
export async function loadGrids(layout: Layout): Promise<Reporter> {
  const { default: stringWidth } = await import("string-width");
  return (comparison, style) =>
    new GridReport(layout, style, stringWidth).render(comparison, comparison.grids!);
}

class GridReport {
  private readonly cells: Cells;

  constructor(
    private readonly layout: Layout,
    private readonly style: Style,
    private readonly stringWidth: Measure,
  ) {
    this.cells = new Cells(style.palette, stringWidth);
  }

  *render(comparison: Comparison, view: GridsView): Iterable<string> {
    const { palette, onScreen } = this.style;
    const grids = view.grids();
    const hasNews = differenceCount(comparison) > 0 || comparison.notes.length > 0 || grids.some(hasRows);
    if (!hasNews && !onScreen) return;
    yield `${palette.paint("title", `--- ${labelText(comparison.labels.left)}`)}\n`;
    yield `${palette.paint("title", `+++ ${labelText(comparison.labels.right)}`)}\n`;
    yield* this.overview(grids);
    for (const grid of grids) yield* this.grid(grid);
    yield* ["\n", ...noteLines(comparison)];
    yield `${palette.paint("title", totals(comparison.summary))}; ${view.closing}\n`;
  }

  private *overview(grids: readonly Grid[]): Iterable<string> {
    const { palette } = this.style;
    const widths = grids.map(({ title }) => this.stringWidth(labelText(title)));
    const widest = widths.reduce(
      (most, width) => (width > WIDEST_ALIGNED_TITLE ? most : Math.max(most, width)),
      0,
    );
    for (const [index, { id, type, title, remark }] of grids.entries()) {
      const { sign, role } = LOOKS[type];
      const gap = " ".repeat(Math.max(0, widest - widths[index]!));
      const number = id === undefined ? "" : palette.paint("frame", ` (difference ${id})`);
      yield `${palette.paint(role, `${sign} ${labelText(title)}`)}${gap}${GAP}${labelText(remark)}${number}\n`;
    }
  }

  private *grid(grid: Grid): Iterable<string> {
    const { palette, width } = this.style;
    const paneCount = this.layout === "unified" ? 1 : 2;
    const roomFor = (idWidth: number): number =>
      Math.max(
        NARROWEST_PANE,
        Math.floor((width - idWidth - (paneCount === 1 ? " - " : "   ~ ").length) / paneCount),
      );
    const measured = measure(grid, this.cells, roomFor);
    if (!measured) return;
    yield `\n${headingLine(labelText(grid.title), this.style)}`;
    for (const [index, band] of measured.bands.entries()) {
      if (index > 0) yield "\n";
      yield* this.band(grid, band, measured.idWidth);
    }
    if (grid.omitted > 0)
      yield `${palette.paint("frame", `… and ${counted(grid.omitted, "more row")}; see --limit`)}\n`;
  }

  private *band(grid: Grid, band: readonly Placed[], idWidth: number): Iterable<string> {
    const { palette } = this.style;
    const gutter = (id?: number): string => palette.paint("frame", String(id ?? "").padStart(idWidth));
    const sign = (type: GridRow["type"]): string =>
      type === "equal" ? " " : palette.paint(LOOKS[type].role, LOOKS[type].sign);
    const line = (...parts: string[]): string => `${parts.join(" ").trimEnd()}\n`;
    const bar = palette.paint("frame", "│");
    const isUnified = this.layout === "unified";

    const [left, right] = SIDES.map((side) => this.headings(band, side)) as [string, string];
    yield isUnified ? line(gutter(), " ", left) : line(gutter(), "", left, bar, right);
    const valued = band.filter(({ role }) => role !== "key");
    for (const row of grid.rows()) {
      if (valued.length > 0 && !valued.some((column) => isShownIn(row, column))) continue;
      const pane = (side: Side): string => this.pane(row, side, band);
      if (!isUnified)
        yield line(
          gutter(row.id),
          "",
          pane("left"),
          row.type === "equal" ? bar : sign(row.type),
          pane("right"),
        );
      else if (row.type !== "changed")
        yield line(gutter(row.id), sign(row.type), pane(row.cells.left ? "left" : "right"));
      else
        yield (
          line(gutter(row.id), sign("left-only"), pane("left")) +
          line(gutter(), sign("right-only"), pane("right"))
        );
    }
  }

  private headings(band: readonly Placed[], side: Side): string {
    return band
      .map(({ names, width, isNumeric }) =>
        this.cells.padded(this.cells.heading(names[side], width), width, isNumeric),
      )
      .join(GAP);
  }

  private pane(row: GridRow, side: Side, band: readonly Placed[]): string {
    if (!row.cells[side]) return " ".repeat(widthOf(band));
    const draw = (column: Placed): string =>
      isShownIn(row, column)
        ? this.cells.padded(
            this.cells.draw(row, side, column.index, column.width),
            column.width,
            column.isNumeric,
          )
        : " ".repeat(column.width);
    return band.map(draw).join(GAP);
  }
}

function hasRows(grid: Grid): boolean {
  return !grid.rows()[Symbol.iterator]().next().done;
}
