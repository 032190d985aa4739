import { closeSync, fstatSync, openSync, readSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Trouble } from "../../../core/trouble.ts";
import { writeAll } from "../../descriptors.ts";
import { attempt } from "../../system-error.ts";
import { temporaryName } from "./write.ts";

const CHUNK_LENGTH = 1 << 18;

/** An open file that can be read at any position. */
export class SeekableFile {
  size: number;

  constructor(
    private readonly name: string,
    private readonly descriptor: number,
  ) {
    this.size = fstatSync(descriptor).size;
  }

  /** Room for what may not fit in memory. It has no name on the disk, so not even a kill leaves it behind. */
  static temporary(): SeekableFile {
    const path = join(tmpdir(), temporaryName());
    return attempt(tmpdir(), () => {
      const descriptor = openSync(path, "ax+", 0o600);
      unlinkSync(path);
      return new SeekableFile(tmpdir(), descriptor);
    });
  }

  append(chunk: Uint8Array): void {
    try {
      attempt(this.name, () => {
        writeAll(this.descriptor, [chunk]);
      });
    } finally {
      // A full disk may have taken a part.
      this.size = fstatSync(this.descriptor).size;
    }
  }

  read(start: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    for (let filled = 0; filled < length;) {
      const count = attempt(this.name, () =>
        readSync(this.descriptor, bytes, filled, length - filled, start + filled),
      );
      if (count === 0) throw new Trouble(`${this.name}: the file ends too early`);
      filled += count;
    }
    return bytes;
  }

  *chunks(start = 0, length = this.size): Iterable<Buffer> {
    for (let done = 0; done < length; done += CHUNK_LENGTH)
      yield this.read(start + done, Math.min(CHUNK_LENGTH, length - done));
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
