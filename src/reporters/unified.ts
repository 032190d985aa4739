import { type Block, type Comparison, differenceCount, type LinesView, type Row } from "../core/result.ts";
import { closingLines, headingLine, labelText, noteLines } from "./frame.ts";
import { renderPatch } from "./patch.ts";
import type { Style } from "./reporter.ts";
import { lookOf, segmentsOf } from "./segments.ts";
import { visible } from "./visible.ts";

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
  yield `${palette.paint("title", `--- ${labelText(labels.left)}`)}\n`;
  yield `${palette.paint("title", `+++ ${labelText(labels.right)}`)}\n`;

  const digits = onScreen ? String(view.highestLineNumber).length : 0;
  for (const { heading, blocks } of view.hunks(style)) {
    yield onScreen ? `\n${headingLine(heading, style)}` : `@@ ${visible(heading)} @@\n`;
    for (const block of blocks) yield* blockLines(block, digits, style);
  }
  yield* onScreen ? closingLines(comparison, style) : noteLines(comparison);
}

function* blockLines(block: Block, digits: number, style: Style): Iterable<string> {
  const { palette } = style;
  const sides: (keyof Row)[] = block.type === "equal" ? ["left"] : ["left", "right"];
  for (const side of sides) {
    for (const row of block.rows()) {
      const line = row[side];
      if (!line) continue;
      const look = lookOf(block, side, line);
      const numbered = block.type === "equal" ? row : { [side]: line };
      const numbers = [numbered.left, numbered.right].map((each) =>
        String(each?.number ?? "").padStart(digits),
      );
      const gutter = digits > 0 ? palette.paint("frame", `${numbers.join(" ")} │`) : "";
      const tab = " ".repeat(style.tabSize);
      const content = segmentsOf(line, look, style).map(({ role, text }) =>
        palette.paint(role, style.onScreen ? text.replaceAll("\t", tab) : text),
      );
      yield `${gutter}${palette.paint(look.role, look.sign)}${content.join("")}\n`;
    }
  }
}
