// The commands that move the cursor or change how the files are shown.
import { Trouble } from "../../core/trouble.ts";
import type { Toggle } from "../parts/options.ts";
import { paneAt } from "../parts/sides.ts";
import type { Commands } from "../screen.ts";
import { indexOf } from "./blocks.ts";
import { COLUMN_STEP, type Desk } from "./desk.ts";
import { overviewPosition } from "./overview.ts";
import { EDGES } from "./panes.ts";
import { nextBookmark, pick, type Where, withBookmarkToggled, withOpened } from "./view.ts";
import { foldAt, paged, placedRows, shownAt, stepped } from "./viewport.ts";

const SWITCHES = {
  folds: "Fold equal lines",
  wraps: "Wrap long lines",
  showsWhitespace: "Show spaces, tabs and line ends",
  showsWords: "Mark the words that differ",
  showsSyntax: "Colour the syntax",
  isSwapped: "Swap the sides",
};
type Switch = keyof typeof SWITCHES;

export function movingCommands(desk: Desk): Commands {
  return {
    up: () => desk.change(stepped(desk.page, desk.view, -1)),
    down: () => desk.change(stepped(desk.page, desk.view, 1)),
    pageUp: () => desk.change(paged(desk.page, desk.view, -1)),
    pageDown: () => desk.change(paged(desk.page, desk.view, 1)),
    top: () => desk.change({ cursor: { block: 0, row: 0 }, offset: 0, column: 0 }),
    bottom: () => desk.change({ cursor: shownAt(desk.page, { block: Infinity, row: Infinity }), column: 0 }),
    left: () => scrollSideways(desk, -1),
    right: () => scrollSideways(desk, 1),
    nextPane: () => turnPane(desk, 1),
    previousPane: () => turnPane(desk, -1),
    nextDifference: () => goToDifference(desk, "next"),
    previousDifference: () => goToDifference(desk, "previous"),
    firstDifference: () => goToDifference(desk, "first"),
    lastDifference: () => goToDifference(desk, "last"),
    ...(desk.session.isMerge && {
      nextConflict: () => goToConflict(desk, "next"),
      previousConflict: () => goToConflict(desk, "previous"),
      firstConflict: () => goToConflict(desk, "first"),
      lastConflict: () => goToConflict(desk, "last"),
    }),
    goToLine: () => goToLine(desk),
    bookmark: () => toggleBookmark(desk),
    nextBookmark: () => goToBookmark(desk, 1),
    previousBookmark: () => goToBookmark(desk, -1),
    fold: () => flip(desk, "folds"),
    wrap: () => flip(desk, "wraps"),
    showWhitespace: () => flip(desk, "showsWhitespace"),
    swapSides: () => flip(desk, "isSwapped"),
  };
}

export function viewToggles(desk: Desk): Toggle[] {
  return (Object.keys(SWITCHES) as Switch[])
    .filter((name) => name !== "showsSyntax" || desk.session.subject.syntax)
    .map((name) => ({ label: SWITCHES[name], value: () => desk.view[name], change: () => flip(desk, name) }));
}

/** Says whether there was a fold under the cursor. */
export function unfold(desk: Desk): boolean {
  if (!foldAt(desk.page, desk.cursor)) return false;
  desk.view = withOpened({ ...desk.view, cursor: desk.cursor }, desk.block);
  return true;
}

export function click(desk: Desk, column: number, row: number): void {
  const { page } = desk;
  if (row >= 0 && column >= desk.ui.canvas.width - EDGES.right) {
    desk.goTo(shownAt(page, overviewPosition(desk.blocks, row, page.height)));
    return;
  }
  desk.change({ focus: page.order[paneAt(page.widths, column - EDGES.left)]! });
  const clicked = placedRows(page, desk.view).findLast(({ top }) => top <= row);
  if (clicked) desk.change({ cursor: clicked.position, offset: clicked.top });
}

function flip(desk: Desk, name: Switch): void {
  desk.change({ [name]: !desk.view[name] });
  if (name === "folds") desk.change({ opened: new Set() });
  if (name === "wraps") desk.showDifferenceIn(desk.cursor);
}

/** No further than the end of the longest line in sight. */
function scrollSideways(desk: Desk, step: 1 | -1): void {
  const { page, view } = desk;
  const { ruler } = desk.ui.canvas;
  const texts = placedRows(page, view).flatMap(({ position }) =>
    page.order.map((pane) => desk.cellAt(position, pane)?.text ?? ""),
  );
  const lengths = texts.map((text) => ruler.columnAt(text, text.length));
  const room = view.wraps ? page.room * (page.height >> 1) : page.room;
  const distance = COLUMN_STEP * Math.max(1, Math.floor(room / (view.wraps ? 1 : 4) / COLUMN_STEP));
  if (step < 0 || view.column + room < Math.max(...lengths))
    desk.change({ column: Math.max(0, view.column + step * distance) });
}

function turnPane(desk: Desk, step: 1 | -1): void {
  const { order } = desk.page;
  desk.change({ focus: order.at((order.indexOf(desk.view.focus) + step) % order.length)! });
}

function goToDifference(desk: Desk, where: Where): void {
  const { differences } = indexOf(desk.blocks);
  const block = pick(differences, desk.cursor.block, where);
  if (block !== undefined) desk.goToBlock(block);
  else
    desk.ui.say(
      differences.length === 0
        ? "No lines differ"
        : `There is no ${where === "next" ? "later" : "earlier"} difference`,
    );
}

/** It goes round, since every open conflict must be visited before the work is done. */
function goToConflict(desk: Desk, where: Where): void {
  const { openConflicts } = indexOf(desk.blocks);
  const block = pick(openConflicts, desk.cursor.block, where) ?? openConflicts.at(where === "next" ? 0 : -1);
  if (block === undefined) desk.ui.say("No conflicts are open");
  else desk.goToBlock(block);
}

async function goToLine(desk: Desk): Promise<void> {
  const answer = (await desk.ui.ask({ label: "Go to line" }))?.replace(/[\s,_]/g, "");
  if (!answer) return;
  if (!/^\d+$/.test(answer)) throw new Trouble(`"${answer}" is not a line number`);
  desk.change({ column: 0 });
  desk.goToSpot({ pane: desk.view.focus, line: Math.max(0, Number(answer) - 1) });
}

function toggleBookmark(desk: Desk): void {
  const { length } = desk.view.bookmarks;
  desk.view = withBookmarkToggled(desk.view, desk.blocks, desk.spot);
  desk.ui.say(desk.view.bookmarks.length > length ? "Bookmark set" : "Bookmark cleared");
}

function goToBookmark(desk: Desk, step: 1 | -1): void {
  const position = nextBookmark(desk.view, desk.blocks, step);
  if (position) desk.goTo(position);
  else desk.ui.say("There are no bookmarks");
}
