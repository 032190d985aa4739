import { Trouble } from "../core/trouble.ts";
import { STDOUT } from "../drivers/descriptors.ts";
import { Watcher } from "../drivers/storage/local/watcher.ts";
import { print, printError, terminalAt } from "../drivers/terminal/streams.ts";
import type { Invocation, Status } from "./invocation.ts";
import { reportTrouble } from "./messages.ts";
import { splitAtFile } from "./operand-kinds.ts";
import { outputFile } from "./output.ts";
import { isLocal } from "./saved/recipe.ts";

const CLEAR_SCREEN = "\x1b[H\x1b[2J\x1b[3J";

/** Runs until it is interrupted. Trouble is shown and waited out, since a file may be half saved. */
export async function watch(
  invocation: Invocation,
  run: (invocation: Invocation) => Status | Promise<Status>,
): Promise<never> {
  const { operands, options } = invocation;
  const paths = operands.map((operand) => operand.replace(/^sqlite:(\/\/)?/i, ""));
  if (options.apply) throw new Trouble("--watch only compares; leave out --apply");
  if (!paths.every((path) => isLocal(path) && path !== "-"))
    throw new Trouble("--watch needs files or directories on this machine as operands");

  const watcher = new Watcher(
    paths.map((path) => splitAtFile(path)?.file ?? path),
    outputFile(options),
  );
  const quietly = { ...invocation, options: { ...options, pager: false, dryRun: true } };
  for (;;) {
    if (terminalAt(STDOUT)) print([CLEAR_SCREEN]);
    await Promise.resolve(quietly).then(run).catch(reportTrouble);
    printError(`Compared at ${new Date().toTimeString().slice(0, 8)}. Waiting for changes; Ctrl+C ends.`);
    await watcher.nextChange();
  }
}
