// A tree as rows, and what its layouts share.
import { type Comparison, differenceCount, type TreeEntry, type TreeView } from "../../core/result.ts";
import { type Side, SIDES } from "../../core/sides.ts";
import { totals } from "../frame.ts";
import type { Role } from "../palette.ts";
import type { Reporter, Style } from "../reporter.ts";

export interface TreeRow {
  entry: TreeEntry;
  /** The lines that tie the entry to its parent. */
  branch: string;
}

/** Draws the rows of a tree that has some. */
export type Layout = (rows: readonly TreeRow[], comparison: Comparison, style: Style) => Iterable<string>;

export const LOOKS: Record<TreeEntry["type"], { sign: string; role?: Role }> = {
  changed: { sign: "~", role: "heading" },
  "left-only": { sign: "-", role: "removed" },
  "right-only": { sign: "+", role: "added" },
  moved: { sign: ">", role: "movedTo" },
  conflict: { sign: "!", role: "conflict" },
  equal: { sign: "=" },
  heading: { sign: " ", role: "title" },
};

export function rowsOf(entries: readonly TreeEntry[], indent?: string, rows: TreeRow[] = []): TreeRow[] {
  for (const [index, entry] of entries.entries()) {
    const [twig, stem] = index === entries.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
    rows.push({ entry, branch: indent === undefined ? "" : indent + twig });
    rowsOf(entry.children, indent === undefined ? "" : indent + stem, rows);
  }
  return rows;
}

/** The tree, then the entries' own comparisons as `renderFile` draws them, then the totals. */
export function* renderTree(
  comparison: Comparison,
  tree: TreeView,
  style: Style,
  { layout, renderFile }: { layout: Layout; renderFile: Reporter },
): Iterable<string | Uint8Array> {
  const rows = rowsOf(tree.entries());
  const isEqual = differenceCount(comparison) === 0;
  if (isEqual && rows.length === 0 && !style.onScreen) return;
  if (rows.length > 0) yield* [...layout(rows, comparison, style), "\n"];
  for (const { entry } of rows) {
    if (entry.comparison && tree.withFiles) yield* followedByGap(renderFile(entry.comparison, style));
  }
  yield `${style.palette.paint("title", totals(comparison.summary))}; ${tree.closing}\n`;
}

function* followedByGap<T>(pieces: Iterable<T>): Iterable<T | string> {
  let gap = "";
  for (const piece of pieces) {
    yield piece;
    gap = "\n";
  }
  yield gap;
}

/** The ids and the figures of the rows, in columns. */
export class Columns {
  readonly idWidth: number;
  /** Of one side's figures. */
  readonly width: number;
  private readonly widths: number[] = [];

  /** The last columns are dropped until a side's figures fit in `room`. The first always stays. */
  constructor(rows: readonly TreeRow[], room: number) {
    const { widths } = this;
    this.idWidth = rows.reduce((most, { entry }) => Math.max(most, String(entry.id ?? "").length), 0);
    for (const { entry } of rows) {
      for (const side of SIDES)
        entry.cells[side]?.forEach(
          ({ length }, index) => (widths[index] = Math.max(widths[index] ?? 0, length)),
        );
    }
    const total = (): number => widths.reduce((sum, width) => sum + width, widths.length - 1);
    while (widths.length > 1 && total() > room) widths.pop();
    this.width = Math.max(0, total());
  }

  id({ id }: TreeEntry): string {
    return String(id ?? "").padStart(this.idWidth);
  }

  figures({ cells }: TreeEntry, side: Side): string {
    return this.widths.map((width, index) => (cells[side]?.[index] ?? "").padStart(width)).join(" ");
  }
}
