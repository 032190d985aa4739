// From what a terminal sends to what the user did. ink's own reader tells neither Backspace from
// Delete nor one function key from another, and knows no mouse.

export type Input =
  | { type: "key"; key: string }
  | { type: "paste"; text: string }
  | { type: "wheel"; rows: number }
  /** Both count from 0. */
  | { type: "click"; column: number; row: number }
  | { type: "resize" };

const ESCAPE = "\x1b";
export const PASTE_START = "\x1b[200~";
const PASTE_END = "\x1b[201~";
const ROWS_PER_NOTCH = 3;

/* eslint-disable no-control-regex -- reading escape sequences is the point */
const SEQUENCE = /^(\x1b)?\x1b(?:\[(\[?[0-?]*)([@-Z\\-~])|O(\d*)([A-Z]))/;
const UNFINISHED = /^\x1b{1,2}(?:\[\[?[0-?]*|O\d*)?$/;
/* eslint-enable no-control-regex */

const BY_LETTER: Partial<Record<string, string>> = {
  ...{ A: "up", B: "down", C: "right", D: "left", H: "home", F: "end", Z: "shift+tab" },
  ...{ P: "f1", Q: "f2", R: "f3", S: "f4" },
};
const BY_NUMBER: Partial<Record<string, string>> = {
  ...{ 1: "home", 2: "insert", 3: "delete", 4: "end", 5: "pageup", 6: "pagedown", 7: "home", 8: "end" },
  ...Object.fromEntries(
    [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24].map((code, at) => [code, `f${at + 1}`]),
  ),
};
const BY_CHARACTER: Partial<Record<string, string>> = {
  ...{ "\r": "enter", "\n": "enter", "\t": "tab", " ": "space" },
  ...{ "\x7f": "backspace", "\b": "backspace", [ESCAPE]: "escape" },
};

/** `rest` may become a sequence once more arrives. With `isAll`, nothing more will, and Escape is a key. */
export function decode(text: string, isAll = false): { inputs: Input[]; rest: string } {
  const inputs: Input[] = [];
  let rest = text;
  while (rest !== "" && (isAll || !UNFINISHED.test(rest))) {
    const found = rest.startsWith(PASTE_START) ? pasteAt(rest) : inputAt(rest);
    if (!found) break;
    if (found.input) inputs.push(found.input);
    rest = rest.slice(found.length);
  }
  return { inputs, rest };
}

interface Found {
  input: Input | undefined;
  length: number;
}

function pasteAt(text: string): Found | undefined {
  const end = text.indexOf(PASTE_END);
  if (end < 0) return undefined;
  const pasted = text.slice(PASTE_START.length, end).replace(/\r\n?/g, "\n");
  return { input: { type: "paste", text: pasted }, length: end + PASTE_END.length };
}

function inputAt(text: string): Found {
  const sequence = SEQUENCE.exec(text);
  if (sequence) {
    const [{ length }, alt, parameters = `1;${sequence[4]!}`, final = sequence[5]!] = sequence;
    const input = parameters.startsWith("<") ? mouse(parameters, final) : namedKey(parameters, final, !!alt);
    return { input, length };
  }
  const hasAlt = text.startsWith(ESCAPE) && text.length > 1 && text[1] !== ESCAPE;
  const character = String.fromCodePoint(text.codePointAt(Number(hasAlt))!);
  const control = `ctrl+${String.fromCharCode(character.charCodeAt(0) + 0x60)}`;
  const key = BY_CHARACTER[character] ?? (character < " " ? control : character);
  return {
    input: { type: "key", key: hasAlt ? `alt+${key}` : key },
    length: character.length + Number(hasAlt),
  };
}

function namedKey(parameters: string, final: string, hasAlt: boolean): Input | undefined {
  const [number = "", modifiers = ""] = parameters.split(";");
  // The Linux console has its own sequences for F1 to F5.
  if (number === "[") return { type: "key", key: `f${final.charCodeAt(0) - 0x40}` };
  const name = final === "~" ? BY_NUMBER[number] : BY_LETTER[final];
  if (name === undefined) return undefined;
  const bits = (Number(modifiers) || 1) - 1;
  const key = `${bits & 4 ? "ctrl+" : ""}${hasAlt || bits & 10 ? "alt+" : ""}${bits & 1 ? "shift+" : ""}${name}`;
  return { type: "key", key };
}

function mouse(parameters: string, final: string): Input | undefined {
  const [button, column = 1, row = 1] = parameters.slice(1).split(";").map(Number);
  if (final !== "M") return undefined;
  if (button === 0) return { type: "click", column: column - 1, row: row - 1 };
  if (button === 64 || button === 65)
    return { type: "wheel", rows: (button === 64 ? -1 : 1) * ROWS_PER_NOTCH };
  return undefined;
}
