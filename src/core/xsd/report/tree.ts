// Entries with paths, hung into a tree.
import type { TreeEntry } from "../../result.ts";
import { mapPair, type Pair } from "../../sides.ts";
import type { Item } from "../compare/change.ts";
import { stepsOf } from "../mapping/paths.ts";
import { remembered } from "../memo.ts";
import { occursText } from "../shape.ts";

export interface Row<T> extends Pick<TreeEntry, "type" | "remark"> {
  path: string;
  items: Partial<Pair<Item>>;
  value: T;
}

const NO_CELLS = { left: [], right: [] };

export class PathTree<T> {
  readonly entries: TreeEntry[] = [];
  private readonly byName = new Map<TreeEntry[], Map<string, TreeEntry>>();
  private readonly values = new Map<TreeEntry, T>();

  /** A path's first row takes the place of its heading, if it has one by now. Others stand beside that. */
  add({ path, type, remark, items, value }: Row<T>): void {
    const steps = path === "/" ? [path] : stepsOf(path);
    let siblings = this.entries;
    let entry: TreeEntry | undefined;
    for (const [index, name] of steps.entries()) {
      const named = remembered(this.byName, siblings, () => new Map<string, TreeEntry>());
      entry = named.get(name);
      if (!entry || (index === steps.length - 1 && this.values.has(entry))) {
        entry = heading(name);
        siblings.push(entry);
        if (!named.has(name)) named.set(name, entry);
      }
      siblings = entry.children;
    }
    const cells = mapPair(entry!.cells, (_, side) => items[side] && cellsOf(items[side]));
    this.values.set(Object.assign(entry!, { type, remark, cells }), value);
  }

  /** From top to bottom. */
  rows(): [TreeEntry, T][] {
    const rows: [TreeEntry, T][] = [];
    for (const waiting = this.entries.toReversed(); waiting.length > 0;) {
      const entry = waiting.pop()!;
      if (this.values.has(entry)) rows.push([entry, this.values.get(entry)!]);
      for (const child of entry.children.toReversed()) waiting.push(child);
    }
    return rows;
  }
}

function heading(name: string): TreeEntry {
  return {
    id: undefined,
    type: "heading",
    name,
    remark: undefined,
    cells: NO_CELLS,
    sentence: undefined,
    comparison: undefined,
    children: [],
  };
}

function cellsOf({ occurs, holds }: Item): string[] {
  return [occurs ? occursText(occurs) : "", holds ?? ""];
}
