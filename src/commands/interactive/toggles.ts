// Options that can be changed while a comparison is open.
import type { Toggle } from "../../tui/parts/options.ts";
import type { Invocation } from "../invocation.ts";
import { ALL_ENTRIES, type OptionKey, type Options } from "../options/table.ts";

/** The invocation, with the options as the user has left them. */
export class LiveOptions {
  constructor(public invocation: Invocation) {}

  get options(): Options {
    return this.invocation.options;
  }

  set(changes: Partial<Options>): void {
    this.invocation = { ...this.invocation, options: { ...this.options, ...changes } };
  }

  /** For an option that is on or off, or one of some words. Its help names it unless `label` does. */
  toggle(key: OptionKey, label?: string, words?: readonly string[]): Toggle {
    const { option } = ALL_ENTRIES.find((entry) => entry.key === key)!;
    const values: readonly (string | boolean)[] = words ?? option.choices ?? [false, true];
    const value = (): string | boolean => values.find((each) => each === this.options[key]) ?? values[0]!;
    return {
      label: label ?? option.help,
      value,
      change: () => this.set({ [key]: values[(values.indexOf(value()) + 1) % values.length] }),
    };
  }

  valueToggles(): Toggle[] {
    return [this.toggle("ignoreCase"), this.toggle("whitespace", "Whitespace")];
  }

  textToggles(): Toggle[] {
    return (["ignoreBlankLines", "stripTrailingCr", "ignoreEncoding"] as const).map((key) =>
      this.toggle(key),
    );
  }

  xmlToggles(): Toggle[] {
    const comments = this.member("ignoreNodes", "comments", "Ignore comments");
    const keys = [
      "ignoreAttributeOrder",
      "ignoreChildOrder",
      "ignorePrefixes",
      "ignoreNamespaces",
      "ignoreNameCase",
      "ignoreText",
      "resolveEntities",
    ] as const;
    return [
      ...keys.map((key) => this.toggle(key)),
      comments,
      this.toggle("semantic", "Ignore all that a program would not notice"),
    ];
  }

  wordToggles(): Toggle[] {
    const formatting = this.member("ignoreFormatting", "all", "Ignore formatting");
    return [this.toggle("wordUnit", "One difference is a"), formatting, this.toggle("wordComments")];
  }

  /** For one word of an option that is a list. */
  private member(key: "ignoreNodes" | "ignoreFormatting", word: string, label: string): Toggle {
    const words = (): readonly string[] => this.options[key];
    const value = (): boolean => words().includes(word);
    const change = (): void =>
      this.set({ [key]: value() ? words().filter((each) => each !== word) : [...words(), word] });
    return { label, value, change };
  }
}
