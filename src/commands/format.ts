import { loadCodec } from "../core/text/codec.ts";
import { Trouble } from "../core/trouble.ts";
import { formatDocument } from "../core/xml/format.ts";
import { parseDocument } from "../core/xml/syntax/document.ts";
import { readSource, saveLike, type Source } from "../core/xml/syntax/source.ts";
import { writeFile } from "../drivers/storage/local/write.ts";
import { visible } from "../reporters/visible.ts";
import { DONE, FOUND, type Invocation, type Status, TROUBLE } from "./invocation.ts";
import { complain } from "./messages.ts";
import { type FileOperand, withFiles } from "./operands.ts";
import type { Options } from "./options/table.ts";
import { emit, outputTerminal, refuseOverwriting } from "./output.ts";

const MOST_BYTES = 2 ** 30;

export async function run(invocation: Invocation): Promise<Status> {
  const { operands } = invocation;
  const options = { ...invocation.options, pager: false };
  if (options.apply && options.check) throw new Trouble("--apply and --check cannot be combined");
  if (options.apply || options.check) return update(invocation, options);
  if (operands.length > 1)
    throw new Trouble("only one file can be printed; use --apply or --check for several");

  return forEachDocument(invocation, async (source): Promise<Status> => {
    const utf8 = formatted(source, options);
    await emit(() => (outputTerminal(options) ? forScreen(utf8) : [saveLike(source, utf8)]), options);
    return DONE;
  });
}

async function update(invocation: Invocation, options: Options): Promise<Status> {
  const lines: string[] = [];
  const status = await forEachDocument(invocation, (source, { path, stats }) => {
    if (options.apply && (path === "-" || !stats?.isFile()))
      throw new Trouble(`${source.name}: --apply needs a regular file`);
    const utf8 = formatted(source, options);
    if (utf8.equals(source.utf8)) return DONE;
    if (options.apply) writeFile(path, [saveLike(source, utf8)], { unchangedSince: stats });
    lines.push(`${visible(source.name)}: ${options.apply ? "formatted" : "would be formatted"}\n`);
    return options.apply ? DONE : FOUND;
  });
  await emit(() => lines, options);
  return status;
}

function formatted(source: Source, { indent }: Options): Buffer {
  return formatDocument(parseDocument(source), indent === "tab" ? "\t" : " ".repeat(indent));
}

/** A terminal gets UTF-8, whatever the file's encoding, and nothing that it would obey. */
function forScreen(utf8: Buffer): string[] {
  const lines = utf8.toString().split(/\r\n?|\n/);
  return lines.slice(0, -1).map((line) => `${visible(line)}\n`);
}

/** Reads one operand after the other. Trouble with one does not stop the rest; the worst status counts. */
export async function forEachDocument(
  { operands, options }: Invocation,
  use: (source: Source, operand: FileOperand) => Status | Promise<Status>,
  onTrouble?: (path: string, trouble: Trouble) => void,
): Promise<Status> {
  if (operands.indexOf("-") !== operands.lastIndexOf("-"))
    throw new Trouble("only one operand can be standard input");
  refuseOverwriting(operands, options);
  for (const name of options.encoding) await loadCodec(name);

  let worst: Status = DONE;
  for (const [index, path] of operands.entries()) {
    const fallback = options.encoding[index] ?? options.encoding.at(-1);
    const status = await withFiles([path], options, async ([operand]) =>
      use(await sourceOf(operand!, fallback), operand!),
    ).catch((error: unknown): Status => {
      if (!(error instanceof Trouble)) throw error;
      complain(error.message);
      onTrouble?.(path, error);
      return TROUBLE;
    });
    if (status > worst) worst = status;
  }
  return worst;
}

async function sourceOf({ input }: FileOperand, fallback: string | undefined): Promise<Source> {
  const bytes = await input.whole(MOST_BYTES);
  if (!bytes) throw new Trouble(`${input.name}: over the limit of 1 GiB for XML`);
  return readSource({ name: input.name, bytes }, fallback);
}
