// Turns edits into splices of the target's source.
import { mapPair, opposite, type Side } from "../../../sides.ts";
import type { XmlDiff } from "../../compare/diff.ts";
import { type Edit, itemOf, type Place } from "../../compare/edit.ts";
import { ATTRIBUTE, type Item, nameSpan, TEXT } from "../../compare/item.ts";
import type { Reading } from "../../compare/reading.ts";
import { keepsSpaceOfPair } from "../../compare/walk.ts";
import { DECLARATION, ELEMENT, TOP } from "../../syntax/tree.ts";
import { Layout } from "../layout.ts";
import { transplant } from "../transplant.ts";
import { type Insertion, type ListChange, ListEditor } from "./lists.ts";
import { Bindings } from "./namespaces.ts";
import { declarationFor, keepingEscapes, quoteOf, writtenText, writtenValue } from "./respell.ts";
import { counterpartOf } from "./selection.ts";
import { Splices } from "./splices.ts";

export interface Copied {
  utf8: Buffer;
  /** The edits that cannot be made, each with the reason. */
  refused: Map<Edit, string>;
}

export function copyEdits(found: XmlDiff, chosen: readonly Edit[], target: Side): Copied {
  return new Copier(found, chosen, target).copy();
}

class Copier {
  private readonly sourceSide: Side;
  private readonly source: Reading;
  private readonly target: Reading;
  private readonly layouts: { source: Layout; target: Layout };
  private readonly splices: Splices;
  private readonly bindings: Bindings;
  private readonly lists = new Map<string, ListChange>();
  private readonly newNames = new Map<number, string>();
  private readonly refused = new Map<Edit, string>();

  constructor(
    private readonly found: XmlDiff,
    private readonly chosen: readonly Edit[],
    private readonly targetSide: Side,
  ) {
    this.sourceSide = opposite(targetSide);
    this.source = found.operands[this.sourceSide].reading;
    this.target = found.operands[targetSide].reading;
    const source = new Layout(this.source.document);
    this.layouts = { source, target: new Layout(this.target.document, source) };
    this.splices = new Splices(this.target.document.bytes);
    this.bindings = new Bindings(this.source, this.target, chosen, targetSide, this.splices);
  }

  copy(): Copied {
    for (const edit of this.chosen) {
      const reason = edit.type === "changed" ? this.change(edit) : this.relocate(edit);
      if (reason !== undefined) this.refused.set(edit, reason);
    }
    const editor = new ListEditor(this.target, this.layouts.target, this.splices);
    for (const change of this.lists.values()) {
      const { parent } = change;
      editor.apply(
        change,
        parent === TOP ? "" : (this.newNames.get(parent) ?? this.target.tree.nameOf(parent).qualified),
      );
    }
    return { utf8: this.splices.apply(), refused: this.refused };
  }

  private change(edit: Edit): string | undefined {
    const { splices, source, target } = this;
    const from = itemOf(edit, this.sourceSide)!;
    const to = itemOf(edit, this.targetSide)!;
    if (to.kind === ELEMENT || to.kind === ATTRIBUTE || to.kind === TEXT) {
      const reason = this.bindings.provide(from, to.kind === ELEMENT ? to.index : to.parent);
      if (reason !== undefined) return reason;
    }
    if (to.kind === ELEMENT) {
      this.rename(to.index, source.tree.nameOf(from.index).qualified);
    } else if (to.kind === ATTRIBUTE) {
      const value = { start: target.tree.valueStart[to.index]!, end: target.tree.valueEnd[to.index]! };
      const quote = quoteOf(target.document, to);
      const wanted = this.layouts.target.withLineEnds(writtenValue(source.document, from, quote));
      const respelled = keepingEscapes(target.document.slice(value.start, value.end), wanted, ATTRIBUTE);
      splices.replace(to, target.document.slice(to.start, value.start) + respelled + quote);
    } else {
      const [first = to, ...others] = to.pieces ?? [];
      const arePlain = from.kind === TEXT && to.kind === TEXT && !from.pieces && !to.pieces;
      splices.replace(
        first,
        arePlain
          ? keepingEscapes(writtenText(target.document, to), this.written(from), TEXT)
          : this.written(from),
      );
      for (const piece of others) splices.replace(piece);
    }
    return undefined;
  }

  private rename(element: number, name: string): void {
    const { tree } = this.target;
    const { start, end } = nameSpan(tree, element);
    const closing = tree.contentEnd[element]! + "</".length;
    this.splices.replace({ start, end }, name);
    if (!tree.isSelfClosing(element))
      this.splices.replace({ start: closing, end: closing + end - start }, name);
    this.newNames.set(element, name);
  }

  /** Removes, inserts, or for a move does both. */
  private relocate(edit: Edit): string | undefined {
    const { sourceSide, targetSide, target } = this;
    const from = edit[sourceSide];
    const old = itemOf(edit, targetSide);
    const { name } = target.document.source.encoding.codec;
    if (old?.kind === DECLARATION && !name.startsWith("UTF"))
      return `without its declaration, a file in ${name} cannot be read`;
    if (old?.kind === ELEMENT && old.parent === TOP && !from) return "a document must have a root element";

    if (from) {
      const item = itemOf(edit, sourceSide)!;
      const site = this.siteOf(from, item);
      const isReordered = old !== undefined && edit[targetSide]!.alignment === from.alignment;
      if (!site || (isReordered && old.parent !== site.parent))
        return `${target.document.name} has no parent for it in that place`;
      const reason =
        item.kind === ATTRIBUTE && !isReordered ? this.bindings.provide(item, site.parent) : undefined;
      if (reason !== undefined) return reason;
      const list = this.listOf(item, site.parent, item.parent);
      const write: Insertion["write"] = (indent) =>
        isReordered ? { start: old.start, end: old.end } : this.writtenInto(list, item, old, indent);
      list.inserted.push({ after: site.after, order: from.index, kind: item.kind, write });
    }
    if (old) {
      const { parents } = edit[targetSide]!.alignment;
      this.listOf(
        old,
        old.parent,
        parents[targetSide] === old.parent ? parents[sourceSide] : undefined,
      ).removed.push(old);
    }
    return undefined;
  }

  private siteOf(
    { alignment, index }: Place,
    item: Item,
  ): { parent: number; after: Item | undefined } | undefined {
    const { sourceSide, targetSide } = this;
    const anchor = alignment.partnerBefore(sourceSide, index);
    const after = alignment.items[targetSide].get(anchor);
    if (!this.source.picked.selected || alignment.parents[sourceSide] !== TOP)
      return { parent: alignment.parents[targetSide], after };

    // Selected nodes are compared as one list, whatever their parents.
    const before = after && alignment.items[sourceSide].get(alignment.partners[targetSide][anchor]!);
    if (before?.parent === item.parent && (before.kind === ATTRIBUTE) === (item.kind === ATTRIBUTE))
      return { parent: after!.parent, after };
    return counterpartOf(item, this.found.operands[sourceSide], this.found.operands[targetSide]);
  }

  private listOf(item: Item, parent: number, sourceParent: number | undefined): ListChange {
    const { source, target, targetSide } = this;
    const ofAttributes = item.kind === ATTRIBUTE;
    const key = `${parent} ${String(ofAttributes)}`;
    let list = this.lists.get(key);
    if (!list) {
      const parents = mapPair(this.found.operands, (_, side) =>
        side === targetSide ? parent : (sourceParent ?? TOP),
      );
      const keeps = keepsSpaceOfPair(
        mapPair(this.found.operands, ({ reading }) => reading),
        parents,
      );
      list = {
        parent,
        ofAttributes,
        removed: [],
        inserted: [],
        targetKeepsSpace: !ofAttributes && (keeps[targetSide] || target.holdsText(parent)),
        sourceKeepsSpace: !ofAttributes && keeps[this.sourceSide],
        sourceIsSelfClosing: source.tree.isSelfClosing(sourceParent ?? TOP),
      };
      this.lists.set(key, list);
    }
    return list;
  }

  /** An element that only moves is the target's own, with whatever was ignored in it. */
  private writtenInto(
    list: ListChange,
    item: Item,
    old: Item | undefined,
    indent: string | undefined,
  ): string {
    const { source, target, layouts } = this;
    const { parent } = list;
    if (item.kind === ELEMENT) {
      const donor = old
        ? { reading: target, layout: layouts.target }
        : { reading: source, layout: layouts.source };
      return transplant(donor, old ?? item, {
        layout: layouts.target,
        indent,
        keepsSpace: list.sourceKeepsSpace,
        declarations: this.bindings.declarationsFor(donor.reading, old ?? item, parent),
      });
    }
    if (item.kind !== ATTRIBUTE) return this.written(item);
    const [neighbour] = target.attributesOf(parent);
    const quote = neighbour ? quoteOf(target.document, neighbour) : quoteOf(source.document, item);
    const value = layouts.target.withLineEnds(writtenValue(source.document, item, quote));
    return `${source.tree.attributeNameOf(item.index).qualified}=${quote}${value}${quote}`;
  }

  private written(item: Item): string {
    const text = this.layouts.target.withLineEnds(writtenText(this.source.document, item));
    return item.kind === DECLARATION ? declarationFor(this.target.document, text) : text;
  }
}
