import type { Comparison, TreeView } from "../../core/result.ts";
import { mapPair, type Pair, SIDES } from "../../core/sides.ts";
import { labelText } from "../frame.ts";
import type { Reporter, Style } from "../reporter.ts";
import type { Segment } from "../segments.ts";
import { type Measure, Wrapper } from "../side-by-side/wrap.ts";
import { Columns, LOOKS, renderTree, type TreeRow } from "./rows.ts";

const ROOM_FOR_NAMES = 20;
const NARROWEST_NAME = 4;

export function render(
  comparison: Comparison,
  tree: TreeView,
  style: Style,
  { renderFile, stringWidth }: { renderFile: Reporter; stringWidth: Measure },
): Iterable<string | Uint8Array> {
  return renderTree(comparison, tree, style, {
    layout: (rows) => layout(rows, comparison, style, stringWidth),
    renderFile,
  });
}

/** Each pane is `name  figures`, and the sign stands between the two. A long name wraps. */
function* layout(
  rows: readonly TreeRow[],
  { labels }: Comparison,
  { palette, width, tabSize }: Style,
  stringWidth: Measure,
): Iterable<string> {
  const columns = new Columns(rows, width / 2 - ROOM_FOR_NAMES);
  const paneWidth = Math.floor((width - columns.idWidth - " ".length - " ~ ".length) / 2);
  const nameWidth = Math.max(NARROWEST_NAME, paneWidth - columns.width - 1);
  const wrapper = new Wrapper(nameWidth, tabSize, stringWidth);

  function* draw(id: string, sign: string, names: Pair<Segment[]>, figures: Pair<string>): Iterable<string> {
    const wrapped = mapPair(names, (segments) => [...wrapper.wrap(segments)]);
    for (let index = 0; index < Math.max(wrapped.left.length, wrapped.right.length); index++) {
      const once = (text: string): string => (index === 0 ? text : "");
      const [left, right] = SIDES.map((side) => {
        const line = wrapped[side][index] ?? { segments: [], width: 0 };
        const name = line.segments.map(({ role, text }) => palette.paint(role, text)).join("");
        return `${name}${" ".repeat(Math.max(0, nameWidth - line.width))} ${once(figures[side]).padEnd(columns.width)}`;
      });
      const gutter = palette.paint("frame", once(id).padStart(columns.idWidth));
      yield `${`${gutter} ${left!} ${once(sign) || palette.paint("frame", "│")} ${right!}`.trimEnd()}\n`;
    }
  }

  const titles = mapPair(labels, (label): Segment[] => [{ role: "title", text: labelText(label) }]);
  yield* draw("", "", titles, { left: "", right: "" });
  for (const { entry, branch } of rows) {
    const { sign, role } = LOOKS[entry.type];
    const name: Segment[] = [
      { role: "frame", text: branch },
      { role, text: labelText(entry.name) },
    ];
    const names = mapPair(entry.cells, (cells) => (cells ? name : []));
    const figures = mapPair(names, (_, side) => columns.figures(entry, side));
    const remark = entry.remark === undefined ? "" : `(${labelText(entry.remark)})`;
    // A remark goes after the name if it fits, or into an empty pane, and else on a line of its own.
    const side = entry.cells.left ? "right" : "left";
    const aside = entry.cells[side] ? ` ${remark}` : remark;
    const fits = stringWidth(names[side].map(({ text }) => text).join("") + aside) <= nameWidth;
    if (remark && fits) names[side] = [...names[side], { role: "frame", text: aside }];
    yield* draw(columns.id(entry), palette.paint(role, sign.trim()), names, figures);
    if (remark && !fits)
      yield `${" ".repeat(columns.idWidth + nameWidth + columns.width + 3)}${palette.paint("frame", `│ ${remark}`)}\n`;
  }
}
