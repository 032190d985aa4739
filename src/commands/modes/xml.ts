import type { Comparison } from "../../core/result.ts";
import type { Content } from "../../core/text/read.ts";
import { rulesOf } from "../../core/xml/compare/rules.ts";
import { compareDocuments } from "../../core/xml/comparison.ts";
import { parseDocument, type ParseOptions, type XmlDocument } from "../../core/xml/syntax/document.ts";
import { NotWellFormed } from "../../core/xml/syntax/errors.ts";
import { readSource } from "../../core/xml/syntax/source.ts";
import type { Invocation } from "../invocation.ts";
import { contentsOf, type FileOperand, labelsOf } from "../operands.ts";

export async function compare(operands: readonly FileOperand[], invocation: Invocation): Promise<Comparison> {
  const { options, settings } = invocation;
  const rules = rulesOf(options, settings.xml);
  const contents = await contentsOf(operands);
  const documents = await parseAll(contents, invocation, { resolveEntities: options.resolveEntities });
  if (!(documents instanceof NotWellFormed))
    return compareDocuments(documents, labelsOf(operands), rules, options);
  if (options.mode === "xml") throw documents;

  const comparison = await (
    await import("./text.ts")
  ).compareContents(contents, labelsOf(operands), invocation);
  // A file that is being added or removed is empty on one side, and nobody meant that as XML.
  const isNews = contents.every(({ bytes }) => bytes.length > 0);
  return {
    ...comparison,
    warnings: [...(isNews ? [`${documents.message}; compared as text`] : []), ...comparison.warnings],
  };
}

/** Gives the first fault, where there is one, since the files may still be taken as text. */
async function parseAll(
  contents: readonly Content[],
  { options }: Invocation,
  how: ParseOptions,
): Promise<XmlDocument[] | NotWellFormed> {
  const documents: XmlDocument[] = [];
  try {
    for (const [index, content] of contents.entries()) {
      documents.push(
        parseDocument(await readSource(content, options.encoding[index] ?? options.encoding.at(-1)), how),
      );
    }
  } catch (error) {
    if (error instanceof NotWellFormed) return error;
    throw error;
  }
  return documents;
}
