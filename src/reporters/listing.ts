// What a database holds, for people.
import { type Column, labelOf, type Table } from "../core/db/catalog.ts";
import type { ListedTable, Listing } from "../core/db/list.ts";
import { counted, listed } from "../core/wording.ts";
import { labelText } from "./frame.ts";
import type { Palette } from "./palette.ts";
import type { Measure } from "./side-by-side/wrap.ts";

export interface ListingStyle {
  palette: Palette;
  withColumns: boolean;
  stringWidth: Measure;
}

export function* renderListing(
  listing: Listing,
  { palette, withColumns, stringWidth }: ListingStyle,
): Iterable<string> {
  const { tables, catalog } = listing;
  const headings = aligned(tables.map(headingCells), stringWidth);
  for (const [index, { table }] of tables.entries()) {
    const [name, ...facts] = headings[index]!;
    yield `${[palette.paint("title", name!), ...facts].join("  ").trimEnd()}\n`;
    if (!withColumns) continue;
    for (const cells of aligned(
      table.columns.map((column) => columnCells(column, table)),
      stringWidth,
    ))
      yield `${`  ${cells.join("  ")}`.trimEnd()}\n`;
    for (const line of keyLines(table, listing)) yield `  ${palette.paint("frame", labelText(line))}\n`;
    yield "\n";
  }
  const views = tables.filter(({ table }) => table.kind === "view").length;
  const schemas = catalog.schemas.filter(Boolean);
  const where =
    schemas.length === 0 ? "" : ` in ${schemas.length > 1 ? "schemas" : "schema"} ${listed(schemas, "and")}`;
  const totals = `${listing.label}: ${counted(tables.length - views, "table")} and ${counted(views, "view")}${where}`;
  yield `${palette.paint("title", labelText(totals))}\n`;
}

function headingCells({ label, table, rows, parents }: ListedTable): string[] {
  return [
    label,
    table.kind,
    rows === undefined ? "" : counted(rows, "row"),
    parents.length > 0 ? `refers to ${listed(parents, "and")}` : "",
  ];
}

function columnCells({ name, type, nullable, identity, computed }: Column, table: Table): string[] {
  const traits = [
    !nullable && table.kind !== "view" && "not null",
    identity && "identity",
    computed && "computed",
  ];
  return [name, type.name, traits.filter(Boolean).join(", ")];
}

function keyLines({ primaryKey, uniqueKeys, foreignKeys }: Table, { catalog }: Listing): string[] {
  const list = (names: readonly string[]): string => `(${names.join(", ")})`;
  return [
    ...(primaryKey ? [`primary key ${list(primaryKey.columns)}`] : []),
    ...uniqueKeys.map(({ columns, partial }) => `${partial ? "partly unique" : "unique"} ${list(columns)}`),
    ...foreignKeys.map(
      ({ columns, parent, parentColumns }) =>
        `foreign key ${list(columns)} references ${labelOf(parent, catalog)} ${list(parentColumns)}`,
    ),
  ];
}

function aligned(rows: readonly string[][], stringWidth: Measure): string[][] {
  const texts = rows.map((cells) => cells.map(labelText));
  const widths = (texts[0] ?? []).map((_, at) =>
    texts.reduce((most, cells) => Math.max(most, stringWidth(cells[at]!)), 0),
  );
  return texts.map((cells) => cells.map((text, at) => text + " ".repeat(widths[at]! - stringWidth(text))));
}
