import type { Comparison, TreeView } from "../../core/result.ts";
import { labelText } from "../frame.ts";
import type { Reporter, Style } from "../reporter.ts";
import { renderTreePatch } from "./patch.ts";
import { Columns, LOOKS, renderTree, type TreeRow } from "./rows.ts";

/** What is kept for the id, the sign and the name before the figures get the rest. */
const ROOM_FOR_NAMES = 40;

export function render(
  comparison: Comparison,
  tree: TreeView,
  style: Style,
  renderFile: Reporter,
): Iterable<string | Uint8Array> {
  if (tree.withFiles && !style.onScreen) return renderTreePatch(tree, style, renderFile);
  return renderTree(comparison, tree, style, { layout, renderFile });
}

/** The name comes last, as with `ls -l`, so that no name is too long or too wide for the columns. */
function* layout(
  rows: readonly TreeRow[],
  { labels }: Comparison,
  { palette, width }: Style,
): Iterable<string> {
  const columns = new Columns(rows, (width - ROOM_FOR_NAMES) / 2);
  yield `${palette.paint("title", `--- ${labelText(labels.left)}`)}\n`;
  yield `${palette.paint("title", `+++ ${labelText(labels.right)}`)}\n`;
  for (const { entry, branch } of rows) {
    const { sign, role } = LOOKS[entry.type];
    const figures = `${columns.figures(entry, "left")} ${palette.paint(role, sign)} ${columns.figures(entry, "right")}`;
    const name = palette.paint("frame", branch) + palette.paint(role, labelText(entry.name));
    const remark =
      entry.remark === undefined ? "" : `  ${palette.paint("frame", `(${labelText(entry.remark)})`)}`;
    yield `${palette.paint("frame", columns.id(entry))}  ${figures}  ${name}${remark}\n`;
  }
}
