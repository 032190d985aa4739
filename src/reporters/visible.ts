import { RAW_BYTE, rawByteOf } from "../core/text/codec.ts";

const CONTROL_PICTURES = 0x2400;

/**
 * What a terminal would obey or hide, or XML forbids: control characters other than the tab,
 * overrides of the writing direction, invisible spaces and separators, and two non-characters.
 */
// eslint-disable-next-line no-control-regex -- finding them is the point
const UNSAFE = /[\0-\x08\n-\x1f\x7f-\x9f\u200b\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;

/** Replaces everything that is not plain, printable text with a symbol for it. */
export function visible(text: string): string {
  return withVisibleRawBytes(text).replace(UNSAFE, symbolFor);
}

/** For formats that have escapes of their own for every character, but none for a stray byte. */
export function withVisibleRawBytes(text: string): string {
  return text.isWellFormed()
    ? text
    : text.replace(RAW_BYTE, (standIn) => `<${hex(rawByteOf(standIn), 2)}>`).toWellFormed();
}

export function escapeUnsafe(text: string, escape: (code: number) => string): string {
  return text.replace(UNSAFE, (character) => escape(character.charCodeAt(0)));
}

function symbolFor(character: string): string {
  const code = character.charCodeAt(0);
  if (code < 0x20) return String.fromCharCode(CONTROL_PICTURES + code);
  return code === 0x7f ? "␡" : `<U+${hex(code, 4)}>`;
}

export function hex(code: number, digits: number): string {
  return code.toString(16).toUpperCase().padStart(digits, "0");
}
