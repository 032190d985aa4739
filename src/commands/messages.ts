import { printError } from "../drivers/terminal/streams.ts";
import { visible } from "../reporters/visible.ts";

export function complain(message: string): void {
  printError(`diffdog: ${visible(message)}`);
}

export function warn(message: string): void {
  complain(`warning: ${message}`);
}
