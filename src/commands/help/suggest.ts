import { distance } from "fastest-levenshtein";
import { Trouble } from "../../core/trouble.ts";
import { counted } from "../../core/wording.ts";
import { COMMANDS } from "../catalog/catalog.ts";
import type { Command } from "../catalog/command.ts";
import type { CommandLine, UnknownOption } from "../options/command-line.ts";
import { spellingsOf } from "../options/spellings.ts";
import { ALL_ENTRIES, entriesOf } from "../options/table.ts";

/** `; did you mean --format?`, or nothing if no candidate is near. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const typed = word.toLowerCase();
  const furthest = Math.max(1, Math.floor(typed.replace(/^\W+/, "").length / 3));
  const swapsOnly = (name: string): boolean =>
    Array.from(name).sort().join() === Array.from(typed).sort().join();
  const gapTo = (name: string): number => {
    if (name === typed) return 0;
    return swapsOnly(name) || (typed.length > 4 && name.startsWith(typed)) ? 0.5 : distance(typed, name);
  };
  const [best] = candidates
    .map((name) => ({ name, gap: gapTo(name.toLowerCase()) }))
    .filter(({ gap }) => gap <= furthest)
    .sort((a, b) => a.gap - b.gap);
  return best ? `; did you mean ${best.name}?` : "";
}

export function explainUnknownOption({ spelling, written, command }: UnknownOption): Trouble {
  if (spellingsOf(ALL_ENTRIES).has(spelling)) {
    return new Trouble(
      `${spelling.startsWith("/") ? written : spelling} is not an option of "diffdog ${command.name}"`,
    );
  }
  const longFlags = [...spellingsOf(entriesOf(command.groups)).keys()].filter((name) =>
    name.startsWith("--"),
  );
  const hint = written.startsWith("--")
    ? suggestion(spelling, longFlags)
    : written.length > 2 &&
      (suggestion(written, switchesOf(command, "-")) || suggestion(`-${written}`, longFlags));
  return new Trouble(
    `unknown option ${written.startsWith("--") ? spelling : written}${hint || `; see "diffdog ${command.name} --help"`}`,
  );
}

/** Commands that people know from other programs, and what to write here. */
const HABITS = new Map([
  ["help", 'write "diffdog --help" or "diffdog COMMAND --help"'],
  ["version", 'write "diffdog --version"'],
  ["diff", 'write just "diffdog LEFT RIGHT"'],
  ["compare", 'write just "diffdog LEFT RIGHT"'],
]);

/** A mistyped switch or command arrives as one operand too many. */
export function explainStrays(command: Command, strays: readonly string[]): Trouble | undefined {
  for (const word of strays) {
    const habit = HABITS.get(word);
    if (habit) return new Trouble(`${word}: no such file or command; ${habit}`);
    const isSwitchLike = /^\/\w+(:|$)/.test(word);
    const hint = isSwitchLike
      ? suggestion(word.replace(/:.*/s, ":"), switchesOf(command, "/"))
      : suggestion(
          word,
          COMMANDS.map(({ name }) => name),
        );
    if (hint) return new Trouble(`${word}: no such file or ${isSwitchLike ? "switch" : "command"}${hint}`);
  }
  return undefined;
}

export function explainOperandCount({ command, named, operands }: CommandLine): Trouble {
  const usage = command.operands.usage || "no operands";
  const help = named ? `diffdog ${command.name} --help` : "diffdog --help";
  return new Trouble(`expected ${usage}, but got ${counted(operands.length, "operand")}; see "${help}"`);
}

function switchesOf(command: Command, prefix: "/" | "-"): string[] {
  return entriesOf(command.groups)
    .flatMap(({ option }) => Object.keys(option.aliases ?? {}))
    .concat(COMMANDS.flatMap((each) => each.switch ?? []))
    .filter((alias) => alias.startsWith("/"))
    .map((alias) => prefix + alias.slice(1));
}
