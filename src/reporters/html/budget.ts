import { grouped } from "../../core/wording.ts";
import type { Style } from "../reporter.ts";
import { type Markup, markup } from "./markup.ts";

/** A browser opens a page of this size in a few seconds. */
const MOST_ROWS = 20_000;
const MOST_CHARACTERS = 20_000_000;
/** Folded lines cost a browser little until they are opened, but they lengthen the file. */
const MOST_FOLDED_ROWS = 20_000;
const MOST_FOLDED_CHARACTERS = 5_000_000;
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
  private foldedCharacters = MOST_FOLDED_CHARACTERS;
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

  /** All the rows of a file with `lineCount` lines, or none if they would crowd the page. */
  takeFolded<T>(lineCount: number, rows: Iterable<T>, lengthOf: (row: T) => number): T[] {
    if (lineCount > this.foldedRows) return [];
    const taken: T[] = [];
    let characters = 0;
    for (const row of rows) {
      if ((characters += lengthOf(row)) > this.foldedCharacters) return [];
      taken.push(row);
    }
    this.foldedRows -= lineCount;
    this.foldedCharacters -= characters;
    return taken;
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

export const CUT_NOTE = `This report is cut: a page holds ${grouped(MOST_ROWS)} rows or ${MOST_CHARACTERS / 1e6} MB. The totals count everything, and the other formats show it.`;

export function bounded(text: string): Markup {
  if (text.length <= LONGEST_TEXT) return markup`${text}`;
  const kept = text.slice(0, LONGEST_TEXT).replace(/[\ud800-\udbff]$/, "");
  return markup`${kept}<span class="aside"> [${grouped(text.length - kept.length)} more characters are cut]</span>`;
}
