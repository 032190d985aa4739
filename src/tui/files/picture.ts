// The whole screen for files: titles, panes, the overview bar and the status.
import { ENDING_NAMES } from "../../core/text/saved-form.ts";
import { counted, grouped } from "../../core/wording.ts";
import { type PaneTitle, titleBar } from "../parts/sides.ts";
import type { Canvas, Picture } from "../screen.ts";
import { type Block, blockOf, countBelow, indexOf, isDifference, lineCountOf, type Pane } from "./blocks.ts";
import { overview } from "./overview.ts";
import { EDGES, Panes } from "./panes.ts";
import { linesAbove } from "./rows.ts";
import type { Session } from "./session.ts";
import type { View } from "./view.ts";
import { foldAt, placedRows, shownAt } from "./viewport.ts";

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
    label: slot?.label ?? "result",
    prefix: slot && pane === "result" ? "result: " : undefined,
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
