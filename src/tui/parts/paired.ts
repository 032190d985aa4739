// A row of two panes with a sign between them, as the trees are drawn.
import { type Pair, SIDES } from "../../core/sides.ts";
import type { Role } from "../../reporters/palette.ts";
import type { Canvas } from "../screen.ts";
import { type Line, span } from "./line.ts";
import { cursorMark } from "./list.ts";
import { paneWidths, type PaneTitle, titleBar } from "./sides.ts";

export interface Sign {
  /** Up to three columns. */
  sign: string;
  role?: Role | undefined;
}

const SIGN_WIDTH = 3;
/** The cursor's column, the sign, and a line on each side of it. */
const BETWEEN = 1 + SIGN_WIDTH + 1;

export function pairedWidths({ width }: Canvas): Pair<number> {
  const [left, right] = paneWidths(width - BETWEEN, 2);
  return { left: left!, right: right! };
}

export function pairedTitle(titles: Pair<PaneTitle>, canvas: Canvas): Line {
  const { left, right } = pairedWidths(canvas);
  return titleBar(
    [titles.left, { label: "" }, titles.right],
    [left, SIGN_WIDTH, right],
    { left: 1, right: 0 },
    canvas.ruler,
  );
}

/** `fills` colour what each line leaves of its pane. */
export function pairedRow(
  lines: Pair<Line>,
  { sign, role }: Sign,
  isCurrent: boolean,
  canvas: Canvas,
  fills?: Partial<Pair<Role | undefined>>,
): Line {
  const widths = pairedWidths(canvas);
  const [left, right] = SIDES.map((side) => canvas.ruler.fit(lines[side], widths[side], fills?.[side]));
  const middle = span(sign.padStart(2).padEnd(SIGN_WIDTH), isCurrent ? "cursor" : role);
  return [cursorMark(isCurrent), ...left!, span("│", "frame"), middle, span("│", "frame"), ...right!];
}
