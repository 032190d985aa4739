// The wording that `--help` and the manual share.
import { listed } from "../../core/wording.ts";
import type { Alias } from "../options/option.ts";
import type { Entry } from "../options/table.ts";

export const TAGLINE = "compare, merge and synchronise files, directories and databases";

export const EXIT_STATUS =
  "0: no difference, or the job was done. 1: differences, conflicts or an invalid document. 2: trouble.";

export const SWITCH_RULE = "Switches such as /mT may stand anywhere, in any letter case, after / or -.";

/** `-U, --context N`, with the spellings that mean just the same. */
export function synopsisOf({ name, option }: Entry): string {
  const same = aliasesOf(option.aliases).filter(
    ([, alias]) => option.placeholder === undefined || isPlainValue(alias),
  );
  const long = option.default === true ? `--no-${name}` : `--${name}`;
  const spellings = option.default === true ? [] : same.map(([spelling]) => spelling.replace(/:$/, ":TEXT"));
  return [...spellings, option.placeholder ? `${long} ${option.placeholder}` : long].join(", ");
}

export function explanationOf({ option }: Entry): string {
  const shownDefault =
    typeof option.default === "string" || typeof option.default === "number"
      ? String(option.default)
      : undefined;
  const choices = option.choices?.map((choice) => (choice === shownDefault ? `${choice} (default)` : choice));
  const shortcuts = aliasesOf(option.placeholder ? option.aliases : {}).flatMap(([spelling, alias]) => {
    if ("gives" in alias) return `${spelling} for ${alias.gives}`;
    return "words" in alias
      ? Object.entries(alias.words).map(([word, value]) =>
          `${spelling} ${word} for ${value}`.replace(/ for (.*:)$/, " NAME for $1NAME"),
        )
      : [];
  });
  const sentences = [
    option.help,
    choices
      ? `${option.placeholder!.replace(",...", "")} is ${listed(choices, "or")}`
      : shownDefault && `Default: ${shownDefault}`,
    option.repeatable && !option.placeholder?.endsWith(",...") && "Repeatable",
    shortcuts.length > 0 && `Short: ${shortcuts.join(", ")}`,
  ];
  return sentences.flatMap((sentence) => (sentence ? `${sentence}.` : [])).join(" ");
}

function aliasesOf(aliases: Readonly<Record<string, Alias>> = {}): [string, Alias][] {
  return Object.entries(aliases);
}

function isPlainValue(alias: Alias): boolean {
  return "takes" in alias && alias.takes === "value";
}
