import type { Input } from "../input.ts";
import { UTF8 } from "../text/codec.ts";
import { evidentEncoding, looksBinary } from "../text/encoding.ts";
import { fileTypeOf, type FileTypeTable } from "./file-types.ts";

export type FileMode = "text" | "xml" | "binary";

/** These may begin like XML and still be meant as text. */
const NEVER_SNIFFED = /\.(txt|md|log|php|html?)$/i;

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
  for (const { head } of inputs) if (await beginsWithDeclaration(head)) return "xml";
  return "text";
}

async function beginsWithDeclaration(head: Buffer): Promise<boolean> {
  const { codec = UTF8, markLength = 0 } = (await evidentEncoding(head)) ?? {};
  return /^<\?xml\s/.test(
    codec.decode(head.subarray(markLength, markLength + "<?xml ".length * codec.unitSize)),
  );
}
