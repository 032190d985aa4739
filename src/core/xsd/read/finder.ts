// Finds the file for an include or an import, without the network.
import { Trouble } from "../../trouble.ts";
import type { Source } from "../../xml/syntax/source.ts";
import { type Files, sourceOfText } from "../../xml/validate/schema.ts";
import { remembered } from "../memo.ts";
import { Catalogs, type Location } from "./catalog.ts";
import { attempted, type XmlNode } from "./node.ts";

export interface Whereabouts {
  /** From a location or a namespace, as schemas write it, to a file. */
  locations: ReadonlyMap<string, string>;
  catalogs: readonly string[];
  /** Further catalogs, which are passed over if they are missing. */
  optionalCatalogs: readonly string[];
}

export class Finder {
  private readonly catalogs: Catalogs;
  /** By folder and reference: the files of a large schema all import the same few. */
  private readonly sources = new Map<string, Source | undefined>();

  constructor(
    readonly files: Files,
    private readonly whereabouts: Whereabouts,
  ) {
    this.catalogs = new Catalogs(files, whereabouts.catalogs, whereabouts.optionalCatalogs);
  }

  /** Nothing for an import that has no location, here or anywhere. */
  find(node: XmlNode): Source | undefined {
    const isImport = node.name.local === "import";
    const written = isImport ? node.get("schemaLocation") : node.need("schemaLocation");
    const namespace = node.get("namespace");
    // One namespace may be imported from several local files, so its name counts only after those.
    return (
      this.named(written, node) ??
      (written === undefined ? undefined : attempted(() => this.load([written, node.file], node))) ??
      this.named(namespace, node) ??
      (written === undefined
        ? undefined
        : (this.load([written, node.file], node) ?? this.beside(written, node)))
    );
  }

  private named(name: string | undefined, node: XmlNode): Source | undefined {
    if (name === undefined) return undefined;
    const given = this.whereabouts.locations.get(name);
    if (given !== undefined)
      return attempted(() => this.load([given, "."], node)) ?? this.load([given, node.file], node);
    const listed = this.catalogs.find(name);
    return listed && this.load(listed, node);
  }

  private beside(url: string, node: XmlNode): Source {
    const name = url.replace(/\/*([?#].*)?$/, "").replace(/^.*[/\\:]/, "");
    const names = name.endsWith(".xsd") ? [name] : [`${name}.xsd`, name];
    for (const each of names) {
      const source = attempted(() => this.load([each, node.file], node));
      if (source && this.files.absolute(source.name) !== this.files.absolute(node.file)) return source;
    }
    return node.fail(
      `${url} is not fetched; put a copy named ${names[0]!} beside the schema, or use --schema-location URL=FILE or --catalog FILE`,
    );
  }

  private load([reference, relativeTo]: Location, node: XmlNode): Source | undefined {
    try {
      return remembered(this.sources, `${relativeTo.replace(/[^/\\]*$/, "")}\0${reference}`, () => {
        const file = this.files.load(reference, relativeTo);
        return file && sourceOfText(file);
      });
    } catch (error) {
      if (error instanceof Trouble) node.fail(`cannot ${node.name.local} ${error.message}`);
      throw error;
    }
  }
}
