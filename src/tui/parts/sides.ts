// Panes beside each other, and the bar with their titles.
import { labelText } from "../../reporters/frame.ts";
import { type Line, span } from "./line.ts";
import type { Ruler } from "./ruler.ts";

export interface PaneTitle {
  label: string;
  /** Before the label, if there is room for both. */
  prefix?: string | undefined;
  /** After the label, such as `[unsaved]`. It is never left out. */
  state?: string | undefined;
  /** At the right end, if there is room. */
  details?: string | undefined;
  isActive?: boolean;
}

/** A line stands between two panes. */
export function paneWidths(width: number, count: number): number[] {
  const room = width - (count - 1);
  return Array.from({ length: count }, (_, at) => Math.floor((room + at) / count));
}

export function besideEachOther(panes: readonly Line[]): Line {
  return panes.flatMap((pane, at) => (at === 0 ? pane : [span("│", "frame"), ...pane]));
}

/** Which pane a column is in, counted from the first pane's left edge. */
export function paneAt(widths: readonly number[], column: number): number {
  let end = 0;
  const at = widths.findIndex((width) => column < (end += width + 1));
  return at < 0 ? widths.length - 1 : at;
}

/** `edges` are the columns before the first pane and after the last. */
export function titleBar(
  titles: readonly PaneTitle[],
  widths: readonly number[],
  edges: { left: number; right: number },
  ruler: Ruler,
): Line {
  return titles.flatMap(({ label, prefix = "", state, details = "", isActive }, at) => {
    const role = isActive ? "activeBar" : "bar";
    const width = widths[at]! + (at === 0 ? edges.left : 0) + (at === titles.length - 1 ? edges.right : 0);
    const end = state ? ` ${state}` : "";
    const room = width - end.length - 2;
    const text = labelText(label);
    const shown = ruler.width([span(prefix + text)]) <= room ? prefix + text : ruler.tail(text, room);
    const name = [span(`${isActive ? "►" : " "}${shown}${end}`, role)];
    const aside = ruler.width(name) + details.length + 3 <= width ? `${details} ` : "";
    return [
      span(at === 0 ? "" : "│", "bar"),
      ...ruler.fit(name, width - aside.length, role),
      span(aside, role),
    ];
  });
}
