// The inner loop of comparing two trees on a disk, which two threads run.
import { closeSync, constants, lstatSync, openSync, readSync, statfsSync } from "node:fs";
import type { Proof } from "../../../core/dirs/storage.ts";
import { SAME_INSTANT } from "../../../core/dirs/times.ts";
import type { Pair } from "../../../core/sides.ts";

/** Should a pipe have taken a file's place since the listing, opening it must not wait. */
export const READ_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;

export interface Batch {
  by: Proof;
  /** Each ends so that a name can follow. */
  directories: Pair<string>;
  /** With `/` between them: one string passes to a thread much faster than many. */
  names: string;
  /** Spares the read that would only confirm the end of each file, which is a quarter of all calls. */
  readsToTheEnd: boolean;
  /** In shared memory: for each pair `PENDING`, until either thread has an answer. */
  answers: Uint8Array;
}

const PENDING = 0;
export const EQUAL = 1;
const UNPROVEN = 2;
const SMALL_FILE = 1 << 18;
const BLOCK = 512;

/** Linux's numbers for ext4, XFS, Btrfs, tmpfs and overlays. */
const DISK_FILE_SYSTEMS = [0xef53, 0x58465342, 0x9123683e, 0x01021994, 0x794c7630];

/** There a read is short only at the end, or between two blocks. FUSE and `/proc` may stop anywhere. */
export function isOnPlainDisk(path: string | Buffer): boolean {
  try {
    return process.platform === "linux" && DISK_FILE_SYSTEMS.includes(statfsSync(path).type);
  } catch {
    return false;
  }
}

export class SmallFiles {
  private readonly left = Buffer.allocUnsafe(SMALL_FILE);
  private readonly right = Buffer.allocUnsafe(SMALL_FILE);

  /** Two threads work from the two ends. Neither waits: at worst both read the one pair at which they meet. */
  answer({ by, directories, names, readsToTheEnd, answers }: Batch, from: "first" | "last"): void {
    const each = names.split("/");
    for (let count = 0; count < each.length; count++) {
      const index = from === "first" ? count : each.length - 1 - count;
      if (Atomics.load(answers, index) !== PENDING) return;
      const left = directories.left + each[index]!;
      const right = directories.right + each[index]!;
      const isEqual = by === "content" ? this.compare(left, right, readsToTheEnd) : areAlike(left, right);
      Atomics.store(answers, index, isEqual ? EQUAL : UNPROVEN);
    }
  }

  private compare(leftPath: string, rightPath: string, readsToTheEnd: boolean): boolean {
    const { left, right } = this;
    try {
      const length = readInto(left, leftPath, readsToTheEnd);
      if (length === SMALL_FILE || readInto(right, rightPath, readsToTheEnd) !== length) return false;
      return left.compare(right, 0, length, 0, length) === 0;
    } catch {
      // The usual comparison meets the same failure, and reports it.
      return false;
    }
  }
}

function areAlike(leftPath: string, rightPath: string): boolean {
  try {
    const left = lstatSync(leftPath);
    const right = lstatSync(rightPath);
    const isSameTime = Math.abs(left.mtimeMs - right.mtimeMs) < SAME_INSTANT;
    return isSameTime && left.isFile() && left.mode === right.mode && left.size === right.size;
  } catch {
    return false;
  }
}

function readInto(target: Buffer, path: string, readsToTheEnd: boolean): number {
  // A link may lead to another file system, so it is left to the usual comparison.
  const descriptor = openSync(path, READ_FLAGS | constants.O_NOFOLLOW);
  try {
    for (let length = 0; ;) {
      const count = readSync(descriptor, target, length, target.length - length, -1);
      length += count;
      if (count === 0 || length === target.length || (readsToTheEnd && length % BLOCK !== 0)) return length;
    }
  } finally {
    closeSync(descriptor);
  }
}
