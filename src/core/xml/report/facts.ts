// What reports say about an edit, apart from its source lines.
import type { Difference, Facts } from "../../result.ts";
import { mapPair, type Pair, type Side } from "../../sides.ts";
import { type Edit, itemOf, leadingSide, spanOf } from "../compare/edit.ts";
import { type Item, KIND_NAMES, valueOf } from "../compare/item.ts";
import type { Operand } from "../compare/pairing/operand.ts";
import type { Reading } from "../compare/reading.ts";
import { withAmpersands } from "../syntax/references.ts";
import { ELEMENT, INSTRUCTION } from "../syntax/tree.ts";

const LONGEST_QUOTED = 40;
/** How much of what two long values begin with alike is quoted. */
const QUOTED_LEAD = 12;

/** One edit, or with `--no-detail` the neighbours that count as one. */
export type EditGroup = readonly [Edit, ...Edit[]];

export function groupsOf(edits: readonly Edit[], detail: boolean): EditGroup[] {
  const groups: [Edit, ...Edit[]][] = [];
  for (const edit of edits) {
    if (!detail && edit.adjoins && groups.length > 0) groups.at(-1)!.push(edit);
    else groups.push([edit]);
  }
  return groups;
}

export function typeOfGroup(group: EditGroup): Edit["type"] {
  return group.every(({ type }) => type === group[0].type) ? group[0].type : "changed";
}

export function differenceOf(id: number, group: EditGroup, operands: Pair<Operand>): Difference {
  const [first] = group;
  const path = pathOf(first, operands).portable;
  const nodes =
    group.length > 1
      ? group.map((edit) => ({
          type: edit.type,
          path: pathOf(edit, operands).portable,
          ...factsOf(edit, operands),
        }))
      : undefined;
  const more = group.length > 1 ? `, and ${group.length - 1} beside it` : "";
  return {
    id,
    type: typeOfGroup(group),
    path,
    description: describe(first, operands) + more,
    facts: { ...factsOf(first, operands), nodes },
  };
}

export function pathOf(
  edit: Edit,
  operands: Pair<Operand>,
  side = leadingSide(edit),
): { portable: string; short: string } {
  return operands[side].paths.of(itemOf(edit, side)!);
}

/** The path, and for a move where it leads. */
export function whereIs(edit: Edit, operands: Pair<Operand>): string {
  const from = pathOf(edit, operands).short;
  if (edit.type !== "moved") return from;
  const to = pathOf(edit, operands, "right").short;
  return to === from ? from : `${from} to ${to}`;
}

export function describe(edit: Edit, operands: Pair<Operand>): string {
  const where = whereIs(edit, operands);
  const item = itemOf(edit, leadingSide(edit))!;
  if (edit.type === "moved") {
    const { left, right } = mapPair(
      operands,
      ({ reading }, side) => reading.document.position(itemOf(edit, side)!.start).line,
    );
    return left === right ? where : `${where}, from line ${left} to line ${right}`;
  }
  if (item.kind === ELEMENT && edit.type !== "changed") return where;

  const { left, right } = mapPair(operands, (operand, side) => shownValue(edit, side, operand));
  if (left === undefined || right === undefined) return `${where}: ${quoted(left ?? right!, 0)}`;
  if (left === right) {
    const kinds = mapPair(operands, (_, side) => kindOf(edit, side));
    return kinds.left === kinds.right
      ? `${where}: ${quoted(left, 0)} stands for something else on each side`
      : `${where}: ${kinds.left} against ${kinds.right}`;
  }
  let alike = 0;
  while (left[alike] === right[alike]) alike++;
  return `${where}: ${quoted(left, alike)} against ${quoted(right, alike)}`;
}

function factsOf(edit: Edit, operands: Pair<Operand>): Facts {
  return {
    node: kindOf(edit, leadingSide(edit)),
    shortPath: pathOf(edit, operands).short,
    ...mapPair(operands, (operand, side) => sideFacts(edit, side, operand)),
  };
}

export function itemFacts(item: Item, { reading, paths }: Operand): Facts {
  return {
    path: paths.of(item).portable,
    ...reading.document.position(item.start),
    value: valueShownFor(item, reading),
  };
}

/** A side without the item still has the line and column where it would stand. */
export function sideFacts(edit: Edit, side: Side, operand: Operand): Facts {
  const { document, tree } = operand.reading;
  const item = itemOf(edit, side);
  return {
    path: item && operand.paths.of(item).portable,
    ...document.position((item ?? spanOf(edit, side, tree)).start),
    value: shownValue(edit, side, operand),
  };
}

export function kindOf(edit: Edit, side: Side): string {
  return KIND_NAMES[itemOf(edit, side)!.kind]!;
}

/** For a renamed element, its name. */
function shownValue(edit: Edit, side: Side, { reading }: Operand): string | undefined {
  const item = itemOf(edit, side);
  if (item?.kind === ELEMENT && edit.type === "changed") {
    const { qualified, uri } = reading.tree.nameOf(item.index);
    return uri && reading.rules.namespacesCount && !reading.rules.declarationsCount
      ? `{${uri}}${qualified}`
      : qualified;
  }
  return item && valueShownFor(item, reading);
}

function valueShownFor(item: Item, reading: Reading): string {
  const value = withAmpersands(valueOf(reading.document, item));
  return item.kind === INSTRUCTION
    ? `${reading.tree.nameOf(item.index).qualified} ${value}`.trimEnd()
    : value;
}

/** A long value is cut down to the part around `focus`. */
function quoted(value: string, focus: number): string {
  const start =
    value.length > LONGEST_QUOTED
      ? Math.max(0, Math.min(focus - QUOTED_LEAD, value.length - LONGEST_QUOTED))
      : 0;
  const end = start + LONGEST_QUOTED;
  const part = value.slice(start, end).replace(/\p{Surrogate}/gu, "");
  return `"${start > 0 ? "…" : ""}${part}${end < value.length ? "…" : ""}"`;
}
