import type { Comparison } from "../../core/result.ts";
import { mapTriple, tripleOf } from "../../core/sides.ts";
import type { MarkerOptions } from "../../core/text/markers.ts";
import type { Content } from "../../core/text/read.ts";
import { keyRules } from "../../core/xml/compare/keys.ts";
import { rulesOf } from "../../core/xml/compare/rules.ts";
import { compareDocuments } from "../../core/xml/comparison.ts";
import { parseDocument, type ParseOptions, type XmlDocument } from "../../core/xml/syntax/document.ts";
import { NotWellFormed } from "../../core/xml/syntax/errors.ts";
import { readSource } from "../../core/xml/syntax/source.ts";
import { claimFor } from "../../drivers/heap.ts";
import type { Invocation } from "../invocation.ts";
import { contentsOf, type FileOperand, labelsOf } from "../operands.ts";
import type { ThreeWayMerge } from "./choose.ts";

export async function compare(operands: readonly FileOperand[], invocation: Invocation): Promise<Comparison> {
  const { options, settings } = invocation;
  if (options.pretty && options.mode === "auto")
    return (await import("./text.ts")).compare(operands, invocation);
  const rules = rulesOf(options, settings.xml);
  const loader = options.loadExternal ? (await import("../external.ts")).loadLocalFile : undefined;
  const parsing = { resolveEntities: options.resolveEntities, loader };
  const contents = await contentsOf(operands);
  const documents = await parseAll(contents, invocation, parsing);
  if (!(documents instanceof NotWellFormed))
    return compareDocuments(documents, labelsOf(operands), { options, rules, parsing });
  if (options.mode === "xml") throw documents;

  const comparison = await (
    await import("./text.ts")
  ).compareContents(contents, labelsOf(operands), invocation);
  const warnings = isFaultNews(contents) ? [`${documents.message}; compared as text`] : [];
  return { ...comparison, warnings: [...warnings, ...comparison.warnings] };
}

export async function merge(
  operands: readonly FileOperand[],
  invocation: Invocation,
  markers: MarkerOptions,
): Promise<ThreeWayMerge> {
  const { mergeDocuments } = await import("../../core/xml/merge/three-way/merge.ts");
  const keys = keyRules(invocation.options.key, invocation.settings.xml.keys);
  const contents = await contentsOf(operands);
  const documents = await parseAll(contents, invocation);
  const byNode =
    documents instanceof NotWellFormed
      ? { reason: documents.message }
      : mergeDocuments(tripleOf(documents), keys, markers);
  if (!("reason" in byNode)) return { ...byNode, warnings: [] };

  const byLine = await (await import("./text.ts")).mergeContents(contents, invocation, markers);
  const warnings = [
    ...(isFaultNews(contents) ? [`${byNode.reason}; merged by lines`] : []),
    ...byLine.warnings,
  ];
  const wasWellFormed = !(documents instanceof NotWellFormed);
  const result =
    wasWellFormed && byLine.conflicts === 0
      ? await parseAll([{ name: "the result", bytes: byLine.bytes }], invocation)
      : [];
  if (!(result instanceof NotWellFormed)) return { ...byLine, warnings };

  const { markWholeFiles } = await import("../../core/text/three-way/merge.ts");
  const marked = await markWholeFiles(
    mapTriple(tripleOf(contents), ({ bytes }) => bytes),
    markers,
  );
  return {
    ...marked,
    warnings: [
      `the two sides' changes do not make well-formed XML together (${result.message}), so the whole file is a conflict`,
    ],
  };
}

/** Gives the first fault, where there is one, since the files may still be taken as text. */
export async function parseAll(
  contents: readonly Content[],
  { options }: Invocation,
  parsing?: ParseOptions,
): Promise<XmlDocument[] | NotWellFormed> {
  const documents: XmlDocument[] = [];
  try {
    for (const [index, content] of contents.entries()) {
      const source = await readSource(content, options.encoding[index] ?? options.encoding.at(-1));
      documents.push(parseDocument({ ...source, claim: claimFor(content.name) }, parsing));
    }
  } catch (error) {
    if (error instanceof NotWellFormed) return error;
    throw error;
  }
  return documents;
}

/** A file that is being added or removed is empty in one version, and nobody meant that as XML. */
function isFaultNews(contents: readonly Content[]): boolean {
  return contents.every(({ bytes }) => bytes.length > 0);
}
