// GitHub Actions' workflow commands: an annotation for each difference, at its file and line where it has them.
import { type Comparison, type Difference, differenceCount, type Facts } from "../../core/result.ts";
import { namesOf, totals } from "../frame.ts";
import type { Style } from "../reporter.ts";
import { visible } from "../visible.ts";
import { pathsOf } from "./plain.ts";

type Properties = Record<string, string | number | undefined>;

export function* render(comparison: Comparison, style: Style): Iterable<string> {
  for (const warning of comparison.warnings) yield command("warning", { title: "diffdog" }, warning);
  yield* annotations(comparison, style);
  if (differenceCount(comparison) > 0)
    yield command(
      "notice",
      { title: "diffdog" },
      `${namesOf(comparison.labels)}: ${totals(comparison.summary)}`,
    );
}

function* annotations(comparison: Comparison, style: Style): Iterable<string> {
  const entries = Array.from(pathsOf(comparison.tree?.entries() ?? []), ([, entry]) => entry);
  const ownComparisons = new Map(entries.map(({ id, comparison: own }) => [id, own]));
  for (const difference of comparison.differences({ ...style, withinLines: false })) {
    const own = ownComparisons.get(difference.id);
    if (own && comparison.kind === "dirs" && differenceCount(own) > 0) yield* annotations(own, style);
    else
      yield command(
        "error",
        { ...placeOf(difference, comparison), title: difference.type },
        difference.description,
      );
  }
}

/** The right side is the one under review, so annotations go there. */
function placeOf({ type, path, facts }: Difference, { kind, labels }: Comparison): Properties {
  if (kind === "db-data" || kind === "db-schema") return {};
  if (kind === "dirs" || kind === "sync") {
    const root = type === "left-only" ? labels.left : labels.right;
    return { file: `${root.replace(/[/\\]$/, "")}/${path!}` };
  }
  const { file, line, count, column } = (facts.right ?? {}) as Facts;
  const place = { file: typeof file === "string" ? file : labels.right };
  if (typeof line !== "number") return place;
  const endLine = typeof count === "number" && count > 1 ? line + count - 1 : undefined;
  return { ...place, line, endLine, col: typeof column === "number" ? column : undefined };
}

function command(level: string, properties: Properties, message: string): string {
  const encoded = (text: string, special: RegExp): string =>
    visible(text).replace(special, encodeURIComponent);
  const pairs = Object.entries(properties).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${encoded(String(value).replace(/^\.[/\\]/, ""), /[%:,]/g)}`,
  );
  return `::${level} ${pairs.join(",")}::${encoded(message, /%/g)}\n`;
}
