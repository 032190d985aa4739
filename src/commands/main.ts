import { statOf } from "../drivers/storage/local/read.ts";
import { print } from "../drivers/terminal/streams.ts";
import { DEFAULT_COMMAND } from "./catalog/catalog.ts";
import { dirs } from "./catalog/dirs.ts";
import { execute } from "./execute.ts";
import { DONE, type Status } from "./invocation.ts";
import { reportTrouble } from "./messages.ts";
import { areTrees } from "./operand-kinds.ts";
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
  const { commandLine, unlessTrees } = readEitherWay(words);
  const { command, named, operands, given } = commandLine;
  // The other values wait until the command is certain.
  const flags = resolveOptions([{ given: new Map([...given].filter(([key]) => key in general)) }]);
  if (flags.help || flags.version) {
    const { helpText, VERSION } = await import("./help/help.ts");
    print([flags.version ? VERSION : helpText(named ? command : undefined)]);
    return DONE;
  }
  await checkOperands(commandLine);

  const settings = await loadSettings({ readFiles: flags.config });
  if ((!named || unlessTrees) && (await areTrees({ operands, options: flags, settings })))
    return dispatch([dirs.name, ...words]);
  if (unlessTrees) throw unlessTrees;

  return execute(command, { operands, settings, layers: [...settings.layers, { given }] });
}

/** The bare command takes the options of `dirs` too, but only if its operands turn out to be trees. */
function readEitherWay(words: readonly string[]): { commandLine: CommandLine; unlessTrees?: UnknownOption } {
  try {
    return { commandLine: readCommandLine(words, exists) };
  } catch (error) {
    if (!(error instanceof UnknownOption) || error.command !== DEFAULT_COMMAND) throw error;
    try {
      const commandLine = readCommandLine([dirs.name, ...words], exists);
      if (commandLine.operands.length === dirs.operands.least) return { commandLine, unlessTrees: error };
    } catch (asDirs) {
      if (words.filter((word) => statOf(word)?.isDirectory()).length >= dirs.operands.least) throw asDirs;
    }
    throw error;
  }
}

async function checkOperands({ command, named, operands }: CommandLine): Promise<void> {
  const { least, most } = command.operands;
  const fits = operands.length >= least && operands.length <= most;
  if (fits && operands.length === least) return;
  const strays = operands.filter(
    (word, index) => (word.startsWith("/") || (index === 0 && !named)) && !exists(word),
  );
  if (fits && strays.length === 0) return;

  const { explainOperandCount, explainStrays } = await import("./help/suggest.ts");
  const trouble =
    explainStrays(command, strays) ?? (fits ? undefined : explainOperandCount(command, operands.length));
  if (trouble) throw trouble;
}
