// Aligned lines. Each block is a grid with a column for each side, which the inline layout stacks.
import type { Block, Comparison, LinesView, Row } from "../../core/result.ts";
import { counted } from "../../core/wording.ts";
import { labelText, versionsOf } from "../frame.ts";
import type { Style } from "../reporter.ts";
import { lookOf, type Segment, segmentsOf } from "../segments.ts";
import { bounded, type Page } from "./budget.ts";
import { Folds } from "./folds.ts";
import { type Markup, markup } from "./markup.ts";

type Version = keyof Row;

const GAP = markup`<div class="gap"></div>`;

export function drawLines({ labels }: Comparison, view: LinesView, page: Page): Markup {
  const { style, budget } = page;
  const versions = versionsOf(labels);
  const folds = new Folds(view, budget);
  const parts: Markup[] = [];
  const addFold = (blocks: readonly Block[]): void => {
    const count = blocks.reduce((sum, block) => sum + Array.from(block.rows()).length, 0);
    const lines = blocks.map((block) =>
      drawRows(
        block,
        Array.from(block.rows(), (row) => drawRow(block, row, versions, style)),
      ),
    );
    if (count > 0)
      parts.push(
        markup`<details class="fold"><summary>${counted(count, "more line")}</summary>${lines}</details>\n`,
      );
  };

  for (const { heading, blocks } of budget.within(view.hunks(style))) {
    const shown: Row[] = [];
    const drawn = Array.from(budget.within(blocks), (block) => {
      const rows = budget.take(block.rows(), (row) => {
        shown.push(row);
        return drawRow(block, row, versions, style);
      });
      return drawRows(block, rows);
    });
    addFold(folds.before(shown));
    parts.push(markup`<section><h3>${heading}</h3>\n${drawn}</section>\n`);
  }
  if (!budget.isCut) addFold(folds.rest());

  const titles = versions.map(
    (version) => markup`<div class="${version}">${labelText(labels[version]!)}</div>`,
  );
  const layout = `--panes:${versions.length};--digits:${String(view.highestLineNumber).length}`;
  return markup`<div class="lines" style="${layout}"><div class="titles">${titles}</div>\n${parts}</div>\n`;
}

function drawRows({ type, changedBy }: Block, rows: readonly Markup[]): Markup | undefined {
  const isDifference = type !== "equal" && type !== "ignored";
  const kind = [type, isDifference && "stop", changedBy && type !== "conflict" && `by-${changedBy}`];
  return rows.length > 0
    ? markup`<div class="block ${kind.filter(Boolean).join(" ")}" style="--rows:${rows.length}">\n${rows}</div>`
    : undefined;
}

function drawRow(block: Block, row: Row, versions: readonly Version[], style: Style): Markup {
  const cells = versions.map((version) => {
    const line = row[version];
    if (!line) return GAP;
    const look = lookOf(block, version, line);
    const text = segmentsOf(line, look, style).map((segment) => drawSegment(segment, look.role));
    return markup`<div class="line ${version} ${look.role}" data-number="${line.number}" data-sign="${look.sign}"><span>${text}</span></div>`;
  });
  return markup`${cells}\n`;
}

function drawSegment({ text, role }: Segment, lineRole: Segment["role"]): Markup {
  if (role === lineRole) return bounded(text);
  if (role === "removedWord") return markup`<del>${bounded(text)}</del>`;
  if (role === "addedWord") return markup`<ins>${bounded(text)}</ins>`;
  return role === "frame"
    ? markup`<span class="aside">${text}</span>`
    : markup`<mark>${bounded(text)}</mark>`;
}
