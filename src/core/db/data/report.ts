// Compared rows as the one result model.
import { type Comparison, type Difference, type Facts, summarize } from "../../result.ts";
import { type Pair, type Side, SIDES } from "../../sides.ts";
import type { Match } from "../mapping/names.ts";
import type { Row, Value } from "../values.ts";
import { type ComparedData, type ComparedTable, numbered } from "./compare.ts";
import type { Finding } from "./findings.ts";
import { gridsOf } from "./grid.ts";
import type { DataOptions } from "./options.ts";
import type { Subject } from "./subject.ts";
import { shownText } from "./values/meaning.ts";

export function comparisonOf(data: ComparedData, labels: Pair<string>, options: DataOptions): Comparison {
  const { tables, strays, warnings } = data;
  const summary = summarize(strays.map(({ type }) => type));
  for (const { findings } of tables) {
    for (const type of ["changed", "left-only", "right-only"] as const)
      summary[type] += findings.summary[type];
  }
  return {
    kind: "db-data",
    labels,
    summary,
    approximate: false,
    warnings,
    notes: pairingNotes(data),
    *differences() {
      for (const table of tables)
        for (const [id, finding] of numbered(table)) yield differenceOf(id, finding, table.subject);
      for (const { id, type, label, reason } of strays)
        yield { id, type, path: label, description: `${label}: ${reason}`, facts: { key: [], reason } };
    },
    facts: { tables: tables.map(factsOf) },
    grids: gridsOf(data, options),
  };
}

/** What was paired by a guess. */
export function pairingNotes({ tables }: ComparedData): string[] {
  const isGuess = ({ by }: Match<unknown>, names: Pair<string>): boolean =>
    by !== "name" && by !== "hand" && names.left !== names.right;
  return tables.flatMap(({ subject: { pair } }) => {
    const labels = { left: pair.left.label, right: pair.right.label };
    const columns = pair.columns
      .filter((each) => isGuess(each, { left: each.left.name, right: each.right.name }))
      .map(({ left, right }) => `${left.name} = ${right.name}`);
    const title = labels.left === labels.right ? `in ${labels.left}` : `${labels.left} = ${labels.right}`;
    if (columns.length > 0) return `Paired ${title}: ${columns.join(", ")}`;
    return isGuess(pair, labels) ? `Paired ${title}` : [];
  });
}

function differenceOf(id: number, finding: Finding, subject: Subject): Difference {
  const side = finding.left ? "left" : "right";
  const row = finding[side]!;
  const nameAt = (position: number): string => subject.columns.left[position]!.name;
  const textAt = (of: Row | undefined, position: number, its: Side): string | undefined => {
    const value: Value = of?.[position] ?? null;
    return value === null ? undefined : shownText(value, subject.columns[its][position]!.type);
  };
  const shown = finding.type === "changed" ? finding.changed : [...subject.meanings.keys()];
  const path = subject.pair.left.label;
  const what = finding.changed.length > 0 ? `: ${finding.changed.map(nameAt).join(", ")}` : "";
  return {
    id,
    type: finding.type as Difference["type"],
    path,
    description: `${path} (${subject.describe(row, side)})${what}`,
    facts: {
      key: subject.key.positions.map((at) => ({ column: nameAt(at), value: textAt(row, at, side) })),
      cells: shown.map((at) => ({
        column: nameAt(at),
        left: textAt(finding.left, at, "left"),
        right: textAt(finding.right, at, "right"),
      })),
    },
  };
}

function factsOf({ subject, findings, unmapped }: ComparedTable): Facts {
  const { pair, columns, key, meanings } = subject;
  return {
    left: pair.left.label,
    right: pair.right.label,
    strategy: findings.strategy,
    leftRows: findings.counts.left,
    rightRows: findings.counts.right,
    equalRows: findings.equalCount,
    changed: findings.summary.changed,
    leftOnly: findings.summary["left-only"],
    rightOnly: findings.summary["right-only"],
    keyColumns: key.positions.map((at) => columns.left[at]!.name),
    columns: [
      ...meanings.map((_, at) => ({ left: columns.left[at]!.name, right: columns.right[at]!.name })),
      ...SIDES.flatMap((side) => unmapped[side].map(({ name }) => ({ [side]: name }))),
    ],
  };
}
