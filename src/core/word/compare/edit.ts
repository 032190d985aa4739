// How two documents line up. The report, the redline and the merge are all read off this one tree.
import type { DifferenceType, Line } from "../../result.ts";
import type { Pair, Side } from "../../sides.ts";
import type { FormattingKind } from "../options.ts";
import type { Block, Cell, Control, Paragraph, Place, Row, Story, Table } from "../read/model.ts";
import { concatenated, type Token } from "./tokens.ts";

export interface FormatChange extends Pair<string> {
  kind: FormattingKind;
  property: string;
  /** The words that it applies to, unless it is a whole paragraph's or table's. */
  text?: string;
}

/** One difference. */
export interface Finding {
  id: number;
  type: Exclude<DifferenceType, "conflict">;
  subject: "text" | "paragraph" | "table" | "row" | "cell" | "control" | "section" | "part" | "setting";
  places: Partial<Pair<Place>>;
  formatting: readonly FormatChange[];
  lines(side: Side): Line[];
}

/** Something on one side or on both. Without a finding, the sides count as equal in it. */
export interface Step<T> extends Partial<Pair<T>> {
  finding?: Finding | undefined;
}

export interface TokenStep extends Step<Token> {
  /** What is in two groups. */
  inner?: TokenStep[];
  /** What is in two notes or two drawings. */
  stories?: StoryEdit[];
}

/** Paragraphs that are versions of each other: one and one, or more where they were split or joined. */
export interface Passage extends Pair<Paragraph[]> {
  kind: "passage";
  /** Nothing if the content is the same. Marks between the paragraphs are in here. */
  sentences: TokenStep[][] | undefined;
  /** The last paragraph's mark. */
  ending: TokenStep[];
}

/** A block on one side only, or two that are the same and not understood. */
export interface WholeBlock extends Step<Block> {
  kind: "whole";
  /** The same paragraph, somewhere else on the other side. */
  twin?: WholeBlock;
}

export interface RowEdit extends Step<Row> {
  cells: CellEdit[];
}

export interface CellEdit extends Step<Cell> {
  content?: StoryEdit;
}

export interface TableEdit extends Pair<Table> {
  kind: "table";
  finding?: Finding | undefined;
  rows: RowEdit[];
}

export interface ControlEdit extends Pair<Control> {
  kind: "control";
  content: StoryEdit;
}

export type BlockEdit = Passage | WholeBlock | TableEdit | ControlEdit;

export interface StoryEdit extends Pair<Story> {
  blocks: BlockEdit[];
}

export function isPaired<T extends Partial<Pair<unknown>>>(
  step: T,
): step is T & Pair<NonNullable<T["left"]>> {
  return step.left !== undefined && step.right !== undefined;
}

/** Of a step that is on one side only. */
export function sideOf(step: Partial<Pair<unknown>>): Side {
  return step.left === undefined ? "right" : "left";
}

/** With the steps inside groups. */
export function allSteps(steps: readonly TokenStep[]): readonly TokenStep[] {
  if (!steps.some(({ inner }) => inner)) return steps;
  return steps.flatMap((step) => (step.inner ? [step, ...allSteps(step.inner)] : step));
}

export function stepsOf({ sentences = [], ending }: Passage): TokenStep[] {
  return concatenated([...sentences, ending]);
}

export function pathOf({ places }: Finding): string {
  return (places.left ?? places.right)!.path;
}
