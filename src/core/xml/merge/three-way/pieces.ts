// A merge before it is written: what to copy from where, and where the sides conflict.
import { mapTriple, type Side, type Triple } from "../../../sides.ts";
import type { Item, Span } from "../../compare/item.ts";

export type Version = Side | "base";

export interface Copy extends Span {
  version: Version;
}

export interface Conflict {
  choices: Triple<readonly Piece[]>;
}

export type Piece = string | Copy | Conflict;

/** What the sides disagree on. The conflict that shows it may be wider, since markers surround whole elements. */
export interface Clash {
  reason: string;
  items: Triple<readonly Item[]>;
}

export function copyOf(version: Version, { start, end }: Span): Copy {
  return { version, start, end };
}

export function isConflict(piece: Piece): piece is Conflict {
  return typeof piece === "object" && "choices" in piece;
}

export function settled(pieces: readonly Piece[], choice: Version | "both"): (string | Copy)[] {
  return pieces.flatMap((piece) => {
    if (!isConflict(piece)) return piece;
    const { choices } = piece;
    return settled(choice === "both" ? [...choices.left, ...choices.right] : choices[choice], choice);
  });
}

/** One conflict over all of `pieces`. What merged cleanly among them is in both of its sides. */
export function widened(pieces: readonly Piece[], base: Copy): Conflict {
  return { choices: { left: settled(pieces, "left"), base: [base], right: settled(pieces, "right") } };
}

export function conflictBetween(spans: Partial<Triple<Span>>): Conflict {
  return { choices: mapTriple(withGaps(spans), (span, version) => (span ? [copyOf(version, span)] : [])) };
}

export function clashOf(reason: string, items: Partial<Triple<Item>>): Clash {
  return { reason, items: mapTriple(withGaps(items), (item) => (item ? [item] : [])) };
}

function withGaps<T>({ left, base, right }: Partial<Triple<T>>): Triple<T | undefined> {
  return { left, base, right };
}
