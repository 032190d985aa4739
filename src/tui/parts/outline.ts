// A tree that folds, as a list of rows. Directories, XML, schemas and database objects are all shown so.
import type { Commands } from "../screen.ts";
import { type Line, span } from "./line.ts";
import { List } from "./list.ts";

export interface Tree<T> {
  roots: readonly T[];
  /** They are asked for only when they are needed. */
  childrenOf(item: T): readonly T[];
  hasChildren(item: T): boolean;
  /** Tells the item from its siblings, also after the tree is made anew. */
  keyOf(item: T): string;
  isDifference(item: T): boolean;
  /** There are differences beneath it. It is open unless the user closes it. */
  holdsDifferences(item: T): boolean;
}

export interface OutlineRow<T> {
  item: T;
  parent: OutlineRow<T> | undefined;
  depth: number;
  path: string;
  /** Nothing for a leaf. */
  isOpen: boolean | undefined;
}

/** The paths that the user opened or closed. */
export type Folds = ReadonlyMap<string, boolean>;

/** A loop, not a recursion: XML may nest deeper than the stack. */
function rowsOf<T>(tree: Tree<T>, folds: Folds): OutlineRow<T>[] {
  const rows: OutlineRow<T>[] = [];
  const stack = [{ items: tree.roots, next: 0, parent: undefined as OutlineRow<T> | undefined }];
  for (let level; (level = stack.at(-1));) {
    const { parent } = level;
    if (level.next === level.items.length) {
      stack.pop();
      continue;
    }
    const item = level.items[level.next++]!;
    const path = `${parent?.path ?? ""}/${tree.keyOf(item)}`;
    const isOpen = tree.hasChildren(item) ? (folds.get(path) ?? tree.holdsDifferences(item)) : undefined;
    const row = { item, parent, depth: stack.length - 1, path, isOpen };
    rows.push(row);
    if (isOpen) stack.push({ items: tree.childrenOf(item), next: 0, parent: row });
  }
  return rows;
}

/** Deep rows stop moving right before they leave their pane. */
export function branchOf({ depth, isOpen }: OutlineRow<unknown>, width: number): Line {
  const indent = " ".repeat(Math.min(2 * depth, width >> 1));
  return [span(`${indent}${isOpen === undefined ? " " : isOpen ? "▾" : "▸"} `, "frame")];
}

/** A tree's state, with the keys that change it. */
export class Outline<T> {
  readonly list: List;
  rows: OutlineRow<T>[];
  private readonly folds = new Map<string, boolean>();

  constructor(
    private tree: Tree<T>,
    height: () => number,
    private readonly say: (text: string) => void,
  ) {
    this.rows = rowsOf(tree, this.folds);
    this.list = new List(() => ({ count: this.rows.length, height: height() }));
  }

  get row(): OutlineRow<T> | undefined {
    return this.rows[this.list.index];
  }

  get commands(): Commands {
    return {
      ...this.list.commands,
      left: () => this.goOut(),
      right: () => (this.row?.isOpen ? this.list.goTo(this.list.index + 1) : this.setOpen(true)),
      fold: () => this.refold(),
      nextDifference: () => this.seek(this.list.index, 1),
      previousDifference: () => this.seek(this.list.index, -1),
      firstDifference: () => this.seek(-1, 1),
      lastDifference: () => this.seek(this.rows.length, -1),
    };
  }

  /** Says whether the row can be opened and closed. */
  toggle(): boolean {
    const isOpen = this.row?.isOpen;
    this.setOpen(!isOpen);
    return isOpen !== undefined;
  }

  /** The cursor stays on its row, or else where that was. What it is in stays open. */
  show(tree: Tree<T>): void {
    const { row } = this;
    for (let above = row?.parent; above; above = above.parent) this.folds.set(above.path, true);
    this.tree = tree;
    this.update(row?.path);
  }

  /** Opens the way down through the items that `leadsOn` chooses, and goes to the last of them. */
  descend(leadsOn: (items: readonly T[]) => T | undefined): void {
    let path = "";
    for (let item = leadsOn(this.tree.roots); item !== undefined;) {
      if (path !== "") this.folds.set(path, true);
      path += `/${this.tree.keyOf(item)}`;
      item = this.tree.hasChildren(item) ? leadsOn(this.tree.childrenOf(item)) : undefined;
    }
    this.update(path);
  }

  /** Goes to the next difference beyond the row `from`, which may be just outside the list. */
  private seek(from: number, step: 1 | -1): void {
    const found = step > 0 ? this.differenceBelow(from) : this.differenceAbove(from);
    if (found !== undefined) this.list.goTo(found);
    else if (!this.rows[from]) this.say("There are no differences");
    else this.say(`There is no ${step > 0 ? "later" : "earlier"} difference`);
  }

  private differenceBelow(from: number): number | undefined {
    for (let at = Math.max(0, from); at < this.rows.length; at++) {
      this.uncover(at);
      if (at !== from && this.tree.isDifference(this.rows[at]!.item)) return at;
    }
    return undefined;
  }

  private differenceAbove(from: number): number | undefined {
    for (let at = from - 1; at >= 0; at--) {
      // Going up, the last of the rows that appear comes first.
      for (let added; (added = this.uncover(at)) > 0;) at += added;
      if (this.tree.isDifference(this.rows[at]!.item)) return at;
    }
    return undefined;
  }

  /** Opens a row that hides differences, and says how many rows that adds. */
  private uncover(at: number): number {
    const { length } = this.rows;
    const { isOpen, item, path } = this.rows[at]!;
    if (isOpen !== false || !this.tree.holdsDifferences(item)) return 0;
    this.folds.set(path, true);
    this.update(this.row?.path);
    return this.rows.length - length;
  }

  private setOpen(isOpen: boolean): void {
    const { row } = this;
    if (row?.isOpen === undefined) return;
    this.folds.set(row.path, isOpen);
    this.update(row.path);
  }

  private goOut(): void {
    const { row } = this;
    if (row?.isOpen) this.setOpen(false);
    else if (row?.parent) this.list.goTo(this.rows.indexOf(row.parent));
  }

  /** Back to how the tree began, or from there to all closed. */
  private refold(): void {
    const { row } = this;
    const before = this.rows.length;
    this.folds.clear();
    if (rowsOf(this.tree, this.folds).length === before)
      for (const { path } of this.rows) this.folds.set(path, false);
    this.rows = rowsOf(this.tree, this.folds);
    const paths = new Map(this.rows.map(({ path }, at) => [path, at]));
    let shown = row;
    while (shown && !paths.has(shown.path)) shown = shown.parent;
    this.list.goTo(shown ? paths.get(shown.path)! : 0);
  }

  private update(path: string | undefined): void {
    const { index } = this.list;
    this.rows = rowsOf(this.tree, this.folds);
    const at = this.rows.findIndex((row) => row.path === path);
    this.list.goTo(at < 0 ? index : at);
  }
}
