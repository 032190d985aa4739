import { mapPair, type Pair } from "../../sides.ts";
import { ELEMENT } from "../syntax/tree.ts";
import type { Item } from "./item.ts";
import type { Hints } from "./pairing/align.ts";
import type { Operand } from "./pairing/operand.ts";
import { type Edits, findEdits } from "./walk.ts";

export interface XmlDiff extends Edits {
  operands: Pair<Operand>;
}

export function diffDocuments(operands: Pair<Operand>, hints: Omit<Hints, "label"> = {}): XmlDiff {
  return { operands, ...findEdits(operands, { ...hints, label: outermostLabel(operands) }) };
}

/** Two roots are versions of each other, whatever they are. */
export function rootLabel({ kind }: Item): string | undefined {
  return kind === ELEMENT ? "root" : undefined;
}

/** Selected nodes are known by where they come from. */
export function outermostLabel(operands: Pair<Operand>): Hints["label"] {
  const { left, right } = mapPair(operands, ({ reading }) => reading.picked.selected?.length ?? 1);
  if (!operands.left.reading.rules.depthCounts) return undefined;
  if (left === 1 && right === 1) return rootLabel;
  return (item, { paths }) => paths.of(item).keyed;
}
