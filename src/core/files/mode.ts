import type { Input } from "../input.ts";
import { UTF8 } from "../text/codec.ts";
import { evidentEncoding, looksBinary } from "../text/encoding.ts";
import { type FileType, fileTypeOf, type FileTypeTable } from "./file-types.ts";
import { NAMELESS } from "./names.ts";

export type FileMode = "text" | "xml" | "binary" | "word";

/** These may begin like XML and still be meant as text. */
const NEVER_SNIFFED = /\.(txt|md|log|php|html?)$/i;

/** A ZIP file or a compound file, and the name of an entry that comes early in Word's. */
const OFFICE_FILE = /^(?:PK|\xd0\xcf)/;
const WORD_ENTRY = /(?<![\w/])word\/(?:_rels\/)?document\d?\.xml/;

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
  if (areWordDocuments(inputs, types)) return "word";
  if (types.some((type) => type === "binary" || type === "zip" || type === "word")) return "binary";
  if (types.includes("text")) return "text";
  for (const { head } of inputs) if (await looksBinary(head)) return "binary";
  if (types.includes("xml")) return "xml";
  if (names.some((name) => NEVER_SNIFFED.test(name))) return "text";
  const start = names.every((name) => name === NAMELESS) ? MARKUP : DECLARATION;
  for (const { head } of inputs) if (start.test(await openingOf(head))) return "xml";
  return "text";
}

/** A copy like `a.docx.bak` or a temporary file has no telling name, so its first bytes are asked. */
function areWordDocuments(inputs: readonly Input[], types: readonly (FileType | undefined)[]): boolean {
  if (types.some((type) => type !== undefined && type !== "word")) return false;
  if (!types.includes(undefined)) return true;
  const isNamed = types.includes("word");
  const heads = inputs.flatMap(({ head }, index) => (types[index] || head.length === 0 ? [] : head));
  const fits = (head: Buffer): boolean =>
    OFFICE_FILE.test(head.toString("latin1", 0, 4)) && (isNamed || WORD_ENTRY.test(head.toString("latin1")));
  return (isNamed || heads.length > 0) && heads.every(fits);
}

async function openingOf(head: Buffer): Promise<string> {
  const { codec = UTF8, markLength = 0 } = (await evidentEncoding(head)) ?? {};
  return codec.decodeLoosely(head.subarray(markLength, markLength + OPENING_LENGTH * codec.unitSize));
}
