// A tree of entries, each of which opens into its children or its own differences.
import type { Comparison, TreeEntry, TreeView } from "../../core/result.ts";
import { type Side, SIDES } from "../../core/sides.ts";
import { labelText } from "../frame.ts";
import { LOOKS } from "../tree/rows.ts";
import type { Page } from "./budget.ts";
import { type Markup, markup } from "./markup.ts";

/** With more files than this, the tree is the overview and each file starts closed. */
const MOST_FILES_OPEN = 5;
/** In characters. The names have the rest of the width. */
const NARROWEST_FIGURES = 16;
const WIDEST_FIGURES = 32;

export function drawTree(
  { labels }: Comparison,
  tree: TreeView,
  { budget }: Page,
  drawFile: (comparison: Comparison) => Markup,
): Markup | undefined {
  const entries = tree.entries();
  if (entries.length === 0) return undefined;

  // The rows come first, so that a few large files cannot crowd other entries out of the page.
  const all = withDepths(entries, 0);
  const drawnRows = budget.take(all, ([entry, depth]) => drawRow(entry, depth));
  const rows = new Map(drawnRows.map((row, index) => [all[index]![0], row]));
  const opensFiles = all.filter(([{ comparison }]) => comparison).length <= MOST_FILES_OPEN;

  const drawEntry = (entry: TreeEntry): Markup | undefined => {
    const { type, comparison, children } = entry;
    const row = rows.get(entry);
    const kind = `entry ${type}${type === "equal" || type === "heading" ? "" : " stop"}`;
    if (!row || (!comparison && children.length === 0))
      return row && markup`<div class="${kind}">${row}</div>\n`;
    const inside = comparison
      ? markup`<div class="file">${drawFile(comparison)}</div>`
      : children.map(drawEntry);
    return markup`<details${(!comparison || opensFiles) && " open"}><summary class="${kind}">${row}</summary>\n${inside}</details>\n`;
  };
  const titles = SIDES.map((side) => markup`<span class="figures">${labelText(labels[side])}</span>`);
  const widest = all.reduce(
    (most, [entry]) => Math.max(most, ...SIDES.map((side) => figuresOf(entry, side).length)),
    NARROWEST_FIGURES,
  );
  return markup`<div class="tree" style="--figures:${Math.min(widest, WIDEST_FIGURES)}"><div class="entry titles"><span></span><span></span>${titles}</div>\n${entries.map(drawEntry)}</div>\n`;
}

function withDepths(entries: readonly TreeEntry[], depth: number): [TreeEntry, number][] {
  return entries.flatMap((entry) => [[entry, depth], ...withDepths(entry.children, depth + 1)]);
}

function figuresOf({ cells }: TreeEntry, side: Side): string {
  return cells[side]?.join("  ") ?? "";
}

function drawRow(entry: TreeEntry, depth: number): Markup {
  const { id, type, name, remark } = entry;
  const aside = remark !== undefined && markup` <span class="aside">${labelText(remark)}</span>`;
  const figures = SIDES.map((side) => markup`<span class="figures">${figuresOf(entry, side)}</span>`);
  return markup`<span class="id">${id}</span><span class="name" style="--depth:${depth}" data-sign="${LOOKS[type].sign}"><b>${labelText(name)}</b>${aside}</span>${figures}`;
}
