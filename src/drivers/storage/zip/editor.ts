import { pipeline } from "node:stream/promises";
import { crc32, createDeflateRaw } from "node:zlib";
import yauzl, { type Entry } from "yauzl";
import { chunksOf, streamOfChunks } from "../../../core/dirs/content.ts";
import type { Details, Editor, LastCheck } from "../../../core/dirs/storage.ts";
import type { ByteStream } from "../../../core/input.ts";
import { UTF8 } from "../../../core/text/codec.ts";
import { SeekableFile } from "../local/seekable.ts";
import { type Archive, DEFLATED, STORED, UTF8_FLAG } from "./archive.ts";
import { type Folders, MADE_ON_UNIX, UNIX_TYPES } from "./folders.ts";
import {
  centralRecord,
  endRecords,
  FULL_32,
  type Header,
  localRecord,
  timeFields,
  ZIP64_FIELD,
} from "./records.ts";

export interface OpenArchive {
  archive: Archive;
  folders: Folders;
}

/** The archive that an editor changes. */
export interface Subject {
  nameOf(path: string): string;
  load(): Promise<OpenArchive>;
  replaceWith(content: ByteStream): Promise<void>;
}

/** An entry's records and data, ready to be copied into the new archive. */
export interface Part {
  header: Header;
  chunks(): Iterable<Buffer>;
}

export const DEFLATE_VERSION = 20;
const DESCRIPTOR_FLAG = 0x8;
const DESCRIPTOR_SIGNATURE = 0x08074b50;
const DOS_DIRECTORY = 0x10;

/** Collects new entries, and writes the archive once. The other entries keep their bytes and their order. */
export class ZipEditor implements Editor {
  private readonly staged = new Map<string, Part>();
  private spool: SeekableFile | undefined;

  constructor(private readonly subject: Subject) {}

  canHold(name: string): boolean {
    return name.isWellFormed() && !/\\|^[a-z]:$/i.test(name);
  }

  async writeFile(path: string, content: ByteStream, like: Details, check: LastCheck): Promise<void> {
    const part = await this.prepare(path, "file", chunksOf(content), like);
    await check();
    this.staged.set(path, part);
  }

  async writeLink(path: string, target: string, like: Details, check: LastCheck): Promise<void> {
    const part = await this.prepare(path, "link", [UTF8.encode(target)!], like);
    await check();
    this.staged.set(path, part);
  }

  async makeDirectory(path: string, like: Details): Promise<void> {
    this.staged.set(path, await this.prepare(path, "directory", [], like));
  }

  async commit(): Promise<void> {
    try {
      if (this.staged.size === 0) return;
      const { archive, folders } = await this.subject.load();
      const replacements = new Map(
        [...this.staged].map(([path, part]) => [folders.memberAt(path)?.entry, part]),
      );
      const parts: Part[] = [];
      for (const entry of archive.entries)
        parts.push(replacements.get(entry) ?? (await keptPart(archive, entry, this.subject.nameOf(""))));
      for (const [path, part] of this.staged) if (!folders.memberAt(path)?.entry) parts.push(part);
      await this.subject.replaceWith(streamOfChunks(archiveOf(parts, archive)));
    } finally {
      this.staged.clear();
      this.spool?.close();
      this.spool = undefined;
    }
  }

  private async prepare(
    path: string,
    kind: keyof typeof UNIX_TYPES,
    content: AsyncIterable<Buffer> | Iterable<Buffer>,
    like: Details,
  ): Promise<Part> {
    const old = (await this.subject.load()).folders.memberAt(path)?.entry;
    // EPUB and OpenDocument need their first entry uncompressed, so a replacement keeps the method.
    const isStored = kind !== "file" || old?.compressionMethod === STORED;
    const spool = (this.spool ??= SeekableFile.temporary());
    const start = spool.size;
    const measured = await store(content, spool, isStored ? STORED : DEFLATED);
    const mode = like.mode ?? (kind === "file" ? 0o644 : 0o755);
    const header: Header = {
      versionMadeBy: (MADE_ON_UNIX << 8) | DEFLATE_VERSION,
      versionNeededToExtract: DEFLATE_VERSION,
      generalPurposeBitFlag: UTF8_FLAG,
      ...timeFields(like.modified ?? Date.now()),
      ...measured,
      internalFileAttributes: 0,
      externalFileAttributes:
        (UNIX_TYPES[kind] | mode) * 2 ** 16 + (kind === "directory" ? DOS_DIRECTORY : 0),
      fileNameRaw: UTF8.encode(kind === "directory" ? `${path}/` : path)!,
      fileCommentRaw: old?.fileCommentRaw ?? Buffer.alloc(0),
    };
    return {
      header,
      *chunks() {
        yield localRecord(header);
        yield* spool.chunks(start, header.compressedSize);
      },
    };
  }
}

async function store(
  content: AsyncIterable<Buffer> | Iterable<Buffer>,
  spool: SeekableFile,
  compressionMethod: number,
): Promise<Pick<Header, "compressionMethod" | "crc32" | "compressedSize" | "uncompressedSize">> {
  const measured = { compressionMethod, crc32: 0, compressedSize: 0, uncompressedSize: 0 };
  async function* plain(): AsyncIterable<Buffer> {
    for await (const chunk of content) {
      measured.crc32 = crc32(chunk, measured.crc32);
      measured.uncompressedSize += chunk.length;
      yield chunk;
    }
  }
  const keep = async (chunks: AsyncIterable<Buffer>): Promise<void> => {
    for await (const chunk of chunks) {
      spool.append(chunk);
      measured.compressedSize += chunk.length;
    }
  };
  await (compressionMethod === STORED ? keep(plain()) : pipeline(plain, createDeflateRaw(), keep));
  return measured;
}

export async function keptPart(archive: Archive, entry: Entry, name: string): Promise<Part> {
  const local = await archive.localHeader(name, entry);
  let end = local.fileDataStart + entry.compressedSize;
  if (local.generalPurposeBitFlag & DESCRIPTOR_FLAG) {
    // The checksum and the sizes follow the data, with or without a signature, and narrow or wide.
    const isSigned = archive.file.read(end, 4).readUInt32LE() === DESCRIPTOR_SIGNATURE;
    const isWide =
      Math.max(entry.compressedSize, entry.uncompressedSize) >= FULL_32 ||
      yauzl.parseExtraFields(local.extraField).some(({ id }) => id === ZIP64_FIELD);
    end += (isSigned ? 4 : 0) + (isWide ? 20 : 12);
  }
  const start = entry.relativeOffsetOfLocalHeader;
  return { header: entry, chunks: () => archive.file.chunks(start, end - start) };
}

export function* archiveOf(parts: readonly Part[], { file, entries, comment }: Archive): Iterable<Buffer> {
  // What stands before the first entry stays, such as the script that makes a JAR file runnable.
  const starts = entries.map((entry) => entry.relativeOffsetOfLocalHeader);
  let offset = starts.reduce((a, b) => Math.min(a, b), starts[0] ?? 0);
  yield* file.chunks(0, offset);

  const records: Buffer[] = [];
  for (const part of parts) {
    records.push(centralRecord(part.header, offset));
    for (const chunk of part.chunks()) {
      offset += chunk.length;
      yield chunk;
    }
  }
  const directory = Buffer.concat(records);
  yield directory;
  yield endRecords(parts.length, offset, directory.length, comment);
}
