import { isUtf8 } from "node:buffer";
import type { Claim } from "../../claim.ts";
import { UTF8 } from "../../text/codec.ts";
import { Trouble } from "../../trouble.ts";
import { parseDocument, type XmlDocument } from "../../xml/syntax/document.ts";
import { NotWellFormed } from "../../xml/syntax/errors.ts";
import { withAmpersands } from "../../xml/syntax/references.ts";
import { CDATA, ELEMENT } from "../../xml/syntax/tree.ts";
import { BYTES_FOR } from "../memory.ts";
import { type Attributes, child, type Element, NO_CHILDREN, TEXT } from "./element.ts";
import { usualName } from "./namespaces.ts";

/** Everything here recurses. Word itself stops at about twenty tables in each other. */
const DEEPEST_NESTING = 400;
const NO_ATTRIBUTES: Attributes = {};

interface Parsed {
  root: Element;
  /** Of all its elements and attributes. */
  names: readonly string[];
}

export function parsePart(name: string, bytes: Buffer, claim: Claim): Parsed {
  const utf8 = inUtf8(name, bytes);
  const document = parseDocument({ name, bytes: utf8, utf8, encoding: { codec: UTF8, markLength: 0 } });
  const { tree } = document;
  claim(tree.count * BYTES_FOR.element + tree.attributeCount * BYTES_FOR.attribute + utf8.length);
  const names = tree.names.map(usualName);
  return { root: new Builder(document, names).build(tree.root, 0, true), names };
}

/** A package allows only UTF-8 and UTF-16. */
function inUtf8(name: string, bytes: Buffer): Buffer {
  const [first, second] = bytes;
  const encoding =
    first === 0xfe || first === 0 ? "utf-16be" : first === 0xff || second === 0 ? "utf-16le" : "";
  const utf8 = encoding ? Buffer.from(new TextDecoder(encoding).decode(bytes)) : bytes;
  if (!isUtf8(utf8)) throw new NotWellFormed(`${name}: damaged: the part is neither UTF-8 nor UTF-16`);
  return utf8[0] === 0xef ? utf8.subarray(3) : utf8;
}

class Builder {
  private readonly properties = new Map<string, Element>();

  constructor(
    private readonly document: XmlDocument,
    private readonly names: readonly string[],
  ) {}

  /** `isPortable`: no ancestor but the root declares a namespace. */
  build(node: number, depth: number, isPortable: boolean): Element {
    const { tree, bytes } = this.document;
    const name = this.names[tree.name[node]!];
    if (!isPortable || (name !== "w:rPr" && name !== "w:pPr")) return this.buildAnew(node, depth, isPortable);
    // Most of a document is the same few properties again and again, so they share their elements.
    const spelling = bytes.toString("latin1", tree.start[node], tree.end[node]);
    let properties = this.properties.get(spelling);
    if (!properties) {
      properties = this.buildAnew(node, depth, isPortable);
      // A section is known by its element.
      if (!child(properties, "w:sectPr")) this.properties.set(spelling, properties);
    }
    return properties;
  }

  private buildAnew(node: number, depth: number, isPortable: boolean): Element {
    const { tree, bytes, name } = this.document;
    if (depth > DEEPEST_NESTING)
      throw new Trouble(`${name}: elements nest deeper than the limit of ${DEEPEST_NESTING}`);
    const source = isPortable ? { bytes, start: tree.start[node]!, end: tree.end[node]! } : undefined;
    let children = NO_CHILDREN;
    let text = "";
    if (tree.hasChildren(node)) {
      children = this.contentOf(node, depth, isPortable && (depth === 0 || !tree.declarations.has(node)));
      if (children.length === 1 && children[0]!.name === TEXT) [text, children] = [children[0]!.text, []];
    } else {
      text = this.textBetween(tree.contentStart[node]!, tree.contentEnd[node]!);
    }
    return {
      name: this.names[tree.name[node]!]!,
      attributes: this.attributesOf(node),
      children,
      text,
      source,
    };
  }

  private contentOf(node: number, depth: number, isPortable: boolean): Element[] {
    const { tree } = this.document;
    const children: Element[] = [];
    let text = "";
    let position = tree.contentStart[node]!;
    for (let each = node + 1; each < tree.next[node]!; each = tree.next[each]!) {
      text += this.textBetween(position, tree.start[each]!);
      position = tree.end[each]!;
      if (tree.kind[each] === CDATA) {
        text += this.document.slice(tree.start[each]! + "<![CDATA[".length, position - "]]>".length);
      } else if (tree.kind[each] === ELEMENT) {
        if (text.trim()) children.push(textNode(text));
        text = "";
        children.push(this.build(each, depth + 1, isPortable));
      }
    }
    text += this.textBetween(position, tree.contentEnd[node]!);
    if (children.length === 0 || text.trim()) children.push(textNode(text));
    // A copy has no spare room.
    return children.slice();
  }

  private attributesOf(node: number): Attributes {
    const { tree } = this.document;
    const end = tree.firstAttribute[node + 1]!;
    if (tree.firstAttribute[node] === end) return NO_ATTRIBUTES;
    const attributes: Record<string, string> = {};
    for (let each = tree.firstAttribute[node]!; each < end; each++)
      attributes[this.names[tree.attributeName[each]!]!] = this.document.attributeValue(each, node);
    return attributes;
  }

  private textBetween(start: number, end: number): string {
    return start < end ? withAmpersands(this.document.text(start, end)) : "";
  }
}

function textNode(text: string): Element {
  return { name: TEXT, attributes: NO_ATTRIBUTES, children: NO_CHILDREN, text };
}
