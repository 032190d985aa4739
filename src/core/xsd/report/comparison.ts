// Two schemas' differences as the result model has them.
import { type Comparison, type Difference, type Facts, summarize } from "../../result.ts";
import type { Pair } from "../../sides.ts";
import { grouped } from "../../wording.ts";
import { breakagesOf, type Finding, type Item } from "../compare/change.ts";
import type { Context } from "../compare/context.ts";
import { findingsOf } from "../compare/findings.ts";
import { stepsOf } from "../mapping/paths.ts";
import { occursText } from "../shape.ts";
import { mappingReport } from "./mapping.ts";
import { PathTree } from "./tree.ts";

export interface SchemaComparison extends Comparison {
  breakingCount: number;
}

export function compareSchemas(
  context: Context,
  labels: Pair<string>,
  show: "differences" | "mapping",
): SchemaComparison {
  const tree = new PathTree<Finding>();
  for (const finding of findingsOf(context)) {
    const { type, items } = finding;
    tree.add({
      path: finding.beside ?? finding.path,
      type,
      remark: remarkOn(finding),
      items,
      value: finding,
    });
  }
  const findings = tree.rows().map(([entry, finding], index) => {
    entry.id = index + 1;
    return finding;
  });
  const breakingCount = findings.filter(({ changes }) => breakagesOf(changes).length > 0).length;
  const mapping = show === "mapping" ? mappingReport(context.reach) : undefined;
  const breaking = breakingCount === 0 ? "nothing breaks" : `${grouped(breakingCount)} breaking`;
  return {
    kind: "xsd",
    labels,
    summary: summarize(findings.map(({ type }) => type)),
    approximate: false,
    warnings: [],
    notes: [],
    breakingCount,
    facts: { counts: { breaking: breakingCount }, mapping: mapping?.facts },
    differences: () => findings.map((finding, index) => differenceOf(finding, index + 1)),
    tree: {
      entries: () => (mapping ?? tree).entries,
      closing: mapping ? `${breaking}; ${mapping.closing}` : breaking,
      withFiles: false,
    },
  };
}

function differenceOf(finding: Finding, id: number): Difference {
  const { type, path, to, items, changes, isGuess, alsoAt } = finding;
  const breakages = breakagesOf(changes);
  return {
    id,
    type,
    path,
    description: `${path} (${remarkOn(finding)})`,
    facts: {
      to,
      breaking: breakages.length > 0,
      reason: reasonOf(finding),
      undecided: (breakages.length > 0 && breakages.every((each) => each.undecided)) || undefined,
      guess: isGuess === true || undefined,
      changes: changes.map(({ what, text }) => ({ what, text })),
      left: itemFacts(items.left),
      right: itemFacts(items.right),
      otherPaths: alsoAt.length > 0 ? alsoAt : undefined,
    },
  };
}

function itemFacts(item: Item | undefined): Facts | undefined {
  if (!item) return undefined;
  const { kind, occurs, holds, place } = item;
  return { kind, occurs: occurs && occursText(occurs), holds, file: place?.file, line: place?.line };
}

function reasonOf({ changes }: Finding): string | undefined {
  return [...new Set(breakagesOf(changes).map(({ why }) => why))].join(", and ") || undefined;
}

/** `type int → short; breaking: "32768" is no longer valid; also at /order/item/count` */
function remarkOn(finding: Finding): string {
  const { changes, to, isGuess, alsoAt } = finding;
  const texts = changes.map(({ what, text }) => (what === "place" ? `${text} to ${to!}` : text));
  const reason = reasonOf(finding);
  const [other] = alsoAt.toSorted((a, b) => stepsOf(a).length - stepsOf(b).length);
  return [
    (isGuess ? "a guess: " : "") + texts.join(", "),
    reason && `breaking: ${reason}`,
    other && `also at ${other}${alsoAt.length > 1 ? ` and ${grouped(alsoAt.length - 1)} more` : ""}`,
  ]
    .filter(Boolean)
    .join("; ");
}
