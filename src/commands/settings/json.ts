// Reads the JSON files that people edit.
import { readFileSync } from "node:fs";
import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { type GenericSchema, getDotPath, type InferOutput, safeParse } from "valibot";
import { detectEncoding } from "../../core/text/encoding.ts";
import { Trouble } from "../../core/trouble.ts";
import { attempt } from "../../drivers/system-error.ts";

/** Notepad and PowerShell save with a byte-order mark, or as UTF-16. A code page would be a guess. */
export async function readUnicode(path: string, inspect?: (text: string) => void): Promise<string> {
  const bytes = attempt(path, () => readFileSync(path));
  const { codec, markLength } = await detectEncoding(bytes, "UTF-8");
  const text = codec.decode(bytes.subarray(markLength));
  inspect?.(text);
  const damage = text.search(/\p{Surrogate}/u);
  if (damage >= 0)
    throw new Trouble(`${path}:${positionOf(text, damage)}: not valid ${codec.name}; save the file as UTF-8`);
  return text;
}

export function parseJson(path: string, text: string): unknown {
  const errors: ParseError[] = [];
  const data: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (!error) return data;
  const cause = printParseErrorCode(error.error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new Trouble(`${path}:${positionOf(text, error.offset)}: not valid JSON: ${cause}`);
}

function positionOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `${lines.length}:${lines.at(-1)!.length + 1}`;
}

/** `whole` is what to call the data if the fault is in no part of it. */
export function checked<T extends GenericSchema>(
  path: string,
  schema: T,
  data: unknown,
  whole = "the file",
): InferOutput<T> {
  const result = safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new Trouble(`${path}: ${getDotPath(issue) ?? whole}: ${issue.message}`);
}
