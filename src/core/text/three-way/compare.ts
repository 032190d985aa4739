import { type Comparison, type Difference, type Range, summarize } from "../../result.ts";
import { classify, lengthOf, mergeRegions, type Region } from "../../sequence/regions.ts";
import { mapTriple, type Triple, tripleOf } from "../../sides.ts";
import { counted } from "../../wording.ts";
import { describeLines, highlightFacts, linesFacts } from "../compare.ts";
import type { TextOptions } from "../diff.ts";
import { describeEncoding } from "../encoding.ts";
import { internLines } from "../keys.ts";
import { encodingChange } from "../saved-form.ts";
import type { Text } from "../text.ts";
import { CountedLines } from "./counted.ts";
import { withoutSeemingConversion } from "./guesses.ts";
import { rowsOfRegion, threeWayView } from "./view.ts";

/** Says what each side changed in the base, and where they conflict. */
export function compareThreeTexts(
  given: Triple<Text>,
  labels: Triple<string>,
  options: TextOptions,
): Comparison {
  const texts = withoutSeemingConversion(given);
  const ids = tripleOf(internLines([texts.left, texts.base, texts.right], options));
  const lines = mapTriple(texts, (text, side) => new CountedLines(text, ids[side], options));
  const { regions, approximate } = mergeRegions(
    mapTriple(lines, (each) => each.ids),
    options,
  );
  const changes = regions.filter(({ type }) => type !== "equal");
  const encodings = options.ignoreEncoding ? [] : encodingDifferences(changes.length + 1, texts);
  return {
    kind: "text",
    labels,
    summary: summarize(
      [...changes.map((change) => classify(change.type)), ...encodings].map(({ type }) => type),
    ),
    approximate,
    warnings: [],
    notes: encodings.map(({ description }) => `The files differ in ${description}`),
    *differences({ withinLines }) {
      for (const [index, region] of changes.entries())
        yield regionDifference(index + 1, region, lines, withinLines ? options : undefined);
      yield* encodings;
    },
    view: changes.length > 0 ? threeWayView(lines, regions, options) : undefined,
  };
}

function regionDifference(
  id: number,
  region: Region,
  lines: Triple<CountedLines>,
  highlight: TextOptions | undefined,
): Difference {
  const { type, changedBy } = classify(region.type);
  const ranges = mapTriple(lines, (each, side) => each.inText(region[side]));
  const sides = mapTriple(ranges, (range, side) => ({
    ...linesFacts(lines[side].text, ...range),
    highlights:
      highlight && highlightFacts(rowsOfRegion(lines, region, highlight, { withinLines: true }), side),
  }));
  return { id, type, description: describe(region.type, ranges), facts: { changedBy, ...sides } };
}

/** `left added line 4`, `both removed line 7 of the base` */
function describe(who: Region["type"], ranges: Triple<Range>): string {
  const places = mapTriple(ranges, (range) => describeLines(...range));
  if (who === "conflict") return `left ${places.left}, base ${places.base}, right ${places.right}`;
  const side = who === "right" ? "right" : "left";
  if (lengthOf(ranges[side]) === 0) return `${who} removed ${places.base} of the base`;
  if (lengthOf(ranges.base) > 0) return `${who} changed ${places.base} of the base`;
  return `${who} added ${counted(lengthOf(ranges[side]), "line")} ${places.base} of the base`;
}

function encodingDifferences(id: number, texts: Triple<Text>): Difference[] {
  const who = encodingChange(texts);
  if (who === "equal") return [];
  const { type, changedBy } = classify(who);
  const names = mapTriple(texts, ({ encoding }) => describeEncoding(encoding));
  const description = `encoding: left ${names.left}, base ${names.base}, right ${names.right}`;
  const facts = { changedBy, reason: "encoding", ...mapTriple(names, (encoding) => ({ encoding })) };
  return [{ id, type, description, facts }];
}
