import type { Tree } from "../syntax/tree.ts";
import { type Item, nodeItem } from "./item.ts";

/**
 * Items in a row. A node is kept as its number and becomes an item only when it is asked for:
 * holding an object for each of 100,000 records took a quarter of a comparison's time.
 */
export class ItemList {
  constructor(
    private readonly tree: Tree,
    private readonly entries: readonly (Item | number)[],
  ) {}

  get length(): number {
    return this.entries.length;
  }

  get(index: number): Item | undefined {
    const entry = this.entries[index];
    return typeof entry === "number" ? nodeItem(this.tree, entry) : entry;
  }

  /** Nothing for an item that is kept as one. */
  nodeAt(index: number): number | undefined {
    const entry = this.entries[index];
    return typeof entry === "number" ? entry : undefined;
  }

  all(): Item[] {
    return this.entries.map((_, index) => this.get(index)!);
  }
}
