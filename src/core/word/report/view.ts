// The differences as aligned lines, and as facts.
import type { Block, Detail, Difference, Hunk, Line, LinesView, Row } from "../../result.ts";
import { mapPair, type Pair, type Side } from "../../sides.ts";
import { differencesHeading } from "../../text/view.ts";
import { differingRanges } from "../../text/within-lines.ts";
import type { WordDiff } from "../compare/diff.ts";
import { type Finding, type FormatChange, pathOf } from "../compare/edit.ts";
import type { Entry } from "../compare/ledger.ts";
import type { DocumentOptions } from "../options.ts";
import { printable } from "./lines.ts";

const LONGEST_QUOTE = 48;

export function wordView({ ledger, documents, options }: WordDiff): LinesView {
  return {
    highestLineNumber: Math.max(documents.left.paragraphCount, documents.right.paragraphCount),
    hunks: (detail) => hunksOf(ledger.entries, options, detail),
  };
}

export function differenceOf(
  finding: Finding,
  options: DocumentOptions,
  { withinLines }: Detail,
): Difference {
  const { id, type, subject, places } = finding;
  const lines = linesOf(finding);
  const texts = mapPair(lines, (each) => each.map(({ text }) => text).join("\n"));
  const ranges = withinLines && type === "changed" ? differingRanges(texts, options) : undefined;
  const sides = mapPair(lines, ([first], side) => {
    if (!places[side] || !first) return undefined;
    const highlights = ranges?.[side].map(([start, end]) => ({ start, end }));
    return { ...places[side], paragraph: first.number || undefined, text: texts[side], highlights };
  });
  const formatting = finding.formatting.map((change) => ({
    ...change,
    text: change.text && printable(change.text),
  }));
  return {
    id,
    type,
    path: pathOf(finding),
    description: `${placeOf(finding)}: ${gistOf(finding, texts)}`,
    facts: { subject, ...sides, formats: formatting.length > 0 ? formatting : undefined },
  };
}

function placeOf(finding: Finding): string {
  return finding.type === "moved" ? `${pathOf(finding)} → ${finding.places.right!.path}` : pathOf(finding);
}

function gistOf({ type, formatting }: Finding, texts: Pair<string>): string {
  if (type !== "changed") return quoted(texts.left || texts.right);
  const changes = formatting.map((change) => `${subjectOf(change)} ${change.left} → ${change.right}`);
  if (texts.left === texts.right || formatting[0]?.property === "list number")
    return changes.join("; ") || quoted(texts.left);
  // From the word in which they part, since two long sentences may begin alike.
  let common = 0;
  while (texts.left[common] === texts.right[common]) common++;
  const start = common < LONGEST_QUOTE / 2 ? 0 : texts.left.lastIndexOf(" ", common - 1) + 1;
  const { left, right } = mapPair(texts, (text) => quoted((start > 0 ? "…" : "") + text.slice(start)));
  return [`${left} → ${right}`, ...changes].join("; ");
}

function subjectOf({ text, property }: FormatChange): string {
  return text === undefined ? property : `${quoted(printable(text))} ${property}`;
}

function quoted(text: string): string {
  const line = text.replaceAll("\n", " ");
  return `"${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE).replace(/[\ud800-\udbff]$/, "")}…` : line}"`;
}

/** The space between two sentences is shown only where it is what differs. */
function linesOf(entry: Pick<Entry, "lines">): Pair<Line[]> {
  const lines = { left: entry.lines("left"), right: entry.lines("right") };
  const isOneSided = lines.left.length === 0 || lines.right.length === 0;
  const [left, right] = [lines.left, lines.right].map((each) => each.at(-1)?.text ?? "") as [string, string];
  if (!isOneSided && left !== right && left.trimEnd() === right.trimEnd()) return lines;
  const trimmed = (text: string): string => (isOneSided ? text.replace(/^ (?! )/, "") : text).trimEnd();
  return mapPair(lines, (each) => each.map((line) => ({ ...line, text: trimmed(line.text) })));
}

/** One hunk for each place, so that each heading is true for all that is under it. */
function* hunksOf(entries: readonly Entry[], options: DocumentOptions, detail: Detail): Iterable<Hunk> {
  const { context } = detail;
  const indexes = entries.flatMap((entry, index) => (entry.finding ? index : []));
  const between = (from: number, to: number): Row[] =>
    entries.slice(from, to).flatMap((entry) => rowsOf(linesOf(entry)));
  /** The equal rows after one difference, and those before the next. An entry has at least one. */
  const around = (from: number, to: number, isFirst: boolean): [Row[], Row[]] => {
    const middle = isFirst ? from : Math.min(from + context, to);
    const near = between(from, middle);
    const far = [...near.slice(context), ...between(Math.max(middle, to - context), to)];
    return [near.slice(0, context), context === 0 ? [] : far.slice(-context)];
  };

  let [, before] = around(0, indexes[0] ?? 0, true);
  for (let first = 0; first < indexes.length;) {
    const finding = entries[indexes[first]!]!.finding!;
    const blocks: Block[] = [equalBlock(before)];
    let next = first;
    do {
      const index = indexes[next++]!;
      blocks.push(differingBlock(entries[index]!.finding!, options, detail));
      const [after, later] = around(index + 1, indexes[next] ?? entries.length, false);
      const goesOn = next < indexes.length && placeOf(entries[indexes[next]!]!.finding!) === placeOf(finding);
      blocks.push(equalBlock(goesOn ? between(index + 1, indexes[next]!) : after));
      before = later;
      if (!goesOn) break;
    } while (next < indexes.length);
    yield {
      heading: `${differencesHeading(finding.id, finding.id + next - first - 1)}: ${placeOf(finding)}`,
      blocks,
    };
    first = next;
  }
}

function equalBlock(rows: readonly Row[]): Block {
  return { type: "equal", rows: () => rows };
}

function differingBlock(finding: Finding, options: DocumentOptions, { withinLines }: Detail): Block {
  const { type, formatting } = finding;
  const lines = mapPair(linesOf(finding), (each, side) =>
    each.map((line, index) => ({
      ...line,
      text: line.text + (index === each.length - 1 ? remarkOn(formatting, side) : ""),
      moved: type === "moved",
    })),
  );
  return {
    type,
    rows: () => rowsOf(withinLines && type === "changed" ? highlighted(lines, options) : lines),
  };
}

function remarkOn(formatting: readonly FormatChange[], side: Side): string {
  return formatting.length === 0
    ? ""
    : `  ‹${formatting.map((change) => `${subjectOf(change)}: ${change[side]}`).join("; ")}›`;
}

/** The lines of each side are compared as one text, since a paragraph may have been split. */
function highlighted(lines: Pair<Line[]>, options: DocumentOptions): Pair<Line[]> {
  const ranges = differingRanges(
    mapPair(lines, (each) => each.map(({ text }) => text).join(" ")),
    options,
  );
  return mapPair(lines, (each, side) => {
    let next = 0;
    return each.map((line) => {
      const [offset, { length }] = [next, line.text];
      next += length + 1;
      const own = ranges[side].map(
        ([start, end]) => [Math.max(start - offset, 0), Math.min(end - offset, length)] as const,
      );
      return { ...line, highlights: own.filter(([start, end]) => start < end) };
    });
  });
}

function rowsOf({ left, right }: Pair<Line[]>): Row[] {
  return Array.from({ length: Math.max(left.length, right.length) }, (_, index) => ({
    left: left[index],
    right: right[index],
  }));
}
