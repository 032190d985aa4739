// Writes an element of one document as it should stand in another.
import { prefixesIn } from "../compare/prefixes.ts";
import type { Reading } from "../compare/reading.ts";
import type { XmlDocument } from "../syntax/document.ts";
import { escapeValue, PREDEFINED } from "../syntax/references.ts";
import { ELEMENT, WITHIN_TEXT } from "../syntax/tree.ts";
import { type Item, nameSpan } from "../compare/item.ts";
import { indentAt, type Layout } from "./layout.ts";

export interface Donor {
  reading: Reading;
  layout: Layout;
}

export interface Site {
  layout: Layout;
  /** The indentation of the element's first line; nothing if it does not begin a line. */
  indent: string | undefined;
  /** Whitespace counts here, so none may be added or taken away. */
  keepsSpace: boolean;
  /** Attributes to write after the element's name. */
  declarations?: string;
}

export function transplant({ reading, layout }: Donor, item: Item, site: Site): string {
  const { document, tree } = reading;
  if (item.kind !== ELEMENT) return site.layout.withLineEnds(document.slice(item.start, item.end));

  const relaid = site.keepsSpace ? undefined : new Relayout(layout, indentAt(document, item.start), site);
  let text = "";
  const open: number[] = [];
  let position = item.start;
  const copyGap = (end: number, depth: number): void => {
    const parent = open.at(-1)!;
    const gap = selfContained(document, position, end);
    text +=
      relaid && !reading.keepsSpace(parent) && !tree.has(parent, WITHIN_TEXT) ? relaid.gap(gap, depth) : gap;
  };
  const closeUpTo = (node: number): void => {
    while (open.length > 0 && tree.next[open.at(-1)!]! <= node) {
      const element = open.at(-1)!;
      copyGap(tree.contentEnd[element]!, open.length - 1);
      text += document.slice(tree.contentEnd[element]!, (position = tree.end[element]!));
      open.pop();
    }
  };

  for (let node = item.index; node < tree.next[item.index]!; node++) {
    if (node > item.index) copyGap(tree.start[node]!, open.length);
    if (tree.kind[node] === ELEMENT) {
      const nameEnd = nameSpan(tree, node).end;
      const attributes = selfContained(document, nameEnd, (position = tree.contentStart[node]!));
      text +=
        document.slice(tree.start[node]!, nameEnd) + (node === item.index ? (site.declarations ?? "") : "");
      text += relaid?.tag(attributes) ?? attributes;
      open.push(node);
    } else {
      text += document.slice(tree.start[node]!, (position = tree.end[node]!));
    }
    closeUpTo(node + 1);
  }
  return site.layout.withLineEnds(text);
}

/** Text or attributes as written. Entities that were resolved for comparing are written out, since the other document may lack them. */
export function selfContained(document: XmlDocument, start: number, end: number): string {
  const written = document.slice(start, end);
  const { resolve } = document;
  if (!resolve) return written;
  const expand = (text: string): string =>
    text.replace(/&([^#;]+);/g, (reference, name: string) => {
      const replacement = PREDEFINED.has(name) ? undefined : resolve(name);
      return replacement === undefined
        ? reference
        : expand(replacement.replace(/["'>]/g, (sign) => escapeValue(sign, sign)));
    });
  return expand(written);
}

/** The namespaces that an item may rely on and does not declare itself, by prefix. */
export function inheritedNamespaces({ document, tree }: Reading, item: Item): Map<string, string> {
  const prefixes = prefixesIn(document.slice(item.start, item.end));
  if (item.kind === ELEMENT) {
    for (let node = item.index; node < tree.next[item.index]!; node++)
      if (tree.kind[node] === ELEMENT) prefixes.add(tree.nameOf(node).prefix);
    for (const own of tree.declarations.get(item.index)?.keys() ?? []) prefixes.delete(own);
  }
  const bound = [...prefixes].map((prefix) => [prefix, tree.namespaceAt(item.parent, prefix)] as const);
  return new Map(bound.filter((binding): binding is [string, string] => binding[1] !== undefined));
}

export function declarationOf(prefix: string, uri: string): string {
  return ` xmlns${prefix && ":"}${prefix}="${escapeValue(uri, '"')}"`;
}

/** Turns the layout of one place into that of another. */
class Relayout {
  constructor(
    private readonly from: Layout,
    private readonly oldIndent: string | undefined,
    private readonly site: Site,
  ) {}

  /** The whitespace before a child, or before an end tag, at `depth` below the transplanted element. */
  gap(space: string, depth: number): string {
    const { indent, layout } = this.site;
    if (layout.step === undefined) return "";
    const breaks = /[^]*[\r\n]/.exec(space)?.[0] ?? (this.from.step === undefined ? "\n" : undefined);
    return indent === undefined || breaks === undefined ? space : breaks + indent + layout.step.repeat(depth);
  }

  /** Attributes on lines of their own move with the element. */
  tag(attributes: string): string {
    const { oldIndent } = this;
    const { indent } = this.site;
    if (oldIndent === undefined || indent === undefined) return attributes;
    return attributes.replace(/"[^"]*"|'[^']*'|(?<=[\r\n])[ \t]*(?![\r\n])/g, (part) =>
      /^["']/.test(part) || !part.startsWith(oldIndent) ? part : indent + part.slice(oldIndent.length),
    );
  }
}
