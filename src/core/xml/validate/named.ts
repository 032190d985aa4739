// The schemas that a document names for itself, other than its DTD.
import { firstIndexWhere } from "../../sequence/search.ts";
import type { XmlDocument } from "../syntax/document.ts";
import type { Problem } from "../syntax/errors.ts";
import { SCHEMA_INSTANCE_NAMESPACE } from "../syntax/names.ts";
import { decodeAttribute, referenceFault } from "../syntax/references.ts";
import { INSTRUCTION, TOP } from "../syntax/tree.ts";
import { problemAt } from "./verdict.ts";

export interface Mention {
  location: string;
  /** For an `xsi:` attribute, the namespace that the schema is said to be for. */
  namespace?: string;
  offset: number;
}

export interface Mentions {
  /** From `<?xml-model?>`. Each is a schema by itself. */
  models: Mention[];
  /** From `xsi:` attributes. Together they make one schema. */
  parts: Mention[];
  problems: Problem[];
}

const PSEUDO_ATTRIBUTE = /([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g;

export function schemasNamedBy(document: XmlDocument): Mentions {
  const found: Mentions = { models: [], parts: [], problems: [] };
  findModels(document, found);
  findLocations(document, found);
  return found;
}

function findModels(document: XmlDocument, { models, problems }: Mentions): void {
  const { tree } = document;
  const { root } = tree;
  for (const node of tree.childrenOf(TOP)) {
    if (node > root || tree.kind[node] !== INSTRUCTION || tree.nameOf(node).qualified !== "xml-model")
      continue;
    const offset = tree.start[node]!;
    const content = document.slice(tree.contentStart[node]!, tree.contentEnd[node]!);
    const href = [...content.matchAll(PSEUDO_ATTRIBUTE)].find(([, name]) => name === "href")?.[2];
    const location = href
      ?.slice(1, -1)
      .replace(/&(#\w+|amp|lt|gt|quot|apos);/g, (reference, body: string) =>
        referenceFault(body) ? reference : decodeAttribute(reference),
      );
    if (location) models.push({ location, offset });
    else problems.push(problemAt(document, offset, "xml-model needs an href"));
  }
}

/** These attributes may stand on any element. One that only repeats another is passed over. */
function findLocations(document: XmlDocument, { parts, problems }: Mentions): void {
  const { tree } = document;
  const seen = new Set<string>();
  for (let attribute = 0; attribute < tree.attributeCount; attribute++) {
    const { uri, local } = tree.attributeNameOf(attribute);
    const isForNoNamespace = local === "noNamespaceSchemaLocation";
    if (uri !== SCHEMA_INSTANCE_NAMESPACE || !(isForNoNamespace || local === "schemaLocation")) continue;
    const owner = firstIndexWhere(tree.count, (node) => tree.firstAttribute[node]! > attribute) - 1;
    const value = document.attributeValue(attribute, owner).trim();
    const offset = tree.attributeStart[attribute]!;
    const words = isForNoNamespace ? ["", value] : (value.match(/\S+/g) ?? []);
    if (words.length % 2 === 1)
      problems.push(problemAt(document, offset, "schemaLocation needs pairs of a namespace and a location"));
    for (let index = 0; index + 1 < words.length; index += 2) {
      const [namespace, location] = [words[index]!, words[index + 1]!];
      const pair = `${namespace} ${location}`;
      if (!seen.has(pair)) parts.push({ location, namespace, offset });
      seen.add(pair);
    }
  }
}
