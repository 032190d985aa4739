import { readFileSync } from "node:fs";
import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { getDotPath, safeParse } from "valibot";
import { loadCodec } from "../../core/text/codec.ts";
import { detectEncoding } from "../../core/text/encoding.ts";
import { messageOf, Trouble } from "../../core/trouble.ts";
import { attempt } from "../../drivers/system-error.ts";
import { resolveOptions } from "../options/resolve.ts";
import { SETTINGS, SETTINGS_VERSION, type SettingsFile } from "./schema.ts";

export async function readSettingsFile(path: string): Promise<SettingsFile> {
  const data = parseJson(path, await readUnicode(path)) ?? {};
  const { version } = data as { version?: unknown };
  if (typeof version === "number" && version > SETTINGS_VERSION) {
    throw new Trouble(`${path}: settings of version ${version} need a newer diffdog`);
  }

  const result = safeParse(SETTINGS, data, { abortEarly: true });
  if (!result.success) {
    const [issue] = result.issues;
    throw new Trouble(`${path}: ${getDotPath(issue) ?? "the settings"}: ${issue.message}`);
  }

  // A bad value is an error even where a flag overrides it.
  const file = { ...result.output, path };
  resolveOptions([{ file: path, given: file.defaults }]);
  await loadCodec(file.fallbackEncoding ?? "UTF-8").catch((error: unknown) => {
    throw new Trouble(`${path}: fallbackEncoding: ${messageOf(error)}`);
  });
  return file;
}

/** Notepad and PowerShell save with a byte-order mark, or as UTF-16. A code page would be a guess. */
async function readUnicode(path: string): Promise<string> {
  const bytes = attempt(path, () => readFileSync(path));
  const { codec, markLength } = await detectEncoding(bytes, "UTF-8");
  const text = codec.decode(bytes.subarray(markLength));
  const damage = text.search(/\p{Surrogate}/u);
  if (damage >= 0)
    throw new Trouble(`${path}:${positionOf(text, damage)}: not valid ${codec.name}; save the file as UTF-8`);
  return text;
}

function parseJson(path: string, text: string): unknown {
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
