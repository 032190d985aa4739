import { Cursor } from "../../../../core/db/schema/cursor.ts";
import { type Lexicon, tokensOf } from "../../../../core/db/schema/tokens.ts";

export const LEXICON: Lexicon = { brackets: true };

export function cursorOn(sql: string): Cursor {
  return new Cursor(sql, tokensOf(sql, LEXICON));
}

/** SQLite knows letter case only in ASCII. */
export function folded(name: string): string {
  return name.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}
