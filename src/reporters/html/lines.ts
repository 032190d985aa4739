// Aligned lines. Each block is a grid with a column for each side, which the inline layout stacks.
import type { Block, Comparison, LinesView, Row } from "../../core/result.ts";
import { counted } from "../../core/wording.ts";
import { labelText, versionsOf } from "../frame.ts";
import type { Style } from "../reporter.ts";
import { lookOf, type Segment, segmentsOf } from "../segments.ts";
import { bounded, type Page } from "./budget.ts";
import { Folds } from "./folds.ts";
import { type Markup, markup } from "./markup.ts";
import { drawProse } from "./prose.ts";

type Version = keyof Row;

/** A browser lays out only the pieces that are in sight, but each of them whole. */
const ROWS_IN_A_PIECE = 200;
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
  if (rows.length === 0) return undefined;
  const kind = changedBy && type !== "conflict" ? `${type} by-${changedBy}` : type;
  const pieces = Array.from({ length: Math.ceil(rows.length / ROWS_IN_A_PIECE) }, (_, index) => {
    const own = rows.slice(index * ROWS_IN_A_PIECE, (index + 1) * ROWS_IN_A_PIECE);
    return markup`<div class="block ${kind}" style="--rows:${own.length}">\n${own}</div>`;
  });
  return type === "equal" || type === "ignored"
    ? markup`${pieces}`
    : markup`<div class="stop">${pieces}</div>`;
}

function drawRow(block: Block, row: Row, versions: readonly Version[], style: Style): Markup {
  const cells = versions.map((version) => {
    const line = row[version];
    if (!line) return GAP;
    const look = lookOf(block, version, line);
    const text = line.typeset
      ? drawProse(line, (piece) => highlighted(piece, look.wordRole))
      : segmentsOf(line, look, style).map((segment) => drawSegment(segment, look.role));
    return markup`<div class="line ${version} ${look.role}${line.typeset && " prose"}" data-number="${line.number}" data-sign="${look.sign}"><span>${text}</span></div>`;
  });
  return markup`${cells}\n`;
}

function drawSegment({ text, role }: Segment, lineRole: Segment["role"]): Markup {
  if (role === lineRole) return bounded(text);
  return role === "frame" ? markup`<span class="aside">${text}</span>` : highlighted(bounded(text), role);
}

function highlighted(piece: Markup, role: Segment["role"]): Markup {
  if (role === "removedWord") return markup`<del>${piece}</del>`;
  return role === "addedWord" ? markup`<ins>${piece}</ins>` : markup`<mark>${piece}</mark>`;
}
