import type { Comparison, Labels } from "../../core/result.ts";
import { pairOf, tripleOf } from "../../core/sides.ts";
import { loadCodec } from "../../core/text/codec.ts";
import { compareTexts } from "../../core/text/compare.ts";
import type { MarkerOptions } from "../../core/text/markers.ts";
import { type Content, toTexts } from "../../core/text/read.ts";
import type { Text } from "../../core/text/text.ts";
import type { MergedText } from "../../core/text/three-way/merge.ts";
import { Trouble } from "../../core/trouble.ts";
import type { Invocation } from "../invocation.ts";
import { contentsOf, type FileOperand, labelsOf } from "../operands.ts";

export async function compare(operands: readonly FileOperand[], invocation: Invocation): Promise<Comparison> {
  const { options } = invocation;
  const contents = await contentsOf(operands);
  if (!options.pretty) return compareContents(contents, labelsOf(operands), invocation);

  const pretty = await (await import("../pretty.ts")).prettyPrinted(contents, options);
  // Line ends are layout too. A merge would write the new layout over the target's own.
  const comparison = await compareContents(pretty.contents, labelsOf(operands), {
    ...invocation,
    options: { ...options, stripTrailingCr: true },
  });
  return { ...comparison, warnings: [...pretty.warnings, ...comparison.warnings], merge: refuseMerge };
}

function refuseMerge(): never {
  throw new Trouble("cannot merge under --pretty: it would reformat the target; use --mode xml");
}

export async function merge(
  operands: readonly FileOperand[],
  invocation: Invocation,
  markers: MarkerOptions,
): Promise<MergedText> {
  return mergeContents(await contentsOf(operands), invocation, markers);
}

export async function compareContents(
  contents: readonly Content[],
  labels: Labels,
  invocation: Invocation,
): Promise<Comparison> {
  const texts = await textsOf(contents, invocation);
  const { base } = labels;
  if (base === undefined) return compareTexts(pairOf(texts), labels, invocation.options);
  const { compareThreeTexts } = await import("../../core/text/three-way/compare.ts");
  return compareThreeTexts(tripleOf(texts), { ...labels, base }, invocation.options);
}

export async function mergeContents(
  contents: readonly Content[],
  invocation: Invocation,
  markers: MarkerOptions,
): Promise<MergedText> {
  const { mergeTexts } = await import("../../core/text/three-way/merge.ts");
  return mergeTexts(tripleOf(await textsOf(contents, invocation)), markers);
}

export async function textsOf(
  contents: readonly Content[],
  { options, settings }: Invocation,
): Promise<Text[]> {
  for (const name of options.encoding) await loadCodec(name);
  return toTexts(contents, options.encoding.length > 0 ? options.encoding : [settings.fallbackEncoding]);
}
