import type { Pair } from "../../sides.ts";
import { TOP } from "../syntax/tree.ts";
import { rootLabel } from "./diff.ts";
import type { Item } from "./item.ts";
import { alignAttributes, alignChildren } from "./pairing/align.ts";
import type { Operand } from "./pairing/operand.ts";
import { childrenOfPair } from "./walk.ts";

/** Finds the right document's version of any left item, also where the two do not differ. */
export class Counterparts {
  /** By the offset at which the left item begins. */
  private readonly known = new Map<number, Item | undefined>();
  private readonly visited = new Set<number>();

  constructor(private readonly operands: Pair<Operand>) {}

  of(item: Item): Item | undefined {
    const { tree } = this.operands.left.reading;
    const ancestors = [item.parent];
    while (ancestors.at(-1) !== TOP && !this.visited.has(ancestors.at(-1)!))
      ancestors.push(tree.parent[ancestors.at(-1)!]!);
    for (const left of ancestors.reverse()) {
      const right = left === TOP ? TOP : this.known.get(tree.start[left]!)?.index;
      if (right !== undefined && !this.visited.has(left)) this.visit({ left, right });
    }
    return this.known.get(item.start);
  }

  private visit(parents: Pair<number>): void {
    const { operands } = this;
    const children = childrenOfPair({ left: operands.left.reading, right: operands.right.reading }, parents);
    const hints = { label: parents.left === TOP ? rootLabel : undefined };
    for (const { items, partners } of [
      alignAttributes(operands, parents),
      alignChildren(operands, parents, children, hints),
    ]) {
      for (const [index, { start }] of items.left.all().entries())
        this.known.set(start, items.right.get(partners.left[index]!));
    }
    this.visited.add(parents.left);
  }
}
