// A line's key is what is left of it under the options. Lines are equal when their keys are.
import { isUtf8 } from "node:buffer";
import { ByteBuilder, CR, LF, SPACE, TAB } from "../bytes.ts";
import type { Sequence } from "../sequence/change.ts";
import { internSpans, type Spans } from "../sequence/intern.ts";
import { RAW_BYTE, rawByteOf, UTF8 } from "./codec.ts";
import { foldCase, type Whitespace } from "./normalize.ts";
import type { Text } from "./text.ts";

export interface KeyOptions {
  whitespace: Whitespace;
  ignoreCase: boolean;
  /** LF, CRLF and CR are the same. */
  stripTrailingCr: boolean;
}

export const EXACT: KeyOptions = { whitespace: "exact", ignoreCase: false, stripTrailingCr: false };

/** No UTF-8 text has this byte, so in a key it can announce a byte that did not decode. */
const RAW_BYTE_FOLLOWS = 0xff;
const LOWER_A = 0x61;
const LOWER_Z = 0x7a;
const CASE_BIT = 0x20;

export function isExact({ whitespace, ignoreCase, stripTrailingCr }: KeyOptions): boolean {
  return whitespace === "exact" && !ignoreCase && !stripTrailingCr;
}

/** For each of `texts`, a number per line that is the same for equal lines. */
export function internLines(texts: readonly Text[], options: KeyOptions): Sequence[] {
  const bytesAreKeys = isExact(options) && texts.every(({ codec }) => codec.name === texts[0]!.codec.name);
  return internSpans(bytesAreKeys ? texts : texts.map((text) => keysOf(text, options)));
}

function keysOf(text: Text, options: KeyOptions): Spans {
  const keys = new ByteBuilder(text.bytes.length + 1);
  const starts = new Uint32Array(text.lineCount + 1);
  const allUsable = !options.ignoreCase && text.codec === UTF8 && isUtf8(text.bytes);
  for (let index = 0; index < text.lineCount; index++) {
    const start = text.starts[index]!;
    const end = text.contentEnd(index);
    if (allUsable || (text.codec.unitSize === 1 && isAsciiBetween(text.bytes, start, end))) {
      appendContent(keys, text.bytes, start, end, options);
    } else {
      const content = toKeyBytes(options.ignoreCase ? foldCase(text.line(index)) : text.line(index));
      appendContent(keys, content, 0, content.length, options);
    }
    if (options.whitespace === "exact") appendEnding(keys, text.ending(index), options);
    starts[index + 1] = keys.length;
  }
  return { bytes: keys.bytes(), starts };
}

function isAsciiBetween(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at]! >= 0x80) return false;
  return true;
}

function toKeyBytes(line: string): Buffer {
  if (line.isWellFormed()) return Buffer.from(line);
  const marker = String.fromCharCode(0xdc00 + RAW_BYTE_FOLLOWS);
  return UTF8.encode(
    line.replace(RAW_BYTE, (standIn) => marker + rawByteOf(standIn).toString(16).padStart(2, "0")),
  )!;
}

/** `normalizeSpace` for bytes, which spares decoding a line that is never printed. */
function appendContent(
  keys: ByteBuilder,
  bytes: Buffer,
  start: number,
  end: number,
  options: KeyOptions,
): void {
  const { whitespace, ignoreCase } = options;
  if (whitespace === "exact" && !ignoreCase) {
    keys.append(bytes, start, end);
    return;
  }
  const keepsSpace = whitespace === "exact";
  const keepsLeadingGap = whitespace === "collapse";
  const keepsInnerGap = whitespace !== "strip";
  const keyStart = keys.length;
  let inGap = false;
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    if (!keepsSpace && (byte === SPACE || (byte >= TAB && byte <= CR))) {
      inGap = true;
      continue;
    }
    if (inGap && (keys.length === keyStart ? keepsLeadingGap : keepsInnerGap)) keys.push(SPACE);
    inGap = false;
    keys.push(ignoreCase && byte >= LOWER_A && byte <= LOWER_Z ? byte ^ CASE_BIT : byte);
  }
}

function appendEnding(keys: ByteBuilder, ending: string, { stripTrailingCr }: KeyOptions): void {
  if (stripTrailingCr && ending !== "") keys.push(LF);
  else for (let index = 0; index < ending.length; index++) keys.push(ending.charCodeAt(index));
}
