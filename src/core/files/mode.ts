import type { Input } from "../input.ts";
import { looksBinary } from "../text/encoding.ts";
import { fileTypeOf, type FileTypeTable } from "./file-types.ts";

export type FileMode = "text" | "binary";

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
  return "text";
}
