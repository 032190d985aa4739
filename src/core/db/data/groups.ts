// Pairs the rows that share a sort key: copies in a table without a key, or keys that mean the same.
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { Trouble } from "../../trouble.ts";
import { byCodeUnit, groupBy } from "../collections.ts";
import { fingerprintOf, type Row, type Value } from "../values.ts";
import type { Findings } from "./findings.ts";
import type { Subject } from "./subject.ts";

/** Identical rows. */
export interface Twins {
  row: Row;
  count: number;
}

/**
 * Identical rows pair first, and the rest in an order of their own. So the outcome is the same whether or
 * not an engine has set the identical ones aside, and in whatever order it sent the others.
 */
export function pairGroups(
  groups: Pair<Twins[]>,
  { subject, findings, labels }: { subject: Subject; findings: Findings; labels: Pair<string> },
): void {
  for (const side of SIDES) refuseDuplicates(groups[side], side, subject, labels[side]);
  const compared = (row: Row): string => fingerprintOf(row.slice(0, subject.meanings.length));
  const exact = (positions: Iterable<number>) => (row: Row, side: Side) =>
    Array.from(positions, (at) => subject.meanings[at]!.exactForm(row[at] as Value, side)).join("\0");
  const { left, right } = mapPair(groups, (group, side) =>
    group.length < 2
      ? group
      : sortedBy(group, ({ row }) => `${exact(subject.meanings.keys())(row, side)}\0${fingerprintOf(row)}`),
  );

  const pairUp = (keyOf: (row: Row, side: Side) => string, mustBeEqual: boolean): void => {
    const candidates = groupBy(right.filter(isUnpaired).reverse(), ({ row }) => keyOf(row, "right"));
    for (const twins of left.filter(isUnpaired)) {
      const others = candidates.get(keyOf(twins.row, "left")) ?? [];
      for (let at = others.length - 1; at >= 0 && twins.count > 0; at--) {
        const other = others[at]!;
        const changed = subject.differing(twins.row, other.row);
        if (mustBeEqual && changed.length > 0) continue;
        for (; twins.count > 0 && other.count > 0; twins.count--, other.count--)
          findings.add(twins.row, other.row, changed);
        if (other.count === 0) others.splice(at, 1);
      }
    }
  };
  pairUp(compared, true);
  if (subject.hasKey) {
    pairUp((row) => keyOf(row, subject), false);
    pairUp(exact(subject.key.positions), false);
  }
  pairUp(() => "", !subject.hasKey);
  for (const twins of left) for (; twins.count > 0; twins.count--) findings.add(twins.row, undefined);
  for (const twins of right) for (; twins.count > 0; twins.count--) findings.add(undefined, twins.row);
}

const isUnpaired = ({ count }: Twins): boolean => count > 0;

function keyOf(row: Row, { key }: Subject): string {
  return fingerprintOf(key.positions.map((position) => row[position] as Value));
}

function refuseDuplicates(group: readonly Twins[], side: Side, subject: Subject, label: string): void {
  if (!subject.hasKey || subject.key.isUnique[side]) return;
  for (const [first, second] of groupBy(group, ({ row }) => keyOf(row, subject)).values()) {
    if (second || first!.count > 1) {
      const where = `${label}: ${subject.pair[side].label}`;
      throw new Trouble(
        `${where}: more than one row has ${subject.describe(first!.row, side)}; choose another --key`,
      );
    }
  }
}

function sortedBy<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => byCodeUnit(a.key, b.key))
    .map(({ item }) => item);
}
