// A merge sees every change. In a report, its clashes count only as far as the options let them.
import { firstIndexWhere } from "../../sequence/search.ts";
import { mapTriple, type Triple } from "../../sides.ts";
import type { Item } from "../compare/item.ts";
import type { Operand } from "../compare/pairing/operand.ts";
import type { Reading } from "../compare/reading.ts";
import type { Clash, Version } from "../merge/three-way/pieces.ts";
import { pick } from "../merge/three-way/versions.ts";

/** `exact` reads the documents without the options. */
export function countedClashes(
  clashes: readonly Clash[],
  operands: Triple<Operand>,
  exact: Triple<Operand>,
): Clash[] {
  return clashes.filter(({ items }) => {
    const counted = mapTriple(items, (all, version) =>
      all.filter((item) => isCompared(operands[version].reading, item)),
    );
    const isSettled = (by: Triple<Operand>, among: Triple<readonly Item[]>): boolean =>
      pick(mapTriple(among, (all, version) => hashesOf(by[version], all))) !== undefined;
    // What is settled even without the options clashes over its place, which no hash shows.
    return isSettled(exact, items)
      ? Object.values(counted).some(({ length }) => length > 0)
      : !isSettled(operands, counted);
  });
}

/** Finds the clash that an item is part of. */
export function clashFinder(
  clashes: readonly Clash[],
): (version: Version, item: Item | undefined) => Clash | undefined {
  const spansIn = (version: Version) =>
    clashes
      .flatMap((clash) => clash.items[version].map(({ start, end }) => ({ start, end, clash })))
      .sort((a, b) => a.start - b.start);
  const spans = { left: spansIn("left"), base: spansIn("base"), right: spansIn("right") };
  return (version, item) => {
    const all = spans[version];
    const span = item && all[firstIndexWhere(all.length, (index) => all[index]!.start > item.start) - 1];
    return span && item.start < span.end ? span.clash : undefined;
  };
}

function isCompared(reading: Reading, item: Item): boolean {
  const { selected } = reading.picked;
  const nearest = selected?.[firstIndexWhere(selected.length, (index) => selected[index]!.end > item.start)];
  return reading.countsInPlace(item) && (!selected || (nearest !== undefined && nearest.start < item.end));
}

function hashesOf({ reading, digests }: Operand, items: readonly Item[]): string {
  const hashes = items.map((item) => digests.of(item));
  return (reading.rules.childOrderCounts ? hashes : hashes.sort()).join();
}
