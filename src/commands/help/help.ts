import manifest from "../../../package.json" with { type: "json" };
import { COMMANDS, DEFAULT_COMMAND } from "../catalog/catalog.ts";
import type { Command } from "../catalog/command.ts";
import { entriesOf, GROUPS } from "../options/table.ts";
import { EXIT_STATUS, explanationOf, SWITCH_RULE, synopsisOf, TAGLINE } from "./describe.ts";

const WIDTH = 80;
const TERM_WIDTH = 28;

export const VERSION = `diffdog ${manifest.version}\n`;

/** The help for `command`, or for the program as a whole. */
export function helpText(command: Command | undefined): string {
  const { operands, groups, examples } = command ?? DEFAULT_COMMAND;
  const opening = command
    ? [
        `Usage: diffdog ${command.name} [OPTIONS] ${operands.usage}`.trimEnd(),
        wrapped(command.description, 0),
      ]
    : [
        `diffdog: ${TAGLINE}`,
        `Usage: diffdog [OPTIONS] ${operands.usage}\n       diffdog COMMAND [OPTIONS] OPERANDS`,
        section(
          "Commands (each has its own --help)",
          COMMANDS.map(({ name, summary }) => definition(name, summary)),
        ),
      ];
  const paragraphs = [
    ...opening,
    section(
      "Examples",
      examples.map(([line, meaning]) => `  diffdog ${line}\n      ${wrapped(meaning, 6)}`),
    ),
    ...groups.map((group) =>
      section(
        GROUPS[group].title,
        entriesOf([group]).map((entry) => definition(synopsisOf(entry), explanationOf(entry))),
      ),
    ),
    wrapped(`${SWITCH_RULE} Exit status ${EXIT_STATUS}`, 0),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

function section(title: string, lines: readonly string[]): string {
  return [`${title}:`, ...lines].join("\n");
}

function definition(term: string, meaning: string): string {
  const start = `  ${term}  `;
  return (
    (start.length > TERM_WIDTH ? `  ${term}\n${" ".repeat(TERM_WIDTH)}` : start.padEnd(TERM_WIDTH)) +
    wrapped(meaning, TERM_WIDTH)
  );
}

function wrapped(text: string, indent: number): string {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?= |$)|\\S+`, "g")) ?? [];
  return lines.join(`\n${" ".repeat(indent)}`);
}
