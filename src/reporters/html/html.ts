// One page that needs nothing else and asks for nothing.
import { type Comparison, differenceCount } from "../../core/result.ts";
import { grouped } from "../../core/wording.ts";
import { labelText, namesOf, totals } from "../frame.ts";
import type { Palette } from "../palette.ts";
import type { Reporter, Style } from "../reporter.ts";
import { bounded, Budget, CUT_NOTE, type Page } from "./budget.ts";
import { drawGrids } from "./grids.ts";
import { drawLines } from "./lines.ts";
import { Markup, markup } from "./markup.ts";
import { SCRIPT } from "./script.ts";
import { STYLES } from "./styles.ts";
import { drawTree } from "./tree.ts";

const MOST_LISTED = 1000;

const BY_STYLE_SHEET: Palette = { colored: true, paint: (_, text) => text };

const CONTROLS = markup`<nav>
<label class="for-lines"><input type="radio" name="layout" checked> Side by side</label>
<label class="for-lines"><input type="radio" name="layout" id="inline"> Inline</label>
<button id="previous" hidden>Previous <kbd>p</kbd></button>
<button id="next" hidden>Next <kbd>n</kbd></button>
</nav>`;

export async function loadHtml(): Promise<Reporter> {
  const digest = await crypto.subtle.digest("SHA-256", Buffer.from(SCRIPT));
  // Should markup ever slip through, it can run nothing and fetch nothing.
  const policy = `default-src 'none'; script-src 'sha256-${Buffer.from(digest).toString("base64")}'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  return (comparison, style) => [drawPage(comparison, style, policy).source];
}

function drawPage(comparison: Comparison, style: Style, policy: string): Markup {
  const { labels, summary, warnings } = comparison;
  const closing = (comparison.tree ?? comparison.grids)?.closing;
  const budget = new Budget();
  const body = drawBody(comparison, { style: { ...style, palette: BY_STYLE_SHEET }, budget });
  const names = namesOf(labels);
  const cutNote = budget.isCut && markup`<p class="warning">${CUT_NOTE}</p>\n`;
  return markup`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="diffdog">
<title>${names}: ${totals(summary).toLowerCase()}</title>
<style>${new Markup(STYLES)}${new Markup(`.line{tab-size:${style.tabSize}}`)}</style>
</head>
<body>
<header>
<div><h1>${names}</h1><p>${totals(summary)}${closing && `; ${closing}`}</p></div>
${differenceCount(comparison) > 0 && CONTROLS}
</header>
<main>
${warnings.map((warning) => markup`<p class="warning">${warning}</p>\n`)}${cutNote}${drawList(comparison, style)}${body}${cutNote}</main>
<script>${new Markup(SCRIPT)}</script>
</body>
</html>
`;
}

function drawBody(comparison: Comparison, page: Page): Markup {
  const { view, tree, grids, notes } = comparison;
  const drawFile = (file: Comparison): Markup =>
    page.budget.isCut
      ? markup`<p class="warning">${totals(file.summary)}; cut from this report.</p>`
      : drawBody(file, page);
  return markup`${[
    notes.map((note) => markup`<p class="note">${labelText(note)}</p>\n`),
    tree && drawTree(comparison, tree, page, drawFile),
    grids && drawGrids(grids, page),
    view && differenceCount(comparison) > 0 && drawLines(comparison, view, page),
  ]}`;
}

/** A tree is a list of its own. */
function drawList(comparison: Comparison, style: Style): Markup | undefined {
  if (!comparison.view || differenceCount(comparison) === 0) return undefined;
  const rows: Markup[] = [];
  for (const { id, type, description } of comparison.differences({ ...style, withinLines: false })) {
    if (rows.length === MOST_LISTED) break;
    rows.push(
      markup`<tr class="${type}"><td class="id">${id}</td><td class="type">${type}</td><td>${bounded(description)}</td></tr>\n`,
    );
  }
  const title =
    rows.length < differenceCount(comparison)
      ? `The first ${grouped(rows.length)} differences`
      : "List of differences";
  return markup`<details class="list"><summary>${title}</summary><table>\n${rows}</table></details>\n`;
}
