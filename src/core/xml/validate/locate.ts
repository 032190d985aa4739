// libxml2 says which of its elements is wrong. Our tree says where that one is in the source.
import type { XmlDocument } from "../syntax/document.ts";
import type { Problem } from "../syntax/errors.ts";
import { ELEMENT, type Tree } from "../syntax/tree.ts";
import type { Diagnostic, Pointer } from "./libxml2.ts";
import { problemAt } from "./verdict.ts";

/** How the three validators name an attribute: `attribute 'id'`, `attribute '{uri}id'` or `attribute id`. */
const ATTRIBUTE =
  /^(?:Element '[^']*', attribute '(?:\{[^}]*\})?([^']+)'|(?:Value "[^"]*")?[^'"]*\battribute (?:[^\s:]+:)?(\S+))/;

/** From the elements that `diagnostics` are about to our nodes. Both trees have the same elements in the same order. */
export function nodesFor(
  diagnostics: readonly Diagnostic[],
  elements: Iterable<Pointer>,
  tree: Tree,
): Map<Pointer, number> {
  const wanted = new Set(diagnostics.map(({ node }) => node));
  const nodes = new Map<Pointer, number>();
  let node = 0;
  for (const element of wanted.size > 0 ? elements : []) {
    node = tree.kind.indexOf(ELEMENT, node + 1);
    if (wanted.has(element)) nodes.set(element, node);
  }
  return nodes;
}

/** At the attribute that the message names, or else at the element. */
export function problemWith(document: XmlDocument, node: number, message: string): Problem {
  const { tree } = document;
  const [, quoted, bare] = ATTRIBUTE.exec(message) ?? [];
  const named = tree
    .attributesOf(node)
    .filter((each) => tree.attributeNameOf(each).local === (quoted ?? bare));
  return problemAt(
    document,
    named.length === 1 ? tree.attributeStart[named[0]!]! : tree.start[node]!,
    message,
  );
}
