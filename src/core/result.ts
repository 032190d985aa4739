// The one result model. Every comparison produces it and every reporter renders it.
import type { Change } from "./sequence/change.ts";
import type { Spans } from "./sequence/intern.ts";
import type { Side } from "./sides.ts";

export type Kind = "text" | "binary" | "xml" | "word" | "dirs" | "sync" | "xsd" | "db-data" | "db-schema";
export type DifferenceType = "changed" | "left-only" | "right-only" | "moved" | "conflict";

/** A value in a report. Lists are iterables, so that a long one need not be held in memory. */
export type Fact = string | number | boolean | undefined | Iterable<Fact> | Facts;
export interface Facts {
  readonly [name: string]: Fact;
}

export interface Difference {
  id: number;
  type: DifferenceType;
  path?: string;
  /** For people: where the difference is, or what it is, in a few words. */
  description: string;
  /** For programs: the fields that this kind of comparison adds. */
  facts: Facts;
}

export type Summary = Record<DifferenceType, number>;

/** What the operands are called in reports. */
export interface Labels {
  left: string;
  right: string;
  base?: string;
}

export interface Comparison {
  kind: Kind;
  labels: Labels;
  summary: Summary;
  /** Everything that differs is listed, but a shorter list may exist. */
  approximate: boolean;
  /** Reasons to doubt that this is the comparison that the user meant. */
  warnings: string[];
  /** Sentences about the operands as a whole, which the view cannot show. */
  notes: string[];
  differences(detail: Detail): Iterable<Difference>;
  /** For programs: the fields that this kind of comparison adds to the report as a whole. */
  facts?: Facts;
  view?: LinesView;
  tree?: TreeView;
  grids?: GridsView;
  /** The differences as `patch` reads them. */
  patch?(context: number): Patch;
  /** The `target` side, made like the other one in the differences whose ids are chosen. */
  merge?(target: Side, isChosen: (id: number) => boolean): TwoWayMerge;
}

export interface TwoWayMerge {
  bytes: Buffer;
  /** For each chosen difference that could not be copied, a sentence that says why. */
  leftOut: string[];
}

export interface Detail {
  /** How many equal lines to show around a difference. */
  context: number;
  withinLines: boolean;
}

/** The operands as aligned lines. */
export interface LinesView {
  highestLineNumber: number;
  hunks(detail: Detail): Iterable<Hunk>;
}

/** Differences that are close together, with the lines around them. */
export interface Hunk {
  heading: string;
  blocks: Iterable<Block>;
}

export interface Block {
  /** `ignored` lines differ, but only in ways that the options leave out. */
  type: DifferenceType | "equal" | "ignored";
  /** In a three-way comparison, who made the change. */
  changedBy?: Side | "both";
  rows(): Iterable<Row>;
}

/** Lines that belong beside each other. */
export type Row = Partial<Record<Side | "base", Line | undefined>>;

export interface Line {
  number: number;
  /** Without its line end. A byte that does not decode is a lone surrogate; see `codec.ts`. */
  text: string;
  /** Only where the line end itself is what differs; empty if it is missing. */
  ending?: string;
  /** The parts of `text` that differ, in order. */
  highlights?: Range[];
  /** The other side has this line too, somewhere else. */
  moved?: boolean;
}

export type Range = readonly [start: number, endExclusive: number];

/** The operands as one tree of named entries. */
export interface TreeView {
  entries(): TreeEntry[];
  /** A few words to follow the totals. */
  closing: string;
  /** The entries' own comparisons were asked for, so the report is a patch where no person is looking. */
  withFiles: boolean;
  /** The closing words say what is done about the differences, so even the shortest report has them. */
  isPlan?: boolean;
}

export interface TreeEntry {
  id: number | undefined;
  /** A `heading` is there only for the entries beneath it. */
  type: DifferenceType | "equal" | "heading";
  name: string;
  remark: string | undefined;
  /** Short ASCII figures for each side that has the entry. The last ones go first where room is short. */
  cells: Record<Side, readonly string[] | undefined>;
  /** The entry told in full, for a report that draws no tree. */
  sentence: string | undefined;
  comparison: Comparison | undefined;
  children: TreeEntry[];
}

/** The operands as tables of rows. */
export interface GridsView {
  grids(): Grid[];
  /** A few words to follow the totals. */
  closing: string;
}

export interface Grid {
  /** Only where the table as a whole is one difference. */
  id: number | undefined;
  type: DifferenceType | "equal";
  title: string;
  /** Its counts, or what is the matter with it. */
  remark: string;
  columns: readonly GridColumn[];
  /** There may be more than memory holds. They can be read more than once. */
  rows(): Iterable<GridRow>;
  /** How many rows a limit left out. */
  omitted: number;
}

export interface GridColumn {
  names: Record<Side, string>;
  /** An `equal` column is the same in every changed row, and hidden there. */
  role: "key" | "shown" | "equal";
  isNumeric: boolean;
}

export interface GridRow {
  id: number | undefined;
  type: DifferenceType | "equal";
  /** One for each column, on each side that has the row. */
  cells: Record<Side, readonly GridCell[] | undefined>;
}

export interface GridCell {
  text: string;
  changed: boolean;
  isNull: boolean;
}

export interface Patch {
  /** The lines of each side as bytes, line ends included: line `i` reaches from `starts[i]` to `starts[i + 1]`. */
  left: Spans;
  right: Spans;
  hunks: Iterable<PatchHunk>;
}

export interface PatchHunk {
  /** The lines that the hunk covers, context included. */
  extent: Change;
  changes: Change[];
}

export function summarize(types: Iterable<DifferenceType>): Summary {
  const summary = { changed: 0, "left-only": 0, "right-only": 0, moved: 0, conflict: 0 };
  for (const type of types) summary[type]++;
  return summary;
}

export function differenceCount({ summary }: Comparison): number {
  return Object.values(summary).reduce((sum, count) => sum + count);
}
