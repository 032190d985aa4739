import { messageOf, Trouble } from "../core/trouble.ts";
import { statOf } from "../drivers/storage/local/read.ts";
import { print, printError } from "../drivers/terminal/streams.ts";
import { DONE, FOUND, type Status, TROUBLE } from "./invocation.ts";
import { complain } from "./messages.ts";
import { type CommandLine, readCommandLine, UnknownOption } from "./options/command-line.ts";
import { resolveOptions } from "./options/resolve.ts";
import { loadSettings } from "./settings/settings.ts";

const exists = (path: string): boolean => statOf(path) !== undefined;

/** Runs the program and gives its exit status. It never throws: a crash must not look like "differences". */
export async function main(words: readonly string[]): Promise<Status> {
  try {
    return await dispatch(readCommandLine(words, exists));
  } catch (caught) {
    const error =
      caught instanceof UnknownOption
        ? (await import("./help/suggest.ts")).explainUnknownOption(caught)
        : caught;
    complain(error instanceof Trouble ? error.message : `internal error: ${messageOf(error)}`);
    if (process.env.DIFFDOG_DEBUG && error instanceof Error) printError(error.stack ?? "");
    return TROUBLE;
  }
}

async function dispatch(commandLine: CommandLine): Promise<Status> {
  const { command, named, operands, given } = commandLine;
  const flags = resolveOptions([{ given }]);
  if (flags.help || flags.version) {
    const { helpText, VERSION } = await import("./help/help.ts");
    print([flags.version ? VERSION : helpText(named ? command : undefined)]);
    return DONE;
  }
  await checkOperands(commandLine);

  const settings = await loadSettings({ readFiles: flags.config });
  const layers = [...settings.layers, { given }];
  const options = resolveOptions(layers);
  const status = await (await command.load()).run({ operands, options, settings, layers });
  return status === FOUND && options.exitZero ? DONE : status;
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
