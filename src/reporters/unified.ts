import { type Block, type Comparison, differenceCount, type LinesView, type Row } from "../core/result.ts";
import { closingLines, headingLine, labelText, noteLines, versionsOf } from "./frame.ts";
import { renderPatch } from "./patch.ts";
import type { Style } from "./reporter.ts";
import { lookOf, segmentsOf } from "./segments.ts";
import { visible } from "./visible.ts";

/** Lines of one file that are printed together, and what stands before their sign. */
type Passage = readonly [side: keyof Row, mark: string];

/** Among three files, these say whose line or whose change it is. They echo conflict markers. */
const MARKS = { left: "<", base: "|", right: ">", both: "=" };

export function render(comparison: Comparison, style: Style): Iterable<string | Uint8Array> {
  if (differenceCount(comparison) === 0) return [];
  if (!style.onScreen && comparison.patch)
    return renderPatch(comparison.patch(style.context), comparison.labels);
  if (!comparison.view) return noteLines(comparison);
  return renderView(comparison, comparison.view, style);
}

function* renderView(comparison: Comparison, view: LinesView, style: Style): Iterable<string> {
  const { palette, onScreen } = style;
  const { labels } = comparison;
  const versions = versionsOf(labels);
  const titleMarks = labels.base === undefined ? { left: "-", base: "", right: "+" } : MARKS;
  for (const side of versions)
    yield `${palette.paint("title", `${titleMarks[side].repeat(3)} ${labelText(labels[side]!)}`)}\n`;

  const digits = onScreen ? String(view.highestLineNumber).length : 0;
  for (const { heading, blocks } of view.hunks(style)) {
    yield onScreen ? `\n${headingLine(heading, style)}` : `@@ ${visible(heading)} @@\n`;
    for (const block of blocks) yield* blockLines(block, versions, digits, style);
  }
  yield* onScreen ? closingLines(comparison, style) : noteLines(comparison);
}

function passagesOf({ type, changedBy }: Block, versions: readonly (keyof Row)[]): Passage[] {
  const isThreeWay = versions.includes("base");
  if (type === "equal") return [["left", isThreeWay ? " " : ""]];
  if (!changedBy || type === "conflict") return versions.map((side) => [side, isThreeWay ? MARKS[side] : ""]);
  return [
    ["base", MARKS[changedBy]],
    [changedBy === "right" ? "right" : "left", MARKS[changedBy]],
  ];
}

function* blockLines(
  block: Block,
  versions: readonly (keyof Row)[],
  digits: number,
  style: Style,
): Iterable<string> {
  const { palette } = style;
  for (const [side, mark] of passagesOf(block, versions)) {
    for (const row of block.rows()) {
      const line = row[side];
      if (!line) continue;
      const look = lookOf(block, side, line);
      const numbered = block.type === "equal" ? row : { [side]: line };
      const numbers = versions.map((version) => String(numbered[version]?.number ?? "").padStart(digits));
      const gutter = digits > 0 ? palette.paint("frame", `${numbers.join(" ")} │`) : "";
      const tab = " ".repeat(style.tabSize);
      const content = segmentsOf(line, look, style).map(({ role, text }) =>
        palette.paint(role, style.onScreen ? text.replaceAll("\t", tab) : text),
      );
      yield `${gutter}${palette.paint(look.role, mark + look.sign)}${content.join("")}\n`;
    }
  }
}
