import { doubled } from "../../bytes.ts";
import { type Name, XML_NAMESPACE } from "./names.ts";

export const DOCUMENT = 0;
export const ELEMENT = 1;
export const COMMENT = 2;
export const INSTRUCTION = 3;
export const CDATA = 4;
export const DOCTYPE = 5;
export const DECLARATION = 6;

/** The document is the first node. */
export const TOP = 0;

// What an element's flags tell about its own content and attributes.
export const HAS_TEXT = 1;
export const HAS_CDATA = 2;
export const HAS_SPACE = 4;
export const HAS_LINE_BREAK = 8;
/** `xml:space="preserve"` is in force. */
export const PRESERVES_SPACE = 16;
/** An ancestor has text of its own. */
export const WITHIN_TEXT = 32;

/**
 * The markup of a document as byte offsets into its source, with nodes numbered in document order.
 * Text has no nodes: it is whatever lies between them. So nothing of the source is lost.
 *
 *     <a x="1">text<b/></a>
 *     ^start   ^contentStart
 *                      ^contentEnd
 *                          ^end
 */
export class Tree {
  count = 0;
  kind: Uint8Array;
  flags: Uint8Array;
  start: Int32Array;
  contentStart: Int32Array;
  contentEnd: Int32Array;
  end: Int32Array;
  parent: Int32Array;
  /** The first node that is not inside this one. A node's first child, if any, is the node after it. */
  next: Int32Array;
  /** An index into `names`, for elements and processing instructions. */
  name: Int32Array;
  /** A node's attributes reach from here to the first attribute of the node after it. */
  firstAttribute: Int32Array;

  attributeCount = 0;
  attributeName: Int32Array;
  attributeStart: Int32Array;
  /** The value is between its quotes. */
  valueStart: Int32Array;
  valueEnd: Int32Array;

  /** For the elements that declare namespaces: from prefix to namespace. */
  readonly declarations = new Map<number, Map<string, string>>();

  /** Memory that is never touched costs nothing, so `capacity` may be generous. */
  constructor(
    readonly names: readonly Name[],
    capacity: number,
  ) {
    const column = (): Int32Array => new Int32Array(capacity);
    this.kind = new Uint8Array(capacity);
    this.flags = new Uint8Array(capacity);
    this.start = column();
    this.contentStart = column();
    this.contentEnd = column();
    this.end = column();
    this.parent = column();
    this.next = column();
    this.name = column();
    this.firstAttribute = column();
    this.attributeName = column();
    this.attributeStart = column();
    this.valueStart = column();
    this.valueEnd = column();
  }

  open(kind: number, parent: number, start: number): number {
    const node = this.count++;
    if (this.count === this.kind.length) this.growNodes();
    this.kind[node] = kind;
    this.parent[node] = parent;
    this.start[node] = start;
    this.firstAttribute[this.count] = this.attributeCount;
    return node;
  }

  close(node: number, contentEnd: number, end: number): void {
    this.contentEnd[node] = contentEnd;
    this.end[node] = end;
    this.next[node] = this.count;
  }

  /** Adds an attribute to the node that was opened last. */
  addAttribute(name: number, start: number, valueStart: number, valueEnd: number): void {
    const attribute = this.attributeCount++;
    if (attribute === this.attributeName.length) this.growAttributes();
    this.attributeName[attribute] = name;
    this.attributeStart[attribute] = start;
    this.valueStart[attribute] = valueStart;
    this.valueEnd[attribute] = valueEnd;
    this.firstAttribute[this.count] = this.attributeCount;
  }

  declare(node: number, prefix: string, uri: string): void {
    this.declarations.set(node, (this.declarations.get(node) ?? new Map<string, string>()).set(prefix, uri));
  }

  /** The namespace that `prefix` stands for inside `node`. No prefix always stands for one, if only the empty one. */
  namespaceAt(node: number, prefix: string, declarations = this.declarations): string | undefined {
    for (let each = node; each > TOP && declarations.size > 0; each = this.parent[each]!) {
      const uri = declarations.get(each)?.get(prefix);
      if (uri !== undefined) return uri;
    }
    return prefix === "xml" ? XML_NAMESPACE : prefix ? undefined : "";
  }

  nameOf(node: number): Name {
    return this.names[this.name[node]!]!;
  }

  attributeNameOf(attribute: number): Name {
    return this.names[this.attributeName[attribute]!]!;
  }

  childrenOf(node: number): number[] {
    const children: number[] = [];
    for (let child = node + 1; child < this.next[node]!; child = this.next[child]!) children.push(child);
    return children;
  }

  attributesOf(node: number): number[] {
    const attributes: number[] = [];
    for (let each = this.firstAttribute[node]!; each < this.firstAttribute[node + 1]!; each++)
      attributes.push(each);
    return attributes;
  }

  hasChildren(node: number): boolean {
    return this.next[node]! > node + 1;
  }

  has(node: number, flags: number): boolean {
    return (this.flags[node]! & flags) !== 0;
  }

  /** Written as `<a/>`. */
  isSelfClosing(node: number): boolean {
    return this.kind[node] === ELEMENT && this.contentStart[node] === this.end[node];
  }

  get root(): number {
    return this.kind.indexOf(ELEMENT);
  }

  private growNodes(): void {
    this.kind = doubled(this.kind);
    this.flags = doubled(this.flags);
    for (const column of [
      "start",
      "contentStart",
      "contentEnd",
      "end",
      "parent",
      "next",
      "name",
      "firstAttribute",
    ] as const) {
      this[column] = doubled(this[column]);
    }
  }

  private growAttributes(): void {
    for (const column of ["attributeName", "attributeStart", "valueStart", "valueEnd"] as const)
      this[column] = doubled(this[column]);
  }
}
