import type { Palette, Role } from "../reporters/palette.ts";

const BOLD = ["\x1b[1m", "\x1b[22m"] as const;
const UNDERLINE = ["\x1b[4m", "\x1b[24m"] as const;
const INVERSE = ["\x1b[7m", "\x1b[27m"] as const;

const LOOKS: Partial<Record<Role, readonly [on: string, off: string]>> = {
  ...{ title: BOLD, key: BOLD },
  ...{ removedWord: UNDERLINE, addedWord: UNDERLINE, conflictWord: UNDERLINE, field: UNDERLINE },
  ...{ bar: INVERSE, activeBar: INVERSE, cursor: INVERSE, match: INVERSE, warning: INVERSE },
};

/** Without colour the caret, the bars and the words that differ must still show. */
export const MONOCHROME: Palette = {
  colored: false,
  paint(role, text) {
    const look = role && LOOKS[role];
    return look && text ? look[0] + text + look[1] : text;
  },
};
