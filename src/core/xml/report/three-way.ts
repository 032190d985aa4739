// What each side changed in the base, and where the two conflict.
import { type Comparison, type Difference, summarize } from "../../result.ts";
import { mapPair, mapTriple, opposite, type Pair, type Side, type Triple } from "../../sides.ts";
import { diffDocuments } from "../compare/diff.ts";
import { type Edit, itemOf, leadingSide, spanOf } from "../compare/edit.ts";
import { FOR_MERGING } from "../compare/pairing/likeness.ts";
import type { Operand } from "../compare/pairing/operand.ts";
import { ELEMENT } from "../syntax/tree.ts";
import type { Clash } from "../merge/three-way/pieces.ts";
import { clashFinder } from "./conflicts.ts";
import { describe, itemFacts, kindOf, pathOf, sideFacts, whereIs } from "./facts.ts";
import { type Change, type Finding, threeWayView } from "./three-way-view.ts";

const ACTIONS = { changed: "changed", "left-only": "removed", "right-only": "added", moved: "moved" };

export function compareThreeDocuments(
  operands: Triple<Operand>,
  clashes: readonly Clash[],
): Pick<Comparison, "summary" | "approximate" | "differences" | "view"> {
  const diffs = mapPair(operands, (operand) =>
    diffDocuments({ left: operands.base, right: operand }, { caution: FOR_MERGING }),
  );
  const findings = inBaseOrder(
    changesOf(
      operands,
      mapPair(diffs, ({ edits }) => edits),
    ),
    clashes,
    operands.base,
  );
  return {
    summary: summarize(findings.map(typeOf)),
    approximate: diffs.left.approximate || diffs.right.approximate,
    *differences() {
      for (const [index, finding] of findings.entries()) {
        yield {
          id: index + 1,
          type: typeOf(finding),
          ...("edit" in finding ? aboutChange(finding, operands) : aboutClash(finding, operands)),
        };
      }
    },
    view: threeWayView(findings, operands, (finding) => headingOf(finding, operands)),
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

/** Each clash stands for the changes inside it. */
function inBaseOrder(changes: readonly Change[], clashes: readonly Clash[], base: Operand): Finding[] {
  const clashAt = clashFinder(clashes);
  const offsets = new Map<Finding, number>(clashes.map((clash) => [clash, clash.items.base[0]?.start ?? 0]));
  for (const change of changes) {
    const { side, edit } = change;
    const clash = clashAt("base", itemOf(edit, "left")) ?? clashAt(side, itemOf(edit, "right"));
    offsets.set(clash ?? change, spanOf(edit, "left", base.reading.tree).start);
  }
  return [...offsets].sort(([, a], [, b]) => a - b).map(([finding]) => finding);
}

function typeOf(finding: Finding): Difference["type"] {
  if (!("edit" in finding)) return "conflict";
  return finding.edit.type === "moved" ? "moved" : "changed";
}

function aboutChange(
  { side, edit, twin }: Change,
  operands: Triple<Operand>,
): Omit<Difference, "id" | "type"> {
  const pair = { left: operands.base, right: operands[side] };
  const { portable, short } = pathOf(edit, pair);
  const changedBy = twin ? "both" : side;
  const facts = {
    changedBy,
    action: ACTIONS[edit.type],
    node: kindOf(edit, leadingSide(edit)),
    shortPath: short,
    base: sideFacts(edit, "left", operands.base),
    [side]: sideFacts(edit, "right", operands[side]),
    [opposite(side)]: twin && sideFacts(twin, "right", operands.right),
  };
  return { path: portable, description: `${changedBy} ${facts.action} ${describe(edit, pair)}`, facts };
}

function aboutClash(clash: Clash, operands: Triple<Operand>): Omit<Difference, "id" | "type"> {
  const { portable, short } = pathOfClash(clash, operands);
  const sides = mapTriple(clash.items, ([item], version) => item && itemFacts(item, operands[version]));
  return {
    path: portable,
    description: `${short}: ${clash.reason}`,
    facts: { changedBy: "both", reason: clash.reason, shortPath: short, ...sides },
  };
}

function headingOf(finding: Finding, operands: Triple<Operand>): string {
  if (!("edit" in finding)) return `conflict ${pathOfClash(finding, operands).short}: ${finding.reason}`;
  const { side, edit, twin } = finding;
  return `${twin ? "both" : side} ${ACTIONS[edit.type]} ${whereIs(edit, { left: operands.base, right: operands[side] })}`;
}

function pathOfClash({ items }: Clash, operands: Triple<Operand>): { portable: string; short: string } {
  const version = (["base", "left", "right"] as const).find((each) => items[each].length > 0)!;
  return operands[version].paths.of(items[version][0]!);
}
