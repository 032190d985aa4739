// Reading one ZIP file. yauzl parses its records; the content is checked here, which yauzl does not do.
import { isUtf8 } from "node:buffer";
import { pipeline, Readable } from "node:stream";
import { crc32, createInflateRaw, inflateRawSync } from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { UTF8 } from "../../../core/text/codec.ts";
import { messageOf, Trouble } from "../../../core/trouble.ts";
import { errorCode } from "../../system-error.ts";
import type { SeekableFile } from "../local/seekable.ts";
import { CENTRAL_SIGNATURE } from "./records.ts";

export const STORED = 0;
export const DEFLATED = 8;
export const UTF8_FLAG = 0x800;

/** Up to this size, one blocking call inflates an entry many times faster than a stream. */
const SMALL_ENTRY = 1 << 20;
const OVERSIZED = "it inflates past its declared size";

export interface ArchiveFile extends Pick<SeekableFile, "size" | "read" | "close"> {
  chunks(start: number, length: number): Iterable<Buffer>;
}

export class Archive {
  private constructor(
    readonly file: ArchiveFile,
    private readonly zip: ZipFile,
    /** In the archive's order. */
    readonly entries: readonly Entry[],
  ) {}

  static async read(name: string, file: ArchiveFile): Promise<Archive> {
    const entries: Entry[] = [];
    try {
      const options = { decodeStrings: false, autoClose: false };
      const zip = await yauzl.fromRandomAccessReaderPromise(new Reader(file), file.size, options);
      for await (const entry of zip.eachEntry()) entries.push(entry);
      // The count has 16 bits, and some tools let it wrap. The entries after it would go unseen.
      if (file.read(Number(zip.readEntryCursor), 4).readUInt32LE() === CENTRAL_SIGNATURE)
        throw new Error("it has more entries than it says");
      return new Archive(file, zip, entries);
    } catch (error) {
      throw damage(name, error);
    }
  }

  /** With `decodeStrings` off, yauzl leaves it as bytes. */
  get comment(): Buffer {
    return Buffer.from(this.zip.comment);
  }

  async localHeader(name: string, entry: Entry): Promise<yauzl.LocalFileHeader> {
    return this.zip.readLocalFileHeaderPromise(entry).catch((error: unknown) => {
      throw damage(name, error);
    });
  }

  /** Throws before its last chunk if the content is not what the directory promised. */
  async *content(name: string, entry: Entry): AsyncIterable<Buffer> {
    if (!entry.canDecodeFileData())
      throw new Trouble(`${name}: compression method ${entry.compressionMethod} is not supported`);
    const { fileDataStart } = await this.localHeader(name, entry);
    let size = 0;
    let checksum = 0;
    let held: Buffer | undefined;
    try {
      for await (const chunk of this.inflated(entry, fileDataStart)) {
        size += chunk.length;
        if (size > entry.uncompressedSize) throw new RangeError(OVERSIZED);
        checksum = crc32(chunk, checksum);
        if (held) yield held;
        held = chunk;
      }
      if (size < entry.uncompressedSize || checksum !== entry.crc32) throw new Error("the checksum is wrong");
    } catch (error) {
      throw damage(name, error);
    }
    if (held) yield held;
  }

  private inflated(entry: Entry, start: number): AsyncIterable<Buffer> | Iterable<Buffer> {
    const { compressionMethod, compressedSize, uncompressedSize } = entry;
    const stored = this.file.chunks(start, compressedSize);
    if (compressionMethod === STORED || compressedSize === 0) return stored;
    if (Math.max(compressedSize, uncompressedSize) <= SMALL_ENTRY)
      return [
        inflateRawSync(this.file.read(start, compressedSize), { maxOutputLength: uncompressedSize + 1 }),
      ];
    // A failure reaches the reader through the last stream.
    return pipeline(Readable.from(stored), createInflateRaw({ chunkSize: SMALL_ENTRY }), () => undefined);
  }
}

/** The path with `/`. Many tools write UTF-8 without saying so; other names are in the format's old code page. */
export function pathOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_FLAG : 0);
  const name = yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
  // Decoding must not make two names one.
  return name.includes("\ufffd") && !isUtf8(fileNameRaw)
    ? UTF8.decode(fileNameRaw).replaceAll("\\", "/")
    : name;
}

function damage(name: string, error: unknown): Trouble {
  if (error instanceof Trouble) return error;
  const message = errorCode(error) === "ERR_BUFFER_TOO_LARGE" ? OVERSIZED : messageOf(error);
  if (message.startsWith("End of central directory"))
    return new Trouble(`${name}: not a ZIP archive, or one that is cut off`);
  if (message.includes("encryption")) return new Trouble(`${name}: the archive is encrypted`);
  return new Trouble(`${name}: damaged: ${message.replace(/\. .*/s, "").toLowerCase()}`);
}

class Reader extends yauzl.RandomAccessReader {
  constructor(private readonly file: ArchiveFile) {
    super();
  }

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    let failure: Error | null = null;
    try {
      this.file.read(position, length).copy(target, offset);
    } catch (error) {
      failure = error as Error;
    }
    queueMicrotask(() => {
      done(failure);
    });
  }
}
