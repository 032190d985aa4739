// Where a merged file goes: over an operand with `--apply`, and otherwise where any result goes.
import { format, parse } from "node:path";
import { joinPath, splitPath } from "../../core/dirs/storage.ts";
import { looksBinary } from "../../core/text/encoding.ts";
import { toTexts } from "../../core/text/read.ts";
import { Trouble } from "../../core/trouble.ts";
import { chunksOf, hasContent } from "../../drivers/storage/local/contents.ts";
import { isAbsent, isSameFile, statOf } from "../../drivers/storage/local/read.ts";
import { writeFile } from "../../drivers/storage/local/write.ts";
import { visible } from "../../reporters/visible.ts";
import type { Invocation } from "../invocation.ts";
import type { FileOperand, Stored } from "../operands.ts";
import type { Options } from "../options/table.ts";
import { emit, outputTerminal } from "../output.ts";

/** Refuses before any work is done what `deliver` could not do safely. */
export function checkDestination(
  target: FileOperand,
  operands: readonly FileOperand[],
  options: Options,
): void {
  if (!options.apply) return;
  if (options.output !== undefined)
    throw new Trouble("--apply and -o both say where the result goes; give one");
  if (target.path === "-" || target.stats?.isFile() === false)
    throw new Trouble(`${target.input.name}: --apply can overwrite only a regular file`);
  if (target.stored && !target.stored.place.storage.editor)
    throw new Trouble(`${target.path}: a remote location is read-only`);
  if (!options.backup) return;
  const path = backupPath(target.path, options);
  const existing = statOf(path);
  if (existing && operands.some(({ stats }) => stats && isSameFile(stats, existing)))
    throw new Trouble(`${path}: --backup would overwrite an operand`);
}

export async function deliver(bytes: Buffer, target: FileOperand, invocation: Invocation): Promise<void> {
  const { options } = invocation;
  if (!options.apply) await printFile(bytes, invocation);
  else if (!target.stored) overwrite(target, bytes, options);
  else await overwriteStored(target.stored, bytes, options);
}

/** A terminal gets the text decoded and harmless; anything else gets the bytes. */
export async function printFile(bytes: Buffer, { options, settings }: Invocation): Promise<void> {
  if (options.quiet || !outputTerminal(options)) return emit(() => [bytes], options);
  if (await looksBinary(bytes))
    throw new Trouble("the result is binary, and not for a terminal; use -o FILE or --apply");
  const [text] = await toTexts(
    [{ name: "the result", bytes }],
    [options.encoding[0] ?? settings.fallbackEncoding],
  );
  function* lines(): Iterable<string> {
    for (const line of text!.lines(0, text!.lineCount)) yield `${visible(line)}\n`;
  }
  return emit(lines, options);
}

export function overwrite(
  { path, stats }: Pick<FileOperand, "path" | "stats">,
  bytes: Buffer,
  options: Options,
): void {
  // Writing anyway would replace the backup that an earlier merge made.
  if (stats && hasContent(path, bytes)) return;
  writeFile(path, [bytes], {
    unchangedSince: stats,
    beforeReplacing: () => {
      if (!stats && !isAbsent(path)) throw new Trouble(`${path}: created meanwhile, so nothing was written`);
      if (stats && options.backup)
        writeFile(backupPath(path, options), chunksOf(path), { permissionsOf: stats });
    },
  });
}

export async function overwriteStored(
  { place, details }: Stored,
  bytes: Buffer,
  options: Options,
): Promise<void> {
  const { replaceFile } = await import("../../core/dirs/replace.ts");
  const [directory, name] = splitPath(place.path);
  await replaceFile(
    place,
    details,
    bytes,
    options.backup ? joinPath(directory, backupPath(name, options)) : undefined,
  );
}

function backupPath(path: string, { backupName }: Options): string {
  return backupName === "name.bak" ? format({ ...parse(path), base: undefined, ext: ".bak" }) : `${path}.bak`;
}
