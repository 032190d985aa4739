// The character classes of XML 1.0, fifth edition.
import { CR, LF, SPACE, TAB } from "../../bytes.ts";

export const QUOTE = 0x22;
export const AMPERSAND = 0x26;
export const APOSTROPHE = 0x27;
export const SLASH = 0x2f;
export const LESS_THAN = 0x3c;
export const EQUALS = 0x3d;
export const GREATER_THAN = 0x3e;
export const BANG = 0x21;
export const QUESTION_MARK = 0x3f;
export const CLOSING_BRACKET = 0x5d;

const NAME_START =
  "A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f" +
  "\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";
const NAME_REST = `\\u0300-\\u036f${NAME_START}\\-.0-9\\xb7\\u203f\\u2040`;

// Sources for regular expressions with the `u` flag.
export const S = "[ \\t\\r\\n]";
export const NAME = `[:${NAME_START}][${NAME_REST}:]*`;
export const NAME_TOKEN = `[${NAME_REST}:]+`;
/** A name without a colon. */
export const LOCAL_NAME = `[${NAME_START}][${NAME_REST}]*`;

function byteClass(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

/** Bytes beyond ASCII pass here; a name is checked in full when it is first seen. */
export const IS_NAME_BYTE = byteClass(/[\w:.\x80-\xff-]/);

/** Bytes that need no second look in text or in an attribute's value. */
const IS_ORDINARY_BYTE = byteClass(/(?![<&\]"'])[\t\n\r -\xff]/);

export function isSpace(byte: number | undefined): boolean {
  return byte === SPACE || byte === LF || byte === TAB || byte === CR;
}

export function skipSpace(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && isSpace(bytes[at])) at++;
  return at;
}

export function skipName(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && IS_NAME_BYTE[bytes[at]!] === 1) at++;
  return at;
}

export function skipOrdinary(bytes: Buffer, from: number): number {
  const { length } = bytes;
  let at = from;
  while (at < length && IS_ORDINARY_BYTE[bytes[at]!] === 1) at++;
  return at;
}

export function isCharacter(code: number): boolean {
  if (code < SPACE) return isSpace(code);
  return code < 0xd800 || (code >= 0xe000 && code < 0xfffe) || (code >= 0x10000 && code <= 0x10ffff);
}

export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}
