import { loadCodec } from "../core/text/codec.ts";
import { Trouble } from "../core/trouble.ts";
import { readSource, type Source } from "../core/xml/syntax/source.ts";
import { DONE, type Invocation, type Status, TROUBLE } from "./invocation.ts";
import { complain } from "./messages.ts";
import { type FileOperand, withFiles } from "./operands.ts";
import { refuseOverwriting } from "./output.ts";

const MOST_BYTES = 2 ** 30;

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

export async function sourceOf({ input }: FileOperand, fallback: string | undefined): Promise<Source> {
  const bytes = await input.whole(MOST_BYTES);
  if (!bytes) throw new Trouble(`${input.name}: over the limit of 1 GiB for XML`);
  return readSource({ name: input.name, bytes }, fallback);
}
