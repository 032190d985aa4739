import { type BigIntStats, closeSync, fstatSync, lstatSync, openSync, read, statSync } from "node:fs";
import type { ByteStream } from "../../../core/input.ts";
import { Trouble } from "../../../core/trouble.ts";
import { readSome, STDIN } from "../../descriptors.ts";
import { attempt, troubleWith } from "../../system-error.ts";

/** From this size on it pays to start a thread, so that several files load at once. */
const LARGE_READ = 1 << 21;

export interface LocalFile extends ByteStream {
  /** How the file was when it was opened. */
  stats: BigIntStats;
}

export function openFile(path: string): LocalFile {
  const descriptor = attempt(path, () => openSync(path, "r"));
  const stats = fstatSync(descriptor, { bigint: true });
  if (stats.isDirectory()) {
    closeSync(descriptor);
    throw new Trouble(`${path}: is a directory`);
  }
  return streamOf(path, descriptor, stats, () => {
    closeSync(descriptor);
  });
}

export function openStandardInput(): LocalFile {
  const name = "standard input";
  return streamOf(
    name,
    STDIN,
    attempt(name, () => fstatSync(STDIN, { bigint: true })),
    () => undefined,
  );
}

function streamOf(name: string, descriptor: number, stats: BigIntStats, close: () => void): LocalFile {
  const size = stats.isFile() ? Number(stats.size) : undefined;
  return {
    stats,
    size,
    close,
    read: (target) =>
      size !== undefined && target.length > LARGE_READ
        ? readInBackground(name, descriptor, target)
        : attempt(name, () => readSome(descriptor, target)),
  };
}

function readInBackground(name: string, descriptor: number, target: Buffer): Promise<number> {
  return new Promise((resolve, reject) => {
    read(descriptor, target, 0, target.length, null, (error, count) => {
      if (error) reject(troubleWith(name, error));
      else resolve(count);
    });
  });
}

/** Follows links. Nothing if `path` leads nowhere or cannot be examined. */
export function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Unlike `statOf`, never takes "not allowed to look" or a broken link for "not there". */
export function isAbsent(path: string): boolean {
  return attempt(path, () => lstatSync(path, { throwIfNoEntry: false })) === undefined;
}

export function isSameFile(a: BigIntStats, b: BigIntStats): boolean {
  return a.dev === b.dev && a.ino === b.ino;
}
