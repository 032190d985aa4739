import type { Comparison, Labels } from "../../core/result.ts";
import { pairOf } from "../../core/sides.ts";
import { loadCodec } from "../../core/text/codec.ts";
import { compareTexts } from "../../core/text/compare.ts";
import { type Content, toTexts } from "../../core/text/read.ts";
import type { Invocation } from "../invocation.ts";
import { contentsOf, type FileOperand, labelsOf } from "../operands.ts";

export async function compare(operands: readonly FileOperand[], invocation: Invocation): Promise<Comparison> {
  return compareContents(await contentsOf(operands), labelsOf(operands), invocation);
}

export async function compareContents(
  contents: readonly Content[],
  labels: Labels,
  { options, settings }: Invocation,
): Promise<Comparison> {
  for (const name of options.encoding) await loadCodec(name);
  const texts = await toTexts(
    contents,
    options.encoding.length > 0 ? options.encoding : [settings.fallbackEncoding],
  );
  return compareTexts(pairOf(texts), labels, options);
}
