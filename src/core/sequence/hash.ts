/** New for each run, so that no file collides in every run. Results never depend on a hash's value. */
export const SEED = (Math.random() * 2 ** 32) | 0;

const ODD_MULTIPLIER = 0x9e3779b1 | 0;

export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, ODD_MULTIPLIER);
  return Math.imul(product ^ (product >>> 15), ODD_MULTIPLIER) ^ (product >>> 13);
}

/** Reads four bytes at a time. */
export function hashBytes(view: DataView, start: number, endExclusive: number): number {
  let hash = SEED ^ (endExclusive - start);
  let at = start;
  for (; at + 4 <= endExclusive; at += 4) hash = mix(hash, view.getInt32(at, true));
  let tail = 0;
  for (; at < endExclusive; at++) tail = (tail << 8) | view.getUint8(at);
  return mix(hash, tail);
}

export function sameBytes(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  let offset = 0;
  for (; offset + 4 <= length; offset += 4) {
    if (a.getInt32(aStart + offset, true) !== b.getInt32(bStart + offset, true)) return false;
  }
  for (; offset < length; offset++)
    if (a.getUint8(aStart + offset) !== b.getUint8(bStart + offset)) return false;
  return true;
}
