// What there is to complete, taken from the catalog and the table of options.
import { COMMANDS, DEFAULT_COMMAND } from "../catalog/catalog.ts";
import type { Command } from "../catalog/command.ts";
import { entriesOf, type Entry } from "../options/table.ts";

export interface Word {
  text: string;
  help: string;
}

export interface Flag extends Word {
  /** Missing if it takes no value, and empty if the value is free. */
  choices: readonly string[] | undefined;
}

/** What may follow a command's name, or the first word of one. */
export interface Context {
  /** Empty before any command. */
  name: string;
  /** The words that may come next, in place of a file. */
  words: Word[];
  flags: Flag[];
}

export const CONTEXTS: readonly Context[] = [
  { name: "", words: wordsAfter([]), flags: flagsOf(DEFAULT_COMMAND) },
  ...[...new Set(COMMANDS.flatMap(({ name }) => name.split(" ").slice(0, -1)))].map((name) => ({
    name,
    words: wordsAfter([name]),
    flags: [],
  })),
  ...COMMANDS.map((command) => ({
    name: command.name,
    words: (command.operands.choices ?? []).map((text) => ({ text, help: text })),
    flags: flagsOf(command),
  })),
];

function wordsAfter(typed: readonly string[]): Word[] {
  const words = new Map<string, string>();
  for (const { name, summary } of COMMANDS) {
    const parts = name.split(" ");
    const [next, more] = parts.slice(typed.length);
    if (next !== undefined && typed.every((word, index) => parts[index] === word))
      words.set(next, more === undefined ? summary : `The ${next} commands`);
  }
  return Array.from(words, ([text, help]) => ({ text, help }));
}

function flagsOf({ groups }: Command): Flag[] {
  return entriesOf(groups).map(flagOf);
}

function flagOf({ name, option }: Entry): Flag {
  return {
    text: option.default === true ? `--no-${name}` : `--${name}`,
    help: option.help.replace(/;.*/, ""),
    choices: option.placeholder === undefined ? undefined : (option.choices ?? []),
  };
}
