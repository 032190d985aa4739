import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { STDERR } from "../descriptors.ts";
import { terminalAt } from "./streams.ts";

/** Asks without showing what is typed. Nothing if there is no terminal, or the user gives up. */
export async function askSecret(question: string): Promise<string | undefined> {
  const terminal = terminalAt(STDERR);
  if (!terminal || !process.stdin.isTTY) return undefined;
  const nowhere = new Writable({
    write(_chunk, _encoding, done) {
      done();
    },
  });
  const lines = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  terminal.write(question);
  try {
    return await new Promise((resolve) => {
      lines.once("line", resolve);
      lines.once("close", resolve);
    });
  } finally {
    lines.close();
    terminal.write("\n");
  }
}
