// Tables of rows. A changed cell has the left's value above the right's.
import type { Grid, GridCell, GridColumn, GridRow, GridsView } from "../../core/result.ts";
import { counted } from "../../core/wording.ts";
import { labelText } from "../frame.ts";
import { changedFirst } from "../columns.ts";
import { LOOKS } from "../tree/rows.ts";
import { bounded, type Page } from "./budget.ts";
import { type Markup, markup } from "./markup.ts";

export function drawGrids(view: GridsView, page: Page): Markup {
  return markup`<div class="tree">${view.grids().map((grid) => drawGrid(grid, page))}</div>\n`;
}

function drawGrid(grid: Grid, { budget }: Page): Markup {
  const { id, type, title, remark, omitted } = grid;
  const columns = changedFirst(grid.columns);
  const heading = markup`<span class="id">${id}</span><span class="name wide" data-sign="${LOOKS[type].sign}"><b>${labelText(title)}</b> <span class="aside">${labelText(remark)}</span></span>`;
  const rows = budget.take(grid.rows(), (row) => drawRow(row, columns));
  if (rows.length === 0)
    return markup`<div class="entry ${type}${id !== undefined && " stop"}">${heading}</div>\n`;

  const titles = columns.map(([, column]) => {
    const { left, right } = column.names;
    return markup`<th class="${classOf(column)}">${left}${left !== right && markup` <span class="aside">= ${right}</span>`}</th>`;
  });
  const more =
    omitted > 0 && markup`<p class="warning">${counted(omitted, "more row")} not shown; see --limit.</p>`;
  return markup`<details open><summary class="entry ${type}">${heading}</summary><div class="file grid"><table><thead><tr><th></th><th></th>${titles}</tr></thead>\n${rows}</table></div>${more}</details>\n`;
}

function drawRow(
  { id, type, cells: { left, right } }: GridRow,
  columns: readonly [number, GridColumn][],
): Markup {
  const cells = columns.map(([index, column]) => {
    const [before, after] = [left?.[index], right?.[index]];
    const value =
      before?.changed && after
        ? markup`<del>${drawValue(before)}</del><ins>${drawValue(after)}</ins>`
        : drawValue(before ?? after);
    return markup`<td class="${classOf(column)}">${value}</td>`;
  });
  return markup`<tr class="${type}${type !== "equal" && " stop"}"><td class="id">${id}</td><td class="type">${LOOKS[type].sign}</td>${cells}</tr>\n`;
}

function drawValue(cell: GridCell | undefined): Markup | undefined {
  return cell?.isNull ? markup`<i class="aside">NULL</i>` : cell && bounded(cell.text);
}

function classOf({ role, isNumeric }: GridColumn): string {
  return `${role}-column${isNumeric ? " number" : ""}`;
}
