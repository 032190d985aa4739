// How a table looks, with what its style does to it (ECMA-376, part 1, 17.4 and 17.7.6).
import { canonical, SHOWN_DIGEST } from "../package/canonical.ts";
import { child, childrenNamed, element, type Element, isTrue, valueOf } from "../package/element.ts";
import type { PackageFile } from "../package/package.ts";
import { type Look, lookOf, pointsOf } from "./look.ts";
import type { Row, Table } from "./model.ts";
import type { Styles } from "./styles.ts";

/** The switches of `w:tblLook`: an attribute, its bit in the older form, and the parts of a style that it governs. */
const SWITCHES = [
  { title: "header row", attribute: "w:firstRow", bit: 0x20, parts: /^(?:firstRow|n.Cell)$/ },
  { title: "total row", attribute: "w:lastRow", bit: 0x40, parts: /^(?:lastRow|s.Cell)$/ },
  { title: "first column", attribute: "w:firstColumn", bit: 0x80, parts: /^(?:firstCol|.wCell)$/ },
  { title: "last column", attribute: "w:lastColumn", bit: 0x100, parts: /^(?:lastCol|.eCell)$/ },
  { title: "banded rows", attribute: "w:noHBand", bit: 0x200, parts: /Horz$/ },
  { title: "banded columns", attribute: "w:noVBand", bit: 0x400, parts: /Vert$/ },
];
const USUAL_SWITCHES = "04A0";
const FIFTIETHS = 50;

export function tableLook(properties: Element | undefined, styles: Styles, file: PackageFile): Look {
  const inForce = styles.ofTable(properties);
  const style = valueOf(properties, "w:tblStyle");
  // What the style does to the text and to the cells, in general and in special rows.
  const effects = styles
    .chain(style)
    .flatMap((each) => ["w:rPr", "w:tcPr", "w:tblStylePr"].flatMap((name) => childrenNamed(each, name)))
    .filter(({ children }) => children.some((each) => canonical(each)));
  const definition = effects.map((each) => canonical(each)).join();
  const more = Object.entries({
    "w:tblStyle": style === undefined ? "" : styles.nameOf(style),
    "w:tblStylePr": definition && file.digest(definition).slice(0, SHOWN_DIGEST),
    "w:tblLook": partsInUse(inForce.get("w:tblLook"), effects),
    "w:tblW": widthOf(inForce.get("w:tblW")),
  });
  return new Map([...lookOf(inForce), ...more.filter(([, value]) => value)]);
}

/** A row may have exceptions to its table's properties. They count where they change something. */
export function rowLook(row: Element, table: Element | undefined, styles: Styles): Look {
  const look = lookOf(styles.layered([child(row, "w:trPr")]));
  const exceptions = child(row, "w:tblPrEx");
  if (!exceptions) return look;
  const usual = lookOf(styles.ofTable(table));
  const own = lookOf(
    styles.ofTable(element("w:tblPr", {}, [...(table?.children ?? []), ...exceptions.children])),
  );
  for (const name of new Set([...usual.keys(), ...own.keys()]))
    if (own.get(name) !== usual.get(name)) look.set(name, own.get(name) ?? "removed");
  return look;
}

/** The widths that a row's cells ask for. The grid counts only in a fixed layout: otherwise Word works it out. */
export function widthsIn(row: Row, table: Table): string {
  const asked = row.cells.map(({ format }) => widthOf(child(format.properties, "w:tcW")));
  const isFixed = table.format.look.get("w:tblLayout") === "type fixed";
  const grid = isFixed ? childrenNamed(child(table.element, "w:tblGrid"), "w:gridCol") : [];
  return (asked.some(Boolean) ? asked : grid.map(widthOf)).map((width) => width || "automatic").join(" + ");
}

function partsInUse(switches: Element | undefined, effects: readonly Element[]): string {
  const attributes = switches?.attributes ?? {};
  const bits = parseInt(attributes["w:val"] ?? (switches ? "0" : USUAL_SWITCHES), 16);
  const inUse = SWITCHES.filter(({ attribute, bit, parts }) => {
    const isSet = attribute in attributes ? isTrue(attributes[attribute]) : (bits & bit) !== 0;
    const isOn = attribute.startsWith("w:no") ? !isSet : isSet;
    return isOn && effects.some((each) => parts.test(each.attributes["w:type"] ?? ""));
  });
  return inUse.map(({ title }) => title).join(", ");
}

/** Empty for a width that is left to Word. */
function widthOf(width: Element | undefined): string {
  const { "w:w": value = "0", "w:type": type = "dxa" } = width?.attributes ?? {};
  if (!parseFloat(value) || type === "auto" || type === "nil") return "";
  if (value.endsWith("%")) return `${parseFloat(value)}%`;
  return type === "pct" ? `${Number(value) / FIFTIETHS}%` : `${pointsOf(value)} pt`;
}
