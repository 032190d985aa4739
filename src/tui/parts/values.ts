// A value, or two versions of one, in the little room of a cell or a row.
import type { Range } from "../../core/result.ts";
import { mapPair, type Pair } from "../../core/sides.ts";
import { differingRanges } from "../../core/text/within-lines.ts";
import type { Role } from "../../reporters/palette.ts";
import { type Line, marked, quote, span } from "./line.ts";

export const WIDEST_COLUMN = 40;
export const SIDE_ROLES = { left: "removed", right: "added" } as const;
export const EXACTLY = { ignoreCase: false, whitespace: "exact" } as const;

/** More of a value can never show in a cell. */
const LONGEST_SHOWN = 400;

export function valueCell(text: string, role?: Role): Line {
  return [quote(text.slice(0, LONGEST_SHOWN), role)];
}

/** How many characters two values begin with alike. */
export function sharedLength({ left, right }: Pair<string>): number {
  let length = 0;
  while (length < left.length && left[length] === right[length]) length++;
  return length;
}

/** Up to `most` characters from `start` on, without half a character at either end. */
export function excerpt(text: string, start: number, most: number): string {
  const part = text.slice(start, start + most).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, "");
  return start > 0 ? `…${part}` : part;
}

/** `old → new`. What long values begin with alike is left out, so that the difference shows. */
export function changedCell(values: Pair<string>): Line {
  const alike = sharedLength(values);
  const isLong = values.left.length + values.right.length > WIDEST_COLUMN - 3;
  const { left, right } = mapPair(values, (text) =>
    excerpt(text, isLong && alike > 8 ? alike - 4 : 0, LONGEST_SHOWN),
  );
  const most = Math.max(WIDEST_COLUMN / 2 - 2, WIDEST_COLUMN - 4 - right.length);
  const old = left.length > most ? `${excerpt(left, 0, most - 1)}…` : left;
  return [quote(old, "removed"), span(" → ", "frame"), quote(right, "added")];
}

/** Both values in full, with the parts that differ marked. */
export function valueLines(values: Pair<string>): Pair<Line> {
  const ranges = differingRanges(values, EXACTLY);
  return mapPair(SIDE_ROLES, (role, side) => highlighted(values[side], ranges[side], role));
}

export function highlighted(text: string, ranges: readonly Range[], role?: "removed" | "added"): Line {
  return marked([span(text, role)], ranges, role && `${role}Word`).map((each) => quote(each.text, each.role));
}
