// The last touches to an entry on a disk: its owner, mode and time, and that it lasts.
import * as fs from "node:fs";
import { promisify } from "node:util";
import { inLanes } from "../../../core/dirs/lanes.ts";
import { type Details, PERMISSIONS } from "../../../core/dirs/storage.ts";
import { errorCode } from "../../system-error.ts";
import type { Root, SystemPath } from "./paths.ts";
import { READ_FLAGS } from "./small-files.ts";
import { wherePossible } from "./write.ts";

const SET_ID_BITS = 0o6000;
/** As many as Node has threads for. The file system joins their waits for the disk. */
const FLUSHES_AT_ONCE = 4;

/** To a file that is open, or to a path. A link must come without a mode, which would go to what it leads to. */
export function copyDetails(
  entry: number | SystemPath,
  { kind, owner, mode, modified }: Details,
  current?: Details["owner"],
): void {
  const isOpen = typeof entry === "number";
  const giveTo = (uid: number, gid: number): boolean =>
    wherePossible(() => {
      if (isOpen) fs.fchownSync(entry, uid, gid);
      else fs.lchownSync(entry, uid, gid);
    });
  const hasItsOwner =
    owner !== undefined &&
    ((owner.uid === current?.uid && owner.gid === current.gid) || giveTo(owner.uid, owner.gid));
  if (owner && !hasItsOwner) giveTo(-1, owner.gid);
  wherePossible(() => {
    if (mode === undefined) return;
    // A program must not come to run with the rights of whoever copied it.
    const safeMode = hasItsOwner || kind === "directory" ? mode : mode & ~SET_ID_BITS;
    if (isOpen) fs.fchmodSync(entry, safeMode);
    else fs.chmodSync(entry, safeMode);
  });
  wherePossible(() => {
    if (modified === undefined) return;
    // As a string, since Node takes a negative number of seconds for "now".
    const seconds = modified < 0 ? String(modified / 1000) : modified / 1000;
    if (isOpen) fs.futimesSync(entry, Date.now() / 1000, seconds);
    else fs.lutimesSync(entry, Date.now() / 1000, seconds);
  });
}

/** In milliseconds: FAT's, the coarsest there is. */
const TIME_STEP = 2000;

/** Sets the mode and the time, and tells what did not take. Some file systems refuse without a word. */
export function detailRefused(located: SystemPath, like: Details): string | undefined {
  copyDetails(located, like);
  const now = fs.lstatSync(located);
  const { mode = now.mode, modified = now.mtimeMs } = like;
  if (process.platform !== "win32" && ((mode ^ now.mode) & PERMISSIONS) !== 0)
    return "its mode cannot be set; --ignore-modes leaves modes alone";
  return Math.abs(modified - now.mtimeMs) > TIME_STEP ? "its time cannot be set" : undefined;
}

/** Gone, a link, closed to its owner, or on a system that flushes no directories: nothing more can be done. */
const CANNOT_BE_FLUSHED = ["ENOENT", "ENOTDIR", "ELOOP", "EACCES", "EPERM", "EISDIR", "EINVAL", "ENOTSUP"];

export async function flushAll(root: Root, paths: readonly string[]): Promise<void> {
  await inLanes(paths, FLUSHES_AT_ONCE, async (path) => {
    try {
      await flush(root.locate(path));
    } catch (error) {
      if (!CANNOT_BE_FLUSHED.includes(errorCode(error) ?? "")) throw root.explain(path, error);
    }
  });
}

async function flush(located: SystemPath): Promise<void> {
  // Windows flushes only what is open for writing.
  const flags = process.platform === "win32" ? "r+" : READ_FLAGS | fs.constants.O_NOFOLLOW;
  const descriptor = fs.openSync(located, flags);
  try {
    await promisify(fs.fsync)(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
