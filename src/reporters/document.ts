import { type Comparison, type Detail, differenceCount, type Fact, type Facts } from "../core/result.ts";

const REPORT_VERSION = 1;

/** The facts of a report for programs. The JSON and the XML report both spell out just this. */
export function documentOf(comparison: Comparison, detail: Detail): Facts {
  const { kind, labels, summary, approximate, warnings } = comparison;
  function* differences(): Iterable<Facts> {
    for (const { id, type, path, facts } of comparison.differences(detail))
      yield { id, type, path, ...facts };
  }
  return {
    version: REPORT_VERSION,
    kind,
    left: labels.left,
    base: labels.base,
    right: labels.right,
    equal: differenceCount(comparison) === 0,
    approximate: approximate || undefined,
    summary: {
      changed: summary.changed,
      leftOnly: summary["left-only"],
      rightOnly: summary["right-only"],
      moved: summary.moved || undefined,
      conflicts: labels.base === undefined ? summary.conflict || undefined : summary.conflict,
    },
    differences: differences(),
    warnings,
    ...comparison.facts,
  };
}

export function isList(fact: Fact): fact is Iterable<Fact> {
  return typeof fact === "object" && Symbol.iterator in fact;
}

export function fieldsOf(facts: Facts): [string, Fact][] {
  return Object.entries(facts).filter(([, value]) => value !== undefined);
}
