// One line of text while it is being typed.
import { visible } from "../../reporters/visible.ts";
import { type Line, span } from "./line.ts";
import type { Ruler } from "./ruler.ts";

export interface Field {
  before: string;
  after: string;
}

const FIRST_CHARACTER = /^.\p{M}*/su;
const LAST_CHARACTER = /.\p{M}*$/su;
const FIRST_WORD = /^\s*(?:[\p{L}\p{N}_]+|\S)?/u;
const LAST_WORD = /(?:[\p{L}\p{N}_]+|\S)?\s*$/u;
/** A pattern that ends in `$` would otherwise be tried from every character of a huge line. */
const LOOK_BACK = 200;

const ahead = (pattern: RegExp, { after }: Field): string => pattern.exec(after)?.[0] ?? "";
const behind = (pattern: RegExp, { before }: Field): string =>
  pattern.exec(before.slice(-LOOK_BACK))?.[0] ?? "";

function moved({ before, after }: Field, distance: number): Field {
  const text = before + after;
  return { before: text.slice(0, before.length + distance), after: text.slice(before.length + distance) };
}

const back = (pattern: RegExp) => (field: Field) => moved(field, -behind(pattern, field).length);
const forward = (pattern: RegExp) => (field: Field) => moved(field, ahead(pattern, field).length);
const toStart = (field: Field): Field => moved(field, -field.before.length);
const toEnd = (field: Field): Field => moved(field, field.after.length);
const erasing = (move: (field: Field) => Field) => (field: Field) => {
  const other = move(field);
  const [first, last] = other.before.length < field.before.length ? [other, field] : [field, other];
  return { before: first.before, after: last.after };
};

/** The keys of a shell's command line. */
const EDITS: Partial<Record<string, (field: Field) => Field>> = {
  left: back(LAST_CHARACTER),
  right: forward(FIRST_CHARACTER),
  "ctrl+left": back(LAST_WORD),
  "alt+left": back(LAST_WORD),
  "alt+b": back(LAST_WORD),
  "ctrl+right": forward(FIRST_WORD),
  "alt+right": forward(FIRST_WORD),
  "alt+f": forward(FIRST_WORD),
  home: toStart,
  "ctrl+a": toStart,
  end: toEnd,
  "ctrl+e": toEnd,
  backspace: erasing(back(LAST_CHARACTER)),
  delete: erasing(forward(FIRST_CHARACTER)),
  "ctrl+d": erasing(forward(FIRST_CHARACTER)),
  "ctrl+w": erasing(back(LAST_WORD)),
  "alt+backspace": erasing(back(LAST_WORD)),
  "ctrl+u": erasing(toStart),
  "ctrl+k": erasing(toEnd),
  space: (field) => typed(field, " "),
  tab: (field) => typed(field, "\t"),
};

export function typed({ before, after }: Field, text: string): Field {
  return { before: before + text, after };
}

export function pressed(field: Field, key: string): Field {
  return EDITS[key]?.(field) ?? (/^.$/su.test(key) ? typed(field, key) : field);
}

/** Scrolls sideways so that the caret shows, with some of what follows it. */
export function drawField(field: Field, width: number, ruler: Ruler): Line {
  const shown = (text: string): string => visible(text).replaceAll("\t", "→".padEnd(ruler.tabSize));
  const caret = ahead(FIRST_CHARACTER, field);
  const after = shown(field.after.slice(caret.length, caret.length + 2 * width));
  const room = width - 2 - Math.min(after.length, width >> 2);
  const before = ruler.tail(shown(field.before.slice(-4 * width)), room);
  return ruler.fit(
    [span(before, "field"), span(shown(caret) || " ", "cursor"), span(after, "field")],
    width,
    "field",
  );
}
