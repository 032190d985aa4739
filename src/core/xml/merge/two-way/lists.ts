// Takes items out of a list of children or attributes and puts others in, with the whitespace that goes with them.
import { ATTRIBUTE, type Item, nameSpan, type Span } from "../../compare/item.ts";
import type { Reading } from "../../compare/reading.ts";
import { DECLARATION, TOP } from "../../syntax/tree.ts";
import { indentAt, type Layout, spaceBefore } from "../layout.ts";
import type { Part, Splices } from "./splices.ts";

export interface Insertion {
  /** Nothing for the start of the list. */
  after: Item | undefined;
  /** Its place in the source, which orders the insertions after one item. */
  order: number;
  kind: number;
  /** Given the indentation of its line, if it begins one. */
  write(indent: string | undefined): Part;
}

/** What is to happen to the children, or to the attributes, of one element of the target. */
export interface ListChange {
  parent: number;
  ofAttributes: boolean;
  removed: Item[];
  inserted: Insertion[];
  /** Whitespace is text here, and has edits of its own. */
  targetKeepsSpace: boolean;
  sourceKeepsSpace: boolean;
  /** The source writes the element as `<a/>`. */
  sourceIsSelfClosing: boolean;
}

export class ListEditor {
  constructor(
    private readonly target: Reading,
    private readonly layout: Layout,
    private readonly splices: Splices,
  ) {}

  /** `name` is what the parent is called once merged. */
  apply(change: ListChange, name: string): void {
    change.inserted.sort((a, b) => a.order - b.order);
    if (!change.ofAttributes && this.isVacated(change)) {
      this.refill(change, name);
      return;
    }
    for (const item of change.removed)
      for (const span of this.spansOf(item, change)) this.splices.remove(span);
    for (const insertion of change.inserted) this.insert(insertion, change);
  }

  /** Nothing of the content stays, except perhaps layout, which would become text. */
  private isVacated({ parent, removed, targetKeepsSpace }: ListChange): boolean {
    const { tree } = this.target;
    const gone = removed
      .flatMap((item) => item.pieces ?? item)
      .reduce((sum, { start, end }) => sum + end - start, 0);
    if (parent === TOP) return false;
    if (targetKeepsSpace) return gone === tree.contentEnd[parent]! - tree.contentStart[parent]!;
    return removed.length === tree.childrenOf(parent).length;
  }

  private refill(
    { parent, inserted, sourceKeepsSpace, sourceIsSelfClosing }: ListChange,
    name: string,
  ): void {
    const { tree, document } = this.target;
    const { step, lineEnd } = this.layout;
    const outer =
      sourceKeepsSpace || step === undefined ? undefined : indentAt(document, tree.start[parent]!);
    const inner = outer === undefined ? undefined : outer + step!;
    const lead = inner === undefined ? "" : lineEnd + inner;
    const parts = inserted.flatMap((each) => [lead, each.write(inner)]);
    if (parts.length > 0 && outer !== undefined) parts.push(lineEnd + outer);

    const start = tree.contentStart[parent]!;
    const end = tree.end[parent]!;
    if (tree.isSelfClosing(parent))
      this.splices.remove({ start: spaceBefore(document, end - "/>".length).start, end }, [
        ">",
        ...parts,
        `</${name}>`,
      ]);
    else if (parts.length === 0 && sourceIsSelfClosing)
      this.splices.remove({ start: start - ">".length, end }, ["/>"]);
    else this.splices.remove({ start, end: tree.contentEnd[parent]! }, parts);
  }

  private spansOf(item: Item, { targetKeepsSpace }: ListChange): readonly Span[] {
    if (targetKeepsSpace) return item.pieces ?? [item];
    const { document, tree } = this.target;
    if (item.parent !== TOP || item.index > tree.root)
      return [{ start: spaceBefore(document, item.start).start, end: item.end }];
    // Before the root, a line goes with its own line end, so that the file does not come to begin with one.
    return [{ start: item.start, end: item.index < tree.root ? tree.start[item.index + 1]! : item.end }];
  }

  private insert(insertion: Insertion, change: ListChange): void {
    const { tree } = this.target;
    const { after } = insertion;
    const { parent } = change;
    if (parent === TOP) {
      this.insertAtTop(insertion);
      return;
    }
    const lead = change.targetKeepsSpace || change.sourceKeepsSpace ? "" : this.leadNear(after, change);
    const offset =
      after?.end ?? (change.ofAttributes ? nameSpan(tree, parent).end : tree.contentStart[parent]!);
    this.splices.insert(offset, [lead, insertion.write(/[\r\n]([ \t]*)$/.exec(lead)?.[1])]);
  }

  private insertAtTop(insertion: Insertion): void {
    const { tree, document } = this.target;
    const { after, kind } = insertion;
    const gap = document.lines.lineCount > 1 ? this.layout.lineEnd : "";
    if (after && after.index >= tree.root) {
      this.splices.insert(after.end, [gap, insertion.write("")]);
      return;
    }
    const next = after ? after.index + 1 : tree.kind[1] === DECLARATION ? 2 : 1;
    this.splices.insert(kind === DECLARATION ? 0 : tree.start[next]!, [insertion.write(""), gap]);
  }

  /** The whitespace before a neighbour, without its blank lines. The first attribute often has less than the rest. */
  private leadNear(after: Item | undefined, { parent, ofAttributes }: ListChange): string {
    const { tree, document } = this.target;
    const attributes = ofAttributes ? tree.attributesOf(parent) : [];
    const attribute =
      after?.kind === ATTRIBUTE ? Math.min(after.index + 1, attributes.at(-1)!) : attributes[0];
    if (ofAttributes && attribute === undefined) return " ";
    const neighbour =
      attribute === undefined ? (after?.start ?? tree.start[parent + 1]!) : tree.attributeStart[attribute]!;
    const space = spaceBefore(document, neighbour);
    return /(?:\r\n|[\r\n])?[ \t]*$/.exec(document.slice(space.start, space.end))![0];
  }
}
