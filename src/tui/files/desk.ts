// What the commands of the screen for files work on: the session, the view of it, and the user.
import type { Range } from "../../core/result.ts";
import type { Ui } from "../screen.ts";
import { type Block, type Blocks, indexOf, mapPanes, type Pane, type Spot } from "./blocks.ts";
import { type Cell, cellsAt } from "./cells.ts";
import { Panes } from "./panes.ts";
import { linesAbove, type Position, positionOf, rowsOf, spotOf } from "./rows.ts";
import type { Session } from "./session.ts";
import { firstView, revealed, type View, withBookmarksShifted } from "./view.ts";
import { shownAt } from "./viewport.ts";

/** Scrolling sideways by a multiple of the tab stops keeps tabs their width. */
export const COLUMN_STEP = 8;

export class Desk {
  view: View;
  /** The blocks that `view` speaks of. The XML tree may have changed the session's meanwhile. */
  private known: Blocks;

  constructor(
    readonly session: Session,
    readonly ui: Ui,
  ) {
    this.view = firstView(session.isMerge ? "result" : "left", session.alignment.isProse ?? false);
    this.known = this.blocks;
  }

  get blocks(): Blocks {
    return this.session.alignment.blocks;
  }

  get page(): Panes {
    return new Panes(this.session, this.view, this.ui.canvas);
  }

  get cursor(): Position {
    return shownAt(this.page, this.view.cursor);
  }

  get block(): Block {
    return this.blocks[this.cursor.block]!;
  }

  get spot(): Spot {
    return spotOf(this.blocks, this.cursor, this.view.focus);
  }

  cellAt({ block, row }: Position, pane: Pane): Cell | undefined {
    return cellsAt(this.blocks[block]!, row, this.session.alignment)[pane];
  }

  change(changes: Partial<View>): void {
    this.view = { ...this.view, ...changes };
  }

  goTo(position: Position, rows = 1): void {
    this.view = revealed(this.view, (view) => new Panes(this.session, view, this.ui.canvas), position, rows);
  }

  goToSpot(spot: Spot): void {
    this.goTo(positionOf(this.blocks, spot));
  }

  goToBlock(block: number): void {
    this.showDifferenceIn({ block, row: 0 });
    this.goTo({ block, row: 0 }, rowsOf(this.blocks[block]!).count);
  }

  /** Scrolls sideways to the first thing that differs in the row, or else to its start. */
  showDifferenceIn(position: Position): void {
    const changed = this.session.panes
      .map((pane) => this.cellAt(position, pane))
      .find((cell) => cell?.highlights?.[0]);
    this.showColumns(changed?.text ?? "", changed?.highlights![0] ?? [0, 0]);
  }

  showColumns(text: string, [start, end]: Range): void {
    const { ruler, height } = this.ui.canvas;
    const { room } = this.page;
    const span = this.view.wraps ? Math.floor((room * height) / 2) : room;
    const first = ruler.columnAt(text, start);
    const last = first + Math.min(end - start, span >> 1);
    const fits = (column: number): boolean => first >= column && last < column + span;
    const near = Math.max(0, Math.floor((first - room / 3) / COLUMN_STEP) * COLUMN_STEP);
    this.change({ column: [0, this.view.column].find(fits) ?? near });
  }

  /**
   * Brings the view up to date after the blocks were replaced. The cursor goes to `target`, or else
   * stays by its line; either way it keeps its place on the screen if it can.
   */
  follow(target?: Spot | Position): void {
    const { known, blocks, view } = this;
    if (known === blocks) return;
    this.known = blocks;
    const before = shownAt({ blocks: known, folding: undefined }, view.cursor);
    const here = positionOf(blocks, spotOf(known, before, view.focus));
    const cursor = !target ? here : "pane" in target ? positionOf(blocks, target) : target;
    const at = mapPanes(
      (pane) =>
        indexOf(blocks).starts[pane][cursor.block]! + linesAbove(blocks[cursor.block]!, pane, cursor.row),
    );
    this.view = { ...withBookmarksShifted(view, known, blocks, at), cursor: here, match: undefined };
    if (target) this.goTo(cursor);
  }
}
