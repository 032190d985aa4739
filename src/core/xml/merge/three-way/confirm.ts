// Checks a merged document against what each side changed, by other means than the merge used.
import { mapPair, type Pair, type Side, SIDES, type Triple } from "../../../sides.ts";
import { type Edit, itemOf } from "../../compare/edit.ts";
import { ATTRIBUTE, isProlog, type Item } from "../../compare/item.ts";
import type { Reading } from "../../compare/reading.ts";
import { ELEMENT, TOP } from "../../syntax/tree.ts";

/** How often each name, attribute and line of text occurs. */
class Tally extends Map<string, number> {
  of(fact: string): number {
    return this.get(fact) ?? 0;
  }

  add(reading: Reading, items: readonly Item[], { deep }: { deep: boolean }): this {
    const pending = [...items];
    for (let item = pending.pop(); item; item = pending.pop()) {
      for (const fact of factsOf(reading, item)) this.set(fact, this.of(fact) + 1);
      if (item.kind !== ELEMENT || !deep) continue;
      for (const inner of [...reading.attributesOf(item.index), ...reading.childrenOf(item.index)])
        pending.push(inner);
    }
    return this;
  }
}

/**
 * Each fact must be in the result as often as the edits of both sides say. Since the sides may have made
 * some of the same edits, that is a range. Gives a fact for which this fails. `edits` lead from the base.
 */
export function firstLostChange(
  readings: Triple<Reading>,
  edits: Pair<readonly Edit[]>,
  merged: Reading,
): string | undefined {
  const whole = (reading: Reading): Tally =>
    new Tally().add(reading, reading.childrenOf(TOP), { deep: true });
  const touched = (end: Side): Pair<Tally> =>
    mapPair(edits, (all, side) => {
      const tally = new Tally();
      for (const edit of all) {
        const item = edit.type === "moved" ? undefined : itemOf(edit, end);
        if (item)
          tally.add(readings[end === "left" ? "base" : side], [item], { deep: edit.type !== "changed" });
      }
      return tally;
    });
  const [before, after, removed, added] = [
    whole(readings.base),
    whole(merged),
    touched("left"),
    touched("right"),
  ];

  const facts = [before, after, ...SIDES.map((side) => added[side])].flatMap((tally) => [...tally.keys()]);
  return facts.find((fact) => {
    const least = ({ left, right }: Pair<Tally>): number => Math.max(left.of(fact), right.of(fact));
    const most = ({ left, right }: Pair<Tally>): number => left.of(fact) + right.of(fact);
    const growth = after.of(fact) - before.of(fact);
    return growth < least(added) - most(removed) || growth > most(added) - least(removed);
  });
}

function factsOf(reading: Reading, item: Item): string[] {
  if (item.kind === ELEMENT) return [`<${reading.nameOf(item)}>`];
  const value = reading.valueOf(item);
  // These may have been merged by lines, which their values no longer show.
  if (isProlog(item)) return value.split(" ");
  if (item.kind === ATTRIBUTE) return value.split(/ +/).map((word) => `${reading.nameOf(item)}="${word}"`);
  return value.split("\n").flatMap((line) => line.trim() || []);
}
