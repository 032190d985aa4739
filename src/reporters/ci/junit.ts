// The JUnit XML that CI servers read: a test case for each file or table, which fails if it differs.
import { type Comparison, differenceCount } from "../../core/result.ts";
import { namesOf, totals } from "../frame.ts";
import type { Reporter } from "../reporter.ts";
import { escaped } from "../xml.ts";
import { excerptOf, pathsOf } from "./plain.ts";

const LONGEST_DETAILS = 20_000;

interface Case {
  name: string;
  /** Missing if it passes. */
  failure: string | undefined;
  details: Comparison | undefined;
}

export function reporterWith(unified: Reporter): Reporter {
  return function* (comparison, style) {
    const cases = casesOf(comparison);
    const suite = escaped(namesOf(comparison.labels));
    const counts = `tests="${cases.length}" failures="${cases.filter(({ failure }) => failure !== undefined).length}" errors="0"`;
    yield `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="diffdog" ${counts}>\n  <testsuite name="${suite}" ${counts}>\n`;
    for (const { name, failure, details } of cases) {
      const start = `    <testcase classname="diffdog.${comparison.kind}" name="${escaped(name)}"`;
      if (failure === undefined) {
        yield `${start}/>\n`;
        continue;
      }
      const { text = "", isCut } = details ? excerptOf(details, unified, style, LONGEST_DETAILS) : {};
      const body = text.split("\n").map(escaped).join("\n") + (isCut ? "[cut]\n" : "");
      yield `${start}>\n      <failure message="${escaped(failure)}">${body}</failure>\n    </testcase>\n`;
    }
    yield "  </testsuite>\n</testsuites>\n";
  };
}

function casesOf(comparison: Comparison): Case[] {
  const tables = (comparison.grids?.grids() ?? []).map((grid): Case => {
    const details = { ...comparison, notes: [], grids: { ...comparison.grids!, grids: () => [grid] } };
    return { name: grid.title, failure: grid.type === "equal" ? undefined : grid.remark, details };
  });
  const entries = Array.from(pathsOf(comparison.tree?.entries() ?? []), ([name, entry]): Case => {
    const { type, remark, comparison: details } = entry;
    return {
      name,
      failure: type === "equal" ? undefined : [type, remark].filter(Boolean).join(": "),
      details,
    };
  });
  const parts = [...tables, ...entries];
  const differs = differenceCount(comparison) > 0;
  // Differences that the options keep from being listed must still fail something.
  if (parts.length > 0 && differs === parts.some(({ failure }) => failure !== undefined)) return parts;
  const failure = differs ? totals(comparison.summary) : undefined;
  return [...parts, { name: namesOf(comparison.labels), failure, details: comparison }];
}
