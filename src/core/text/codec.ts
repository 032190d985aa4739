// Lossless conversion between bytes and strings. A byte that does not decode becomes the lone
// surrogate U+DC00 + byte, which no valid text contains, and encodes back to that byte.
import { isUtf8 } from "node:buffer";
import { Trouble } from "../trouble.ts";

export interface Codec {
  readonly name: string;
  /** The bytes per code unit. Where it is 1, a line feed or a space is its ASCII byte. */
  readonly unitSize: 1 | 2 | 4;
  readonly bigEndian: boolean;
  decode(bytes: Buffer): string;
  /** Also reads a second spelling of a character, as Shift_JIS has, which `decode` must keep apart. */
  decodeLoosely(bytes: Buffer): string;
  /** Gives nothing if the encoding lacks a character of `text`. */
  encode(text: string): Buffer | undefined;
}

/** The conversions of a library, which put a replacement character where they fail. */
interface LossyCodec {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

const RAW_BYTE_BASE = 0xdc00;
const LONGEST_CHARACTER = 4;

/** Matches the stand-in for one byte that does not decode. */
export const RAW_BYTE = /[\udc00-\udcff]/gu;

export function rawByteOf(standIn: string): number {
  return standIn.charCodeAt(0) - RAW_BYTE_BASE;
}

export const UTF8: Codec = lossless(
  { name: "UTF-8", unitSize: 1, bigEndian: false },
  { decode: (bytes) => bytes.toString("utf8"), encode: (text) => Buffer.from(text, "utf8") },
  isUtf8,
);

const UTF16LE = lossless(
  { name: "UTF-16LE", unitSize: 2, bigEndian: false },
  { decode: (bytes) => bytes.toString("utf16le"), encode: (text) => Buffer.from(text, "utf16le") },
);

const UTF16BE = lossless(
  { name: "UTF-16BE", unitSize: 2, bigEndian: true },
  {
    decode: (bytes) =>
      Buffer.from(bytes.subarray(0, bytes.length & ~1))
        .swap16()
        .toString("utf16le"),
    encode: (text) => Buffer.from(text, "utf16le").swap16(),
  },
);

const BUILT_IN: Partial<Record<string, Codec>> = {
  utf8: UTF8,
  utf16: UTF16LE,
  utf16le: UTF16LE,
  ucs2: UTF16LE,
  utf16be: UTF16BE,
};

/** iconv-lite knows these, but they are not read a line at a time, or are no character encodings. */
const UNSUITABLE = /^(utf7|unicode11utf7|base64|hex|cesu8)/;

/** Finds an encoding by any of its usual names. Only legacy encodings and UTF-32 load a package. */
export async function loadCodec(name: string): Promise<Codec> {
  const key = name.toLowerCase().replace(/[^a-z0-9]/g, "");
  const builtIn = Object.hasOwn(BUILT_IN, key) ? BUILT_IN[key] : undefined;
  if (builtIn) return builtIn;

  const library = await loadLossyCodec(key);
  if (!library) throw new Trouble(`unknown encoding "${name}"`);
  const unitSize = /^(utf32|ucs4)/.test(key) ? 4 : 1;
  return lossless({ name, unitSize, bigEndian: unitSize > 1 && key.endsWith("be") }, library);
}

async function loadLossyCodec(key: string): Promise<LossyCodec | undefined> {
  const { default: iconv } = await import("iconv-lite");
  const name = /^(utf32|ucs4)$/.test(key) ? "utf32le" : key;
  if (UNSUITABLE.test(name) || !iconv.encodingExists(name)) return undefined;
  return {
    decode: (bytes) => iconv.decode(bytes, name, { stripBOM: false }),
    encode: (text) => iconv.encode(text, name, { addBOM: false }),
  };
}

function lossless(
  shape: Pick<Codec, "name" | "unitSize" | "bigEndian">,
  lossy: LossyCodec,
  isValid?: (bytes: Buffer) => boolean,
): Codec {
  const decodeExactly = (bytes: Buffer): string | undefined => {
    if (isValid) return isValid(bytes) ? lossy.decode(bytes) : undefined;
    const text = lossy.decode(bytes);
    // A code page maps each of its unassigned bytes to the replacement character.
    const unassigned = shape.unitSize === 1 && text.includes("\ufffd");
    return !unassigned && text.isWellFormed() && lossy.encode(text).equals(bytes) ? text : undefined;
  };
  const encodeExactly = (text: string): Buffer | undefined => {
    const bytes = lossy.encode(text);
    return decodeExactly(bytes) === text ? bytes : undefined;
  };
  return {
    ...shape,
    decodeLoosely: (bytes) => lossy.decode(bytes),
    decode: (bytes) => decodeExactly(bytes) ?? decodePiecemeal(bytes, shape.unitSize, decodeExactly),
    encode: (text) => (text.isWellFormed() ? encodeExactly(text) : encodePiecemeal(text, encodeExactly)),
  };
}

function decodePiecemeal(
  bytes: Buffer,
  unitSize: number,
  decode: (bytes: Buffer) => string | undefined,
): string {
  let text = "";
  for (let at = 0; at < bytes.length;) {
    let end = at;
    while (unitSize === 1 && end < bytes.length && bytes[end]! < 0x80) end++;
    let piece = end > at ? bytes.toString("latin1", at, end) : undefined;
    while (piece === undefined && end < at + LONGEST_CHARACTER)
      piece = decode(bytes.subarray(at, (end += unitSize)));
    if (piece === undefined) {
      end = at + unitSize;
      piece = String.fromCharCode(...Array.from(bytes.subarray(at, end), (byte) => RAW_BYTE_BASE + byte));
    }
    text += piece;
    at = end;
  }
  return text;
}

function encodePiecemeal(text: string, encode: (text: string) => Buffer | undefined): Buffer | undefined {
  // Splitting at a captured pattern puts the captures at the odd indexes.
  const pieces = text
    .split(new RegExp(`(${RAW_BYTE.source})`, "u"))
    .map((piece, index) => (index % 2 === 1 ? Buffer.of(rawByteOf(piece)) : encode(piece)));
  return pieces.every((piece) => piece !== undefined) ? Buffer.concat(pieces) : undefined;
}
