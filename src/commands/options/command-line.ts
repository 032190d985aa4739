import { Trouble } from "../../core/trouble.ts";
import { listed } from "../../core/wording.ts";
import { COMMAND_SWITCHES, COMMANDS, DEFAULT_COMMAND } from "../catalog/catalog.ts";
import type { Command } from "../catalog/command.ts";
import { withGitOperandsLiteral } from "./git-words.ts";
import type { Alias } from "./option.ts";
import { type Effect, type Spellings, spellingsOf, takesValue } from "./spellings.ts";
import { ALL_ENTRIES, entriesOf, type OptionKey } from "./table.ts";
import { type PathTest, type Token, tokenize } from "./tokens.ts";

/** The words given for each option, in order. */
export type Given = Map<OptionKey, string[]>;

export interface CommandLine {
  command: Command;
  /** False for the bare `diffdog LEFT RIGHT`. */
  named: boolean;
  operands: string[];
  given: Given;
}

/** An option that the command does not have. It is worded elsewhere, to keep suggestions out of start-up. */
export class UnknownOption extends Error {
  constructor(
    readonly spelling: string,
    readonly written: string,
    readonly command: Command,
  ) {
    super(spelling);
  }
}

export function readCommandLine(words: readonly string[], exists: PathTest): CommandLine {
  const tokens = tokenize(withGitOperandsLiteral(words, exists), exists);
  const named = takeCommand(tokens, exists);
  const command = named ?? DEFAULT_COMMAND;
  const { operands, given } = new Reader(tokens, command).read();
  if (!named && !given.has("help") && words[0] !== undefined) refuseHalfCommand(words[0], exists);
  return { command, named: named !== undefined, operands, given };
}

/** `git` alone is no command, and probably no file either. */
function refuseHalfCommand(word: string, exists: PathTest): void {
  const endings = COMMANDS.filter(({ name }) => name.startsWith(`${word} `)).map(({ name }) =>
    name.slice(word.length + 1),
  );
  if (endings.length > 0 && !exists(word))
    throw new Trouble(`"${word}" must be followed by ${listed(endings, "or")}`);
}

/** Removes the words or the switch that name a command from `tokens`. */
function takeCommand(tokens: Token[], exists: PathTest): Command | undefined {
  const switched = tokens.findIndex(
    (token) => token.kind === "switch" && COMMAND_SWITCHES.has(token.spelling),
  );
  const [commandSwitch] = switched < 0 ? [] : tokens.splice(switched, 1);

  for (const [index, token] of tokens.entries()) {
    if (token.kind !== "word") continue;
    const spelled = (length: number): string =>
      tokens
        .slice(index, index + length)
        .map((each) => (each.kind === "word" && !each.literal ? each.text : ""))
        .join(" ");
    const command = COMMANDS.find(({ name }) => name === spelled(name.split(" ").length));
    // In `diffdog -u config config.new`, as a tool would run it, `config` is a file.
    if (command && (index === 0 || !exists(token.text))) {
      tokens.splice(index, command.name.split(" ").length);
      return command;
    }
    const mayBeArgument = tokens.slice(0, index).some(({ kind }) => kind === "switch") && !exists(token.text);
    if (!mayBeArgument) break;
  }
  return commandSwitch?.kind === "switch" ? COMMAND_SWITCHES.get(commandSwitch.spelling) : undefined;
}

class Reader {
  private readonly spellings: Spellings;
  private readonly given: Given = new Map();
  /** How many words switches may take as arguments and still leave the command its operands. */
  private spareWords: number;
  private position = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly command: Command,
  ) {
    this.spellings = spellingsOf(command.passesOptionsOn ? ALL_ENTRIES : entriesOf(command.groups));
    this.spareWords = tokens.filter(({ kind }) => kind === "word").length - command.operands.least;
  }

  read(): Pick<CommandLine, "operands" | "given"> {
    const operands: string[] = [];
    while (this.position < this.tokens.length) {
      const token = this.tokens[this.position++]!;
      if (token.kind === "word") operands.push(token.text);
      else this.readOption(token);
    }
    return { operands, given: this.given };
  }

  private readOption({ kind, spelling, written, value }: Exclude<Token, { kind: "word" }>): void {
    const effects = this.spellings.get(spelling);
    if (!effects) throw new UnknownOption(spelling, written, this.command);
    const shown = kind === "switch" ? written : spelling;
    if (value !== undefined && !takesValue(effects)) throw new Trouble(`${shown} takes no value`);

    const values = effects.map(({ alias }) =>
      this.valuesFor(alias, () => value ?? (kind === "switch" ? this.takeWord() : undefined)),
    );
    if (values.flat().length === 0) throw new Trouble(`${shown} needs ${wanted(effects[0]!)}`);
    for (const [index, { entry }] of effects.entries()) {
      if (values[index]!.length > 0)
        this.given.set(entry.key, [...(this.given.get(entry.key) ?? []), ...values[index]!]);
    }
  }

  private valuesFor(alias: Alias, takeValue: () => string | undefined): string[] {
    if ("gives" in alias) return [alias.gives];
    if (alias.takes === "words") return this.takeKnownWords(alias.words);
    const value = takeValue();
    return value === undefined ? [] : [value];
  }

  private takeKnownWords(known: Readonly<Record<string, string>>): string[] {
    const values: string[] = [];
    for (;;) {
      const value = known[this.wordAhead(0)?.toUpperCase() ?? ""];
      const needsName = value?.endsWith(":") ?? false;
      if (value === undefined || (needsName && this.wordAhead(1) === undefined)) return values;
      this.takeWord();
      values.push(needsName ? value + this.takeWord()! : value);
    }
  }

  private wordAhead(distance: number): string | undefined {
    const token = this.tokens[this.position + distance];
    return token?.kind === "word" && !token.literal && distance < this.spareWords ? token.text : undefined;
  }

  private takeWord(): string | undefined {
    const word = this.wordAhead(0);
    if (word !== undefined) {
      this.position++;
      this.spareWords--;
    }
    return word;
  }
}

function wanted({ entry, alias }: Effect): string {
  return "words" in alias
    ? `one or more of ${Object.keys(alias.words).join(" ")}`
    : `a value: ${entry.option.choices?.join(", ") ?? entry.option.placeholder!}`;
}
