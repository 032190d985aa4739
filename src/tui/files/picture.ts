// The whole screen for files: titles, panes, the overview bar and the status.
import { SIDES } from "../../core/sides.ts";
import { counted, grouped } from "../../core/wording.ts";
import type { Role } from "../../reporters/palette.ts";
import { type Line, span } from "../parts/line.ts";
import { type PaneTitle, titleBar } from "../parts/sides.ts";
import type { Canvas, Picture } from "../screen.ts";
import {
  type Block,
  blockOf,
  type Blocks,
  countBelow,
  indexOf,
  isDifference,
  lineCountOf,
  type Pane,
} from "./blocks.ts";
import { EDGES, Panes } from "./panes.ts";
import { linesAbove, type Position } from "./rows.ts";
import type { Session } from "./session.ts";
import type { View } from "./view.ts";
import { foldAt, placedRows, shownAt } from "./viewport.ts";

const ENDING_NAMES = { "\n": "LF", "\r\n": "CRLF", "\r": "CR" };
const TAKEN = {
  ...{ left: "took the left", right: "took the right", base: "took the base", edit: "edited" },
  ...{ both: "took both", reversed: "took both, the right first" },
};

export function drawFiles(session: Session, wanted: View, canvas: Canvas): Picture {
  const view = { ...wanted, cursor: shownAt(new Panes(session, wanted, canvas), wanted.cursor) };
  const panes = new Panes(session, view, canvas);
  const positions = placedRows(panes, view).map(({ position }) => position);
  const lines = positions.flatMap((position) => panes.draw(position));
  const last = positions.at(-1)!;
  const end = { ...last, row: (foldAt(panes, last)?.end ?? last.row + 1) - 1 };
  const bar = overview(panes.blocks, positions[0]!, end, canvas.height);
  const titles = panes.order.map((pane) => ({ ...titleOf(session, pane), isActive: pane === view.focus }));
  return {
    title: titleBar(titles, panes.widths, EDGES, canvas.ruler),
    rows: bar.map((cells, row) => [...(lines[row] ?? panes.emptyLine()), ...cells]),
    status: statusOf(session, view.cursor.block),
    aside: placeOf(session, view),
  };
}

export function titleOf(session: Session, pane: Pane): PaneTitle {
  const slot = session.slots[pane];
  const form = session.alignment.forms[pane];
  const isLocked = !session.isMerge && slot?.readOnly !== undefined;
  return {
    label: pane === "result" ? `result${slot ? `: ${slot.label}` : ""}` : slot!.label,
    state: session.unsaved.includes(pane) ? "[unsaved]" : isLocked ? "[read-only]" : undefined,
    details:
      form &&
      `${form.encoding.codec.name}${form.encoding.markLength > 0 ? " BOM" : ""} ${ENDING_NAMES[form.ending]}`,
  };
}

/** `at` is the block under the cursor. */
export function statusOf({ alignment, isMerge }: Session, at = -1): string {
  const { blocks, unseen } = alignment;
  const { differences, conflicts, openConflicts } = indexOf(blocks);
  const block = blocks[at] ?? blockOf("equal", {});
  const among = (indexes: readonly number[]): string =>
    `${grouped(countBelow(indexes, at) + 1)} of ${grouped(indexes.length)}`;
  const total =
    differences.length > 0 ? counted(differences.length, "difference") : unseen ? "" : "no differences";
  const open =
    openConflicts.length > 0 ? `${counted(openConflicts.length, "conflict")} open` : "no conflicts open";
  const parts = [
    isDifference(block) ? `difference ${among(differences)}` : total,
    block.choices && `conflict ${among(conflicts)}`,
    isMerge && open,
    isMerge ? originOf(block) : block.describe?.(),
    unseen,
  ];
  return parts.filter(Boolean).join(" · ");
}

function originOf({ taken, changedBy }: Block): string | undefined {
  return taken
    ? TAKEN[taken]
    : changedBy && `changed by ${changedBy === "both" ? "both" : `the ${changedBy}`}`;
}

function placeOf({ alignment: { blocks, forms } }: Session, { cursor, focus, column }: View): string {
  if (!forms[focus]) return "";
  const count = lineCountOf(blocks, focus);
  const above =
    indexOf(blocks).starts[focus][cursor.block]! + linesAbove(blocks[cursor.block]!, focus, cursor.row);
  return `line ${grouped(Math.min(count, above + 1))} of ${grouped(count)}${column > 0 ? `, from column ${grouped(column + 1)}` : ""}`;
}

/** The row that a cell of the overview bar begins with. */
export function overviewPosition(blocks: Blocks, cell: number, height: number): Position {
  const { tops, differences } = indexOf(blocks);
  const [from, to] = rowsOfCell(tops.at(-1)!, cell, height);
  const block = Math.min(blocks.length, countBelow(tops, from + 1)) - 1;
  const difference = differences[countBelow(differences, block)];
  const isInCell = difference !== undefined && difference > block && tops[difference]! < to;
  return isInCell ? { block: difference, row: 0 } : { block, row: from - tops[block]! };
}

/** Files that fit the screen are not stretched, so that each mark stands beside its row. */
function rowsOfCell(total: number, cell: number, height: number): [from: number, to: number] {
  const scale = Math.max(1, total / height);
  return [Math.floor(cell * scale), Math.floor((cell + 1) * scale)];
}

/** The whole of the files in the height of the screen: where they differ, and which part is in sight. */
function overview(blocks: Blocks, first: Position, last: Position, height: number): Line[] {
  const { tops, differences, openConflicts } = indexOf(blocks);
  const rowOf = ({ block, row }: Position): number => Math.min(tops[block]! + row, tops[block + 1]! - 1);
  return Array.from({ length: height }, (_, cell) => {
    const [from, to] = rowsOfCell(tops.at(-1)!, cell, height);
    const firstBlock = countBelow(tops, from + 1) - 1;
    const firstAmong = (indexes: readonly number[]): Block | undefined => {
      const at = indexes[countBelow(indexes, firstBlock)];
      return at !== undefined && tops[at]! < to ? blocks[at] : undefined;
    };
    const block = firstAmong(openConflicts) ?? firstAmong(differences);
    const isInSight = to > rowOf(first) && from <= rowOf(last);
    return [
      isInSight ? span("┃", "key") : span("│", "frame"),
      span(...(block ? markOf(block) : ([" "] as const))),
    ];
  });
}

function markOf({ type, lines, changedBy, taken }: Block): readonly [sign: string, role?: Role] {
  if (type === "conflict") return ["!", "conflictWord"];
  if (changedBy ?? taken) return ["✓", "merged"];
  const lacking = SIDES.find((side) => lines[side].length === 0);
  return lacking === undefined ? ["~", "conflict"] : lacking === "left" ? ["+", "added"] : ["-", "removed"];
}
