// What the user has marked to be merged: whole tables or objects, rows, and single cells.
import type { Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";

/** All marks go one way, so that a merge is one transaction on one database. */
export interface Marks {
  target: Side | undefined;
  /** By the index of the table or object. Only those with something marked are here. */
  items: ReadonlyMap<number, ItemMarks>;
}

interface ItemMarks {
  all: boolean;
  /** The exceptions, by id: a whole row, or the positions of its cells that are marked. */
  rows: ReadonlyMap<number, boolean | ReadonlySet<number>>;
}

export const NO_MARKS: Marks = { target: undefined, items: new Map() };

/** `changed` are the positions of the row's cells that differ. */
export interface Spot {
  item: number;
  id: number;
  cell?: { position: number; changed: readonly number[] } | undefined;
}

/** Without `target`, the marks are taken off. */
export function withItems(marks: Marks, indexes: readonly number[], target: Side | undefined): Marks {
  const items = new Map(marks.items);
  for (const index of indexes) items.delete(index);
  const rest = settled(marks.target, items);
  for (const index of target ? indexes : []) items.set(index, { all: true, rows: new Map() });
  return settled(agreed(rest.target, target), items);
}

export function withSpot(marks: Marks, { item, id, cell }: Spot, target: Side | undefined): Marks {
  const own = marks.items.get(item) ?? { all: false, rows: new Map() };
  const cells = cell?.changed.filter((each) =>
    each === cell.position ? target : isMarked(marks, item, id, each),
  );
  const isWhole = !cells || cells.length === 0 || cells.length === cell!.changed.length;
  const state = isWhole ? (cells ? cells.length > 0 : target !== undefined) : new Set(cells);

  const rows = new Map(own.rows).set(id, state);
  if (state === own.all) rows.delete(id);
  const items = new Map(marks.items).set(item, { all: own.all, rows });
  if (!own.all && rows.size === 0) items.delete(item);
  return settled(agreed(marks.target, target), items);
}

/** Without `position`, whether anything of the row is marked. */
export function isMarked({ items }: Marks, item: number, id: number, position?: number): boolean {
  const own = items.get(item);
  const state = own?.rows.get(id) ?? own?.all ?? false;
  return typeof state === "boolean" ? state : position === undefined || state.has(position);
}

export function isPartly({ items }: Marks, item: number, id?: number): boolean {
  const rows = items.get(item)?.rows;
  return id === undefined ? (rows?.size ?? 0) > 0 : typeof rows?.get(id) === "object";
}

function agreed(earlier: Side | undefined, wanted: Side | undefined): Side | undefined {
  if (earlier && wanted && earlier !== wanted)
    throw new Trouble(`The marks so far change the ${earlier} side; apply them or take them off first`);
  return earlier ?? wanted;
}

function settled(target: Side | undefined, items: Marks["items"]): Marks {
  return { target: items.size > 0 ? target : undefined, items };
}
