// Evaluates --ignore and --select.
import untypedXpath from "xpath";
import { messageOf, Trouble } from "../../trouble.ts";
import { type Item, nodeItem } from "../compare/item.ts";
import type { XmlOptions } from "../compare/options.ts";
import type { Picked } from "../compare/reading.ts";
import type { XmlDocument } from "../syntax/document.ts";
import { XML_NAMESPACE } from "../syntax/names.ts";
import { DOCUMENT, TOP } from "../syntax/tree.ts";
import { DomNode } from "./dom.ts";
import { selectPlainPath } from "./plain-path.ts";

interface NodeSet {
  nodes: unknown[];
  size: number;
  tree: unknown;
  members?: Set<unknown>;
  add(this: NodeSet, node: unknown): void;
}

interface Context {
  node: DomNode;
  namespaces(prefix: string): string;
  allowAnyNamespaceForNoPrefix: boolean;
}

/** The package's own types leave these out. */
const xpath = untypedXpath as unknown as {
  parse(expression: string): { evaluate(context: Context): unknown };
  XNodeSet: new () => NodeSet;
};

// The package searches the whole set for each node that it adds, which takes minutes for 100,000.
(xpath.XNodeSet.prototype as NodeSet).add = function (node) {
  this.members ??= new Set(this.nodes);
  if (this.members.has(node)) return;
  this.members.add(node);
  this.size = this.nodes.push(node);
  this.tree = null;
};

/** No name is in this namespace, so a prefix that nobody declares selects nothing. */
const NO_NAMESPACE = "\uffff";

type PickOptions = Pick<XmlOptions, "ignore" | "select" | "namespace">;

export function pickNodes(
  documents: readonly XmlDocument[],
  options: PickOptions,
): { picked: Picked[]; warnings: string[] } {
  const given = options.namespace.map((binding) => binding.split(/=(.*)/s, 2) as [string, string]);
  const declared = documents.map(({ tree }) =>
    [...tree.declarations.values()].flatMap((each) => [...each]).reverse(),
  );
  const unbound = new Set<string>();

  const picked = documents.map((document, index): Picked => {
    // Later entries win: the user's, then the document's own first declaration, then the other document's.
    const bindings = new Map([["xml", XML_NAMESPACE], ...declared.flat(), ...declared[index]!, ...given]);
    const namespaces = (prefix: string): string => {
      if (!bindings.has(prefix)) unbound.add(prefix);
      return bindings.get(prefix) ?? NO_NAMESPACE;
    };
    const context = {
      node: new DomNode(document, nodeItem(document.tree, TOP), null),
      namespaces,
      allowAnyNamespaceForNoPrefix: true,
    };
    const nodesOf = (flag: string, expressions: readonly string[]): Item[] =>
      expressions.flatMap(
        (each) => selectPlainPath(each, document.tree, namespaces) ?? evaluate(flag, each, context),
      );
    const ignored = nodesOf("--ignore", options.ignore);
    const selected = nodesOf("--select", options.select);
    return {
      ignored: new Set(ignored.flatMap((item) => item.pieces ?? item).map(({ start }) => start)),
      selected: options.select.length > 0 ? outermost(selected) : undefined,
    };
  });

  const warnings = [...unbound].map(
    (prefix) => `no document declares the prefix "${prefix}"; bind it with --namespace ${prefix}=URI`,
  );
  if (picked.every(({ selected }) => selected?.length === 0)) {
    throw new Trouble(
      `--select: ${warnings[0] ?? `nothing in ${documents.map(({ name }) => name).join(" or ")} matches ${options.select.join(" or ")}`}`,
    );
  }
  return { picked, warnings };
}

function evaluate(flag: string, expression: string, context: Context): Item[] {
  let result;
  try {
    result = xpath.parse(expression).evaluate(context);
  } catch (error) {
    const cause = messageOf(error) === "XPath parse error" ? "" : `: ${messageOf(error)}`;
    throw new Trouble(`${flag}: "${expression}" is not an XPath 1.0 expression${cause}`);
  }
  if (!(result instanceof xpath.XNodeSet))
    throw new Trouble(`${flag}: "${expression}" gives a value, not nodes`);
  return result.nodes
    .filter((node) => node instanceof DomNode)
    .flatMap((node) => (node.item.kind === DOCUMENT ? node.childNodes : node))
    .map(({ item }) => item);
}

function outermost(items: Item[]): Item[] {
  let coveredEnd = 0;
  return items
    .sort((a, b) => a.start - b.start)
    .filter(({ start, end }) => {
      const isInside = start < coveredEnd;
      coveredEnd = Math.max(coveredEnd, end);
      return !isInside;
    });
}
