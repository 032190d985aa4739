// Two documents as one tree of nodes, paired just as the comparison paired them.
import { mapPair, type Pair, type Side, SIDES } from "../../core/sides.ts";
import { outermostLabel } from "../../core/xml/compare/diff.ts";
import { type Edit, itemOf } from "../../core/xml/compare/edit.ts";
import { ATTRIBUTE, isText, type Item, KIND_NAMES, valueOf } from "../../core/xml/compare/item.ts";
import { alignAttributes, alignChildren } from "../../core/xml/compare/pairing/align.ts";
import { type Alignment, UNPAIRED } from "../../core/xml/compare/pairing/alignment.ts";
import { childrenOfPair } from "../../core/xml/compare/walk.ts";
import type { PairedNodes } from "../../core/xml/comparison.ts";
import { withAmpersands } from "../../core/xml/syntax/references.ts";
import { ELEMENT, INSTRUCTION, TOP } from "../../core/xml/syntax/tree.ts";
import { countBelow } from "../files/blocks.ts";
import type { Tree } from "../parts/outline.ts";

export interface XmlNode extends Partial<Pair<Item | undefined>> {
  /** Its name, and which of its siblings with that name it is. */
  key: string;
  /** It is inside an element that only one side has. */
  isCarried: boolean;
}

interface Mark {
  id: number;
  type: Edit["type"];
}

export class NodeTree implements Tree<XmlNode> {
  readonly roots: readonly XmlNode[];
  /** By where the item starts, which no two items of a document share. */
  private readonly marks: Pair<Map<number, Mark[]>> = { left: new Map(), right: new Map() };
  private readonly starts: Pair<number[]>;
  private readonly children = new WeakMap<XmlNode, readonly XmlNode[]>();

  constructor(readonly paired: PairedNodes) {
    for (const [index, group] of paired.groups.entries()) {
      for (const edit of group) {
        for (const side of SIDES.filter((each) => edit[each])) {
          const { start } = itemOf(edit, side)!;
          this.marks[side].set(start, [
            ...(this.marks[side].get(start) ?? []),
            { id: index + 1, type: edit.type },
          ]);
        }
      }
    }
    this.starts = mapPair(this.marks, (marks) => [...marks.keys()].sort((a, b) => a - b));
    this.roots = this.named(this.pairsAmongChildren({ left: TOP, right: TOP }), false);
  }

  keyOf({ key }: XmlNode): string {
    return key;
  }

  /** An element that holds only text has it in its own row. */
  hasChildren(node: XmlNode): boolean {
    return this.sidesOf(node).some((side) => {
      const { kind, index } = node[side]!;
      const { reading } = this.paired.operands[side];
      return (
        kind === ELEMENT &&
        ((reading.rules.depthCounts && reading.tree.hasChildren(index)) ||
          reading.attributesOf(index).length > 0)
      );
    });
  }

  childrenOf(node: XmlNode): readonly XmlNode[] {
    let children = this.children.get(node);
    if (!children) this.children.set(node, (children = this.findChildren(node)));
    return children;
  }

  isDifference(node: XmlNode): boolean {
    return this.marksOn(node).length > 0;
  }

  holdsDifferences(node: XmlNode): boolean {
    return (
      this.hasChildren(node) &&
      this.sidesOf(node).some((side) => this.startsWithin(node[side]!, side, 1).length > 0)
    );
  }

  /** The differences that show in the node's own row. */
  marksOn(node: XmlNode): Mark[] {
    const own = this.sidesOf(node).flatMap((side) => this.marks[side].get(node[side]!.start) ?? []);
    return this.hasChildren(node) ? own : this.marksIn(node);
  }

  /** The ids of the differences in the node and beneath it. */
  idsIn(node: XmlNode): number[] {
    return [...new Set(this.marksIn(node).map(({ id }) => id))];
  }

  nameOf(node: XmlNode, side = this.sidesOf(node)[0]!): string {
    const { kind, index } = node[side]!;
    const { tree } = this.paired.operands[side].reading;
    if (kind === ELEMENT) return tree.nameOf(index).qualified;
    if (kind === ATTRIBUTE) return `@${tree.attributeNameOf(index).qualified}`;
    return kind === INSTRUCTION ? `?${tree.nameOf(index).qualified}` : `#${KIND_NAMES[kind]!}`;
  }

  /** Nothing for an element that has more than text. */
  valueOf(node: XmlNode, side: Side): string | undefined {
    const item = node[side]!;
    const { reading } = this.paired.operands[side];
    const parts =
      item.kind !== ELEMENT ? [item] : this.hasChildren(node) ? undefined : reading.childrenOf(item.index);
    return parts && withAmpersands(parts.map((part) => valueOf(reading.document, part)).join(""));
  }

  /** What stands for a closed element: its attributes and its text. */
  summaryOf(item: Item, side: Side): string {
    const { reading } = this.paired.operands[side];
    const { document, tree } = reading;
    const attributes = reading
      .attributesOf(item.index)
      .slice(0, 8)
      .map(
        (each) => `${tree.attributeNameOf(each.index).qualified}="${valueOf(document, each).slice(0, 100)}"`,
      );
    const text = tree.hasChildren(item.index)
      ? []
      : reading
          .childrenOf(item.index)
          .filter(isText)
          .map((each) => valueOf(document, each).slice(0, 200));
    return withAmpersands([...attributes, ...text].join(" "));
  }

  pathOf(node: XmlNode): string {
    const [side] = this.sidesOf(node);
    return this.paired.operands[side!].paths.of(node[side!]!).short;
  }

  sidesOf(node: XmlNode): Side[] {
    return SIDES.filter((side) => node[side]);
  }

  private marksIn(node: XmlNode): Mark[] {
    return this.sidesOf(node).flatMap((side) =>
      this.startsWithin(node[side]!, side, Infinity, 0).flatMap((start) => this.marks[side].get(start)!),
    );
  }

  /** The first `most` marked items that begin inside `item`, from `skipped` bytes after its own start. */
  private startsWithin({ start, end }: Item, side: Side, most: number, skipped = 1): number[] {
    const first = countBelow(this.starts[side], start + skipped);
    return this.starts[side].slice(first, Math.min(first + most, countBelow(this.starts[side], end)));
  }

  private findChildren(node: XmlNode): XmlNode[] {
    const { operands } = this.paired;
    const { left, right } = node;
    if (left && right) {
      const parents = { left: left.index, right: right.index };
      return this.named(
        [...pairsOf(alignAttributes(operands, parents)), ...this.pairsAmongChildren(parents)],
        false,
      );
    }
    const [side] = this.sidesOf(node);
    const { reading } = operands[side!];
    const { index } = node[side!]!;
    return this.named(
      [...reading.attributesOf(index), ...reading.childrenOf(index)].map((item) => ({ [side!]: item })),
      true,
    );
  }

  private pairsAmongChildren(parents: Pair<number>): Items[] {
    const { operands } = this.paired;
    const items = childrenOfPair(
      mapPair(operands, ({ reading }) => reading),
      parents,
    );
    return pairsOf(
      alignChildren(operands, parents, items, {
        label: parents.left === TOP ? outermostLabel(operands) : undefined,
      }),
    );
  }

  private named(pairs: readonly Items[], isCarried: boolean): XmlNode[] {
    const counts = new Map<string, number>();
    return pairs.map(({ left, right }) => {
      const node = { left, right, isCarried, key: "" };
      const name = this.nameOf(node);
      counts.set(name, (counts.get(name) ?? 0) + 1);
      node.key = `${name}[${counts.get(name)!}]`;
      return node;
    });
  }
}

type Items = Partial<Pair<Item | undefined>>;

/** In the left's order. What only the right has comes before the next pair that stayed in its place. */
function pairsOf(alignment: Alignment): Items[] {
  const { items, partners } = alignment;
  const pairs: Items[] = [];
  let next = 0;
  const addRightOnly = (end: number): void => {
    for (; next < end; next++)
      if (partners.right[next] === UNPAIRED) pairs.push({ right: items.right.get(next) });
  };
  for (const [left, right] of partners.left.entries()) {
    if (alignment.stays("left", left)) addRightOnly(right);
    pairs.push({ left: items.left.get(left), right: items.right.get(right) });
  }
  addRightOnly(items.right.length);
  return pairs;
}
