// How the files are being looked at: everything about the screen that is not their content.
import type { Range } from "../../core/result.ts";
import { type Block, type Blocks, countBelow, lineCountOf, type Pane, type Spot } from "./blocks.ts";
import { type Position, positionOf } from "./rows.ts";
import { foldAt, jumped, type Page, type Viewport } from "./viewport.ts";

export interface View extends Viewport {
  focus: Pane;
  /** The columns that are scrolled out of sight at the left. */
  column: number;
  folds: boolean;
  /** Folds that were opened one by one. */
  opened: ReadonlySet<Block>;
  wraps: boolean;
  showsWhitespace: boolean;
  showsSyntax: boolean;
  showsWords: boolean;
  isSwapped: boolean;
  bookmarks: readonly Spot[];
  pattern?: RegExp | undefined;
  /** The match that the cursor went to last. */
  match?: { position: Position; pane: Pane; range: Range } | undefined;
}

export function firstView(focus: Pane, wraps: boolean): View {
  return {
    ...{ cursor: { block: 0, row: 0 }, offset: 0, focus, column: 0, opened: new Set(), bookmarks: [] },
    ...{ folds: false, wraps, showsWhitespace: false, showsSyntax: true, showsWords: true, isSwapped: false },
  };
}

export function withOpened(view: View, block: Block): View {
  return { ...view, opened: new Set([...view.opened, block]) };
}

/** Goes to a row, out of its fold if it is in one. */
export function revealed(view: View, pageOf: (view: View) => Page, position: Position, rows = 1): View {
  const page = pageOf(view);
  const open = foldAt(page, position) ? withOpened(view, page.blocks[position.block]!) : view;
  return { ...open, ...jumped(pageOf(open), open, position, rows) };
}

export type Where = "first" | "previous" | "next" | "last";

/** One of the sorted `indexes`, as seen from `current`. */
export function pick(indexes: readonly number[], current: number, where: Where): number | undefined {
  if (where === "first" || where === "last") return indexes.at(where === "first" ? 0 : -1);
  return indexes[where === "next" ? countBelow(indexes, current + 1) : countBelow(indexes, current) - 1];
}

export function withBookmarkToggled(view: View, blocks: Blocks, spot: Spot): View {
  const here = positionOf(blocks, spot);
  const others = view.bookmarks.filter((each) => order(positionOf(blocks, each), here) !== 0);
  return { ...view, bookmarks: others.length < view.bookmarks.length ? others : [...others, spot] };
}

/** It goes round at either end. */
export function nextBookmark(
  { bookmarks, cursor }: View,
  blocks: Blocks,
  step: 1 | -1,
): Position | undefined {
  const places = bookmarks.map((spot) => positionOf(blocks, spot)).sort((a, b) => step * order(a, b));
  return places.find((place) => step * order(place, cursor) > 0) ?? places[0];
}

/** Keeps bookmarks on their lines when lines come or go at `at`. */
export function withBookmarksShifted(
  view: View,
  before: Blocks,
  after: Blocks,
  at: Record<Pane, number>,
): View {
  const bookmarks = view.bookmarks.map(({ pane, line }) => {
    const growth = lineCountOf(after, pane) - lineCountOf(before, pane);
    return { pane, line: line < at[pane] ? line : Math.max(at[pane], line + growth) };
  });
  return { ...view, bookmarks };
}

function order(a: Position, b: Position): number {
  return a.block - b.block || a.row - b.row;
}
