// The commands that change lines by hand.
import { Trouble } from "../../core/trouble.ts";
import type { Commands } from "../screen.ts";
import { indexOf, type LineEdit, lineCountOf } from "./blocks.ts";
import type { Desk } from "./desk.ts";
import { afterEdits, withBytes } from "./draft.ts";
import { countOf, endingAt, type Form, textAt, typedLines, unwritable } from "./lines.ts";
import { resultBytes } from "./markers.ts";
import { checkWritable } from "./merging.ts";
import { unfold } from "./moving.ts";
import { linesAbove, positionOf } from "./rows.ts";

const MARKERS_PER_CONFLICT = 4;

export function editingCommands(desk: Desk): Commands {
  return {
    open: () => unfold(desk) || editLine(desk),
    editLine: () => editLine(desk),
    insertAbove: () => insertLine(desk, "above"),
    insertBelow: () => insertLine(desk, "below"),
    remove: () => removeLine(desk),
    editFile: () => editFile(desk),
  };
}

/** Among three files only the result can be meant. */
export function editableForm(desk: Desk): Form {
  if (desk.session.isMerge) desk.change({ focus: "result" });
  const { focus } = desk.view;
  checkWritable(desk.session, focus);
  const form = desk.session.alignment.forms[focus];
  if (!form) throw new Trouble("Only text can be edited; differences can be copied");
  return form;
}

/** The place in the active pane: a line of the block, or with `count` 0 the gap where the row has none. */
function placeOfCursor(desk: Desk): Omit<LineEdit, "lines"> & { form: Form; line: number } {
  const form = editableForm(desk);
  unfold(desk);
  const { block, cursor, view } = desk;
  if (block.type === "conflict")
    throw new Trouble("Take a side, both or the base first, and then edit the lines");
  const offset = linesAbove(block, view.focus, cursor.row);
  const line = indexOf(desk.blocks).starts[view.focus][cursor.block]! + offset;
  return { block: cursor.block, offset, count: desk.cellAt(cursor, view.focus) ? 1 : 0, form, line };
}

async function commitEdit(desk: Desk, edit: LineEdit, line: number): Promise<void> {
  const spot = { pane: desk.view.focus, line };
  await desk.session.commit(afterEdits(desk.session.draft, spot.pane, [edit]), spot);
  desk.follow(spot);
}

async function editLine(desk: Desk): Promise<void> {
  const place = placeOfCursor(desk);
  const { form, line } = place;
  const cell = desk.cellAt(desk.cursor, desk.view.focus);
  const text = await typeInPlace(
    desk,
    `${cell ? "Editing" : "Inserting"} line ${line + 1}`,
    cell?.text ?? "",
    form,
  );
  if (text === undefined || text === cell?.text) return;
  await commitEdit(
    desk,
    cell ? { ...place, lines: typedLines(text, cell.ending!, form) } : insertion(desk, place, text),
    line,
  );
}

/** A line with a character that the encoding lacks is offered again, and not lost. */
async function typeInPlace(desk: Desk, label: string, text: string, form: Form): Promise<string | undefined> {
  const { column } = desk.view;
  // In a line that is scrolled sideways, typing begins at what is in sight.
  const caret =
    column > 0 ? desk.ui.canvas.ruler.indexAt(text, column + Math.floor(desk.page.room / 3)) : undefined;
  const typed = await desk.ui.ask({ label, text, caret, inPlace: true });
  const fault = typed === undefined ? undefined : unwritable(typed, form);
  return fault === undefined ? typed : typeInPlace(desk, `! ${fault}`, typed!, form);
}

/** After a last line that has no line end, that line gets one and the new one has none. */
function insertion(desk: Desk, place: ReturnType<typeof placeOfCursor>, text: string): LineEdit {
  const { blocks, view } = desk;
  const { form, line } = place;
  const plain = { ...place, count: 0, lines: typedLines(text, form.ending, form) };
  if (line === 0 || line < lineCountOf(blocks, view.focus)) return plain;
  const { block } = positionOf(blocks, { pane: view.focus, line });
  const lines = blocks[block]!.lines[view.focus];
  const offset = countOf(lines) - 1;
  if (endingAt(lines, offset) !== "") return plain;
  return {
    block,
    offset,
    count: 1,
    lines: typedLines(`${textAt(lines, offset)}\n${text}`, text ? "" : form.ending, form),
  };
}

/** The line is typed in a draft that has it already, so that it shows in its place. Only the outcome is a step to undo. */
async function insertLine(desk: Desk, where: "above" | "below"): Promise<void> {
  const at = placeOfCursor(desk);
  const shift = where === "below" ? at.count : 0;
  const place = { ...at, offset: at.offset + shift, line: at.line + shift };
  const { session, view } = desk;
  const near = desk.cellAt(desk.cursor, view.focus)?.text ?? "";
  const indent = /^[ \t]*/.exec(near)![0];
  const text = await session.whileShowing(
    afterEdits(session.draft, view.focus, [insertion(desk, place, "")]),
    () => {
      desk.follow({ pane: view.focus, line: place.line });
      return typeInPlace(desk, `Inserting line ${place.line + 1}`, indent, place.form);
    },
  );
  desk.follow();
  desk.view = view;
  if (text !== undefined) await commitEdit(desk, insertion(desk, place, text), place.line);
}

async function removeLine(desk: Desk): Promise<void> {
  const place = placeOfCursor(desk);
  if (place.count === 0) throw new Trouble("This pane has no line here");
  await commitEdit(desk, { ...place, lines: [] }, place.line);
}

/** Open conflicts go to the editor between markers, with their base, and are read back from there. */
async function editFile(desk: Desk): Promise<void> {
  const form = editableForm(desk);
  const { session, cursor, view } = desk;
  const { blocks, markers } = session.alignment;
  const bytes = markers
    ? resultBytes(blocks, form, { ...markers, style: "diff3" })
    : session.bytesOf(view.focus);
  const { starts, openConflicts } = indexOf(blocks);
  const markedLines = openConflicts
    .filter((at) => at < cursor.block)
    .map((at) => blocks[at]!.choices!)
    .reduce((sum, { both, base }) => sum + MARKERS_PER_CONFLICT + countOf(both) + countOf(base), 0);
  const line =
    starts[view.focus][cursor.block]! + linesAbove(desk.block, view.focus, cursor.row) + markedLines;

  const edited = session.subject.editCopy(bytes, line + 1);
  if (edited.equals(bytes)) desk.ui.say("The editor changed nothing");
  else await session.commit(withBytes(session.draft, view.focus, edited), desk.spot, [view.focus]);
}
