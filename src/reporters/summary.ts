import { type Comparison, differenceCount, type DifferenceType } from "../core/result.ts";
import { namesOf, totals } from "./frame.ts";
import type { Role } from "./palette.ts";
import type { Style } from "./reporter.ts";
import { visible } from "./visible.ts";

const ROLES: Record<DifferenceType, Role> = {
  changed: "heading",
  "left-only": "removed",
  "right-only": "added",
  moved: "movedTo",
  conflict: "conflict",
};
const TYPE_WIDTH = Math.max(...Object.keys(ROLES).map((type) => type.length));

/** A line for each difference, with the id that `--only` takes, and then the totals. */
export function* render(comparison: Comparison, style: Style): Iterable<string> {
  const { palette } = style;
  const digits = String(differenceCount(comparison)).length;
  for (const { id, type, description } of comparison.differences(style)) {
    const gap = " ".repeat(TYPE_WIDTH - type.length);
    yield `${String(id).padStart(digits)}  ${palette.paint(ROLES[type], type)}${gap}  ${visible(description)}\n`;
  }
  const work = comparison.tree?.isPlan ? `; ${comparison.tree.closing}` : "";
  yield `${namesOf(comparison.labels)}: ${palette.paint("title", totals(comparison.summary).toLowerCase())}${work}\n`;
}
