import { messageOf, Trouble } from "../core/trouble.ts";
import { printError } from "../drivers/terminal/streams.ts";
import { visible } from "../reporters/visible.ts";
import { TROUBLE } from "./invocation.ts";

export function complain(message: string): void {
  printError(`diffdog: ${visible(message)}`);
}

export function warn(message: string): void {
  complain(`warning: ${message}`);
}

export function reportTrouble(error: unknown): typeof TROUBLE {
  complain(error instanceof Trouble ? error.message : `internal error: ${messageOf(error)}`);
  if (process.env.DIFFDOG_DEBUG && error instanceof Error) printError(error.stack ?? "");
  return TROUBLE;
}
