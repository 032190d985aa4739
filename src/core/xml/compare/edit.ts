import { opposite, type Side } from "../../sides.ts";
import { ELEMENT, TOP, type Tree } from "../syntax/tree.ts";
import { ATTRIBUTE, type Item, nameSpan, type Span } from "./item.ts";
import type { Alignment } from "./pairing/alignment.ts";

/** One item that differs. A `changed` element has another name; what differs inside it has edits of its own. */
export interface Edit {
  type: "changed" | "left-only" | "right-only" | "moved";
  left: Place | undefined;
  right: Place | undefined;
  /** Nothing equal lies between the edit before and this one. */
  adjoins: boolean;
}

/** An item among its siblings. */
export interface Place {
  alignment: Alignment;
  index: number;
}

export function itemOf(edit: Edit, side: Side): Item | undefined {
  const place = edit[side];
  return place?.alignment.items[side].get(place.index);
}

/** The side that a report names the edit by. */
export function leadingSide(edit: Edit): Side {
  return edit.left ? "left" : "right";
}

/** The bytes that an edit is about. On a side without the item, the empty span where it would stand. */
export function spanOf(edit: Edit, side: Side, tree: Tree): Span {
  const item = itemOf(edit, side);
  if (!item) return vacancyFor(edit, side, tree);
  if (edit.type !== "changed") return item;
  if (item.kind === ATTRIBUTE)
    return { start: tree.valueStart[item.index]!, end: tree.valueEnd[item.index]! };
  return item.kind === ELEMENT ? nameSpan(tree, item.index) : item;
}

/** Where the other side's item would stand on this one. */
export function vacancyFor(edit: Edit, side: Side, tree: Tree): Span {
  const { alignment, index } = edit[opposite(side)]!;
  const neighbour = alignment.items[side].get(alignment.partnerBefore(opposite(side), index));
  const parent = alignment.parents[side];
  const isAttribute = itemOf(edit, opposite(side))!.kind === ATTRIBUTE && parent !== TOP;
  const offset = neighbour?.end ?? (isAttribute ? nameSpan(tree, parent).end : tree.contentStart[parent]!);
  return { start: offset, end: offset };
}
