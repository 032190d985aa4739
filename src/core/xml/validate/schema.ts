import { UTF8 } from "../../text/codec.ts";
import { Trouble } from "../../trouble.ts";
import { parseDocument, type XmlDocument } from "../syntax/document.ts";
import type { ExternalLoader } from "../syntax/dtd.ts";
import { SCHEMA_NAMESPACE } from "../syntax/names.ts";
import type { Source } from "../syntax/source.ts";
import { ELEMENT } from "../syntax/tree.ts";

const RELAX_NG_NAMESPACE = "http://relaxng.org/ns/structure/1.0";

export const REMOTE = "it is not a local file, and the network is never used";

/** What validation needs from the file system. */
export interface Files {
  load: ExternalLoader;
  /** One spelling for each file, with forward slashes. */
  absolute(name: string): string;
  /** What people are shown for an absolute path. */
  shown(path: string): string;
}

export interface Schema {
  language: "dtd" | "xsd" | "relax-ng";
  name: string;
  text: string;
  /** An XML Schema's target namespace. */
  namespace: string;
  /** The namespaces that an XML Schema imports. */
  imports: readonly string[];
}

/** For a file that a loader has already decoded. */
export function sourceOfText({ name, text }: { name: string; text: string }): Source {
  const utf8 = Buffer.from(text);
  return { name, bytes: utf8, utf8, encoding: { codec: UTF8, markLength: 0 } };
}

/** Tells a schema's language by its content. Throws `Trouble` for anything else. */
export function recognise({ name, text }: { name: string; text: string }): Schema {
  const plain = { name, text, namespace: "", imports: [] };
  const firstMarkup = text.replace(/<!--[^]*?-->|<\?[^]*?\?>/g, "").trimStart();
  if (/^(<!(?!DOCTYPE)|%)/.test(firstMarkup)) return { ...plain, language: "dtd" };

  if (firstMarkup.startsWith("<")) {
    const document = parseDocument(sourceOfText({ name, text }), { resolveEntities: true });
    const { uri, local } = document.tree.nameOf(document.tree.root);
    if (uri === RELAX_NG_NAMESPACE) return { ...plain, language: "relax-ng" };
    if (uri === SCHEMA_NAMESPACE && local === "schema")
      return { ...plain, language: "xsd", ...namespacesOf(document) };
  }
  throw new Trouble(`${name}: not a DTD, an XML Schema, or RELAX NG in its XML syntax`);
}

function namespacesOf(document: XmlDocument): Pick<Schema, "namespace" | "imports"> {
  const { tree } = document;
  const valueOf = (node: number, name: string): string => {
    const attribute = tree.attributesOf(node).find((each) => tree.attributeNameOf(each).qualified === name);
    return attribute === undefined ? "" : document.attributeValue(attribute, node).trim();
  };
  const imports = tree
    .childrenOf(tree.root)
    .filter((node) => tree.kind[node] === ELEMENT && tree.nameOf(node).local === "import");
  return {
    namespace: valueOf(tree.root, "targetNamespace"),
    imports: imports.map((node) => valueOf(node, "namespace")),
  };
}

/** libxml2 keeps the first schema that it meets for a namespace. In this order, a local copy stands in for an import. */
export function importedFirst(schemas: readonly Schema[]): Schema[] {
  const visited = new Set<Schema>();
  const withImports = (schema: Schema): Schema[] => {
    if (visited.has(schema)) return [];
    visited.add(schema);
    return [
      ...schemas.filter(({ namespace }) => schema.imports.includes(namespace)).flatMap(withImports),
      schema,
    ];
  };
  return schemas.flatMap(withImports);
}
