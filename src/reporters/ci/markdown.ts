// For a job's summary or a comment on a pull request. Users' text stands only in code spans and blocks.
import { type Comparison, differenceCount } from "../../core/result.ts";
import { listed } from "../../core/wording.ts";
import { labelText, totals, versionsOf } from "../frame.ts";
import type { Reporter } from "../reporter.ts";
import { excerptOf, pathsOf } from "./plain.ts";

/** A comment on GitHub may have 65,536 characters. */
const MOST_CHARACTERS = 60_000;

export function reporterWith(unified: Reporter): Reporter {
  return function* (comparison, style) {
    const { labels, summary, warnings, tree } = comparison;
    const names = versionsOf(labels).map((version) => codeSpan(labels[version]!));
    const parts = [
      `### ${listed(names, "and")}`,
      `**${totals(summary)}**`,
      ...warnings.map((warning) => `Warning: ${codeSpan(warning)}`),
    ];
    let room = MOST_CHARACTERS - parts.join("").length;
    const own = Array.from(pathsOf(tree?.entries() ?? []), ([, entry]) => entry.comparison);
    for (const each of [comparison, ...own].filter(differs)) {
      const { text, isCut } = excerptOf(each, unified, style, room);
      const fence = backticksFor(text, 3);
      if (text !== "") parts.push(`${fence}${each.tree ? "text" : "diff"}\n${text}${fence}`);
      room -= text.length + 2 * fence.length + "diff\n\n\n".length;
      if (!isCut) continue;
      parts.push("_This report is cut. The totals count everything._");
      break;
    }
    yield `${parts.join("\n\n")}\n\n`;
  };
}

function differs(comparison: Comparison | undefined): comparison is Comparison {
  return comparison !== undefined && differenceCount(comparison) > 0;
}

function codeSpan(text: string): string {
  const ticks = backticksFor(text, 1);
  const padding = /^`|`$|^$/.test(text) ? " " : "";
  return ticks + padding + labelText(text) + padding + ticks;
}

/** More than the text has in a row, so that it cannot end its own block. */
function backticksFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
  return "`".repeat(Math.max(least, longest + 1));
}
