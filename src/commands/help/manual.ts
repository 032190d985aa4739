import { COMMANDS, DEFAULT_COMMAND } from "../catalog/catalog.ts";
import { entriesOf, type GroupName, GROUPS } from "../options/table.ts";
import { EXIT_STATUS, explanationOf, SWITCH_RULE, synopsisOf, TAGLINE } from "./describe.ts";

const FILES = [
  ["diffdog/config.json", "The user's settings, in $XDG_CONFIG_HOME, %APPDATA% or ~/.config."],
  [
    ".diffdog.json",
    "A project's settings: the nearest from the working directory upward. They override the user's.",
  ],
] as const;

const ENVIRONMENT = [
  ["NO_COLOR", "Turns colour off, unless --color always is given."],
  ["PAGER", "Shows a report that does not fit the terminal. The default is less; empty means none."],
  ["DIFFDOG_DEBUG", "Adds a stack trace to an error."],
] as const;

/** `diffdog(1)`, in roff. */
export function manualPage(): string {
  const lines = [
    '.TH DIFFDOG 1 "" diffdog "User Commands"',
    ".nh",
    ".ad l",
    ".SH NAME",
    `diffdog \\- ${TAGLINE}`,
    ".SH SYNOPSIS",
    ...[`[OPTIONS] ${DEFAULT_COMMAND.operands.usage}`, "COMMAND [OPTIONS] OPERANDS"].flatMap((usage) => [
      ".B diffdog",
      roff(usage),
      ".br",
    ]),
    ".SH COMMANDS",
    ...definitions(
      COMMANDS.map(({ name, operands, description }) => [`${name} ${operands.usage}`.trim(), description]),
    ),
    ".SH OPTIONS",
    roff(`${SWITCH_RULE} An operand - is standard input. After --, every word is an operand.`),
    ...(Object.keys(GROUPS) as GroupName[]).flatMap(optionGroup),
    ".SH EXIT STATUS",
    roff(EXIT_STATUS),
    ".SH ENVIRONMENT",
    ...definitions(ENVIRONMENT),
    ".SH FILES",
    ...definitions(FILES),
    ".SH EXAMPLES",
    ...definitions(
      COMMANDS.flatMap(({ examples }) =>
        examples.map(([line, meaning]) => [`diffdog ${line}`, meaning] as const),
      ),
    ),
  ];
  return `${lines.join("\n")}\n`;
}

function optionGroup(group: GroupName): string[] {
  const users = COMMANDS.filter(({ groups }) => groups.includes(group)).map(({ name }) => name);
  return [
    `.SS ${GROUPS[group].title}`,
    roff(`For ${users.length === COMMANDS.length ? "every command" : users.join(", ")}.`),
    ...definitions(entriesOf([group]).map((entry) => [synopsisOf(entry), explanationOf(entry)])),
  ];
}

function definitions(pairs: readonly (readonly [string, string])[]): string[] {
  return pairs.flatMap(([term, meaning]) => [".TP", `\\fB${roff(term)}\\fR`, roff(meaning)]);
}

function roff(text: string): string {
  return text.replaceAll("\\", "\\e").replaceAll("-", "\\-").replaceAll("'", "\\(aq").replace(/^\./, "\\&.");
}
