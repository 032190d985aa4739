// The parts around the lines, which the reports for people share.
import type { Comparison, Labels, Row, Summary } from "../core/result.ts";
import { counted, grouped, listed } from "../core/wording.ts";
import type { Style } from "./reporter.ts";
import { visible } from "./visible.ts";

const TYPE_NAMES = {
  changed: "changed",
  "left-only": "left only",
  "right-only": "right only",
  moved: "moved",
  conflict: "in conflict",
};

/** The files that were compared, in the order that they are shown in. */
export function versionsOf({ base }: Labels): (keyof Row)[] {
  return base === undefined ? ["left", "right"] : ["left", "base", "right"];
}

/** `a.txt and b.txt` */
export function namesOf(labels: Labels): string {
  return labelText(
    listed(
      versionsOf(labels).map((version) => labels[version]!),
      "and",
    ),
  );
}

export function labelText(label: string): string {
  return visible(label.replaceAll("\t", " "));
}

export function headingLine(heading: string, { palette, width }: Style): string {
  const text = visible(heading);
  const rule = "─".repeat(Math.max(0, width - text.length - 4));
  return `${palette.paint("frame", "──")} ${palette.paint("heading", text)} ${palette.paint("frame", rule)}\n`;
}

export function noteLines({ notes }: Comparison): string[] {
  return notes.map((note) => `${labelText(note)}\n`);
}

/** `3 differences: 2 changed, 1 left only` */
export function totals(summary: Summary): string {
  const counts = Object.entries(summary).filter(([, count]) => count > 0) as [keyof Summary, number][];
  if (counts.length === 0) return "No differences";
  const all = counts.reduce((sum, [, count]) => sum + count, 0);
  return `${counted(all, "difference")}: ${counts.map(([type, count]) => `${grouped(count)} ${TYPE_NAMES[type]}`).join(", ")}`;
}

export function closingLines(comparison: Comparison, { palette }: Style): string[] {
  return ["\n", ...noteLines(comparison), `${palette.paint("title", totals(comparison.summary))}\n`];
}
