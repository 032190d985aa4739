// Blocking reads and writes. Node's streams cost more to load than a small comparison takes.
import { readSync, writeSync } from "node:fs";
import { ByteBuilder } from "../core/bytes.ts";
import { errorCode } from "./system-error.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const BATCH_LENGTH = 1 << 16;

export type Chunks = Iterable<string | Uint8Array>;

export function readSome(descriptor: number, target: Buffer): number {
  try {
    return whenReady(() => readSync(descriptor, target, 0, target.length, null));
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (errorCode(error) === "EOF") return 0;
    throw error;
  }
}

export function writeAll(descriptor: number, chunks: Chunks): void {
  for (const bytes of batched(chunks)) {
    for (let written = 0; written < bytes.length;)
      written += whenReady(() => writeSync(descriptor, bytes, written));
  }
}

/** Joins small pieces, so that each write is worth its system call. */
export function* batched(chunks: Chunks): Generator<Uint8Array, void> {
  let batch = new ByteBuilder();
  for (const chunk of chunks) {
    const large = typeof chunk !== "string" && chunk.length >= BATCH_LENGTH;
    if (typeof chunk === "string") batch.write(chunk);
    else if (!large) batch.append(chunk);
    if (!large && batch.length < BATCH_LENGTH) continue;
    if (batch.length > 0) yield batch.bytes();
    if (large) yield chunk;
    batch = new ByteBuilder();
  }
  if (batch.length > 0) yield batch.bytes();
}

/** Another process may have made a shared pipe non-blocking. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
