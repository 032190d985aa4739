// An element of a schema file or a catalog, with ways to read its attributes and to blame it.
import { Trouble } from "../../trouble.ts";
import { listed } from "../../wording.ts";
import { parseDocument, type XmlDocument } from "../../xml/syntax/document.ts";
import type { ExternalLoader } from "../../xml/syntax/dtd.ts";
import type { Name as XmlName } from "../../xml/syntax/names.ts";
import { UNRESOLVED_REFERENCE } from "../../xml/syntax/references.ts";
import type { Source } from "../../xml/syntax/source.ts";
import { CDATA, ELEMENT } from "../../xml/syntax/tree.ts";
import type { Place } from "../model.ts";

export class XmlNode implements Place {
  private constructor(
    private readonly document: XmlDocument,
    private readonly index: number,
  ) {}

  /** A DTD that cannot be read matters only if one of its entities is used. */
  static rootOf(source: Source, load: ExternalLoader): XmlNode {
    const loader: ExternalLoader = (systemId, relativeTo) => attempted(() => load(systemId, relativeTo));
    const document = parseDocument(source, { resolveEntities: true, loader });
    return new XmlNode(document, document.tree.root);
  }

  get file(): string {
    return this.document.name;
  }

  get line(): number {
    return this.document.position(this.document.tree.start[this.index]!).line;
  }

  /** How many nodes its file has. */
  get nodeCount(): number {
    return this.document.tree.count;
  }

  get name(): XmlName {
    return this.document.tree.nameOf(this.index);
  }

  get elements(): XmlNode[] {
    const { document } = this;
    return document.tree
      .childrenOf(this.index)
      .filter((child) => document.tree.kind[child] === ELEMENT)
      .map((child) => new XmlNode(document, child));
  }

  get markup(): string {
    const { document, index } = this;
    return document.slice(document.tree.start[index]!, document.tree.end[index]!);
  }

  /** All the text inside, without the markup. */
  get text(): string {
    const { document } = this;
    const { tree } = document;
    const pieces: string[] = [];
    let position = tree.contentStart[this.index]!;
    for (const child of tree.childrenOf(this.index)) {
      pieces.push(document.text(position, tree.start[child]!));
      if (tree.kind[child] === ELEMENT) pieces.push(new XmlNode(document, child).text);
      if (tree.kind[child] === CDATA)
        pieces.push(document.slice(tree.contentStart[child]!, tree.contentEnd[child]!));
      position = tree.end[child]!;
    }
    return pieces.join("") + document.text(position, tree.contentEnd[this.index]!);
  }

  /** An attribute's value, with its white space. */
  raw(local: string, uri = ""): string | undefined {
    const { document, index } = this;
    const { tree } = document;
    for (let each = tree.firstAttribute[index]!; each < tree.firstAttribute[index + 1]!; each++) {
      const name = tree.attributeNameOf(each);
      if (name.local !== local || name.uri !== uri) continue;
      const value = document.attributeValue(each, index);
      if (value.includes(UNRESOLVED_REFERENCE)) this.fail(`${local} uses an entity whose DTD cannot be read`);
      return value;
    }
    return undefined;
  }

  get(local: string, uri = ""): string | undefined {
    return this.raw(local, uri)?.trim();
  }

  need(local: string): string {
    return this.get(local) ?? this.fail(`${this.name.local} needs the attribute ${local}`);
  }

  words(local: string): string[] | undefined {
    return this.get(local)?.split(/\s+/).filter(Boolean);
  }

  oneOf<const Word extends string>(local: string, choices: readonly Word[]): Word | undefined {
    const value = this.get(local);
    if (value === undefined) return undefined;
    return (
      choices.find((each) => each === value) ??
      this.fail(`${local}="${value}" is not ${listed(choices, "or")}`)
    );
  }

  flag(local: string): boolean | undefined {
    const value = this.oneOf(local, ["true", "false", "1", "0"]);
    return value && (value === "true" || value === "1");
  }

  count(local: string): number | undefined {
    const value = this.get(local);
    if (value === undefined) return undefined;
    return /^\+?\d+$/.test(value) ? Number(value) : this.fail(`${local}="${value}" is not a whole number`);
  }

  namespaceOf(prefix: string): string {
    return (
      this.document.tree.namespaceAt(this.index, prefix) ??
      this.fail(`the namespace prefix "${prefix}" is not declared`)
    );
  }

  fail(cause: string): never {
    throw new Trouble(`${this.file}:${this.line}: ${cause}`);
  }
}

/** Nothing where the action meets `Trouble`. */
export function attempted<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Trouble) return undefined;
    throw error;
  }
}
