import type { Range } from "../../result.ts";
import { mergeRegions, type Region } from "../../sequence/regions.ts";
import { mapTriple, type Triple, tripleOf } from "../../sides.ts";
import { describeEncoding } from "../encoding.ts";
import { EXACT, internLines } from "../keys.ts";
import { drawMarkers, type MarkedText, type MarkerOptions } from "../markers.ts";
import { encodingChange } from "../saved-form.ts";
import type { Text } from "../text.ts";
import { joinConflicts, splitConflicts, trimConflicts } from "./refine.ts";

export interface MergedText extends MarkedText {
  warnings: string[];
}

/** Merges by lines. It takes no ignore options: a change that is not seen would be dropped. */
export function mergeTexts(texts: Triple<Text>, options: MarkerOptions): MergedText {
  const { prefer, labels } = options;
  if (encodingChange(texts) !== "conflict" || prefer === "left" || prefer === "right")
    return { ...drawMarkers(texts, lineRegions(texts, options), options), warnings: [] };

  const { left, right } = mapTriple(texts, ({ encoding }) => describeEncoding(encoding));
  const clash = `${labels.left} changed the encoding to ${left} and ${labels.right} to ${right}`;
  return {
    ...drawMarkers(texts, [wholeConflict(texts)], { ...options, prefer: undefined }),
    warnings: [`${clash}, so the whole file is a conflict; --prefer left or right settles it`],
  };
}

export function wholeConflict(texts: Triple<Text>): Region {
  return { type: "conflict", ...mapTriple(texts, ({ lineCount }): Range => [0, lineCount]) };
}

function lineRegions(texts: Triple<Text>, { style, prefer }: MarkerOptions): Region[] {
  const ids = tripleOf(internLines([texts.left, texts.base, texts.right], EXACT));
  const { regions } = mergeRegions(ids);
  if (style === "merge" || prefer) return joinConflicts(splitConflicts(regions, ids), texts.left);
  return style === "zdiff3" ? trimConflicts(regions, ids) : regions;
}
