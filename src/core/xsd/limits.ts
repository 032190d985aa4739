// What keeps a comparison within Node's default heap: an item and all that is said about it take up to 4 KB.
import { Trouble } from "../trouble.ts";
import { grouped } from "../wording.ts";

export const MOST_ITEMS = 300_000;
/** Documentation and enumerations take little room each, but some. */
export const MOST_NODES = 5_000_000;
/** Each difference has its path, so a long chain of types makes a report grow with the square of its length. */
export const DEEPEST_PATH = 1000;

export function overLimit(file: string, most: number, what: string): Trouble {
  return new Trouble(`${file}: over the limit of ${grouped(most)} ${what}`);
}

export class Budget {
  private spent = 0;

  constructor(
    private readonly file: string,
    private readonly most: number,
    private readonly what: string,
  ) {}

  /** Throws `Trouble` once the sum is over the limit. */
  spend(amount: number): void {
    this.spent += amount;
    if (this.spent > this.most) throw overLimit(this.file, this.most, this.what);
  }
}
