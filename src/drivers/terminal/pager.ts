import { spawn } from "node:child_process";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { LF } from "../../core/bytes.ts";
import { batched, type Chunks } from "../descriptors.ts";
import { errorCode } from "../system-error.ts";
import { print } from "./streams.ts";

/** What a shell answers for a command that it cannot find or run. */
const NOT_RUN = process.platform === "win32" ? [1, 9009] : [126, 127];

/** Shows the output through `$PAGER` if it does not fit the terminal. It is asked for twice if the pager is missing. */
export async function page(render: () => Chunks, terminal: NodeJS.WriteStream): Promise<void> {
  const command = process.env.PAGER ?? (process.platform === "win32" ? "" : "less");
  const batches = batched(render());
  const first = batches.next().value ?? Buffer.alloc(0);
  function* all(): Iterable<Uint8Array> {
    yield first;
    yield* batches;
  }
  if (command.trim() === "" || fits(first, terminal)) print(all());
  else if (!(await runPager(command, all()))) print(render());
}

function fits(output: Uint8Array, { rows, columns }: NodeJS.WriteStream): boolean {
  // Colour codes and wide encodings take bytes but no room; a screenful never needs this many per cell.
  const bytesPerCell = 4;
  return (
    !rows ||
    (output.filter((byte) => byte === LF).length < rows && output.length < rows * columns * bytesPerCell)
  );
}

async function runPager(command: string, output: Iterable<Uint8Array>): Promise<boolean> {
  // As Git sets it: quit if it fits after all, pass colours, and leave the text on the screen.
  const env = { LESS: "FRX", LESSCHARSET: "utf-8", ...process.env };
  const pager = spawn(command, { shell: true, stdio: ["pipe", "inherit", "inherit"], env });
  const ran = new Promise<boolean>((resolve) => {
    pager.on("error", () => {
      resolve(false);
    });
    pager.on("close", (status) => {
      resolve(!NOT_RUN.includes(status ?? 0));
    });
  });
  // Ctrl+C is the pager's key while it runs. Leaving first would hand the shell a terminal still in use.
  const ignore = (): void => undefined;
  process.on("SIGINT", ignore);
  try {
    await pipeline(Readable.from(output), pager.stdin);
  } catch (error) {
    // A system error here only means that the user left the pager early.
    if (errorCode(error) === undefined) throw error;
  } finally {
    await ran;
    process.off("SIGINT", ignore);
  }
  return ran;
}
