// The children of two versions of a record mostly have the same names in the same order, whatever is in them.
import type { Pair } from "../../../sides.ts";
import type { ItemList } from "../item-list.ts";
import type { Operand } from "./operand.ts";

const MOST_FIELDS = 32;

/** For each length, the partners of two lists that pair by position. Alignments share them. */
const BY_POSITION = Array.from({ length: MOST_FIELDS + 1 }, (_, length): Pair<Int32Array> => {
  const partners = Int32Array.from({ length }, (_, index) => index);
  return { left: partners, right: partners };
});

/**
 * The partners, if each sort of item occurs once on each side and in the same place. The search by hash, key
 * and likeness would end with the same, since only a key that the user chose can part such items.
 */
export function partnersAsFields(
  operands: Pair<Operand>,
  items: Pair<ItemList>,
): Pair<Int32Array> | undefined {
  const { length } = items.left;
  if (length !== items.right.length || length > MOST_FIELDS) return undefined;
  const sorts: string[] = [];
  for (let index = 0; index < length; index++) {
    const left = items.left.get(index)!;
    const sort = operands.left.reading.sortOf(left);
    if (sort !== operands.right.reading.sortOf(items.right.get(index)!) || sorts.includes(sort))
      return undefined;
    if (operands.left.mayHaveBindingKey(left)) return undefined;
    sorts.push(sort);
  }
  return BY_POSITION[length];
}
