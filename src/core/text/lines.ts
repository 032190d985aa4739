import { CR, doubled, LF, viewOf } from "../bytes.ts";
import type { Codec } from "./codec.ts";

/** Where each line starts, and last where the text ends. A line ends after LF, CRLF or a CR alone. */
export function lineStarts(
  bytes: Buffer,
  start: number,
  codec: Codec,
  limit: number,
): Uint32Array | undefined {
  const unitAt = unitReader(bytes, codec);
  const { unitSize } = codec;
  const view = viewOf(bytes);
  const last = bytes.length - unitSize;
  let starts = new Uint32Array(Math.max(16, bytes.length >> 5));
  let count = 0;
  starts[0] = start;
  for (let at = start; at <= last; at += unitSize) {
    if (unitSize === 1) at = skipPrintable(view, at, last);
    const unit = unitSize === 1 ? bytes[at] : unitAt(at);
    if (unit !== LF && (unit !== CR || (at < last && unitAt(at + unitSize) === LF))) continue;
    if (++count > limit) return undefined;
    if (count + 1 === starts.length) starts = doubled(starts);
    starts[count] = at + unitSize;
  }
  if (starts[count]! < bytes.length) starts[++count] = bytes.length;
  return starts.subarray(0, count + 1);
}

/** The lines as `patch` and Git see them: only the byte LF ends one, whatever the encoding. */
export function byteLineStarts(bytes: Buffer): Uint32Array {
  let starts = new Uint32Array(16);
  let count = 0;
  for (let at = 0; at < bytes.length;) {
    at = bytes.indexOf(LF, at) + 1 || bytes.length;
    if (++count === starts.length) starts = doubled(starts);
    starts[count] = at;
  }
  return starts.subarray(0, count + 1);
}

export function unitReader(bytes: Buffer, { unitSize, bigEndian }: Codec): (offset: number) => number {
  if (unitSize === 1) return (offset) => bytes[offset]!;
  const view = viewOf(bytes);
  if (unitSize === 2) return (offset) => view.getUint16(offset, !bigEndian);
  return (offset) => view.getUint32(offset, !bigEndian);
}

/** Goes to the next byte that is CR or lower, or near to `last`, testing four bytes at a time. */
function skipPrintable(view: DataView, start: number, last: number): number {
  let at = start;
  for (; at + 4 <= last; at += 4) {
    const word = view.getInt32(at, true);
    // Subtracting borrows from the top bit of each byte below 0x0e; the lowest such bit is exact.
    const low = (word - 0x0e0e0e0e) & ~word & 0x80808080;
    if (low !== 0) return at + ((31 - Math.clz32(low & -low)) >> 3);
  }
  return at;
}
