// Which rows are on the screen. The state is only the cursor and how far down the screen it is, so
// nothing counts the rows of the whole file, and an edit above or below moves nothing.
import { clamp } from "../parts/line.ts";
import { MARGIN } from "../parts/list.ts";
import type { Block, Blocks } from "./blocks.ts";
import { type Position, rowsOf } from "./rows.ts";

export interface Viewport {
  cursor: Position;
  /** The screen lines above the cursor. */
  offset: number;
}

export interface Folding {
  /** The equal rows that stay in sight beside a difference. */
  context: number;
  opened: ReadonlySet<Block>;
}

export interface Page {
  blocks: Blocks;
  folding: Folding | undefined;
  height: number;
  /** The screen lines that a row takes. */
  heightAt(position: Position): number;
}

export interface PlacedRow {
  position: Position;
  /** Its first screen line. */
  top: number;
}

type Rows = Pick<Page, "blocks" | "folding">;

/** The rows of a block that are folded away. The first of them stands for all. */
function foldIn({ blocks, folding }: Rows, index: number): { start: number; end: number } | undefined {
  const block = blocks[index]!;
  if (!folding || (block.type !== "equal" && block.type !== "ignored") || folding.opened.has(block))
    return undefined;
  const start = index === 0 ? 0 : folding.context;
  const end = rowsOf(block).count - (index === blocks.length - 1 ? 0 : folding.context);
  return end - start > 1 ? { start, end } : undefined;
}

export function foldAt(page: Rows, { block, row }: Position): { start: number; end: number } | undefined {
  const fold = foldIn(page, block);
  return fold && row >= fold.start && row < fold.end ? fold : undefined;
}

/** The nearest row that is shown. */
export function shownAt(page: Rows, position: Position): Position {
  const block = clamp(position.block, 0, page.blocks.length - 1);
  const row = clamp(position.row, 0, rowsOf(page.blocks[block]!).count - 1);
  return { block, row: foldAt(page, { block, row })?.start ?? row };
}

function neighbour(page: Rows, position: Position, step: 1 | -1): Position | undefined {
  const { block } = position;
  const row = step > 0 ? (foldAt(page, position)?.end ?? position.row + 1) : position.row - 1;
  if (row >= 0 && row < rowsOf(page.blocks[block]!).count) return shownAt(page, { block, row });
  return page.blocks[block + step] && shownAt(page, { block: block + step, row: step > 0 ? 0 : Infinity });
}

export function isSame(a: Position, b: Position): boolean {
  return a.block === b.block && a.row === b.row;
}

/** Fills the screen around the cursor. At either end of the file the cursor's offset gives way. */
export function placedRows(page: Page, { cursor, offset }: Viewport): PlacedRow[] {
  const { height } = page;
  const rows = [shownAt(page, cursor)];
  let used = page.heightAt(rows[0]!);
  const growUpward = (limit: number): void => {
    for (let above; (above = neighbour(page, rows[0]!, -1)) && used + page.heightAt(above) <= limit;) {
      rows.unshift(above);
      used += page.heightAt(above);
    }
  };
  growUpward(Math.min(height, used + offset));
  for (let below; used < height && (below = neighbour(page, rows.at(-1)!, 1));) {
    rows.push(below);
    used += page.heightAt(below);
  }
  growUpward(height);

  let top = 0;
  return rows.map((position) => ({
    position,
    top: (top += page.heightAt(position)) - page.heightAt(position),
  }));
}

function topOf(page: Page, viewport: Viewport, position: Position): number | undefined {
  return placedRows(page, viewport).find((row) => isSame(row.position, position))?.top;
}

/** Goes `rows` rows on, and says how many screen lines that was. */
function walked(
  page: Page,
  from: Position,
  step: 1 | -1,
  lines: number,
): { cursor: Position; lines: number } {
  let cursor = shownAt(page, from);
  let passed = 0;
  for (let next; passed < lines && (next = neighbour(page, cursor, step)); cursor = next)
    passed += page.heightAt(step > 0 ? cursor : next);
  return { cursor, lines: step * passed };
}

function settled(page: Page, viewport: Viewport): Viewport {
  const cursor = shownAt(page, viewport.cursor);
  return { cursor, offset: topOf(page, viewport, cursor)! };
}

/** The cursor goes one row on, and the screen follows near its edges. */
export function stepped(page: Page, viewport: Viewport, step: 1 | -1): Viewport {
  const { cursor, lines } = walked(page, viewport.cursor, step, 1);
  const lowest = page.height - MARGIN - page.heightAt(cursor);
  const offset = settled(page, viewport).offset + lines;
  return { cursor, offset: step > 0 ? Math.max(0, Math.min(offset, lowest)) : Math.max(offset, MARGIN) };
}

/** The cursor and the screen go on together. */
export function paged(page: Page, viewport: Viewport, step: 1 | -1): Viewport {
  return { ...settled(page, viewport), cursor: walked(page, viewport.cursor, step, page.height - 1).cursor };
}

/** The screen goes on, and the cursor only when it would be left behind. */
export function scrolled(page: Page, viewport: Viewport, lines: number): Viewport {
  const { cursor, offset } = settled(page, viewport);
  const wanted = offset - lines;
  const excess = wanted - clamp(wanted, 0, page.height - page.heightAt(cursor));
  const moved = walked(page, cursor, excess < 0 ? 1 : -1, Math.abs(excess));
  return settled(page, { cursor: moved.cursor, offset: Math.max(0, wanted + moved.lines) });
}

/** Scrolls only if the `rows` from `cursor` on are not in sight already. */
export function jumped(page: Page, viewport: Viewport, cursor: Position, rows = 1): Viewport {
  const top = topOf(page, viewport, cursor);
  const needed = Math.max(rows, page.heightAt(cursor));
  if (top !== undefined && top + needed + 1 <= page.height) return { cursor, offset: top };
  return { cursor, offset: clamp((page.height - needed) >> 1, MARGIN, Math.floor(page.height / 3)) };
}
