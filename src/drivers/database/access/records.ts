// Finds a table's rows in its data pages, and each column's bytes in a row.
import { type Definition, type Field, isAccess97 } from "./definition.ts";
import type { Pages } from "./package.ts";

const DATA_PAGE = 1;
/** A row that outgrew its page leaves a pointer, and is itself marked as deleted where it went. */
const [DELETED, MOVED, OFFSET] = [0x8000, 0x4000, 0x1fff];
const MOST_MOVES = 100;
const YES_NO = 1;

/** The bytes of a row's column; nothing if it is null. A yes is empty, and a no is nothing. */
export type Cells = (field: Field) => Buffer | undefined;

export function* recordsOf(pages: Pages, table: Definition, dataPages: readonly number[]): Iterable<Cells> {
  for (const number of dataPages) {
    const page = pages.getPage(number);
    if (page.length < pages.format.pageSize) throw new RangeError(`page ${number} is cut off`);
    if (page[0] !== DATA_PAGE || page.readUInt32LE(4) !== table.page)
      throw new RangeError(`page ${number} is not one of the table's`);
    const count = page.readUInt16LE(pages.format.dataPage.recordCountOffset);
    for (let row = 0; row < count; row++) {
      const { flags, bytes } = entryOf(pages, page, row);
      if (!(flags & DELETED))
        yield recordOf(flags & MOVED ? follow(pages, bytes) : bytes, table, isAccess97(pages));
    }
  }
}

/** Rows fill a page from its end. */
function entryOf({ format }: Pages, page: Buffer, row: number): { flags: number; bytes: Buffer } {
  const at = format.dataPage.recordCountOffset + 2 + 2 * row;
  const flags = page.readUInt16LE(at);
  const end = row === 0 ? format.pageSize : page.readUInt16LE(at - 2) & OFFSET;
  return { flags, bytes: page.subarray(flags & OFFSET, end) };
}

function follow(pages: Pages, pointer: Buffer): Buffer {
  for (let moves = 0; moves < MOST_MOVES; moves++) {
    const { flags, bytes } = entryOf(pages, pages.getPage(pointer.readUIntLE(1, 3)), pointer.readUInt8(0));
    if (!(flags & MOVED)) return bytes;
    pointer = bytes;
  }
  throw new RangeError("a row points at itself");
}

/** A row has its number of columns, the fixed values, the others, their offsets, and a mask of what is not null. */
function recordOf(row: Buffer, { hasSlots }: Definition, isOld: boolean): Cells {
  const countSize = isOld ? 1 : 2;
  const columnCount = row.readUIntLE(0, countSize);
  const maskStart = row.length - Math.ceil(columnCount / 8);
  const bounds = hasSlots ? (isOld ? narrowBounds : wideBounds)(row, maskStart) : [];
  return ({ number, offset, slot, size, code }) => {
    if (number >= columnCount || !(row.readUInt8(maskStart + (number >> 3)) & (1 << (number & 7))))
      return undefined;
    if (code === YES_NO && offset !== undefined) return row.subarray(0, 0);
    if (offset !== undefined) return row.subarray(countSize + offset, countSize + offset + size);
    return slot + 1 < bounds.length ? row.subarray(bounds[slot], bounds[slot + 1]) : undefined;
  };
}

function wideBounds(row: Buffer, end: number): number[] {
  const length = row.readUInt16LE(end - 2) + 1;
  return Array.from({ length }, (_, slot) => row.readUInt16LE(end - 4 - 2 * slot));
}

/** An offset is one byte, and a list of jumps names the first slot after each further 256 bytes. */
function narrowBounds(row: Buffer, end: number): number[] {
  const length = row.readUInt8(end - 1) + 1;
  const listed = (row.length - 1) >> 8;
  const first = end - 2 - listed;
  // The last jump is a filler if the values end before it.
  const jumps = Array.from({ length: Math.min(listed, (first - length + 1) >> 8) }, (_, jump) =>
    row.readUInt8(end - 2 - jump),
  );
  return Array.from(
    { length },
    (_, slot) => row.readUInt8(first - slot) + 256 * jumps.filter((jump) => jump <= slot).length,
  );
}
