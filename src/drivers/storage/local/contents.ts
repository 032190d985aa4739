import { closeSync, openSync } from "node:fs";
import { readSome } from "../../descriptors.ts";
import { attempt } from "../../system-error.ts";

const CHUNK_LENGTH = 1 << 20;

/** The bytes of a file, piece by piece. */
export function* chunksOf(path: string): Iterable<Buffer> {
  const descriptor = attempt(path, () => openSync(path, "r"));
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_LENGTH);
      const length = attempt(path, () => readSome(descriptor, chunk));
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

export function hasContent(path: string, bytes: Buffer): boolean {
  let offset = 0;
  for (const chunk of chunksOf(path)) {
    if (!chunk.equals(bytes.subarray(offset, offset + chunk.length))) return false;
    offset += chunk.length;
  }
  return offset === bytes.length;
}
