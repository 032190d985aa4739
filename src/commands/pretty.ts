import type { Content } from "../core/text/read.ts";
import { formatDocument } from "../core/xml/format.ts";
import { parseDocument } from "../core/xml/syntax/document.ts";
import { NotWellFormed } from "../core/xml/syntax/errors.ts";
import { readSource, saveLike } from "../core/xml/syntax/source.ts";
import type { Options } from "./options/table.ts";

export function indentOf({ indent }: Options): string {
  return indent === "tab" ? "\t" : " ".repeat(indent);
}

/** For `--pretty`. What is not XML stays as it is, with a warning if it looks like XML. */
export async function prettyPrinted(
  contents: readonly Content[],
  options: Options,
): Promise<{ contents: Content[]; warnings: string[] }> {
  const warnings: string[] = [];
  const format = async (content: Content, index: number): Promise<Content> => {
    const source = await readSource(content, options.encoding[index] ?? options.encoding.at(-1));
    try {
      return {
        name: content.name,
        bytes: saveLike(source, formatDocument(parseDocument(source), indentOf(options))),
      };
    } catch (error) {
      if (!(error instanceof NotWellFormed)) throw error;
      if (/^\s*</.test(source.utf8.toString("latin1", 0, 100)))
        warnings.push(`${error.message}; compared as it is`);
      return content;
    }
  };
  return { contents: await Promise.all(contents.map(format)), warnings };
}
