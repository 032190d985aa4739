import {
  type BigIntStats,
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { scrapName } from "../../../core/dirs/scraps.ts";
import { Trouble } from "../../../core/trouble.ts";
import { type Chunks, writeAll } from "../../descriptors.ts";
import { attempt, errorCode } from "../../system-error.ts";
import { isSameFile, statOf } from "./read.ts";

export interface WriteGuards {
  /** How the file was when it was read. If it has changed since, it is left alone. */
  unchangedSince?: BigIntStats;
  /** Runs once the new content is safe on disk, just before it takes the old one's place. */
  beforeReplacing?: () => void;
  /** A file whose mode and owner to take, in place of those of the file being replaced. */
  permissionsOf?: BigIntStats;
}

const MOST_LINKS_FOLLOWED = 40;
const PERMISSION_BITS = 0o7777;
const WRITE_BITS = 0o222;

/**
 * Every file is written here: beside its place first, then renamed, so that it is whole at any moment.
 * A symbolic link is followed and stays. Devices and pipes are written to as they are.
 */
export function writeFile(path: string, chunks: Chunks, guards: WriteGuards = {}): void {
  attempt(path, () => {
    const existing = statOf(path);
    if (existing && !existing.isFile()) {
      withDescriptor(openSync(path, "w"), (descriptor) => {
        writeAll(descriptor, chunks);
      });
      return;
    }
    const target = finalTarget(path);
    if (existing && !guards.permissionsOf) refuseReadOnly(path, existing);
    replace(path, target, chunks, { permissionsOf: existing, ...guards });
  });
}

function replace(
  path: string,
  target: string,
  chunks: Chunks,
  { unchangedSince, beforeReplacing, permissionsOf }: WriteGuards,
): void {
  const temporary = join(dirname(target), temporaryName());
  try {
    withDescriptor(openSync(temporary, "wx", permissionsOf ? 0o600 : 0o666), (descriptor) => {
      writeAll(descriptor, chunks);
      if (permissionsOf) copyPermissions(descriptor, permissionsOf);
      fsyncSync(descriptor);
    });
    if (unchangedSince) refuseChanged(path, unchangedSince);
    beforeReplacing?.();
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function temporaryName(): string {
  return scrapName(process.pid);
}

function withDescriptor(descriptor: number, use: (descriptor: number) => void): void {
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Like `realpath`, but the file at the end of the links need not exist yet. */
function finalTarget(path: string): string {
  let target = path;
  for (let count = 0; count < MOST_LINKS_FOLLOWED; count++) {
    const directory = realpathSync.native(dirname(target));
    target = join(directory, basename(target));
    if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) return target;
    target = resolve(directory, readlinkSync(target));
  }
  throw new Trouble(`${path}: too many levels of symbolic links`);
}

/** A rename needs no right to write the file itself, so that right is checked here. */
function refuseReadOnly(path: string, stats: BigIntStats): void {
  if ((Number(stats.mode) & WRITE_BITS) === 0) throw new Trouble(`${path}: the file is read-only`);
  accessSync(path, constants.W_OK);
}

function refuseChanged(path: string, before: BigIntStats): void {
  const now = statOf(path);
  const unchanged =
    now &&
    isSameFile(now, before) &&
    now.size === before.size &&
    now.mtimeNs === before.mtimeNs &&
    now.ctimeNs === before.ctimeNs;
  if (!unchanged) throw new Trouble(`${path}: changed since it was read, so nothing was written`);
}

/** Only root may give a file away, and some file systems have no owners or modes at all. */
export function wherePossible(change: () => void): boolean {
  try {
    change();
    return true;
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes(errorCode(error) ?? "")) throw error;
    return false;
  }
}

function copyPermissions(descriptor: number, { uid, gid, mode }: BigIntStats): void {
  wherePossible(() => {
    fchownSync(descriptor, -1, Number(gid));
    fchownSync(descriptor, Number(uid), -1);
  });
  wherePossible(() => {
    fchmodSync(descriptor, Number(mode) & PERMISSION_BITS);
  });
}
