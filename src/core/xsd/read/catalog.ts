// OASIS XML catalogs, which say where local copies of remote files are.
import { Trouble } from "../../trouble.ts";
import { XML_NAMESPACE } from "../../xml/syntax/names.ts";
import { type Files, REMOTE, sourceOfText } from "../../xml/validate/schema.ts";
import { attempted, XmlNode } from "./node.ts";

const CATALOG_NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
const IS_ABSOLUTE = /^([a-z][a-z\d+.-]*:|[/\\])/i;

/** A reference, and the file that it is relative to. */
export type Location = readonly [reference: string, relativeTo: string];

interface Entry {
  matches: "whole" | "start" | "end";
  text: string;
  location: Location;
}

/** For each kind of entry: how it matches, and its attributes for what it matches and for what it gives. */
const KINDS: Readonly<Record<string, readonly [Entry["matches"], string, string]>> = {
  uri: ["whole", "name", "uri"],
  system: ["whole", "systemId", "uri"],
  public: ["whole", "publicId", "uri"],
  rewriteURI: ["start", "uriStartString", "rewritePrefix"],
  rewriteSystem: ["start", "systemIdStartString", "rewritePrefix"],
  uriSuffix: ["end", "uriSuffix", "uri"],
  systemSuffix: ["end", "systemIdSuffix", "uri"],
};

export class Catalogs {
  private readonly catalogs: Entry[][] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly files: Files,
    paths: readonly string[],
    optionalPaths: readonly string[],
  ) {
    for (const path of paths) {
      const file = files.load(path, ".");
      if (!file) throw new Trouble(`${path}: ${REMOTE}`);
      this.read(file);
    }
    for (const path of optionalPaths) this.readIfThere([path, "."]);
  }

  /** The first catalog that knows `url` decides. In it, a whole match counts first, and then the longest. */
  find(url: string): Location | undefined {
    for (const entries of this.catalogs) {
      const longest = (matches: Entry["matches"], fits: (text: string) => boolean): Entry | undefined =>
        entries
          .filter((entry) => entry.matches === matches && fits(entry.text))
          .sort((a, b) => b.text.length - a.text.length)[0];
      const entry =
        longest("whole", (text) => url === text) ??
        longest("start", (text) => url.startsWith(text)) ??
        longest("end", (text) => url.endsWith(text));
      if (!entry) continue;
      const [reference, relativeTo] = entry.location;
      return [reference + (entry.matches === "start" ? url.slice(entry.text.length) : ""), relativeTo];
    }
    return undefined;
  }

  private readIfThere(location: Location): void {
    const file = attempted(() => this.files.load(...location));
    if (file) this.read(file);
  }

  private read(file: { name: string; text: string }): void {
    if (this.seen.has(file.name)) return;
    this.seen.add(file.name);
    const root = XmlNode.rootOf(sourceOfText(file), this.files.load);
    if (root.name.uri !== CATALOG_NAMESPACE) root.fail("not an XML catalog");
    const entries: Entry[] = [];
    this.catalogs.push(entries);
    this.collect(root, "", entries);
  }

  private collect(node: XmlNode, outerBase: string, entries: Entry[]): void {
    const base = joined(outerBase, node.get("base", XML_NAMESPACE) ?? "");
    const [kind, next] = [KINDS[node.name.local], node.get("catalog")];
    if (kind) {
      const [matches, from, to] = kind;
      entries.push({ matches, text: node.need(from), location: [joined(base, node.need(to)), node.file] });
    }
    if (next) this.readIfThere([joined(base, next), node.file]);
    for (const child of node.elements)
      if (child.name.uri === CATALOG_NAMESPACE) this.collect(child, base, entries);
  }
}

function joined(base: string, reference: string): string {
  return IS_ABSOLUTE.test(reference) ? reference : base.replace(/[^/]*$/, "") + reference;
}
