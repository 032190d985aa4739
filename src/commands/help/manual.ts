// The pages in man/, in roff.
import { COMMANDS, DEFAULT_COMMAND } from "../catalog/catalog.ts";
import type { Command } from "../catalog/command.ts";
import { ALL_ENTRIES, entriesOf, type Entry, GROUPS } from "../options/table.ts";
import { SETTINGS_SECTIONS } from "../settings/sections.ts";
import { EXIT_STATUS, explanationOf, SWITCH_RULE, synopsisOf, TAGLINE } from "./describe.ts";

type Definition = readonly [term: string, meaning: string];
type Sections = Record<string, readonly string[]>;

const FILES: Definition[] = [
  ["diffdog/config.json", "The user's settings, in $XDG_CONFIG_HOME, %APPDATA% or ~/.config."],
  [
    ".diffdog.json",
    "A project's settings: the nearest from the working directory upward. They override the user's.",
  ],
];

const ENVIRONMENT: Definition[] = [
  ["NO_COLOR", "Turns colour off, unless --color always is given."],
  ["PAGER", "Shows a report that does not fit the terminal. The default is less; empty means none."],
  ["DIFFDOG_DEBUG", "Adds a stack trace to an error."],
];

const SETTINGS_PAGE = "diffdog-settings";

/** From each page's file name to its text. */
export function manualPages(): Map<string, string> {
  return new Map([mainPage(), ...COMMANDS.map(commandPage), settingsPage()]);
}

function mainPage(): [string, string] {
  const commands = COMMANDS.map((command): Definition => [`${pageName(command)}(1)`, `${command.summary}.`]);
  return page("diffdog", 1, TAGLINE, {
    SYNOPSIS: synopsis(`[OPTIONS] ${DEFAULT_COMMAND.operands.usage}`, "COMMAND [OPTIONS] OPERANDS"),
    DESCRIPTION: paragraphs(
      "Without a command, diffdog picks the comparison from its operands, and takes that command's options. An operand changes only with --apply, or after a yes at a prompt.",
      `${SWITCH_RULE} An operand - is standard input. After --, every word is an operand.`,
    ),
    COMMANDS: definitions(commands),
    "EXIT STATUS": paragraphs(EXIT_STATUS),
    ENVIRONMENT: definitions(ENVIRONMENT),
    FILES: definitions(FILES),
    EXAMPLES: examplesOf(DEFAULT_COMMAND),
    "SEE ALSO": paragraphs(`${SETTINGS_PAGE}(5)`),
  });
}

function commandPage(command: Command): [string, string] {
  const { name, summary, description, operands, groups } = command;
  return page(
    pageName(command),
    1,
    summary.replace(/^./, (first) => first.toLowerCase()),
    {
      SYNOPSIS: synopsis(`${name} [OPTIONS] ${operands.usage}`.trimEnd()),
      DESCRIPTION: paragraphs(description),
      OPTIONS: groups.flatMap((group) => [
        `.SS ${roff(GROUPS[group].title)}`,
        ...definitions(entriesOf([group]).map((entry) => [synopsisOf(entry), explanationOf(entry)])),
      ]),
      EXAMPLES: examplesOf(command),
      "EXIT STATUS": paragraphs(EXIT_STATUS),
      "SEE ALSO": paragraphs(`diffdog(1), ${SETTINGS_PAGE}(5)`),
    },
  );
}

function settingsPage(): [string, string] {
  const asDefault = (entry: Entry): Definition =>
    entry.option.default === true
      ? [`"${entry.name}": false`, `${entry.option.help}.`]
      : [
          `"${entry.name}": ${entry.option.placeholder ?? "true"}`,
          explanationOf(entry).replace(/ Short: .*/, ""),
        ];
  return page(SETTINGS_PAGE, 5, "the settings files of diffdog", {
    DESCRIPTION: paragraphs(
      "A settings file is a JSON object, and may have comments. Flags override it, and --no-config reads none. Settings are data: they cannot change an operand, name an output file or run a program.",
    ),
    FILES: definitions(FILES),
    KEYS: definitions(Object.entries(SETTINGS_SECTIONS)),
    DEFAULTS: definitions(ALL_ENTRIES.filter(({ option }) => option.setting).map(asDefault)),
    "SEE ALSO": paragraphs("diffdog(1), diffdog-config(1)"),
  });
}

function pageName({ name }: Command): string {
  return `diffdog-${name.replace(" ", "-")}`;
}

function page(name: string, section: number, purpose: string, sections: Sections): [string, string] {
  const lines = [
    `.TH ${roff(name.toUpperCase())} ${section} "" diffdog "${section === 1 ? "User Commands" : "File Formats"}"`,
    ".nh",
    ".ad l",
    ".SH NAME",
    `${roff(name)} \\- ${roff(purpose)}`,
    ...Object.entries(sections).flatMap(([title, body]) => [`.SH ${title}`, ...body]),
  ];
  return [`${name}.${section}`, `${lines.join("\n")}\n`];
}

function synopsis(...usages: string[]): string[] {
  return usages.flatMap((usage) => [".B diffdog", roff(usage), ".br"]).slice(0, -1);
}

function examplesOf({ examples }: Command): string[] {
  return definitions(examples.map(([line, meaning]) => [`diffdog ${line}`, meaning]));
}

function paragraphs(...texts: string[]): string[] {
  return texts.flatMap((text) => [".PP", roff(text)]).slice(1);
}

function definitions(pairs: readonly Definition[]): string[] {
  return pairs.flatMap(([term, meaning]) => [".TP", `\\fB${roff(term)}\\fR`, roff(meaning)]);
}

function roff(text: string): string {
  return text
    .replaceAll("\\", "\\e")
    .replaceAll("-", "\\-")
    .replaceAll("'", "\\(aq")
    .replace(/^\./, "\\&.")
    .replace(
      /[^\0-~]/gu,
      (sign) => `\\[u${sign.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}]`,
    );
}
