// Files that are laid beside each other: a list of blocks, each with its lines in every pane.
import { firstIndexWhere } from "../../core/sequence/search.ts";
import type { Side } from "../../core/sides.ts";
import { countOf, joined, type Lines } from "./lines.ts";

export type Pane = Side | "result";
export const PANES: readonly Pane[] = ["left", "result", "right"];

export type Choice = Side | "base" | "both" | "reversed";

export interface Block {
  /**
   * - `ignored` lines differ only in ways that the options leave out.
   * - `copied` lines were a difference, and are equal now.
   * - A `conflict` has no lines in the result until it is `settled`.
   */
  type: "equal" | "ignored" | "changed" | "copied" | "conflict" | "settled";
  lines: Record<Pane, Lines>;
  /** Its lines are places in a file, and stand beside each other in order however unlike they are. */
  isByPlace?: boolean;
  /** What a conflict can be settled with. */
  choices?: Record<Choice, Lines>;
  /** Among three files, whose change this is. */
  changedBy?: Side | "both";
  /** Among three files, what the user put into the result. */
  taken?: Choice | "edit";
  /** Where files are not compared by line: the differences in these lines, and what they are. */
  ids?: readonly number[];
  describe?: () => string;
}

export type Blocks = readonly Block[];

/** A line of a pane, counted from 0. */
export interface Spot {
  pane: Pane;
  line: number;
}

/** `count` lines of a block, from `offset` on, give way to `lines`. */
export interface LineEdit {
  block: number;
  offset: number;
  count: number;
  lines: Lines;
}

export function mapPanes<T>(make: (pane: Pane) => T): Record<Pane, T> {
  return { left: make("left"), result: make("result"), right: make("right") };
}

export function blockOf(
  type: Block["type"],
  { left = [], result = [], right = [] }: Partial<Block["lines"]>,
): Block {
  return { type, lines: { left, result, right } };
}

export function heightOf({ lines }: Block): number {
  return Math.max(countOf(lines.left), countOf(lines.result), countOf(lines.right));
}

export function isDifference({ type }: Block): boolean {
  return type === "changed" || type === "conflict" || type === "settled";
}

/** Leaves out blocks that have nothing to show, but keeps one for the cursor to be in. */
export function tidied(blocks: Blocks): Blocks {
  const kept = blocks.filter(
    ({ type, lines }) =>
      (type !== "equal" && type !== "ignored") || PANES.some((pane) => lines[pane].length > 0),
  );
  return kept.length > 0 ? kept : [blockOf("equal", {})];
}

export function linesIn(blocks: Blocks, pane: Pane): Lines {
  return joined(blocks.map(({ lines }) => lines[pane]));
}

/** What is needed to find a line or a difference without going through all blocks. */
export interface Index {
  /** For each block, and last for the end, how many lines come before it. */
  starts: Record<Pane, Uint32Array>;
  /** The same for the height of all panes together. */
  tops: Uint32Array;
  /** Indexes of blocks. */
  differences: number[];
  conflicts: number[];
  openConflicts: number[];
}

const indexes = new WeakMap<Blocks, Index>();

export function indexOf(blocks: Blocks): Index {
  let index = indexes.get(blocks);
  if (!index) indexes.set(blocks, (index = buildIndex(blocks)));
  return index;
}

function buildIndex(blocks: Blocks): Index {
  const column = (): Uint32Array => new Uint32Array(blocks.length + 1);
  const index: Index = {
    starts: mapPanes(column),
    tops: column(),
    differences: [],
    conflicts: [],
    openConflicts: [],
  };
  const { left, result, right } = index.starts;
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at]!;
    left[at + 1] = left[at]! + countOf(block.lines.left);
    result[at + 1] = result[at]! + countOf(block.lines.result);
    right[at + 1] = right[at]! + countOf(block.lines.right);
    index.tops[at + 1] = index.tops[at]! + Math.max(1, heightOf(block));
    if (isDifference(block)) index.differences.push(at);
    if (block.choices) index.conflicts.push(at);
    if (block.type === "conflict") index.openConflicts.push(at);
  }
  return index;
}

export function lineCountOf(blocks: Blocks, pane: Pane): number {
  return indexOf(blocks).starts[pane].at(-1)!;
}

/** How many of the sorted `numbers` are below `limit`. */
export function countBelow(numbers: ArrayLike<number>, limit: number): number {
  return firstIndexWhere(numbers.length, (at) => numbers[at]! >= limit);
}
