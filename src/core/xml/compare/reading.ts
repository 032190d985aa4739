import { foldCase, normalizeSpace } from "../../text/normalize.ts";
import type { XmlDocument } from "../syntax/document.ts";
import type { Name } from "../syntax/names.ts";
import { UNRESOLVED_REFERENCE } from "../syntax/references.ts";
import {
  CDATA,
  DECLARATION,
  ELEMENT,
  HAS_CDATA,
  HAS_LINE_BREAK,
  HAS_SPACE,
  HAS_TEXT,
  INSTRUCTION,
  PRESERVES_SPACE,
  TOP,
  type Tree,
  WITHIN_TEXT,
} from "../syntax/tree.ts";
import {
  ATTRIBUTE,
  attributeItem,
  isProlog,
  isText,
  type Item,
  joinedText,
  nodeItem,
  TEXT,
  textItem,
  valueOf,
} from "./item.ts";
import { ItemList } from "./item-list.ts";
import { withResolvedPrefixes } from "./prefixes.ts";
import type { Rules } from "./rules.ts";

/** What XPaths picked out in one document. */
export interface Picked {
  /** The offsets at which the items to leave out begin. */
  ignored: ReadonlySet<number>;
  /** With `--select`: the items to compare, in document order. */
  selected: readonly Item[] | undefined;
}

const PROLOG_TOKEN = /<!--[^]*?-->|<\?[^]*?\?>|"[^"]*"|'[^']*'|[^\s"'<>[\]()|,=?*+]+|\S/g;

const REFERENCE_OR_TEXT = new RegExp(`(${UNRESOLVED_REFERENCE}[^;]*;)|[^${UNRESOLVED_REFERENCE}]+`, "g");

const NOTHING_PICKED: Picked = { ignored: new Set(), selected: undefined };

/** A document as the rules read it: only the items that count, with their names and values made comparable. */
export class Reading {
  readonly tree: Tree;
  /** For each of the tree's names, a string that is the same for names that count as the same. */
  readonly names: readonly string[];
  /** A value is its bytes, unless they hold a reference or a line end. */
  readonly valuesArePlain: boolean;
  private readonly ignoredElements: readonly boolean[];
  private readonly ignoredAttributes: readonly boolean[];
  private readonly ignoredKinds: Uint8Array;
  private readonly resolvesPrefixes: boolean;

  constructor(
    readonly document: XmlDocument,
    readonly rules: Rules,
    readonly picked = NOTHING_PICKED,
  ) {
    const { tree, dtd } = document;
    const { filter, ignoredKinds } = rules;
    this.tree = tree;
    this.names = tree.names.map((name) => comparableName(name, rules));
    this.ignoredKinds = Uint8Array.from({ length: ATTRIBUTE + 1 }, (_, kind) =>
      Number(ignoredKinds.has(kind)),
    );
    this.ignoredElements = tree.names.map((name) => isListed(name, filter.elements, rules));
    this.ignoredAttributes = tree.names.map(
      (name) =>
        ignoredKinds.has(ATTRIBUTE) ||
        (name.declares !== undefined && !rules.declarationsCount) ||
        isListed(name, filter.attributes, rules),
    );
    this.resolvesPrefixes = !rules.prefixesCount && tree.declarations.size > 0;
    const normalizes = rules.ignoreCase || rules.whitespace !== "exact" || this.resolvesPrefixes;
    this.valuesArePlain =
      !normalizes && dtd.attributeRules.size === 0 && !(document.resolve && dtd.entities.size > 0);
  }

  nameOf({ kind, index }: Item): string {
    if (kind === ATTRIBUTE) return this.names[this.tree.attributeName[index]!]!;
    return kind === ELEMENT || kind === INSTRUCTION ? this.names[this.tree.name[index]!]! : "";
  }

  /** The same for items that can be versions of each other without a renaming. */
  sortOf(item: Item): string {
    if (item.kind === ELEMENT) return this.nameOf(item);
    return isText(item) ? " text" : ` ${item.kind} ${this.nameOf(item)}`;
  }

  /** Not for elements. */
  valueOf(item: Item): string {
    const { rules, tree } = this;
    const written = valueOf(this.document, item);
    if (isProlog(item)) return spelledOneWay(written, item.kind);
    if (this.valuesArePlain) return written;
    const resolved = this.resolvesPrefixes
      ? withResolvedPrefixes(written, item, tree, rules.namespacesCount)
      : written;
    const spaced = normalizeSpace(resolved, rules.whitespace);
    const isNamespace = item.kind === ATTRIBUTE && tree.attributeNameOf(item.index).declares !== undefined;
    return (isNamespace ? !rules.nameCaseCounts : rules.ignoreCase)
      ? foldCaseAroundReferences(spaced)
      : spaced;
  }

  /** The element's own text, without that of its children. */
  textOf(element: number): string {
    return this.contentOf(element, this.keepsSpace(element))
      .all()
      .map((item) => (item.kind === TEXT || item.kind === CDATA ? this.valueOf(item) : ""))
      .join("");
  }

  counts({ kind, index, start }: Item): boolean {
    if (kind === ATTRIBUTE) return this.attributeCounts(index);
    return kind === TEXT ? this.textCounts(start) : this.nodeCounts(index);
  }

  textCounts(start: number): boolean {
    return !this.ignoredKinds[TEXT] && !this.isPickedOut(start);
  }

  /** Neither it nor anything around it is left out. */
  countsInPlace(item: Item): boolean {
    for (let above = item.parent; above !== TOP; above = this.tree.parent[above]!)
      if (!this.nodeCounts(above)) return false;
    return this.counts(item);
  }

  nodeCounts(node: number): boolean {
    const { tree } = this;
    const kind = tree.kind[node]!;
    const ignored = kind === ELEMENT ? this.ignoredElements[tree.name[node]!] : this.ignoredKinds[kind];
    return !ignored && !this.isPickedOut(tree.start[node]!);
  }

  attributeCounts(attribute: number): boolean {
    const { tree } = this;
    return (
      !this.ignoredAttributes[tree.attributeName[attribute]!] &&
      !this.isPickedOut(tree.attributeStart[attribute]!)
    );
  }

  attributesOf(element: number): Item[] {
    const { tree } = this;
    return tree
      .attributesOf(element)
      .filter((each) => this.attributeCounts(each))
      .map((each) => attributeItem(tree, each, element));
  }

  childrenOf(node: number, keepSpace = this.keepsSpace(node)): Item[] {
    return this.childListOf(node, keepSpace).all();
  }

  /** When depth does not count, everything is a child of the document. */
  childListOf(node: number, keepSpace: boolean): ItemList {
    const { tree, rules, picked } = this;
    if (node !== TOP) return rules.depthCounts ? this.contentOf(node, keepSpace) : new ItemList(tree, []);
    const outermost =
      picked.selected?.flatMap((item) => this.countedPartsOf(item)) ?? this.contentOf(TOP, false).all();
    return new ItemList(tree, rules.depthCounts ? outermost : this.flattened(outermost));
  }

  /** Whether whitespace is part of the element's text, or only layout. */
  keepsSpace(node: number): boolean {
    return !this.tree.hasChildren(node) || this.holdsText(node);
  }

  holdsText(node: number): boolean {
    const { tree } = this;
    if (tree.has(node, PRESERVES_SPACE | HAS_TEXT)) return true;
    if (tree.has(node, HAS_CDATA)) return !this.ignoredKinds[CDATA];
    // In `<p>See <i><b>a</b> <b>b</b></i></p>`, the space parts two words.
    return tree.has(node, WITHIN_TEXT) && tree.has(node, HAS_SPACE) && !tree.has(node, HAS_LINE_BREAK);
  }

  private contentOf(node: number, keepSpace: boolean): ItemList {
    const { tree } = this;
    if (!keepSpace && !tree.has(node, HAS_CDATA)) return new ItemList(tree, this.countedChildrenOf(node));
    const items: (Item | number)[] = [];
    let pieces: Item[] = [];
    let position = tree.contentStart[node]!;
    const addText = (end: number): void => {
      const text = keepSpace && end > position ? textItem(node, position, end) : undefined;
      if (text && this.counts(text)) pieces.push(text);
    };
    const endText = (): void => {
      if (pieces.length === 0) return;
      const text = joinedText(pieces);
      if ((this.valuesArePlain && !text.pieces) || this.valueOf(text) !== "") items.push(text);
      pieces = [];
    };

    for (let child = node + 1; child < tree.next[node]!; child = tree.next[child]!) {
      addText(tree.start[child]!);
      position = tree.end[child]!;
      if (!this.nodeCounts(child)) continue;
      if (tree.kind[child] === CDATA && this.rules.cdataIsText) {
        pieces.push(nodeItem(tree, child));
      } else {
        endText();
        items.push(child);
      }
    }
    addText(tree.contentEnd[node]!);
    endText();
    // An array that was pushed to has room for 17, and each difference keeps two lists.
    return new ItemList(tree, items.slice());
  }

  private countedChildrenOf(node: number): number[] {
    const { next } = this.tree;
    const children: number[] = [];
    for (let child = node + 1; child < next[node]!; child = next[child]!)
      if (this.nodeCounts(child)) children.push(child);
    return children;
  }

  private countedPartsOf(selected: Item): Item[] {
    if (selected.kind === TEXT && !this.keepsSpace(selected.parent)) return [];
    const parts = (selected.pieces ?? [selected]).filter((each) => this.countsInPlace(each));
    const joined =
      selected.pieces && parts.length > 0 && this.rules.cdataIsText ? [joinedText(parts)] : parts;
    return joined.filter((each) => each.kind !== TEXT || this.valueOf(each) !== "");
  }

  private flattened(outermost: readonly Item[]): Item[] {
    const items: Item[] = [];
    const pending = outermost.toReversed();
    for (let item = pending.pop(); item; item = pending.pop()) {
      const { kind, index } = item;
      items.push(kind === ELEMENT ? { ...item, end: this.tree.contentStart[index]! } : item);
      if (kind === ELEMENT)
        for (const child of this.contentOf(index, this.holdsText(index)).all().reverse()) pending.push(child);
    }
    return items;
  }

  private isPickedOut(start: number): boolean {
    return this.picked.ignored.size > 0 && this.picked.ignored.has(start);
  }
}

/** `&e;` and `&E;` are two entities. */
function foldCaseAroundReferences(value: string): string {
  if (!value.includes(UNRESOLVED_REFERENCE)) return foldCase(value);
  return value.replace(REFERENCE_OR_TEXT, (part, reference?: string) => reference ?? foldCase(part));
}

function comparableName({ qualified, local, uri }: Name, rules: Rules): string {
  const written = rules.prefixesCount ? qualified : local;
  const name = rules.namespacesCount && !rules.declarationsCount && uri ? `{${uri}}${written}` : written;
  return rules.nameCaseCounts ? name : foldCase(name);
}

/** The words of a DOCTYPE or of the declaration, with one kind of quote and without the encoding. */
function spelledOneWay(markup: string, kind: number): string {
  const tokens = markup.match(PROLOG_TOKEN) ?? [];
  const spelled = tokens.map((token) => token.replace(/^'([^"]*)'$/, '"$1"')).join(" ");
  return kind === DECLARATION ? spelled.replace(/ encoding = "[^"]*"/, "") : spelled;
}

function isListed({ qualified, local }: Name, names: readonly string[], { nameCaseCounts }: Rules): boolean {
  const fold = nameCaseCounts ? (name: string): string => name : foldCase;
  return names.some((name) => fold(name) === fold(qualified) || fold(name) === fold(local));
}
