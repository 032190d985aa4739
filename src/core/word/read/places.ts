import type { Place } from "./model.ts";

const LONGEST_HEADING = 60;

/** Counts paragraphs and tables as a person does who looks for one: from the heading above. */
export class Locator {
  private paragraphs = 0;
  private tables = 0;

  /** `within` is the cell, the note or the box. Headings count only in the body. */
  constructor(
    private within: Place,
    private readonly isBody = false,
  ) {}

  /** `heading` is its text, if it is one. */
  nextParagraph(heading: string, isAlone: boolean): Place {
    if (!heading || !this.isBody)
      return isAlone && !this.isBody ? this.within : this.at(`paragraph ${++this.paragraphs}`);
    const shown =
      heading.length > LONGEST_HEADING ? `${heading.slice(0, LONGEST_HEADING).toWellFormed()}…` : heading;
    this.within = { path: `under "${shown}"`, heading };
    this.paragraphs = this.tables = 0;
    return { path: `heading "${shown}"`, heading };
  }

  nextTable(): Place {
    return this.at(`table ${++this.tables}`);
  }

  at(step: string): Place {
    return inside(this.within, step);
  }
}

export function inside(place: Place, step: string, more?: Partial<Place>): Place {
  return { ...place, ...more, path: place.path ? `${place.path}, ${step}` : step };
}
