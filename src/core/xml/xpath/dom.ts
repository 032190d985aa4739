// As much of a DOM as the `xpath` package reads, made only as far as an expression goes.
import {
  ATTRIBUTE,
  attributeItem,
  type Item,
  joinedText,
  nodeItem,
  TEXT,
  textItem,
  valueOf,
} from "../compare/item.ts";
import type { XmlDocument } from "../syntax/document.ts";
import type { Name } from "../syntax/names.ts";
import { withAmpersands } from "../syntax/references.ts";
import { CDATA, COMMENT, DOCUMENT, ELEMENT, INSTRUCTION, TOP, type Tree } from "../syntax/tree.ts";

const NODE_TYPES: Record<number, number> = {
  [ELEMENT]: 1,
  [ATTRIBUTE]: 2,
  [TEXT]: 3,
  [INSTRUCTION]: 7,
  [COMMENT]: 8,
  [DOCUMENT]: 9,
};
const PRECEDING = 2;
const FOLLOWING = 4;

/** A node's children as XPath sees them: neighbouring text and CDATA are one node, and the prolog is none. */
export function xpathChildren(tree: Tree, node: number): Item[] {
  const children: Item[] = [];
  let pieces: Item[] = [];
  let position = tree.contentStart[node]!;
  const addText = (end: number): void => {
    if (end > position && node !== TOP) pieces.push(textItem(node, position, end));
  };
  const endText = (): void => {
    if (pieces.length > 0) children.push(joinedText(pieces));
    pieces = [];
  };
  for (const child of tree.childrenOf(node)) {
    const item = nodeItem(tree, child);
    addText(item.start);
    position = item.end;
    if (item.kind === CDATA) pieces.push(item);
    else endText();
    if (item.kind in NODE_TYPES) children.push(item);
  }
  addText(tree.contentEnd[node]!);
  endText();
  return children;
}

export class DomNode {
  nextSibling: DomNode | null = null;
  previousSibling: DomNode | null = null;
  private knownChildren: DomNode[] | undefined;
  private knownAttributes: DomNode[] | undefined;

  constructor(
    private readonly document: XmlDocument,
    readonly item: Item,
    private readonly owner: DomNode | null,
  ) {}

  get nodeType(): number {
    return NODE_TYPES[this.item.kind]!;
  }

  get nodeName(): string {
    return this.parsedName?.qualified ?? "";
  }

  get localName(): string | undefined {
    return this.parsedName?.local;
  }

  get prefix(): string | undefined {
    return this.parsedName?.prefix;
  }

  get namespaceURI(): string | undefined {
    return this.parsedName?.uri;
  }

  get nodeValue(): string {
    return withAmpersands(valueOf(this.document, this.item));
  }

  get value(): string {
    return this.nodeValue;
  }

  get parentNode(): DomNode | null {
    return this.item.kind === ATTRIBUTE ? null : this.owner;
  }

  get ownerElement(): DomNode | null {
    return this.owner;
  }

  get ownerDocument(): DomNode {
    let top = this.owner ?? this;
    while (top.owner) top = top.owner;
    return top;
  }

  get documentElement(): DomNode | undefined {
    return this.childNodes.find(({ item }) => item.kind === ELEMENT);
  }

  get firstChild(): DomNode | null {
    return this.childNodes[0] ?? null;
  }

  get lastChild(): DomNode | null {
    return this.childNodes.at(-1) ?? null;
  }

  get childNodes(): readonly DomNode[] {
    const { kind, index } = this.item;
    if (kind !== ELEMENT && kind !== DOCUMENT) return [];
    return (this.knownChildren ??= linked(
      xpathChildren(this.document.tree, index).map((item) => new DomNode(this.document, item, this)),
    ));
  }

  get attributes(): { length: number; item(index: number): DomNode | undefined } {
    const nodes = this.attributeNodes;
    return { length: nodes.length, item: (index) => nodes[index] };
  }

  getAttributeNodeNS(uri: string | null, local: string): DomNode | null {
    return (
      this.attributeNodes.find((each) => each.namespaceURI === (uri ?? "") && each.localName === local) ??
      null
    );
  }

  getAttributeNS(uri: string | null, local: string): string | undefined {
    return this.getAttributeNodeNS(uri, local)?.value;
  }

  getAttribute(name: string): string | undefined {
    return this.getAttributeNS(null, name);
  }

  compareDocumentPosition(other: DomNode): number {
    const follows =
      this.item.kind === DOCUMENT || (other.item.kind !== DOCUMENT && other.item.start > this.item.start);
    return follows ? FOLLOWING : PRECEDING;
  }

  private get parsedName(): Name | undefined {
    const { kind, index } = this.item;
    if (kind === ATTRIBUTE) return this.document.tree.attributeNameOf(index);
    return kind === ELEMENT || kind === INSTRUCTION ? this.document.tree.nameOf(index) : undefined;
  }

  /** To XPath, the declaration of a namespace is no attribute. */
  private get attributeNodes(): readonly DomNode[] {
    const { kind, index } = this.item;
    const { tree } = this.document;
    if (kind !== ELEMENT) return [];
    return (this.knownAttributes ??= tree
      .attributesOf(index)
      .filter((each) => tree.attributeNameOf(each).declares === undefined)
      .map((each) => new DomNode(this.document, attributeItem(tree, each, index), this)));
  }
}

function linked(nodes: DomNode[]): DomNode[] {
  for (const [index, node] of nodes.entries()) {
    node.previousSibling = nodes[index - 1] ?? null;
    node.nextSibling = nodes[index + 1] ?? null;
  }
  return nodes;
}
