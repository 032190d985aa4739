import type { Block, Detail, Hunk, Line, LinesView, Range, Row } from "../../result.ts";
import { classify, lengthOf, type Region } from "../../sequence/regions.ts";
import { mapPair, mapTriple, type Pair, type Triple } from "../../sides.ts";
import type { TextOptions } from "../diff.ts";
import { alignLines } from "../rows.ts";
import { differencesHeading, withTellingEndings } from "../view.ts";
import type { CountedLines } from "./counted.ts";

type Version = keyof Row;

export function threeWayView(
  lines: Triple<CountedLines>,
  regions: readonly Region[],
  options: TextOptions,
): LinesView {
  function* hunks(detail: Detail): Iterable<Hunk> {
    const blockOf = (region: Region): Block => ({
      ...(region.type === "equal" ? { type: "equal" } : classify(region.type)),
      rows: () => rowsOfRegion(lines, region, options, detail),
    });
    let lastId = 0;
    for (const group of groupRegions(regions, detail.context)) {
      const firstId = lastId + 1;
      lastId += group.filter(({ type }) => type !== "equal").length;
      yield { heading: differencesHeading(firstId, lastId), blocks: group.map(blockOf) };
    }
  }
  return { highestLineNumber: Math.max(...Object.values(lines).map(({ text }) => text.lineCount)), hunks };
}

export function* rowsOfRegion(
  lines: Triple<CountedLines>,
  region: Region,
  options: TextOptions,
  { withinLines }: Pick<Detail, "withinLines">,
): Iterable<Row> {
  const runs = mapTriple(lines, (counted, side) => counted.run(region[side]));
  if (region.type === "equal") {
    for (let offset = 0; offset < runs.base.count; offset++) yield mapTriple(runs, (run) => run.at(offset));
    return;
  }

  const { aligned, third, twin } = LAYOUTS[region.type];
  const pairs = alignLines(
    mapPair(aligned, (version) => runs[version]),
    withinLines ? options : undefined,
  );
  const texts = mapPair(aligned, (version) => lines[version].text);
  let placed = 0;
  const nextOfThird = (): Line | undefined =>
    placed < runs[third].count ? runs[third].at(placed++) : undefined;
  for (const pair of withTellingEndings(pairs, texts, options)) {
    const row: Row = { [aligned.left]: pair.left, [aligned.right]: pair.right };
    const line = !twin || row[twin] ? nextOfThird() : undefined;
    const sharesHighlights = region.type === "both" && line && line.text === row.left?.text;
    yield { ...row, [third]: sharesHighlights ? { ...row.left, ...line } : line };
  }
  while (placed < runs[third].count) yield { [third]: nextOfThird() };
}

/** Two versions are set against each other. The third stands beside its twin, which has the same lines. */
const LAYOUTS: Record<
  Exclude<Region["type"], "equal">,
  { aligned: Pair<Version>; third: Version; twin?: Version }
> = {
  left: { aligned: { left: "base", right: "left" }, third: "right", twin: "base" },
  right: { aligned: { left: "base", right: "right" }, third: "left", twin: "base" },
  both: { aligned: { left: "base", right: "left" }, third: "right", twin: "left" },
  conflict: { aligned: { left: "left", right: "right" }, third: "base" },
};

/** Groups the changes whose contexts touch, and cuts the equal regions around them down to that context. */
function* groupRegions(regions: readonly Region[], context: number): Iterable<Region[]> {
  let group: Region[] = [];
  for (const [index, region] of regions.entries()) {
    const length = lengthOf(region.base);
    const kept = {
      first: index === 0 ? 0 : context,
      last: index === regions.length - 1 ? 0 : context,
    };
    if (region.type !== "equal" || length <= kept.first + kept.last) {
      group.push(region);
      continue;
    }
    const part = (from: number, to: number): Region => ({
      type: "equal",
      ...mapTriple(region, ([start]): Range => [start + from, start + to]),
    });
    if (group.length > 0) yield [...group, part(0, kept.first)];
    group = [part(length - kept.last, length)];
  }
  if (group.some(({ type }) => type !== "equal")) yield group;
}
