// What an entry of the option table is. Every source of options gives words, and `read` makes the value.
import { Trouble } from "../../core/trouble.ts";
import { listed } from "../../core/wording.ts";

/** Another spelling of an option, and the value that it gives. */
export type Alias =
  | { gives: string }
  /** The next word, as in `-U 5`; or the rest of the word, if the alias ends in a colon. */
  | { takes: "value" }
  /** Any of these following words. A value that ends in a colon is completed by one word more. */
  | { takes: "words"; words: Readonly<Record<string, string>> };

export const TAKES_VALUE: Alias = { takes: "value" };
export const ON: Alias = { gives: "true" };

export function gives(value: string): Alias {
  return { gives: value };
}

interface Description {
  help: string;
  /** The long name, where it is not the table's key with hyphens. */
  flag?: string;
  /** Short flags begin with `-`, DiffDog's switches with `/`. Several options may share one. */
  aliases?: Readonly<Record<string, Alias>>;
  /** Whether a settings file may give it a default. Never for what writes, runs or reads more. */
  setting?: true;
  /** False for what only the command line may ask for, so that no saved comparison holds it. */
  saved?: false;
  /** Its value is a path, which a saved comparison keeps relative to itself. */
  path?: "read" | "written";
}

export interface Option<T = unknown> extends Description {
  /** What stands for the value in the help. A flag without a value has none. */
  placeholder?: string;
  choices?: readonly string[];
  repeatable?: true;
  default: T;
  /** Makes the value from every word that was given for the option, in order. */
  read(words: readonly string[]): T;
}

/** Makes a value from a word, or throws `Trouble` that says what is wanted. */
export interface ValueType<T> {
  placeholder: string;
  choices?: readonly string[];
  parse(word: string): T;
}

export function toggle(description: Description & { default?: true }): Option<boolean> {
  const truth = oneOf(["true", "false"]);
  return { default: false, ...description, read: (words) => truth.parse(words.at(-1)!) === "true" };
}

/** A toggle that stays undecided until it is given, so that its default can depend on other things. */
export function optionalToggle(description: Description): Option<boolean | undefined> {
  return { ...toggle(description), default: undefined };
}

export function single<T>(type: ValueType<T>, description: Description & { default: NoInfer<T> }): Option<T>;
export function single<T>(type: ValueType<T>, description: Description): Option<T | undefined>;
export function single<T>(type: ValueType<T>, description: Description): Option<T | undefined> {
  const { placeholder, choices } = type;
  return {
    placeholder,
    choices,
    default: undefined,
    ...description,
    read: (words) => words.map((word) => type.parse(word)).at(-1),
  };
}

export function repeated<T>(type: ValueType<T>, description: Description): Option<readonly T[]> {
  const { placeholder, choices } = type;
  return {
    placeholder,
    choices,
    repeatable: true,
    default: [],
    ...description,
    read: (words) => words.map((word) => type.parse(word)),
  };
}

/** Like `repeated`, and each word may hold several values with commas between. */
export function commaList<T>(type: ValueType<T>, description: Description): Option<readonly T[]> {
  const option = repeated(type, description);
  return {
    ...option,
    placeholder: `${type.placeholder},...`,
    read: (words) => option.read(words.flatMap((word) => word.split(",").map((part) => part.trim()))),
  };
}

export function anyText(placeholder: string): ValueType<string> {
  return { placeholder, parse: (word) => word };
}

export function oneOf<const T extends string>(choices: readonly T[], placeholder = "WORD"): ValueType<T> {
  const parse = (word: string): T => {
    const choice = choices.find((each) => each === word);
    if (choice === undefined) throw new Trouble(`"${word}" is not ${listed(choices, "or")}`);
    return choice;
  };
  return { placeholder, choices, parse };
}

export function wholeNumber(least: number, most: number): ValueType<number> {
  const parse = (word: string): number => {
    if (/^\d+$/.test(word) && Number(word) >= least && Number(word) <= most) return Number(word);
    throw new Trouble(
      `"${word}" is not a whole number from ${least} ${most === Infinity ? "up" : `to ${most}`}`,
    );
  };
  return { placeholder: "N", parse };
}
