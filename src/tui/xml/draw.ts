// A node as a row of the tree.
import { mapPair, type Side, SIDES } from "../../core/sides.ts";
import type { Role } from "../../reporters/palette.ts";
import { LOOKS } from "../../reporters/tree/rows.ts";
import { type Line, quote, span } from "../parts/line.ts";
import { branchOf, type OutlineRow } from "../parts/outline.ts";
import { pairedRow, pairedWidths, type Sign } from "../parts/paired.ts";
import { excerpt, sharedLength, SIDE_ROLES, valueLines } from "../parts/values.ts";
import type { Canvas } from "../screen.ts";
import type { NodeTree, XmlNode } from "./nodes.ts";

/** More of a value cannot show in a row. */
const LONGEST_SHOWN = 2000;

export function signOf(tree: NodeTree, node: XmlNode): Sign {
  const [side, other] = tree.sidesOf(node);
  const [mark] = tree.marksOn(node);
  if (mark?.type === "moved") return LOOKS.moved;
  if (!other) return LOOKS[`${side!}-only`];
  return mark ? LOOKS.changed : { sign: tree.holdsDifferences(node) ? "…" : "", role: "heading" };
}

export function drawNode(tree: NodeTree, row: OutlineRow<XmlNode>, isCurrent: boolean, canvas: Canvas): Line {
  const { item: node, isOpen } = row;
  const sign = signOf(tree, node);
  const differs = node.isCarried || tree.isDifference(node);
  const roles = mapPair(SIDE_ROLES, (role, side): Role | undefined =>
    differs && node[side] ? (sign === LOOKS.moved ? sign.role : role) : undefined,
  );
  const values = mapPair(roles, (_, side) => (node[side] && tree.valueOf(node, side)) ?? "");
  const widths = pairedWidths(canvas);
  const changed = sign === LOOKS.changed ? fromFirstDifference(values, widths.left) : undefined;
  const lines = mapPair(roles, (role, side): Line => {
    const item = node[side];
    if (!item) return [];
    const name = tree.nameOf(node, side);
    const nameRole = name.startsWith("#") ? "frame" : name.startsWith("@") ? "literal" : "name";
    const value =
      isOpen === false
        ? [quote(tree.summaryOf(item, side), role ?? "frame")]
        : (changed?.[side] ?? [quote(oneLine(values[side]), role)]);
    const branch = branchOf(row, widths[side]).map(({ text, role: own }) => span(text, role ?? own));
    return [...branch, quote(name, role ?? nameRole), span("  ", role), ...value];
  });
  return pairedRow(lines, sign, isCurrent, canvas, roles);
}

function oneLine(value: string): string {
  return value.slice(0, LONGEST_SHOWN).replace(/\s*\n\s*/g, " ");
}

/** Long values that begin alike are shown from just before where they part. */
function fromFirstDifference(values: Record<Side, string>, width: number): Record<Side, Line> {
  const alike = sharedLength(values);
  const isLong = alike > width / 3 && SIDES.some((side) => values[side].length > width / 2);
  return valueLines(
    mapPair(values, (value) => excerpt(value, isLong ? alike - (width >> 3) : 0, LONGEST_SHOWN)),
  );
}
