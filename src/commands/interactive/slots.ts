// Where the view reads and saves files. Saving is what `--apply` does.
import type { BigIntStats } from "node:fs";
import { type Details, isReadOnly } from "../../core/dirs/storage.ts";
import { Input } from "../../core/input.ts";
import { readContents } from "../../core/text/read.ts";
import { openFile, statOf } from "../../drivers/storage/local/read.ts";
import type { Slot } from "../../tui/files/subject.ts";
import { overwrite, overwriteStored } from "../merging/deliver.ts";
import { type FileOperand, type Stored, storedOperand } from "../operands.ts";
import type { Options } from "../options/table.ts";

/** `bytes` is what was read, for an operand that cannot be read twice. */
export function slotOf(operand: FileOperand, bytes: Buffer, options: Options): Slot {
  const { path, label, stats, stored } = operand;
  if (stored) return storedSlot(stored, label, options);
  if (path === "-" || stats?.isFile() === false)
    return fixedSlot(label, bytes, `${operand.input.name} is not a regular file, and cannot be changed`);
  return { ...localSlot(path, stats, options), ...(stats && { label }) };
}

export function fixedSlot(label: string, bytes: Buffer, readOnly: string): Slot {
  const nothing = (): Promise<undefined> => Promise.resolve(undefined);
  return {
    label,
    readOnly,
    read: () => Promise.resolve(bytes),
    save: nothing,
    change: nothing,
    accept: nothing,
  };
}

/** A backup keeps the file as it was before the first save. */
export function localSlot(path: string, opened: BigIntStats | undefined, options: Options): Slot {
  let stats = opened;
  let { backup } = options;
  const stampOf = (found: BigIntStats | undefined): string =>
    found?.isFile() ? [found.dev, found.ino, found.size, found.mtimeNs, found.ctimeNs].join() : "";
  const accept = (): Promise<void> => Promise.resolve(void (stats = statOf(path)));
  return {
    label: path,
    readOnly:
      stats && isReadOnly({ kind: "file", mode: Number(stats.mode) }) ? `${path} is read-only` : undefined,
    save(bytes) {
      const before = stampOf(stats);
      overwrite({ path, stats }, bytes, { ...options, backup });
      backup &&= stampOf(statOf(path)) === before;
      return accept();
    },
    async read() {
      const file = openFile(path);
      const bytes = await wholeOf(await Input.open(path, file));
      stats = file.stats;
      return bytes;
    },
    change() {
      const now = stampOf(statOf(path));
      return Promise.resolve(now === stampOf(stats) ? undefined : now);
    },
    accept,
  };
}

/** A server is not asked again and again whether a file has changed. */
function storedSlot({ place, details: opened }: Stored, label: string, options: Options): Slot {
  const { storage, path } = place;
  let details = opened;
  let { backup } = options;
  const stampOf = (found: Details | undefined): string =>
    [found?.kind, found?.size, found?.modified, found?.inode].join();
  const accept = async (): Promise<void> => {
    if (storage.editor) details = await storage.stat(path);
  };
  return {
    label,
    readOnly:
      !storage.editor || (details && isReadOnly(details))
        ? `${storage.nameOf(path)} is read-only`
        : undefined,
    async save(bytes) {
      await overwriteStored({ place, details }, bytes, { ...options, backup });
      backup = false;
      await accept();
    },
    async read() {
      await accept();
      return wholeOf((await storedOperand(place)).input);
    },
    async change() {
      const now = stampOf(storage.editor ? await storage.stat(path) : details);
      return now === stampOf(details) ? undefined : now;
    },
    accept,
  };
}

async function wholeOf(input: Input): Promise<Buffer> {
  try {
    return (await readContents([input]))[0]!.bytes;
  } finally {
    input.close();
  }
}
