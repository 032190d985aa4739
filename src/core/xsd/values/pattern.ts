// XML Schema's regular expressions, run as JavaScript's.
import { NAME, NAME_TOKEN } from "../../xml/syntax/characters.ts";

const NAME_START = NAME.slice(0, NAME.indexOf("]") + 1);
const NAME_PART = NAME_TOKEN.slice(0, -1);

const CLASSES: Readonly<Record<string, string>> = {
  d: "\\p{Nd}",
  s: "[ \\t\\n\\r]",
  w: "[^\\p{P}\\p{Z}\\p{C}]",
  i: NAME_START,
  c: NAME_PART,
};

const TOKEN = /\\[pP]\{[^}]*\}|\\.|-\[|\[\^|[^]/gu;
const REPEATED_GROUP = /\)[*+{]/;
/** A repeated group can take exponential time, so it is tried only on values up to this length. */
const LONGEST_FOR_REPEATED_GROUP = 24;
const LONGEST = 300;

/** Nothing if that cannot be told, as for a pattern with a Unicode block. */
export function matches(pattern: string, value: string): boolean | undefined {
  if (value.length > (REPEATED_GROUP.test(pattern) ? LONGEST_FOR_REPEATED_GROUP : LONGEST)) return undefined;
  try {
    return new RegExp(`^(?:${translated(pattern)})$`, "v").test(value);
  } catch {
    return undefined;
  }
}

/** `[^a-[b]]` becomes `[[^a]--[b]]`, so each class gets a second pair of brackets. */
function translated(pattern: string): string {
  const open: { isSubtracting: boolean }[] = [];
  return pattern.replace(TOKEN, (token, offset: number) => {
    const inner = open.at(-1);
    if (token.startsWith("\\")) return escape(token);
    if (token === "[" || token === "[^" || token === "-[") {
      open.push({ isSubtracting: false });
      if (token !== "-[") return `[${token}`;
      if (inner) inner.isSubtracting = true;
      return inner ? "]--[[" : "-[[";
    }
    if (!inner) return token === "." ? "[^\\n\\r]" : /[$^]/.test(token) ? literal(token) : token;
    if (token === "]") return open.pop()!.isSubtracting ? "]" : "]]";
    const before = pattern.slice(0, offset);
    if (token === "^" && /(?<!\\)\[$/.test(before)) return token;
    const isRange = token === "-" && !/(?<!\\)\[\^?$/.test(before) && pattern[offset + 1] !== "]";
    return isRange ? token : literal(token);
  });
}

function escape(token: string): string {
  const letter = token.slice(1);
  const known = CLASSES[letter.toLowerCase()];
  if (known !== undefined) return letter in CLASSES ? known : `[^${known}]`;
  return /^[pPnrt]/.test(letter) ? token : literal(letter);
}

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}
