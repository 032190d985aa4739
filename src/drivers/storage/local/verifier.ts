import { createHash } from "node:crypto";
import { closeSync, constants, openSync, readSync } from "node:fs";
import { errorCode } from "../../system-error.ts";
import type { SystemPath } from "./paths.ts";

declare const WebAssembly: { Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer } };

const PAGES_IN_A_CHUNK = 16;
let chunk: Buffer | undefined;

/** Tells whether a file holds what was written to it. */
export class Verifier {
  private readonly written = createHash("sha256");

  expect(bytes: Buffer): void {
    this.written.update(bytes);
  }

  /** Linux can read past its cache, from the disk itself. Where it refuses, the cache has to do. */
  confirms(path: SystemPath): boolean {
    const expected = this.written.digest();
    try {
      return digestOf(path, constants.O_RDONLY | constants.O_DIRECT).equals(expected);
    } catch (error) {
      if (errorCode(error) !== "EINVAL") throw error;
      return digestOf(path, constants.O_RDONLY).equals(expected);
    }
  }
}

function digestOf(path: SystemPath, flags: number): Buffer {
  // A direct read needs memory that begins at a page, and this is the only kind in Node that does.
  chunk ??= Buffer.from(new WebAssembly.Memory({ initial: PAGES_IN_A_CHUNK }).buffer);
  const hash = createHash("sha256");
  const descriptor = openSync(path, flags);
  try {
    for (let length; (length = readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, length));
    return hash.digest();
  } finally {
    closeSync(descriptor);
  }
}
