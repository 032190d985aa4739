// The pieces that a new archive is put together from.
import { pipeline } from "node:stream/promises";
import { crc32, createDeflateRaw } from "node:zlib";
import yauzl, { type Entry } from "yauzl";
import type { SeekableFile } from "../local/seekable.ts";
import { type Archive, type ArchiveFile, STORED } from "./archive.ts";
import { centralRecord, endRecords, FULL_32, type Header, localRecord, ZIP64_FIELD } from "./records.ts";

/** An entry's records and data, ready to be copied into the new archive. */
export interface Part {
  header: Header;
  /** Where its stored bytes are. */
  data: { file: ArchiveFile; start: number };
  /** For an entry that is taken over as it is: its local record, its data and what follows that. */
  verbatim?: Iterable<Buffer>;
}

export const DESCRIPTOR_FLAG = 0x8;
const DESCRIPTOR_SIGNATURE = 0x08074b50;

export async function store(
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
  const { file } = archive;
  return {
    header: entry,
    data: { file, start: local.fileDataStart },
    verbatim: file.chunks(start, end - start),
  };
}

function* chunksOfPart({ header, data }: Part): Iterable<Buffer> {
  yield localRecord(header);
  yield* data.file.chunks(data.start, header.compressedSize);
}

export function* archiveOf(parts: readonly Part[], { file, entries, comment }: Archive): Iterable<Buffer> {
  // What stands before the first entry stays, such as the script that makes a JAR file runnable.
  const starts = entries.map((entry) => entry.relativeOffsetOfLocalHeader);
  let offset = starts.reduce((a, b) => Math.min(a, b), starts[0] ?? 0);
  yield* file.chunks(0, offset);

  const records: Buffer[] = [];
  for (const part of parts) {
    records.push(centralRecord(part.header, offset));
    for (const chunk of part.verbatim ?? chunksOfPart(part)) {
      offset += chunk.length;
      yield chunk;
    }
  }
  const directory = Buffer.concat(records);
  yield directory;
  yield endRecords(parts.length, offset, directory.length, comment);
}
