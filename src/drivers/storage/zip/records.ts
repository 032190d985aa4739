// The records of a ZIP file, as APPNOTE.TXT lays them out. They are written here because yazl cannot
// take over an entry as it is: it would compress it anew and lose its extra fields and its name's bytes.
import type { Entry } from "yauzl";

/** What the central directory says of an entry, apart from where it is. */
export type Header = Pick<
  Entry,
  | "versionMadeBy"
  | "versionNeededToExtract"
  | "generalPurposeBitFlag"
  | "compressionMethod"
  | "lastModFileTime"
  | "lastModFileDate"
  | "crc32"
  | "compressedSize"
  | "uncompressedSize"
  | "internalFileAttributes"
  | "externalFileAttributes"
  | "fileNameRaw"
  | "fileCommentRaw"
  | "extraFields"
>;

type Field = readonly [byteCount: 1 | 2 | 4 | 8, value: number];

const LOCAL_SIGNATURE = 0x04034b50;
export const CENTRAL_SIGNATURE = 0x02014b50;
const END_SIGNATURE = 0x06054b50;
const ZIP64_END_SIGNATURE = 0x06064b50;
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;

export const ZIP64_FIELD = 0x0001;
const TIME_FIELD = 0x5455;
/** With NTFS's, and those of PKWARE and of older Info-ZIP for Unix. */
export const TIME_FIELDS = [TIME_FIELD, 0x000a, 0x000d, 0x5855];
/** Info-ZIP's second name in UTF-8. */
export const NAME_FIELD = 0x7075;
const ZIP64_VERSION = 45;
/** A field with all bits set says that the value is in a ZIP64 record. */
const FULL_16 = 0xffff;
export const FULL_32 = 0xffffffff;

export function localRecord(header: Header): Buffer {
  const sizes = [header.uncompressedSize, header.compressedSize];
  const isLarge = sizes.some((size) => size >= FULL_32);
  const extra = extraOf(header, isLarge ? sizes : []);
  return Buffer.concat([
    pack([4, LOCAL_SIGNATURE], ...sharedFields(header, extra, isLarge)),
    header.fileNameRaw,
    extra,
  ]);
}

export function centralRecord(header: Header, offset: number): Buffer {
  const wide = [header.uncompressedSize, header.compressedSize, offset];
  const isLarge = wide.some((value) => value >= FULL_32);
  const extra = extraOf(header, isLarge ? wide : []);
  const fields = pack(
    [4, CENTRAL_SIGNATURE],
    [2, header.versionMadeBy],
    ...sharedFields(header, extra, isLarge),
    [2, header.fileCommentRaw.length],
    [2, 0],
    [2, header.internalFileAttributes],
    [4, header.externalFileAttributes],
    [4, isLarge ? FULL_32 : offset],
  );
  return Buffer.concat([fields, header.fileNameRaw, extra, header.fileCommentRaw]);
}

export function endRecords(count: number, start: number, length: number, comment: Buffer): Buffer {
  const shortCount: Field = [2, Math.min(count, FULL_16)];
  const extent = [length, start].map((value): Field => [4, Math.min(value, FULL_32)]);
  const end = [
    pack([4, END_SIGNATURE], [4, 0], shortCount, shortCount, ...extent, [2, comment.length]),
    comment,
  ];
  if (count < FULL_16 && start < FULL_32 && length < FULL_32) return Buffer.concat(end);

  const longFields = [0, count, count, length, start].map((value): Field => [8, value]);
  const zip64End = pack(
    [4, ZIP64_END_SIGNATURE],
    [8, 44],
    [2, ZIP64_VERSION],
    [2, ZIP64_VERSION],
    ...longFields,
  );
  const locator = pack([4, ZIP64_LOCATOR_SIGNATURE], [4, 0], [8, start + length], [4, 1]);
  return Buffer.concat([zip64End, locator, ...end]);
}

/** The format's own time is local and in steps of two seconds, so the exact second is added. */
export function timeFields(
  modified: number,
): Pick<Header, "lastModFileTime" | "lastModFileDate" | "extraFields"> {
  const [first, last] = [new Date(1980, 0, 1), new Date(2107, 11, 31)];
  const time = new Date(Math.min(Math.max(modified, first.getTime()), last.getTime()));
  const seconds = Math.floor(modified / 1000);
  const fits = seconds >= 0 && seconds < 2 ** 31;
  return {
    lastModFileTime: (time.getHours() << 11) | (time.getMinutes() << 5) | (time.getSeconds() >> 1),
    lastModFileDate: ((time.getFullYear() - 1980) << 9) | ((time.getMonth() + 1) << 5) | time.getDate(),
    extraFields: fits ? [{ id: TIME_FIELD, data: pack([1, 1], [4, seconds]) }] : [],
  };
}

function sharedFields(header: Header, extra: Buffer, isLarge: boolean): Field[] {
  return [
    [2, Math.max(header.versionNeededToExtract, isLarge ? ZIP64_VERSION : 0)],
    [2, header.generalPurposeBitFlag],
    [2, header.compressionMethod],
    [2, header.lastModFileTime],
    [2, header.lastModFileDate],
    [4, header.crc32],
    [4, isLarge ? FULL_32 : header.compressedSize],
    [4, isLarge ? FULL_32 : header.uncompressedSize],
    [2, header.fileNameRaw.length],
    [2, extra.length],
  ];
}

function extraOf({ extraFields }: Header, wideValues: readonly number[]): Buffer {
  const zip64 = { id: ZIP64_FIELD, data: pack(...wideValues.map((value): Field => [8, value])) };
  const fields = [
    ...(wideValues.length > 0 ? [zip64] : []),
    ...extraFields.filter(({ id }) => id !== ZIP64_FIELD),
  ];
  return Buffer.concat(fields.flatMap(({ id, data }) => [pack([2, id], [2, data.length]), data]));
}

function pack(...fields: Field[]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((sum, [byteCount]) => sum + byteCount, 0));
  let at = 0;
  for (const [byteCount, value] of fields)
    at =
      byteCount === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, byteCount);
  return bytes;
}
