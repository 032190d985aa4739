import { isatty } from "node:tty";
import { readSome, STDERR, STDIN } from "../descriptors.ts";
import { attempt } from "../system-error.ts";
import { terminalAt } from "./streams.ts";

/** Whether someone would see a question, and could answer it. */
export function canAsk(): boolean {
  return terminalAt(STDERR) !== undefined && isatty(STDIN);
}

/** Only `y` or `yes` agrees. Anything else, and the end of the input, does not. */
export function confirm(question: string): boolean {
  const terminal = terminalAt(STDERR)!;
  terminal.write(`${question} [y/N] `);
  // A terminal hands over one line at a time.
  const line = Buffer.alloc(4096);
  const answer = line.toString(
    "utf8",
    0,
    attempt("standard input", () => readSome(STDIN, line)),
  );
  if (!answer.endsWith("\n")) terminal.write("\n");
  return /^y(es)?$/i.test(answer.trim());
}
