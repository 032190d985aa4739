// A cursor in a list of rows that may be longer than the screen.
import type { Commands } from "../screen.ts";
import { clamp, type Line, span } from "./line.ts";

export interface ListState {
  index: number;
  /** The first row on the screen. */
  top: number;
}

export interface Extent {
  count: number;
  height: number;
}

/** So many rows stay in sight beyond the cursor. */
export const MARGIN = 2;

/** Scrolls as little as it can, but puts a row that was out of sight a third of the way down. */
export function movedTo({ top }: ListState, wanted: number, { count, height }: Extent): ListState {
  const index = clamp(wanted, 0, count - 1);
  const margin = Math.min(MARGIN, (height - 1) >> 1);
  const isFar = index < top - 1 || index > top + height;
  const near = isFar
    ? index - Math.floor(height / 3)
    : clamp(top, index + margin + 1 - height, index - margin);
  return { index, top: clamp(near, 0, count - height) };
}

/** The cursor stays on its row for as long as that is in sight. */
export function scrolled(state: ListState, rows: number, { count, height }: Extent): ListState {
  const top = clamp(state.top + rows, 0, count - height);
  return { top, index: clamp(state.index, top, Math.min(count, top + height) - 1) };
}

export function cursorMark(isCurrent: boolean): Line[number] {
  return span(isCurrent ? "►" : " ", "title");
}

/** A list's state, with the keys and the mouse that change it. */
export class List {
  private state: ListState = { index: 0, top: 0 };

  constructor(private readonly extent: () => Extent) {}

  get index(): number {
    return clamp(this.state.index, 0, this.extent().count - 1);
  }

  readonly commands: Commands = {
    up: () => this.goTo(this.index - 1),
    down: () => this.goTo(this.index + 1),
    pageUp: () => this.page(-1),
    pageDown: () => this.page(1),
    top: () => this.goTo(0),
    bottom: () => this.goTo(Infinity),
  };

  goTo(index: number): void {
    this.state = movedTo(this.state, index, this.extent());
  }

  scroll(rows: number): void {
    this.state = scrolled(this.state, rows, this.extent());
  }

  /** Scrolls so that the cursor is in this row of the screen, as far as the list reaches. */
  putCursorAt(row: number): void {
    this.state = { index: this.index, top: this.index - row };
    this.visible();
  }

  click(row: number): void {
    const index = this.state.top + row;
    if (row >= 0 && index < this.extent().count) this.state = { ...this.state, index };
  }

  /** The indexes of the rows that are in sight. */
  visible(): number[] {
    const { count, height } = this.extent();
    const { index } = this;
    const top = clamp(clamp(this.state.top, index + 1 - height, index), 0, count - height);
    this.state = { index, top };
    return Array.from({ length: Math.min(height, count - top) }, (_, row) => top + row);
  }

  draw(drawRow: (index: number, isCurrent: boolean) => Line): Line[] {
    return this.visible().map((index) => drawRow(index, index === this.state.index));
  }

  private page(step: 1 | -1): void {
    const extent = this.extent();
    const rows = step * Math.max(1, extent.height - 1);
    this.state = movedTo(scrolled(this.state, rows, extent), this.index + rows, extent);
  }
}
