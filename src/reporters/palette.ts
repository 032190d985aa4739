import type { ChalkInstance, ColorName, ModifierName } from "chalk";

/**
 * Each role's look on a terminal with 256 colours or more, and on one with 16. Where there is a
 * background there is a foreground too, so that it reads on light and dark terminals.
 */
const DEFAULT_LOOKS = {
  removed: ["224 on 52", "red"],
  removedWord: ["231 on 124 bold", "red inverse"],
  added: ["194 on 22", "green"],
  addedWord: ["231 on 28 bold", "green inverse"],
  movedFrom: ["225 on 53", "magenta"],
  movedTo: ["195 on 24", "cyan"],
  conflict: ["230 on 94", "yellow"],
  conflictWord: ["231 on 130 bold", "yellow inverse"],
  title: ["bold", "bold"],
  heading: ["33", "blue"],
  frame: ["244", "dim"],
  // Only the interactive view has these.
  bar: ["252 on 238", "inverse"],
  activeBar: ["231 on 25 bold", "whiteBright on blue bold"],
  warning: ["16 on 214", "black on yellow"],
  cursor: ["inverse", "inverse"],
  field: ["231 on 236", "underline"],
  key: ["33 bold", "bold"],
  match: ["16 on 220", "black on yellow"],
  merged: ["195 on 23", "cyan"],
  keyword: ["134", "magenta"],
  string: ["136", "yellow"],
  literal: ["31", "cyan"],
  name: ["32", "blue"],
  comment: ["244 italic", "dim"],
} as const;

export type Role = keyof typeof DEFAULT_LOOKS;
export const ROLES = Object.keys(DEFAULT_LOOKS) as Role[];

/** The looks that the user chose, each like `bold yellow on #303030`. */
export type Looks = Partial<Record<Role, string>>;

export interface Palette {
  readonly colored: boolean;
  paint(role: Role | undefined, text: string): string;
}

/** 16 colours, 256 colours, or 24 bits. */
export type ColorLevel = 1 | 2 | 3;

export const NO_COLOR: Palette = { colored: false, paint: (_, text) => text };

const COLOR =
  "(?:(?:black|red|green|yellow|blue|magenta|cyan|white)(?:Bright)?|gray|#[0-9a-fA-F]{6}|25[0-5]|2[0-4]\\d|1?\\d?\\d)";
const WORD = `(?:bold|dim|italic|underline|inverse|strikethrough|(?:on )?${COLOR})`;
export const LOOK = new RegExp(`^${WORD}(?: ${WORD})*$`);

export function defaultLook(role: Role, level: ColorLevel): string {
  return DEFAULT_LOOKS[role][level > 1 ? 0 : 1];
}

export async function loadPalette(level: ColorLevel, chosen: Looks): Promise<Palette> {
  const { Chalk } = await import("chalk");
  const plain = new Chalk({ level });
  const brushes = new Map(
    ROLES.map((role) => [role, brushFor(chosen[role] ?? defaultLook(role, level), plain)]),
  );
  return { colored: true, paint: (role, text) => (role && text ? brushes.get(role)!(text) : text) };
}

function brushFor(look: string, plain: ChalkInstance): ChalkInstance {
  return Array.from(look.matchAll(/(on )?(\S+)/g)).reduce((brush, [, background, word = ""]) => {
    if (word.startsWith("#")) return background ? brush.bgHex(word) : brush.hex(word);
    if (/^\d/.test(word)) return background ? brush.bgAnsi256(Number(word)) : brush.ansi256(Number(word));
    return brush[
      (background ? `bg${word[0]!.toUpperCase()}${word.slice(1)}` : word) as ColorName | ModifierName
    ];
  }, plain);
}
