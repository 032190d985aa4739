// Three files, merged for the view just as `diffdog merge` merges them.
import { type Triple, tripleOf } from "../../core/sides.ts";
import type { MarkerOptions } from "../../core/text/markers.ts";
import { encodingChange } from "../../core/text/saved-form.ts";
import type { Text } from "../../core/text/text.ts";
import { withoutSeemingConversion } from "../../core/text/three-way/guesses.ts";
import { readSource } from "../../core/xml/syntax/source.ts";
import { formOf } from "../../tui/files/lines.ts";
import { freeMarkerSize, passagesOf } from "../../tui/files/markers.ts";
import type { Alignment } from "../../tui/files/subject.ts";
import { alignResult, wholeConflict } from "../../tui/files/three-way.ts";
import type { Invocation } from "../invocation.ts";
import { modeFor, type ThreeWayMerge } from "../modes/choose.ts";
import { type NamedContent, operandOf, readTexts } from "./two-way.ts";

/** `result` is what an editor or another program made of the merge. Without it the files are merged. */
export async function alignThree(
  contents: Triple<NamedContent>,
  result: NamedContent | undefined,
  labels: Triple<string>,
  invocation: Invocation,
): Promise<Alignment> {
  const { options } = invocation;
  const inOrder = [contents.left, contents.base, contents.right];
  const texts = withoutSeemingConversion(tripleOf(await read(inOrder, invocation)));
  const size = freeMarkerSize(Object.values(texts), options.markerSize);
  const markers: MarkerOptions = { style: options.conflictStyle ?? "merge", size, labels };
  const merged = result ? undefined : await merge(inOrder, markers, invocation);
  const text = await readResult(result ?? { name: "the result", bytes: merged!.bytes! }, texts, invocation);

  const found = passagesOf(text, size);
  // Where the encodings are at odds, the markers may be in one and the lines in another.
  const isMixed =
    merged &&
    encodingChange(texts) !== "equal" &&
    merged.conflicts > 0 &&
    found.every((each) => !("merged" in each) || each.merged.length === 0);
  const isUnreadable = merged && found.filter((each) => !("merged" in each)).length !== merged.conflicts;
  const isWhole = isMixed === true || isUnreadable === true;
  const form = formOf(isUnreadable ? texts.left : text, texts.left, texts.right);
  return {
    blocks: alignResult(texts, isWhole ? wholeConflict(texts) : found, form),
    forms: { left: formOf(texts.left), result: form, right: formOf(texts.right) },
    words: options,
    warnings: merged?.warnings ?? [],
    markers,
  };
}

/** Only the style `diff3` keeps each conflict's own base. Two files that were both added have none, and are cut finer. */
async function merge(
  contents: readonly NamedContent[],
  markers: MarkerOptions,
  invocation: Invocation,
): Promise<ThreeWayMerge> {
  const operands = contents.map(operandOf);
  const style = contents[1]!.bytes.length === 0 ? "merge" : "diff3";
  return (await modeFor(operands, invocation)).merge(operands, invocation, {
    ...markers,
    style,
    prefer: invocation.options.prefer,
  });
}

/** XML says its own encoding. */
async function read(contents: readonly NamedContent[], invocation: Invocation): Promise<Text[]> {
  const { mode, encoding } = invocation.options;
  const declared = async (content: NamedContent): Promise<NamedContent> => {
    const source = mode === "xml" ? await readSource(content, encoding[0]) : undefined;
    return source && !source.fault ? { ...content, encoding: source.encoding } : content;
  };
  return readTexts(await Promise.all(contents.map(declared)), invocation);
}

/** A result without a mark is in the encoding of the side that the merge followed, whatever it looks like. */
async function readResult(result: NamedContent, texts: Triple<Text>, invocation: Invocation): Promise<Text> {
  const [guess] = await read([result], invocation);
  const { encoding } = texts[encodingChange(texts) === "right" ? "right" : "left"];
  const isAtOdds = encodingChange(texts) === "conflict";
  const isPlain = guess!.encoding.markLength === 0 && encoding.markLength === 0 && !isAtOdds;
  return isPlain ? (await readTexts([{ ...result, encoding }], invocation))[0]! : guess!;
}
