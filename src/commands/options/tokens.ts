import { parseArgs } from "node:util";
import { COMMAND_SWITCHES } from "../catalog/catalog.ts";
import { spellingsOf, takesValue } from "./spellings.ts";
import { ALL_ENTRIES } from "./table.ts";

export type Token =
  /** A command, an operand or a switch's argument. A literal one stood after `--` and is an operand. */
  | { kind: "word"; text: string; literal: boolean }
  | { kind: "flag" | "switch"; spelling: string; written: string; value: string | undefined };

export type PathTest = (path: string) => boolean;

/** A flag takes a value in all commands or in none, so this needs no command yet. */
const SPELLINGS = spellingsOf(ALL_ENTRIES);

export function tokenize(words: readonly string[], exists: PathTest): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    if (word === "--")
      return [
        ...tokens,
        ...words.slice(at + 1).map((text) => ({ kind: "word", text, literal: true }) as const),
      ];
    const asSwitch = switchIn(word);
    if (asSwitch && !exists(word)) {
      tokens.push(asSwitch);
    } else if (word.startsWith("-") && word !== "-" && !asSwitch) {
      const { flags, usedNextWord } = flagsIn(word, words[at + 1]);
      tokens.push(...flags);
      if (usedNextWord) at++;
    } else {
      tokens.push({ kind: "word", text: word, literal: false });
    }
  }
  return tokens;
}

function switchIn(word: string): Token | undefined {
  const [, name, value] = /^[/-]([^:]*:?)(.*)$/s.exec(word) ?? [];
  const spelling = `/${name?.toLowerCase() ?? ""}`;
  const isGnuFlag = word === "-E";
  if (isGnuFlag || !(SPELLINGS.has(spelling) || COMMAND_SWITCHES.has(spelling))) return undefined;
  return { kind: "switch", spelling, written: word, value: spelling.endsWith(":") ? value : undefined };
}

/** Takes `-ruU5` or `--format=json` apart. */
function flagsIn(word: string, nextWord: string | undefined): { flags: Token[]; usedNextWord: boolean } {
  const options: Record<string, { type: "string" }> = {};
  for (const [spelling, effects] of SPELLINGS) {
    if (spelling.startsWith("-") && takesValue(effects))
      options[spelling.replace(/^--?/, "")] = { type: "string" };
  }
  const args = nextWord === undefined ? [word] : [word, nextWord];
  const own = parseArgs({ args, options, strict: false, tokens: true })
    .tokens.filter((token) => token.kind === "option")
    .filter(({ index }) => index === 0);
  return {
    flags: own.map(({ rawName, value }) => ({ kind: "flag", spelling: rawName, written: word, value })),
    usedNextWord: own.at(-1)?.inlineValue === false,
  };
}
