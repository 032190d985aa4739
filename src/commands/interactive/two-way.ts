// Two files, compared for the view in the mode that is chosen.
import { Input } from "../../core/input.ts";
import { mapPair, opposite, type Pair, pairOf, SIDES } from "../../core/sides.ts";
import { compareTexts } from "../../core/text/compare.ts";
import { describeEncoding } from "../../core/text/encoding.ts";
import { encodingsDiffer } from "../../core/text/saved-form.ts";
import { Text } from "../../core/text/text.ts";
import { rulesOf } from "../../core/xml/compare/rules.ts";
import { compareDocuments } from "../../core/xml/comparison.ts";
import { NotWellFormed } from "../../core/xml/syntax/errors.ts";
import { alignBytes } from "../../tui/files/hex.ts";
import { formOf } from "../../tui/files/lines.ts";
import type { Alignment, Content } from "../../tui/files/subject.ts";
import { alignTexts } from "../../tui/files/two-way.ts";
import { alignNodes } from "../../tui/xml/blocks.ts";
import { loadLocalFile } from "../external.ts";
import type { Invocation } from "../invocation.ts";
import { textsOf } from "../modes/text.ts";
import { parseAll } from "../modes/xml.ts";
import type { FileOperand } from "../operands.ts";

export type NamedContent = Content & { name: string };

/** For the commands' own ways to compare and merge, which read from operands. */
export function operandOf({ name, bytes }: NamedContent): FileOperand {
  return { path: name, label: name, stats: undefined, input: Input.of(name, bytes) };
}

/** The terminal's `width` decides how many bytes are a row. */
export async function alignTwo(
  contents: Pair<NamedContent>,
  invocation: Invocation,
  width: number,
): Promise<Alignment> {
  const { mode } = invocation.options;
  if (mode === "word") return (await import("./word.ts")).asWord(contents, invocation);
  if (mode === "xml") return asXml(contents, invocation);
  return mode === "binary" ? asBytes(contents, invocation, width) : asText(contents, invocation);
}

/** An encoding that is known stays. */
export async function readTexts(contents: readonly NamedContent[], invocation: Invocation): Promise<Text[]> {
  const found = contents.every(({ encoding }) => encoding) ? [] : await textsOf(contents, invocation);
  return contents.map(({ name, bytes, encoding }, index) =>
    encoding ? new Text(name, bytes, encoding) : found[index]!,
  );
}

function formsOf(texts: Pair<Text>): Alignment["forms"] {
  return mapPair(texts, (text, side) => formOf(text, texts[opposite(side)]));
}

async function asText(contents: Pair<NamedContent>, invocation: Invocation): Promise<Alignment> {
  const { options } = invocation;
  const texts = pairOf(await readTexts([contents.left, contents.right], invocation));
  const { left, right } = mapPair(texts, ({ encoding }) => describeEncoding(encoding));
  return {
    blocks: alignTexts(texts, options),
    forms: formsOf(texts),
    words: options,
    warnings: [],
    unseen:
      !options.ignoreEncoding && encodingsDiffer(texts)
        ? `the encodings differ: ${left} against ${right}`
        : undefined,
    lineRules: options,
    merge: (target, isChosen) =>
      compareTexts(
        texts,
        mapPair(texts, ({ name }) => name),
        options,
      ).merge!(target, isChosen),
  };
}

/** Between two edits a document may well be broken. It is text for as long as that lasts. */
async function asXml(contents: Pair<NamedContent>, invocation: Invocation): Promise<Alignment> {
  const { options, settings } = invocation;
  const parsing = {
    resolveEntities: options.resolveEntities,
    loader: options.loadExternal ? loadLocalFile : undefined,
  };
  const documents = await parseAll([contents.left, contents.right], invocation, parsing);
  if (documents instanceof NotWellFormed) {
    const isNews = SIDES.every((side) => contents[side].bytes.length > 0);
    const warnings = isNews ? [`${documents.message}; compared as text`] : [];
    return { ...(await asText(contents, invocation)), warnings, isProvisional: true };
  }

  const texts = mapPair(
    pairOf(documents),
    ({ source: { name, bytes, encoding } }) => new Text(name, bytes, encoding),
  );
  const setup = { options, rules: rulesOf(options, settings.xml), parsing };
  const comparison = await compareDocuments(
    documents,
    mapPair(texts, ({ name }) => name),
    setup,
  );
  return {
    blocks: alignNodes(texts, comparison.nodes!),
    forms: formsOf(texts),
    words: options,
    warnings: comparison.warnings,
    merge: (target, isChosen) => comparison.merge!(target, isChosen),
    nodes: comparison.nodes!,
  };
}

function asBytes(contents: Pair<NamedContent>, { options }: Invocation, width: number): Alignment {
  return {
    blocks: alignBytes(
      mapPair(contents, ({ bytes }) => bytes),
      width,
    ),
    forms: {},
    words: { ...options, ignoreCase: false, whitespace: "exact" },
    warnings: [],
    merge: (target) => ({ bytes: contents[opposite(target)].bytes, leftOut: [] }),
  };
}
