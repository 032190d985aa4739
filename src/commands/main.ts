import { statOf } from "../drivers/storage/local/read.ts";
import { print } from "../drivers/terminal/streams.ts";
import { DEFAULT_COMMAND } from "./catalog/catalog.ts";
import { execute } from "./execute.ts";
import { DONE, type Status } from "./invocation.ts";
import { reportTrouble } from "./messages.ts";
import { IMPLIED_COMMANDS, impliedCommand } from "./operand-kinds.ts";
import { type CommandLine, readCommandLine, UnknownOption } from "./options/command-line.ts";
import { general } from "./options/groups/general.ts";
import { resolveOptions } from "./options/resolve.ts";
import { loadSettings } from "./settings/settings.ts";

const exists = (path: string): boolean => statOf(path) !== undefined;

/** Runs the program and gives its exit status. It never throws: a crash must not look like "differences". */
export async function main(words: readonly string[]): Promise<Status> {
  try {
    return await dispatch(words);
  } catch (caught) {
    const error =
      caught instanceof UnknownOption
        ? (await import("./help/suggest.ts")).explainUnknownOption(caught)
        : caught;
    return reportTrouble(error);
  }
}

async function dispatch(words: readonly string[]): Promise<Status> {
  const { commandLine, unlessImplied } = readAnyWay(words);
  const { command, named, operands, given } = commandLine;
  // The other values wait until the command is certain.
  const flags = resolveOptions([{ given: new Map([...given].filter(([key]) => key in general)) }]);
  if (flags.help || flags.version) {
    const { helpText, VERSION } = await import("./help/help.ts");
    print([flags.version ? VERSION : helpText(named ? command : undefined)]);
    return DONE;
  }

  const settings = await loadSettings({ readFiles: flags.config });
  const implied =
    (!named || unlessImplied) && (await impliedCommand({ operands, options: flags, settings, given }));
  if (implied) return dispatch([implied.name, ...words]);
  if (unlessImplied) throw unlessImplied;
  await checkOperands(commandLine);

  return execute(command, { operands, settings, layers: [...settings.layers, { given }] });
}

/** The bare command takes the options of the commands that it may stand for, if the operands turn out to fit one. */
function readAnyWay(words: readonly string[]): { commandLine: CommandLine; unlessImplied?: UnknownOption } {
  try {
    return { commandLine: readCommandLine(words, exists) };
  } catch (error) {
    if (!(error instanceof UnknownOption) || error.command !== DEFAULT_COMMAND) throw error;
    for (const implied of IMPLIED_COMMANDS) {
      const { name, operands } = implied.command;
      try {
        const commandLine = readCommandLine([name, ...words], exists);
        if (commandLine.operands.length === operands.least) return { commandLine, unlessImplied: error };
      } catch (asImplied) {
        if (words.filter((word) => implied.isPlainly(word)).length >= operands.least) throw asImplied;
      }
    }
    throw error;
  }
}

async function checkOperands(commandLine: CommandLine): Promise<void> {
  const { command, named, operands, given } = commandLine;
  const { least, most } = command.operands;
  const fits = operands.length >= least && operands.length <= most;
  const mayAskForHelp = !named && given.size === 0 && operands[0] === "help";
  if (fits && operands.length === least && !mayAskForHelp) return;
  const strays = operands.filter(
    (word, index) => (word.startsWith("/") || (index === 0 && !named)) && !exists(word),
  );
  if (fits && strays.length === 0) return;

  const { explainOperandCount, explainStrays } = await import("./help/suggest.ts");
  const trouble = explainStrays(command, strays) ?? (fits ? undefined : explainOperandCount(commandLine));
  if (trouble) throw trouble;
}
