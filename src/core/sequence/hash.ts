/** New for each run, so that no file collides in every run. Results never depend on a hash's value. */
export const SEED = (Math.random() * 2 ** 32) | 0;

const ODD_MULTIPLIER = 0x9e3779b1 | 0;

export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, ODD_MULTIPLIER);
  return Math.imul(product ^ (product >>> 15), ODD_MULTIPLIER) ^ (product >>> 13);
}

/** Reads eight bytes at a time, in two lanes that the processor works on at once. */
export function hashBytes(view: DataView, start: number, endExclusive: number): number {
  let even = SEED;
  let odd = endExclusive - start;
  if (odd < 8) {
    for (let at = start; at < endExclusive; at++) even = mix(even, view.getUint8(at));
    return even;
  }
  const last = endExclusive - 8;
  for (let at = start; at < last; at += 8) {
    even = mix(even, view.getInt32(at, true));
    odd = mix(odd, view.getInt32(at + 4, true));
  }
  return mix(mix(even, view.getInt32(last, true)), mix(odd, view.getInt32(last + 4, true)));
}

export function sameBytes(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  let offset = 0;
  // Equal doubles have equal bytes, but for 0 and -0. Whatever stops this loop is decided by the next.
  for (; offset + 8 <= length; offset += 8) {
    const eight = a.getFloat64(aStart + offset, true);
    if (eight !== b.getFloat64(bStart + offset, true) || eight === 0) break;
  }
  for (; offset + 4 <= length; offset += 4) {
    if (a.getInt32(aStart + offset, true) !== b.getInt32(bStart + offset, true)) return false;
  }
  for (; offset < length; offset++)
    if (a.getUint8(aStart + offset) !== b.getUint8(bStart + offset)) return false;
  return true;
}
