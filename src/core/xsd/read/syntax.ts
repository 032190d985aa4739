// What the elements of the schema language have in common.
import { SCHEMA_NAMESPACE } from "../../xml/syntax/names.ts";
import type { Name } from "../model.ts";
import type { XmlNode } from "./node.ts";

const VERSIONING = "http://www.w3.org/2007/XMLSchema-versioning";
const ONLY_IN_1_1 =
  "assert assertion alternative openContent defaultOpenContent override explicitTimezone".split(" ");

/** Where a definition stands. */
export interface Scope {
  root: XmlNode;
  /** The target namespace: the file's own, or that of the file that includes it. */
  namespace: string;
  /** Inside a redefinition, its own name means the definition that it replaces. */
  replaced?: Definition;
}

export interface Definition {
  space: "element" | "attribute" | "type" | "group" | "attribute group";
  name: Name;
  node: XmlNode;
  scope: Scope;
}

/** The children that define something. Any that is not `allowed` would change the meaning unseen, so it is refused. */
export function partsOf(node: XmlNode, allowed: readonly string[]): XmlNode[] {
  const parts = node.elements.filter((child) => !isAnnotation(child) && isForVersion1(child));
  for (const part of parts) {
    const { uri, local, qualified } = part.name;
    if (uri === SCHEMA_NAMESPACE && allowed.includes(local)) continue;
    if (ONLY_IN_1_1.includes(local)) refuseVersion(part, qualified);
    part.fail(`${qualified} is not allowed in ${node.name.qualified}`);
  }
  return parts;
}

export function refuseVersion(node: XmlNode, feature: string): never {
  return node.fail(`${feature} needs XML Schema 1.1, which is not supported`);
}

export function named(parts: readonly XmlNode[], ...names: readonly string[]): XmlNode | undefined {
  return parts.find(({ name }) => names.includes(name.local));
}

function isAnnotation({ name }: XmlNode): boolean {
  return name.local === "annotation" && name.uri === SCHEMA_NAMESPACE;
}

function isForVersion1(node: XmlNode): boolean {
  return (
    Number(node.get("minVersion", VERSIONING) ?? 1) <= 1 &&
    Number(node.get("maxVersion", VERSIONING) ?? 2) > 1
  );
}

export function documentationOf(node: XmlNode): string {
  return node.elements
    .filter(isAnnotation)
    .flatMap(({ elements }) => elements.filter(({ name }) => name.local === "documentation"))
    .map(({ text }) => text)
    .join(" ")
    .replace(/\s+/g, " ")
    .trim();
}

/** In a file that takes the namespace of its includer, names without a namespace take it too. */
export function resolveName(written: string, node: XmlNode, { root, namespace }: Scope): Name {
  const colon = written.indexOf(":");
  const uri = node.namespaceOf(written.slice(0, Math.max(0, colon)));
  return { uri: uri || root.get("targetNamespace") ? uri : namespace, local: written.slice(colon + 1) };
}

/** The name that a local element or attribute has in documents. */
export function localName(node: XmlNode, { root, namespace }: Scope): Name {
  const forms = ["qualified", "unqualified"];
  if (node.get("targetNamespace") !== undefined) refuseVersion(node, "targetNamespace here");
  const form = node.oneOf("form", forms) ?? root.oneOf(`${node.name.local}FormDefault`, forms);
  return { uri: form === "qualified" ? namespace : "", local: node.need("name") };
}

export function blockedBy(node: XmlNode, { root }: Scope): string[] {
  const words = node.words("block") ?? root.words("blockDefault") ?? [];
  return words.includes("#all") ? ["extension", "restriction", "substitution"] : words;
}
