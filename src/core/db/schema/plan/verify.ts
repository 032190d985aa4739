import { opposite, type Side } from "../../../sides.ts";
import { listed } from "../../../wording.ts";
import { BY_NAME, type ComparedSchemas, compareSchemas, type SchemaOptions } from "../compare/compare.ts";
import { differs, type Match } from "../compare/match.ts";
import { pathOf, titleOf } from "../model.ts";
import type { Ddl } from "../write/ddl.ts";
import type { Migration } from "./plan.ts";

/**
 * An engine may take a statement and make something else of it, so the target is compared again as it is `now`.
 * Gives a sentence for each thing that should be equal by now, and is not.
 */
export function remainingAfter(
  migration: Migration,
  before: ComparedSchemas,
  { side, now }: { side: Side; now: Ddl },
  options: SchemaOptions,
): string[] {
  const source = opposite(side);
  const { matches } = compareSchemas({ ...before.sides, [side]: now }, { ...options, ...BY_NAME });
  const isSibling = ({ left, right, aspects }: Match): boolean =>
    !before.isAcross && !!left && !!right && pathOf(left) !== pathOf(right) && !aspects.includes("name");
  const [all, applied] = [[...new Set(before.matches.values())], new Set(migration.applied)];
  // What was equal under a name that it has not got yet cannot be found again.
  const areNamesSettled = all.every((match) => applied.has(match) || !match.aspects.includes("name"));
  const due = all.filter(
    (match) =>
      !isSibling(match.owner ?? match) && (applied.has(match) || (areNamesSettled && !differs(match))),
  );
  return due.flatMap(({ [source]: wanted }) => {
    const match = wanted && matches.get(wanted)!;
    if (!match || !differs(match)) return [];
    return `after the migration, ${titleOf(wanted)} ${match[side] ? `differs in ${listed(match.aspects, "and")}` : "is missing"}`;
  });
}
