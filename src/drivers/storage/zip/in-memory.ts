// A ZIP file that is read whole and written anew, as a Word document is.
import { createHash } from "node:crypto";
import { crc32, deflateRawSync } from "node:zlib";
import type { Entry } from "yauzl";
import { Trouble } from "../../../core/trouble.ts";
import type { EntryChanges, PackageFile } from "../../../core/word/package/package.ts";
import { claimFor } from "../../heap.ts";
import { Archive, type ArchiveFile, DEFLATED, pathOf, UTF8_FLAG } from "./archive.ts";
import { DEFLATE_VERSION } from "./editor.ts";
import { archiveOf, keptPart, type Part } from "./parts.ts";
import { endRecords } from "./records.ts";

const MOST_INFLATED_BYTES = 2 ** 30;
/** 1 January 1980, which Word gives all its entries. The same input then always gives the same bytes. */
const FIRST_DAY = (1 << 5) | 1;

export async function readPackage(name: string, bytes: Buffer): Promise<PackageFile> {
  const archive = await Archive.read(name, fileOf(name, bytes));
  if (archive.entries.some((entry) => entry.isEncrypted()))
    throw new Trouble(`${name}: password-protected; save a copy without the password`);
  if (archive.entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > MOST_INFLATED_BYTES)
    throw new Trouble(`${name}: inflates past the limit of 1 GiB for a Word document`);

  const entries = new Map<string, Buffer>();
  const kept = new Map<string, Part>();
  for (const entry of archive.entries) {
    const path = pathOf(entry).replace(/^\//, "");
    if (entries.has(path)) throw new Trouble(`${name}: damaged: it has the part ${path} more than once`);
    if (!path.endsWith("/")) entries.set(path, await contentOf(archive, `${name}/${path}`, entry));
    kept.set(path, await keptPart(archive, entry, name));
  }
  const saved = (changes: EntryChanges): Buffer => {
    if (changes.size === 0) return bytes;
    const parts = new Map(kept);
    for (const [path, content] of changes) {
      if (content) parts.set(path, newPart(path, content));
      else parts.delete(path);
    }
    return Buffer.concat([...archiveOf([...parts.values()], archive)]);
  };
  return { name, entries, digest, saved, claim: claimFor(name) };
}

export async function packageOf(name: string, entries: EntryChanges): Promise<PackageFile> {
  const empty = await readPackage(name, endRecords(0, 0, 0, Buffer.alloc(0)));
  return readPackage(name, empty.saved(entries));
}

function digest(content: Buffer | string): string {
  return createHash("sha256").update(content).digest("hex");
}

async function contentOf(archive: Archive, name: string, entry: Entry): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of archive.content(name, entry)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

function newPart(path: string, content: Buffer): Part {
  const deflated = deflateRawSync(content);
  const header = {
    versionMadeBy: DEFLATE_VERSION,
    versionNeededToExtract: DEFLATE_VERSION,
    generalPurposeBitFlag: UTF8_FLAG,
    compressionMethod: DEFLATED,
    lastModFileTime: 0,
    lastModFileDate: FIRST_DAY,
    crc32: crc32(content),
    compressedSize: deflated.length,
    uncompressedSize: content.length,
    internalFileAttributes: 0,
    externalFileAttributes: 0,
    fileNameRaw: Buffer.from(path),
    fileCommentRaw: Buffer.alloc(0),
    extraFields: [],
  };
  return { header, data: { file: fileOf(path, deflated), start: 0 } };
}

function fileOf(name: string, bytes: Buffer): ArchiveFile {
  const read = (start: number, length: number): Buffer => {
    if (start + length > bytes.length) throw new Trouble(`${name}: truncated: the file ends too early`);
    return bytes.subarray(start, start + length);
  };
  return {
    size: bytes.length,
    read,
    chunks: (start, length) => [read(start, length)],
    close: () => undefined,
  };
}
