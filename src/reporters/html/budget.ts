import { grouped } from "../../core/wording.ts";
import type { Style } from "../reporter.ts";
import { type Markup, markup } from "./markup.ts";

/** A browser opens a page of this size in a few seconds. */
const MOST_ROWS = 20_000;
const MOST_CHARACTERS = 20_000_000;
/** Folded lines cost a browser little until they are opened, but they lengthen the file. */
const MOST_FOLDED_ROWS = 20_000;
const LONGEST_TEXT = 10_000;

/** What each part of a report is drawn with. */
export interface Page {
  style: Style;
  budget: Budget;
}

/** How much more a page can take. */
export class Budget {
  private rows = MOST_ROWS;
  private characters = MOST_CHARACTERS;
  private foldedRows = MOST_FOLDED_ROWS;
  /** Something that differs was left out. */
  isCut = false;

  /** Draws the items for as long as there is room. */
  take<T>(items: Iterable<T>, draw: (item: T) => Markup): Markup[] {
    const drawn: Markup[] = [];
    for (const item of this.within(items)) {
      const row = draw(item);
      drawn.push(row);
      this.rows--;
      this.characters -= row.source.length;
    }
    return drawn;
  }

  /** Whether there is room for this many folded rows. If so, they are counted. */
  spares(count: number): boolean {
    if (count > this.foldedRows) return false;
    this.foldedRows -= count;
    return true;
  }

  /** Stops giving items once the page is full. */
  *within<T>(items: Iterable<T>): Iterable<T> {
    for (const item of items) {
      this.isCut ||= this.rows <= 0 || this.characters <= 0;
      if (this.isCut) return;
      yield item;
    }
  }
}

export const CUT_NOTE = `This report is cut: a page holds ${grouped(MOST_ROWS)} rows. The totals count everything, and the other formats show it.`;

export function bounded(text: string): Markup {
  if (text.length <= LONGEST_TEXT) return markup`${text}`;
  const kept = text.slice(0, LONGEST_TEXT).replace(/[\ud800-\udbff]$/, "");
  return markup`${kept}<span class="aside"> [${grouped(text.length - kept.length)} more characters are cut]</span>`;
}
