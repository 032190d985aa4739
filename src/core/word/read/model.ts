// A document as a reader sees it, with the elements that each thing was read from.
import type { Element } from "../package/element.ts";
import type { Part } from "../package/package.ts";
import type { Look, Script } from "./look.ts";
import type { ListNumber, ListPlace } from "./numbering.ts";

// The characters that stand for elements in a span's text. They are Word's own, and XML has none of them.
export const LINE_BREAK = "\v";
export const HARD_HYPHEN = "\x1e";
export const SOFT_HYPHEN = "\x1f";

export const CHARACTER_ELEMENTS: ReadonlyMap<string, string> = new Map([
  ["\t", "w:tab"],
  [LINE_BREAK, "w:br"],
  [HARD_HYPHEN, "w:noBreakHyphen"],
  [SOFT_HYPHEN, "w:softHyphen"],
]);

/** Where something is, as a person would say it. */
export interface Place {
  path: string;
  heading?: string | undefined;
  row?: number | undefined;
  column?: number | undefined;
}

/** The properties that are written on something, and how it looks with all that it inherits. */
export interface Format {
  properties: Element | undefined;
  look: Look;
}

export interface RunFormat extends Format {
  /** The style of its paragraph, and how text looks there that has no properties of its own. */
  paragraphStyle: string | undefined;
  inherited: Look;
  script: Script;
}

export interface Span {
  kind: "text";
  text: string;
  format: RunFormat;
}

/** What takes no room and is no difference, such as a bookmark. */
interface Marker {
  kind: "marker";
  element: Element;
}

export type NoteKind = "footnote" | "endnote" | "comment";

/** What stands in the text as a whole: an image, a text box, an equation, a note's reference. */
export interface Item {
  kind: "item";
  element: Element;
  /** Nothing if it stands beside the runs and not in one. */
  format: RunFormat | undefined;
  label: string;
  /** Two items are versions of each other only if this is the same. */
  identity: string;
  look: Look;
  stories: readonly Story[];
  note?: NoteKind;
}

/** Text that something holds together. A field's start and end stand alone if they are in two paragraphs. */
export interface Group {
  kind: "link" | "control" | "direction" | "field" | "field-start" | "field-end";
  identity: string;
  /** The address, the control's name, or the field's code. */
  label: string;
  /** The element around the children. A field has its own runs before and after them instead. */
  wrapper: Element | undefined;
  head: readonly Inline[];
  children: readonly Inline[];
  tail: readonly Inline[];
}

export type Inline = Span | Marker | Item | Group;

export function isGroup(inline: Inline): inline is Group {
  return "children" in inline;
}

interface Placed {
  element: Element;
  place: Place;
  /** Counts all of the document's paragraphs. For a table, it is its first one's. */
  number: number;
  /** The markers that stand between it and the block before. */
  markers: readonly Element[];
}

export interface ListItem extends ListPlace, ListNumber {
  /** Of its number or bullet. */
  format: RunFormat;
}

export interface Paragraph extends Placed {
  kind: "paragraph";
  inlines: readonly Inline[];
  format: Format & { mark: RunFormat };
  style: string | undefined;
  listItem: ListItem | undefined;
  /** The section that it ends. */
  section: Section | undefined;
}

export interface Table extends Placed {
  kind: "table";
  format: Format;
  rows: readonly Row[];
}

export interface Row extends Omit<Placed, "markers"> {
  format: Format;
  cells: readonly Cell[];
}

export interface Cell extends Story, Pick<Placed, "number"> {
  format: Format;
}

export interface Control extends Placed, Pick<Group, "identity" | "label"> {
  kind: "control";
  story: Story;
}

/** A block that is not understood, such as an embedded web page. */
interface Foreign extends Placed, Pick<Item, "identity" | "label"> {
  kind: "foreign";
}

export type Block = Paragraph | Table | Control | Foreign;

/** Blocks in a row: the body, a cell, a note, a header, a text box. */
export interface Story {
  element: Element;
  part: Part;
  place: Place;
  blocks: readonly Block[];
  /** The markers after the last block. */
  markers: readonly Element[];
}

export interface Section {
  element: Element;
  number: number;
  format: Format;
  /** The headers and footers in force, its own or an earlier section's, by their names in `SLOTS`. */
  margins: Map<string, Story>;
}

/** A field that reaches over several paragraphs, such as a table of contents. */
export interface LongField {
  start: Group;
  end: Group;
  /** The paragraph that it ends in. */
  last: Paragraph;
}

/** The stories directly in a block: its cells, its content, or its notes and boxes. */
export function storiesIn(block: Block): readonly Story[] {
  if (block.kind === "table") return block.rows.flatMap(({ cells }) => cells);
  if (block.kind === "control") return [block.story];
  if (block.kind === "foreign") return [];
  return flattened(block.inlines).flatMap((inline) => (inline.kind === "item" ? inline.stories : []));
}

/** `inlines`, and what the groups among them hold. */
export function flattened(inlines: readonly Inline[]): readonly Inline[] {
  if (!inlines.some(isGroup)) return inlines;
  return inlines.flatMap((inline) => (isGroup(inline) ? [inline, ...flattened(inline.children)] : inline));
}

export function isFieldEdge(inline: Inline): inline is Group {
  return inline.kind === "field-start" || inline.kind === "field-end";
}
