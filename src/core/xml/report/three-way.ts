// What each side changed in the base, and where the two conflict.
import { type Comparison, type Difference, summarize } from "../../result.ts";
import { firstIndexWhere } from "../../sequence/search.ts";
import { mapPair, mapTriple, opposite, type Pair, type Side, SIDES, type Triple } from "../../sides.ts";
import { diffDocuments } from "../compare/diff.ts";
import { type Edit, itemOf, leadingSide, spanOf } from "../compare/edit.ts";
import type { Item } from "../compare/item.ts";
import { FOR_MERGING } from "../compare/pairing/likeness.ts";
import type { Operand } from "../compare/pairing/operand.ts";
import { ELEMENT } from "../syntax/tree.ts";
import type { Clash, Version } from "../merge/three-way/pieces.ts";
import { describe, itemFacts, kindOf, pathOf, sideFacts } from "./facts.ts";
import { type Change, threeWayView } from "./three-way-view.ts";

const ACTIONS = { changed: "changed", "left-only": "removed", "right-only": "added", moved: "moved" };

/** A clash is a conflict only if the options leave an edit of each side in it. */
export function compareThreeDocuments(
  operands: Triple<Operand>,
  clashes: readonly Clash[],
): Pick<Comparison, "summary" | "approximate" | "differences" | "view"> {
  const diffs = mapPair(operands, (operand) =>
    diffDocuments({ left: operands.base, right: operand }, { caution: FOR_MERGING }),
  );
  const changes = withConflicts(
    changesOf(
      operands,
      mapPair(diffs, ({ edits }) => edits),
    ),
    clashes,
  );
  const place = ({ edit }: Change): number => spanOf(edit, "left", operands.base.reading.tree).start;
  changes.sort((a, b) => place(a) - place(b));
  return {
    summary: summarize(changes.map(typeOf)),
    approximate: diffs.left.approximate || diffs.right.approximate,
    *differences() {
      for (const [index, change] of changes.entries()) yield differenceOf(index + 1, change, operands);
    },
    view: threeWayView(changes, operands, (change) => descriptionOf(change, operands, { withValues: false })),
  };
}

/** An edit that both sides made is one change. */
function changesOf(operands: Triple<Operand>, edits: Pair<readonly Edit[]>): Change[] {
  const effectOf = (edit: Edit, side: Side): string => {
    const operand = operands[side];
    const old = itemOf(edit, "left");
    const now = itemOf(edit, "right");
    const isKeyed = !old && (now!.kind !== ELEMENT || operand.firstKeyOf(now!) !== undefined);
    const where = isKeyed
      ? `in ${edit.right!.alignment.parents.left}`
      : spanOf(edit, "left", operands.base.reading.tree).start;
    if (!now || edit.type === "moved")
      return `${where} ${edit.type} ${now ? operand.paths.of(now).short : ""}`;
    return `${where} ${edit.type} ${old?.kind === ELEMENT ? operand.reading.nameOf(now) : operand.digests.of(now)}`;
  };
  const changes = edits.left.map((edit): Change => ({ side: "left", edit }));
  const waiting = new Map<string, Change[]>();
  for (const change of changes) {
    const effect = effectOf(change.edit, "left");
    if (!waiting.get(effect)?.push(change)) waiting.set(effect, [change]);
  }
  for (const edit of edits.right) {
    const same = waiting.get(effectOf(edit, "right"))?.pop();
    if (same) same.twin = edit;
    else changes.push({ side: "right", edit });
  }
  return changes;
}

function withConflicts(changes: readonly Change[], clashes: readonly Clash[]): Change[] {
  const spans = mapTriple({ left: 0, base: 0, right: 0 }, (_, version) =>
    clashes
      .flatMap((clash) => clash.items[version].map(({ start, end }) => ({ start, end, clash })))
      .sort((a, b) => a.start - b.start),
  );
  const clashAt = (version: Version, item: Item | undefined): Clash | undefined => {
    const all = spans[version];
    const span = item && all[firstIndexWhere(all.length, (index) => all[index]!.start > item.start) - 1];
    return span && item.start < span.end ? span.clash : undefined;
  };

  const inside = new Map<Clash, Change[]>();
  for (const change of changes) {
    const clash = change.twin
      ? undefined
      : (clashAt("base", itemOf(change.edit, "left")) ?? clashAt(change.side, itemOf(change.edit, "right")));
    if (clash && !inside.get(clash)?.push(change)) inside.set(clash, [change]);
  }
  const conflicts = [...inside].filter(([, all]) =>
    SIDES.every((side) => all.some((change) => change.side === side)),
  );
  const absorbed = new Set(conflicts.flatMap(([, all]) => all));
  return [
    ...changes.filter((change) => !absorbed.has(change)),
    ...conflicts.map(([clash, [first]]) => ({ ...first!, clash })),
  ];
}

function typeOf({ edit, clash }: Change): Difference["type"] {
  return clash ? "conflict" : edit.type === "moved" ? "moved" : "changed";
}

function differenceOf(id: number, change: Change, operands: Triple<Operand>): Difference {
  const { side, edit, twin, clash } = change;
  const pair = { left: operands.base, right: operands[side] };
  const { portable, short } = clash ? pathOfClash(clash, operands) : pathOf(edit, pair);
  const facts = clash
    ? {
        changedBy: "both",
        reason: clash.reason,
        shortPath: short,
        ...mapTriple(clash.items, ([item], version) => item && itemFacts(item, operands[version])),
      }
    : {
        changedBy: twin ? "both" : side,
        action: ACTIONS[edit.type],
        node: kindOf(edit, leadingSide(edit)),
        shortPath: short,
        base: sideFacts(edit, "left", operands.base),
        [side]: sideFacts(edit, "right", operands[side]),
        [opposite(side)]: twin && sideFacts(twin, "right", operands.right),
      };
  return {
    id,
    type: typeOf(change),
    path: portable,
    description: descriptionOf(change, operands, { withValues: true }),
    facts,
  };
}

function descriptionOf(
  { side, edit, twin, clash }: Change,
  operands: Triple<Operand>,
  { withValues }: { withValues: boolean },
): string {
  if (clash) return `${withValues ? "" : "conflict "}${pathOfClash(clash, operands).short}: ${clash.reason}`;
  const pair = { left: operands.base, right: operands[side] };
  return `${twin ? "both" : side} ${ACTIONS[edit.type]} ${withValues ? describe(edit, pair) : pathOf(edit, pair).short}`;
}

function pathOfClash({ items }: Clash, operands: Triple<Operand>): { portable: string; short: string } {
  const version = (["base", "left", "right"] as const).find((each) => items[each].length > 0)!;
  return operands[version].paths.of(items[version][0]!);
}
