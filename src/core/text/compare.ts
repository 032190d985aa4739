import { type Comparison, type Detail, type Difference, type Facts, type Row, summarize } from "../result.ts";
import { type Change, typeOf } from "../sequence/change.ts";
import { mapPair, opposite, type Pair } from "../sides.ts";
import { diffTexts, type TextDiff, type TextOptions } from "./diff.ts";
import { describeEncoding } from "./encoding.ts";
import { copyChanges, leftOver } from "./merge.ts";
import { patchOf } from "./patch.ts";
import { describeLineEnds, differOnlyInLineEnds, encodingsDiffer } from "./saved-form.ts";
import { Text } from "./text.ts";
import { numberRange, rowsOfChange, textView } from "./view.ts";

export function compareTexts(texts: Pair<Text>, labels: Pair<string>, options: TextOptions): Comparison {
  const found = diffTexts(texts, options);
  const blocks = found.changes.filter(({ ignored }) => !ignored);
  const encodings =
    !options.ignoreEncoding && encodingsDiffer(texts)
      ? mapPair(texts, ({ encoding }) => describeEncoding(encoding))
      : undefined;
  const onlyLineEnds = blocks.length > 0 && differOnlyInLineEnds(texts, options);
  const linesTell = blocks.length > 0 && !onlyLineEnds;

  const aspects = [];
  if (encodings) aspects.push({ name: "encoding", ...encodings, flag: "--ignore-encoding" });
  if (onlyLineEnds)
    aspects.push({ name: "line ends", ...mapPair(texts, describeLineEnds), flag: "--strip-trailing-cr" });
  const what = aspects.map(({ name, left, right }) => `${name} (${left} against ${right})`).join(" and ");
  const flags = aspects.map(({ flag }) => flag).join(" ");
  const note = `${labels.left} and ${labels.right} ${linesTell ? "also differ" : "differ only"} in ${what}; to ignore that, use ${flags}`;

  return {
    kind: "text",
    labels,
    summary: summarize([...blocks.map(typeOf), ...(encodings ? (["changed"] as const) : [])]),
    approximate: found.approximate,
    warnings: [],
    notes: aspects.length > 0 ? [note] : [],
    *differences(detail) {
      for (const [index, block] of blocks.entries())
        yield blockDifference(index + 1, block, found, options, detail);
      if (encodings) yield encodingDifference(blocks.length + 1, encodings);
    },
    view: linesTell ? textView(found, options) : undefined,
    patch: (context) => patchOf(found, options, context),
    merge: (target, isChosen) => {
      const chosen = blocks.filter((_, index) => isChosen(index + 1));
      const converts = encodings !== undefined && isChosen(blocks.length + 1);
      const { encoding } = texts[converts ? opposite(target) : target];
      const bytes = copyChanges(texts, chosen, { target, encoding, options });
      const isComplete = chosen.length === blocks.length;
      const merged = { ...texts, [target]: new Text(labels[target], bytes, encoding) };
      return { bytes, leftOut: isComplete ? leftOver(merged, target, options) : [] };
    },
  };
}

function blockDifference(
  id: number,
  block: Change,
  { texts }: TextDiff,
  options: TextOptions,
  detail: Detail,
): Difference {
  const ranges = {
    left: [block.leftStart, block.leftEnd],
    right: [block.rightStart, block.rightEnd],
  } as const;
  const facts = mapPair(ranges, ([start, end], side) => ({
    ...linesFacts(texts[side], start, end),
    highlights: detail.withinLines ? highlightFacts(rowsOfChange(texts, block, options), side) : undefined,
  }));
  const { left, right } = mapPair(ranges, ([start, end]) => describeLines(start, end));
  return { id, type: typeOf(block), description: `left ${left}, right ${right}`, facts };
}

export function* highlightFacts(rows: Iterable<Row>, side: keyof Row): Iterable<Facts> {
  for (const { [side]: line } of rows) {
    for (const [start, end] of line?.highlights ?? []) yield { line: line?.number, start, end };
  }
}

export function linesFacts(text: Text, start: number, endExclusive: number): Facts {
  return { line: start + 1, count: endExclusive - start, lines: text.lines(start, endExclusive) };
}

export function describeLines(start: number, endExclusive: number): string {
  if (start === endExclusive) return start === 0 ? "at the start" : `after line ${start}`;
  return `${endExclusive - start > 1 ? "lines" : "line"} ${numberRange(start + 1, endExclusive)}`;
}

function encodingDifference(id: number, encodings: Pair<string>): Difference {
  const description = `encoding: ${encodings.left} against ${encodings.right}`;
  return {
    id,
    type: "changed",
    description,
    facts: { reason: "encoding", ...mapPair(encodings, (encoding) => ({ encoding })) },
  };
}
