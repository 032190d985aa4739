import { ByteBuilder } from "../../bytes.ts";
import { escapeValue } from "../../xml/syntax/references.ts";
import { type Element, TEXT } from "./element.ts";
import { inDialect, isDeclaration, splitName, transitional } from "./namespaces.ts";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n';

export interface Surroundings {
  /** The root that the part had. What was read with it is copied as it is written. */
  original: Element | undefined;
  /** The roots of the parts from which elements were copied into this one. */
  donors: Iterable<Element>;
  isStrict: boolean;
}

export function serialize(root: Element, surroundings: Surroundings): Buffer {
  return new Serializer(root, surroundings).bytes();
}

/** Declares every namespace on the root, as Word does. */
class Serializer {
  private readonly content = new ByteBuilder();
  /** From prefix to namespace. */
  private readonly bindings = new Map<string, string>();
  private readonly ignorable = new Set<string>();
  private readonly spellings = new Map<string, string>();

  constructor(
    private readonly root: Element,
    private readonly surroundings: Surroundings,
  ) {
    for (const each of [root, ...surroundings.donors]) {
      this.adoptDeclarations(each);
      for (const prefix of each.attributes["mc:Ignorable"]?.match(/\S+/g) ?? []) this.ignorable.add(prefix);
    }
  }

  bytes(): Buffer {
    const { root, bindings, ignorable } = this;
    for (const each of root.children) this.write(each);
    const name = this.spelled(root.name, true);
    const ignored = ignorable.size > 0 ? { "mc:Ignorable": [...ignorable].join(" ") } : undefined;
    const attributes = this.attributesOf({ ...root, attributes: { ...root.attributes, ...ignored } });
    const declarations = [...bindings].map(
      ([prefix, uri]) => ` xmlns${prefix && `:${prefix}`}="${escapeValue(uri, '"')}"`,
    );
    const startTag = `${DECLARATION}<${name}${declarations.join("")}${attributes}>`;
    return Buffer.concat([Buffer.from(startTag), this.content.bytes(), Buffer.from(`</${name}>`)]);
  }

  private write(element: Element): void {
    const { content, surroundings } = this;
    const { source, children, text } = element;
    if (source && source.bytes === surroundings.original?.source?.bytes)
      content.append(source.bytes, source.start, source.end);
    else if (element.name === TEXT) content.write(escapeValue(text));
    else {
      this.adoptDeclarations(element);
      const name = this.spelled(element.name, true);
      const undeclaring = this.bindings.get("") && !splitName(element.name).uri ? ' xmlns=""' : "";
      const startTag = `<${name}${undeclaring}${this.attributesOf(element)}`;
      const isEmpty = children.length === 0 && text === "";
      content.write(isEmpty ? `${startTag}/>` : `${startTag}>${escapeValue(text)}`);
      for (const each of children) this.write(each);
      if (!isEmpty) content.write(`</${name}>`);
    }
  }

  /** Some attributes, such as `Requires`, name prefixes, so these must go on meaning what they did. */
  private adoptDeclarations(element: Element): void {
    for (const [name, uri] of Object.entries(element.attributes)) {
      if (!isDeclaration(name)) continue;
      const prefix = name.slice("xmlns:".length);
      if (element === this.root) this.bindings.set(prefix, uri);
      else if (prefix && !this.bindings.has(prefix))
        this.bindings.set(prefix, inDialect(uri, this.surroundings.isStrict));
    }
  }

  private attributesOf({ attributes }: Element): string {
    let written = "";
    for (const [name, value] of Object.entries(attributes))
      if (!isDeclaration(name)) written += ` ${this.spelled(name, false)}="${escapeValue(value, '"')}"`;
    return written;
  }

  private spelled(name: string, isElement: boolean): string {
    const key = isElement ? name : `@${name}`;
    let spelling = this.spellings.get(key);
    if (spelling === undefined) {
      const { uri, local, prefix: usual = "ns" } = splitName(name);
      const prefix = uri === "" ? "" : usual === "xml" ? usual : this.prefixFor(uri, usual, isElement);
      this.spellings.set(key, (spelling = prefix ? `${prefix}:${local}` : local));
    }
    return spelling;
  }

  private prefixFor(uri: string, usual: string, mayBeDefault: boolean): string {
    for (const [prefix, bound] of this.bindings)
      if (transitional(bound) === uri && (prefix || mayBeDefault)) return prefix;
    let prefix = usual;
    for (let number = 1; this.bindings.has(prefix); number++) prefix = `${usual}${number}`;
    this.bindings.set(prefix, inDialect(uri, this.surroundings.isStrict));
    return prefix;
  }
}
