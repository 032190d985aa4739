import { UTF8 } from "../../text/codec.ts";
import { Trouble } from "../../trouble.ts";
import { parseDocument } from "../syntax/document.ts";
import type { ExternalLoader } from "../syntax/dtd.ts";
import { SCHEMA_NAMESPACE } from "../syntax/names.ts";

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
}

/** Tells a schema's language by its content. Throws `Trouble` for anything else. */
export function recognise({ name, text }: { name: string; text: string }): Schema {
  const firstMarkup = text.replace(/<!--[^]*?-->|<\?[^]*?\?>/g, "").trimStart();
  if (/^(<!(?!DOCTYPE)|%)/.test(firstMarkup)) return { language: "dtd", name, text, namespace: "" };

  if (firstMarkup.startsWith("<")) {
    const utf8 = Buffer.from(text);
    const source = { name, bytes: utf8, utf8, encoding: { codec: UTF8, markLength: 0 } };
    const document = parseDocument(source, { resolveEntities: true });
    const { tree } = document;
    const { uri, local } = tree.nameOf(tree.root);
    if (uri === RELAX_NG_NAMESPACE) return { language: "relax-ng", name, text, namespace: "" };
    if (uri === SCHEMA_NAMESPACE && local === "schema") {
      const target = tree
        .attributesOf(tree.root)
        .find((each) => tree.attributeNameOf(each).qualified === "targetNamespace");
      const namespace = target === undefined ? "" : document.attributeValue(target, tree.root).trim();
      return { language: "xsd", name, text, namespace };
    }
  }
  throw new Trouble(`${name}: not a DTD, an XML Schema, or RELAX NG in its XML syntax`);
}
