import { type Block, type Comparison, differenceCount, type Row } from "../../core/result.ts";
import { closingLines, headingLine, labelText, noteLines, versionsOf } from "../frame.ts";
import type { Reporter, Style } from "../reporter.ts";
import { type Look, lookOf, type Segment, segmentsOf } from "../segments.ts";
import { type Measure, Wrapper } from "./wrap.ts";

const NARROWEST_TEXT = 4;

/** What one pane shows in one row, before it is wrapped. */
interface Cell {
  number: string;
  look: Look;
  segments: Segment[];
}

export async function loadSideBySide(): Promise<Reporter> {
  const { default: stringWidth } = await import("string-width");
  return (comparison, style) => render(comparison, style, stringWidth);
}

function* render(comparison: Comparison, style: Style, stringWidth: Measure): Iterable<string> {
  const { view, labels } = comparison;
  if (differenceCount(comparison) === 0) return;
  if (!view) {
    yield* noteLines(comparison);
    return;
  }

  const sides = versionsOf(labels);
  const panes = new Panes(sides.length, String(view.highestLineNumber).length, style, stringWidth);
  yield* panes.draw(
    sides.map((side) => ({
      number: "",
      look: { sign: " " },
      segments: [{ role: "title", text: labelText(labels[side]!) }],
    })),
  );
  for (const { heading, blocks } of view.hunks(style)) {
    yield headingLine(heading, style);
    for (const block of blocks) {
      for (const row of block.rows()) yield* panes.draw(sides.map((side) => cellOf(block, row, side, style)));
    }
  }
  yield* closingLines(comparison, style);
}

function cellOf(block: Block, row: Row, side: keyof Row, style: Style): Cell | undefined {
  const line = row[side];
  if (!line) return undefined;
  const look = lookOf(block, side, line);
  return { number: String(line.number), look, segments: segmentsOf(line, look, style) };
}

/** Each pane is `12 -text`, and a bar stands between two. */
class Panes {
  private readonly textWidth: number;
  private readonly wrapper: Wrapper;

  constructor(
    count: number,
    private readonly digits: number,
    private readonly style: Style,
    stringWidth: Measure,
  ) {
    const paneWidth = Math.floor((style.width - " │".length * (count - 1)) / count);
    this.textWidth = Math.max(NARROWEST_TEXT, paneWidth - digits - " -".length);
    this.wrapper = new Wrapper(this.textWidth, style.tabSize, stringWidth);
  }

  *draw(cells: readonly (Cell | undefined)[]): Iterable<string> {
    const { palette } = this.style;
    const wrapped = cells.map((cell) => cell && this.wrapper.wrap(cell.segments));
    for (let first = true; ; first = false) {
      const lines = wrapped.map((pane) => pane?.next().value);
      if (lines.every((line) => !line)) return;
      const panes = lines.map((line, index) => {
        if (!line) return " ".repeat(this.digits + " -".length + this.textWidth);
        const { number, look } = cells[index]!;
        const padding = { role: look.role, text: " ".repeat(Math.max(0, this.textWidth - line.width)) };
        const gutter = palette.paint("frame", (first ? number : "↪").padStart(this.digits));
        const segments = [{ role: look.role, text: look.sign }, ...line.segments, padding];
        return `${gutter} ${segments.map(({ role, text }) => palette.paint(role, text)).join("")}`;
      });
      yield `${panes.join(palette.paint("frame", " │")).trimEnd()}\n`;
    }
  }
}
