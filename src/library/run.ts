// Runs the executable in a process of its own. Comparing blocks, so only that way does the caller stay
// responsive, and only that way can a signal stop the work in the middle.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { Operand, Options } from "../index.ts";
import { DiffdogError } from "./error.ts";

interface Outcome {
  status: 0 | 1;
  output: Buffer;
  warnings: string[];
}

type Flags = NonNullable<Options["flags"]>;

/** From the built library, in `dist/`. */
const EXECUTABLE = fileURLToPath(new URL("../bin/diffdog.js", import.meta.url));
/** These change operands, take the result away from the caller, or never end. */
const REFUSED = [
  "apply",
  "output",
  "quiet",
  "exit-zero",
  "reporter",
  "interactive",
  "watch",
  "help",
  "version",
];
const MESSAGE = /^diffdog: (?:(warning|progress): )?(.*)$/;

export async function runCommand(
  command: string | undefined,
  operands: readonly Operand[],
  ownFlags: Flags,
  options: Options,
): Promise<Outcome> {
  const { flags = {}, useSettings = false, signal } = options;
  const refused = REFUSED.find((name) => flags[name]);
  if (refused) throw new DiffdogError(`the library does not take --${refused}`);
  signal?.throwIfAborted();

  const hasContent = operands.some((operand) => typeof operand !== "string");
  const folder = hasContent ? await mkdtemp(join(tmpdir(), "diffdog-")) : undefined;
  try {
    const paths = await Promise.all(
      operands.map((each, index) => pathOf(each, join(folder ?? "", String(index)))),
    );
    const names = operands.map((operand) => (typeof operand === "string" ? operand : operand.name));
    const all = { label: hasContent ? names : undefined, ...flags, ...ownFlags, config: useSettings };
    const words = [...(command ? [command] : []), ...wordsOf(all), "--", ...paths];
    const named = (line: string): string =>
      paths.reduce((text, path, index) => text.replaceAll(path, () => names[index]!), line);
    return await execute(words, named, options);
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}

async function pathOf(operand: Operand, folder: string): Promise<string> {
  if (operand === "-") throw new DiffdogError("the library does not read standard input; give the content");
  if (typeof operand === "string") return operand;
  const path = join(folder, basename(operand.name).replace(/[^\w.-]|^\.*$/g, "_"));
  await mkdir(folder);
  await writeFile(path, operand.content);
  return path;
}

function wordsOf(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([name, value]) => {
    if (typeof value === "boolean") return `--${value ? "" : "no-"}${name}`;
    return [value ?? []].flat().map((each) => `--${name}=${each}`);
  });
}

async function execute(
  words: string[],
  named: (line: string) => string,
  { signal, onProgress }: Options,
): Promise<Outcome> {
  const env = { ...process.env, DIFFDOG_PROGRESS: onProgress ? "lines" : "" };
  const child = spawn(process.execPath, [EXECUTABLE, ...words], {
    stdio: ["ignore", "pipe", "pipe"],
    env,
    windowsHide: true,
  });
  const chunks: Buffer[] = [];
  const warnings: string[] = [];
  const troubles: string[] = [];
  child.stdout.on("data", (chunk: Buffer) => chunks.push(chunk));
  createInterface({ input: child.stderr }).on("line", (line) => {
    const [, kind, text] = MESSAGE.exec(named(line)) ?? [];
    if (kind === "progress") onProgress?.(text!);
    else if (text !== undefined) (kind ? warnings : troubles).push(text);
  });

  const stop = (): boolean => child.kill();
  signal?.addEventListener("abort", stop);
  if (signal?.aborted) stop();
  try {
    const [status, killedBy] = (await once(child, "close")) as [number | null, string | null];
    signal?.throwIfAborted();
    if (status === 0 || status === 1) return { status, output: Buffer.concat(chunks), warnings };
    throw new DiffdogError(
      troubles.join("\n") || `the comparison ended with ${killedBy ?? `status ${status!}`}`,
    );
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}
