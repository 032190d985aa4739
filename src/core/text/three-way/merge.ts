import type { Range } from "../../result.ts";
import { mergeRegions, type Region } from "../../sequence/regions.ts";
import { mapTriple, type Triple, tripleOf } from "../../sides.ts";
import { UTF8 } from "../codec.ts";
import { describeEncoding, evidentEncoding } from "../encoding.ts";
import { EXACT, internLines } from "../keys.ts";
import { drawMarkers, type MarkedText, type MarkerOptions } from "../markers.ts";
import { encodingChange } from "../saved-form.ts";
import { Text } from "../text.ts";
import { conversionWarnings, withoutSeemingConversion } from "./guesses.ts";
import { joinConflicts, splitConflicts, trimConflicts } from "./refine.ts";

export interface MergedText extends MarkedText {
  warnings: string[];
}

/** Merges by lines. It takes no ignore options: a change that is not seen would be dropped. */
export function mergeTexts(given: Triple<Text>, options: MarkerOptions): MergedText {
  const texts = withoutSeemingConversion(given);
  const { prefer, labels } = options;
  if (encodingChange(texts) !== "conflict" || prefer === "left" || prefer === "right")
    return {
      ...drawMarkers(texts, lineRegions(texts, options), options),
      warnings: conversionWarnings(texts),
    };

  const { left, right } = mapTriple(texts, ({ encoding }) => describeEncoding(encoding));
  const clash = `${labels.left} changed the encoding to ${left} and ${labels.right} to ${right}`;
  return {
    ...drawMarkers(texts, [wholeConflict(texts)], { ...options, prefer: undefined }),
    warnings: [`${clash}, so the whole file is a conflict; --prefer left or right settles it`],
  };
}

/**
 * One conflict that holds every byte of both sides, for files that cannot be merged. Nothing is
 * converted, so it cannot fail: the markers are in the sides' encoding only if they all have the same.
 */
export async function markWholeFiles(contents: Triple<Buffer>, options: MarkerOptions): Promise<MarkedText> {
  const { left, base, right } = contents;
  const found = await Promise.all([left, base, right].map(evidentEncoding));
  const names = new Set(found.map((each) => each && describeEncoding(each)));
  const encoding = (names.size === 1 ? found[0] : undefined) ?? { codec: UTF8, markLength: 0 };
  const texts = mapTriple(contents, (bytes, side) => new Text(options.labels[side], bytes, encoding));
  return drawMarkers(texts, [wholeConflict(texts)], { ...options, prefer: undefined });
}

function wholeConflict(texts: Triple<Text>): Region {
  return { type: "conflict", ...mapTriple(texts, ({ lineCount }): Range => [0, lineCount]) };
}

function lineRegions(texts: Triple<Text>, { style, prefer }: MarkerOptions): Region[] {
  const ids = tripleOf(internLines([texts.left, texts.base, texts.right], EXACT));
  const { regions } = mergeRegions(ids);
  if (style === "merge" || prefer) return joinConflicts(splitConflicts(regions, ids), texts.left);
  return style === "zdiff3" ? trimConflicts(regions, ids) : regions;
}
