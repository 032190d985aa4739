// An entry of two trees as a row: each side's name and figures, and between them how they compare and what is planned.
import { cellsOf } from "../../core/dirs/describe.ts";
import { typeOf } from "../../core/dirs/differences.ts";
import type { Step } from "../../core/dirs/plan.ts";
import { splitPath } from "../../core/dirs/storage.ts";
import { newerSide, type TimeRules } from "../../core/dirs/times.ts";
import type { TreeNode } from "../../core/dirs/tree.ts";
import { mapPair, type Side } from "../../core/sides.ts";
import { LOOKS } from "../../reporters/tree/rows.ts";
import { type Line, quote, span } from "../parts/line.ts";
import { branchOf, type OutlineRow } from "../parts/outline.ts";
import { pairedRow, pairedWidths, type Sign } from "../parts/paired.ts";
import type { Canvas } from "../screen.ts";
import type { Entry } from "./entries.ts";

/** Of the size, the date and the time. The last ones go first where room is short. */
const FIGURE_WIDTHS = [9, 10, 5];
const ROOM_FOR_NAMES = 22;

export interface Fate {
  steps: readonly Step[];
  isLeftOut: boolean;
}

function lookOf(node: TreeNode, { isLeftOut }: Fate): Sign {
  if (isLeftOut || node.verdict === "not-comparable") return LOOKS.conflict;
  if (node.verdict === "directories") return { sign: " " };
  return node.verdict === "equal" ? LOOKS.equal : LOOKS[typeOf(node)];
}

export function drawEntry(
  row: OutlineRow<Entry>,
  fate: Fate,
  rules: TimeRules,
  isCurrent: boolean,
  canvas: Canvas,
): Line {
  const { node } = row.item;
  const look = lookOf(node, fate);
  const widths = pairedWidths(canvas);
  const stepOn = (side: Side): Step | undefined => fate.steps.find((step) => step.side === side);
  const newer = node.verdict === "different" ? newerSide(node, rules) : undefined;
  const figureWidths = FIGURE_WIDTHS.filter(
    (_, at) =>
      at === 0 ||
      FIGURE_WIDTHS.slice(0, at + 1).reduce((sum, width) => sum + width + 1, 0) <=
        widths.left - ROOM_FOR_NAMES,
  );

  const lines = mapPair(widths, (width, side): Line => {
    const item = node[side];
    const step = stepOn(side);
    if (!item)
      return step
        ? [...branchOf({ ...row, isOpen: undefined }, width), quote(`(${node.name})`, "frame")]
        : [];
    const cells = cellsOf(item, node);
    const figures = figureWidths.map((each, at) => ` ${(cells[at] ?? "").padStart(each)}`).join("");
    const name = splitPath(item.path)[1] + (item.kind === "directory" ? "/" : "");
    const role =
      step?.action === "delete" ? "removedWord" : node.verdict === "directories" ? "title" : look.role;
    const named = canvas.ruler.fit([...branchOf(row, width), quote(name, role)], width - figures.length - 1);
    return [
      ...named,
      span(figures, newer === side ? "title" : "frame"),
      span(newer === side ? "*" : " ", "title"),
    ];
  });
  const arrows = mapPair({ left: "←", right: "→" }, (arrow, side) => {
    const step = stepOn(side);
    return !step ? " " : step.action === "delete" ? "✗" : arrow;
  });
  const role = fate.steps.length > 0 ? "merged" : look.role;
  return pairedRow(lines, { sign: arrows.left + look.sign + arrows.right, role }, isCurrent, canvas);
}
