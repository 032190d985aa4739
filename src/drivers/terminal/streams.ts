import { fstatSync } from "node:fs";
import { type Chunks, batched, STDERR, STDOUT, writeAll } from "../descriptors.ts";
import { attempt, errorCode } from "../system-error.ts";

/** The stream behind `descriptor`, if it is a terminal. Asking Node outright would load its network code. */
export function terminalAt(descriptor: typeof STDOUT | typeof STDERR): NodeJS.WriteStream | undefined {
  if (!fstatSync(descriptor).isCharacterDevice()) return undefined;
  const stream = descriptor === STDOUT ? process.stdout : process.stderr;
  return stream.isTTY ? stream : undefined;
}

export function print(chunks: Chunks): void {
  attempt("standard output", () => {
    send(STDOUT, chunks);
  });
}

export function printError(line: string): void {
  try {
    send(STDERR, [`${line}\n`]);
  } catch {
    // There is nowhere left to say so, and the exit status still tells.
  }
}

function send(descriptor: typeof STDOUT | typeof STDERR, chunks: Chunks): void {
  // A Windows console shows UTF-8 rightly only through Node's stream.
  const terminal = terminalAt(descriptor);
  try {
    if (terminal) for (const bytes of batched(chunks)) terminal.write(bytes);
    else writeAll(descriptor, chunks);
  } catch (error) {
    // The reader has seen enough, as `head` does.
    if (!["EPIPE", "EOF", "ECONNRESET"].includes(errorCode(error) ?? "")) throw error;
  }
}
