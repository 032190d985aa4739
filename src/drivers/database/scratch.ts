import { closeSync, openSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { Scratch } from "../../core/db/data/spool.ts";
import { writeAll } from "../descriptors.ts";
import { temporaryName } from "../storage/local/write.ts";
import { attempt } from "../system-error.ts";

/** A temporary file, made when it is first needed. It has no name, so no end of the program leaves rows behind. */
export class FileScratch implements Scratch {
  private descriptor: number | undefined;
  private length = 0;

  keep<T>(items: readonly T[]): () => T[] {
    const bytes = serialize(items);
    const [start, { length }] = [this.length, bytes];
    attempt(tmpdir(), () => {
      writeAll((this.descriptor ??= openNameless()), [bytes]);
    });
    this.length += length;
    return this.fetcher(start, length);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  /** Made apart from `keep`, so that it does not hold on to the items. */
  private fetcher<T>(start: number, length: number): () => T[] {
    return () => {
      const bytes = Buffer.allocUnsafe(length);
      attempt(tmpdir(), () => readSync(this.descriptor!, bytes, 0, length, start));
      return deserialize(bytes) as T[];
    };
  }
}

function openNameless(): number {
  const path = join(tmpdir(), temporaryName());
  const descriptor = openSync(path, "wx+", 0o600);
  rmSync(path);
  return descriptor;
}
