// Finds which children, or attributes, of three versions of an element are one and the same.
import { mapPair, mapTriple, type Pair, type Side, type Triple } from "../../../sides.ts";
import { ATTRIBUTE, isProlog, type Item } from "../../compare/item.ts";
import { type Alignment, UNPAIRED } from "../../compare/pairing/alignment.ts";
import type { Operand } from "../../compare/pairing/operand.ts";
import { COMMENT, ELEMENT, HAS_TEXT } from "../../syntax/tree.ts";
import type { Version } from "./pieces.ts";

/** Fewer children than this do not show whether an element is a record or a list. */
const LEAST_FIELDS = 2;

/** An item in each of the versions that have it. */
export interface Entry extends Partial<Triple<Item>> {
  movedBy: Pair<boolean>;
  /** It is known by a key, or says nothing, so its order among other new items cannot matter. */
  commutes: boolean;
  isKeyed: boolean;
  /** The other side added its only namesake somewhere else. They may be meant as one or as two. */
  hasRival: boolean;
}

export interface Entries {
  /** In the order of each version. */
  lists: Triple<Entry[]>;
  /** The sides gave one key to two items, and not both of those are new. */
  hasKeyClash: boolean;
}

export function entryOf({ left, base, right }: Partial<Triple<Item>>): Entry {
  const movedBy = { left: false, right: false };
  return { left, base, right, movedBy, commutes: false, isKeyed: false, hasRival: false };
}

/** The base is the left side of each alignment. */
export function entriesOf(operands: Triple<Operand>, alignments: Pair<Alignment>): Entries {
  const base = alignments.left.items.left.all().map((item) => entryOf({ base: item }));
  const sides = mapPair(alignments, ({ items, partners, moved }, side) =>
    items.right.all().map((item, index) => {
      const partner = partners.right[index]!;
      const entry = partner === UNPAIRED ? entryOf({}) : base[partner]!;
      entry[side] = item;
      entry.movedBy[side] = moved.has(partner);
      return entry;
    }),
  );
  const lists = { ...sides, base };
  const names = mapTriple(lists, (list, version) => uniqueNames(operands[version], list, version));
  const hasRepeats = Object.values(names).some(({ repeats }) => repeats);
  const isRecord = base.length >= LEAST_FIELDS && !hasRepeats;
  const newKeys = mapPair(lists, (list, side) =>
    markKeyed(operands, list, side, names[side].unique, isRecord),
  );
  const hasKeyClash = joinByKey(lists, newKeys, (added) => areOneField(operands, added, hasRepeats));
  return { lists, hasKeyClash };
}

/** Two equal `<version>` in a record are one, but two `<hr/>` are not. Where it cannot be told, they are rivals. */
function areOneField(operands: Pair<Operand>, added: Pair<Entry>, hasRepeats: boolean): boolean {
  const items = mapPair(added, (entry, side) => entry[side]!);
  const { tree } = operands.left.reading;
  const holdsValue = isField(operands.left, items.left);
  const areEqual = operands.left.digests.of(items.left) === operands.right.digests.of(items.right);
  if (areEqual && !hasRepeats && (holdsValue || tree.hasChildren(items.left.index))) return true;
  added.left.hasRival = added.right.hasRival =
    !hasRepeats || holdsValue || isField(operands.right, items.right);
  return false;
}

/** This side put it where it stands: by adding it, or by moving what the other side kept. */
export function isNewOn(entry: Entry, side: Side): boolean {
  return entry.base ? entry.movedBy[side] && !!entry.left && !!entry.right : true;
}

/** Marks the entries that commute. Gives the keys that this side brought in, each with its index. */
function markKeyed(
  operands: Triple<Operand>,
  list: readonly Entry[],
  side: Side,
  uniqueNames: ReadonlyMap<Entry, string>,
  isRecord: boolean,
): Map<string, number> {
  const operand = operands[side];
  const keys = operand.keysOf(list.map((entry) => entry[side]!));
  const newKeys = new Map<string, number>();
  for (const [index, entry] of list.entries()) {
    const item = entry[side]!;
    const key = keys[index]?.value;
    const hasNoOrder = item.kind === ATTRIBUTE || item.kind === COMMENT || isProlog(item);
    entry.isKeyed ||= key !== undefined;
    entry.commutes ||= key !== undefined || hasNoOrder || (isRecord && isField(operand, item));
    const isOld =
      entry.base && operand.firstKeyOf(item)?.value === operands.base.firstKeyOf(entry.base)?.value;
    const newKey = isOld ? undefined : (key ?? (entry.base ? undefined : uniqueNames.get(entry)));
    if (newKey !== undefined) newKeys.set(newKey, index);
  }
  return newKeys;
}

/**
 * Makes one entry of what both sides added under one key. Says whether a key would still be there twice.
 * `areOne` decides for elements that share only their name and stand in different places.
 */
function joinByKey(
  lists: Pair<Entry[]>,
  newKeys: Pair<ReadonlyMap<string, number>>,
  areOne: (entries: Pair<Entry>) => boolean,
): boolean {
  const gaps = mapPair(lists, gapNumbers);
  let hasKeyClash = false;
  for (const [key, index] of newKeys.right) {
    const leftIndex = newKeys.left.get(key) ?? UNPAIRED;
    const left = lists.left[leftIndex];
    const right = lists.right[index]!;
    if (!left || left === right) continue;
    const isPlain = left.isKeyed || left.left!.kind !== ELEMENT || gaps.left[leftIndex] === gaps.right[index];
    if (left.base || right.base) hasKeyClash = true;
    else if (isPlain || areOne({ left, right }))
      lists.right[index] = Object.assign(left, { right: right.right });
  }
  return hasKeyClash;
}

/** For each entry, how many before it stayed in place on both sides. */
function gapNumbers(list: readonly Entry[]): number[] {
  let count = 0;
  return list.map((entry) => (isFixed(entry) ? count++ : count));
}

export function isFixed({ left, base, right, movedBy }: Entry): boolean {
  return !!left && !!base && !!right && !movedBy.left && !movedBy.right;
}

/** A name that no sibling has serves as a key: two `<version>` that the sides add are one element. */
function uniqueNames(
  { reading }: Operand,
  list: readonly Entry[],
  version: Version,
): { unique: Map<Entry, string>; repeats: boolean } {
  const byName = new Map<string, Entry | undefined>();
  for (const entry of list) {
    const item = entry[version]!;
    const name = `${item.kind} ${reading.nameOf(item)}`;
    if (item.kind === ELEMENT || item.kind === ATTRIBUTE || isProlog(item))
      byName.set(name, byName.has(name) ? undefined : entry);
  }
  const unique = new Map([...byName].flatMap(([name, entry]) => (entry ? [[entry, name] as const] : [])));
  return { unique, repeats: unique.size < byName.size };
}

/** A name and a value, as in `<port>80</port>`. */
function isField({ reading: { tree } }: Operand, { kind, index }: Item): boolean {
  return kind === ELEMENT && !tree.hasChildren(index) && tree.has(index, HAS_TEXT);
}
