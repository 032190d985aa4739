import type { Input } from "../input.ts";
import { UTF8 } from "../text/codec.ts";
import { evidentEncoding, looksBinary } from "../text/encoding.ts";
import { fileTypeOf, type FileTypeTable } from "./file-types.ts";
import { NAMELESS } from "./names.ts";

export type FileMode = "text" | "xml" | "binary";

/** These may begin like XML and still be meant as text. */
const NEVER_SNIFFED = /\.(txt|md|log|php|html?)$/i;

const OPENING_LENGTH = 200;
const DECLARATION = /^<\?xml\s/;
/** Enough to try a file as XML when no name can tell. Pages of HTML and PHP are left out. */
const MARKUP = /^\s*<(?!!doctype html|html|\?php)(\?|!--|!DOCTYPE|[a-z_\xc0-\uffff][^\s<>@]*[\s>])/i;

/** How to compare `inputs`, going by the types of `names` and then by the content. */
export async function detectMode(
  inputs: readonly Input[],
  names: readonly string[],
  table: FileTypeTable,
): Promise<FileMode> {
  const types = names.map((name) => fileTypeOf(name, table));
  if (types.some((type) => type === "binary" || type === "zip" || type === "word")) return "binary";
  if (types.includes("text")) return "text";
  for (const { head } of inputs) if (await looksBinary(head)) return "binary";
  if (types.includes("xml")) return "xml";
  if (names.some((name) => NEVER_SNIFFED.test(name))) return "text";
  const start = names.every((name) => name === NAMELESS) ? MARKUP : DECLARATION;
  for (const { head } of inputs) if (start.test(await openingOf(head))) return "xml";
  return "text";
}

async function openingOf(head: Buffer): Promise<string> {
  const { codec = UTF8, markLength = 0 } = (await evidentEncoding(head)) ?? {};
  return codec.decodeLoosely(head.subarray(markLength, markLength + OPENING_LENGTH * codec.unitSize));
}
