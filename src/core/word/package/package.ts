// The parts of a package and the relationships between them (ECMA-376, part 2).
import type { Claim } from "../../claim.ts";
import { Trouble } from "../../trouble.ts";
import { childrenNamed, type Element } from "./element.ts";
import { parsePart } from "./parse.ts";
import { acceptAll, hasRevisions } from "./revisions.ts";

export const CONTENT_TYPES = "[Content_Types].xml";

/** New bytes for some entries, or nothing to remove one. */
export type EntryChanges = ReadonlyMap<string, Buffer | undefined>;

/** What a driver provides: a ZIP file in memory. */
export interface PackageFile {
  name: string;
  entries: ReadonlyMap<string, Buffer>;
  /** The same in every run, and different for different content. */
  digest(content: Buffer | string): string;
  /** The entries that are not changed keep their bytes. */
  saved(changes: EntryChanges): Buffer;
  claim: Claim;
}

export interface Relationship {
  id: string;
  /** The last word of the type, such as `image`. */
  kind: string;
  element: Element;
  /** The part's name, or an external address. */
  target: string;
  isExternal: boolean;
}

export class Package {
  /** Stands for the package itself, which has relationships as a part does. */
  readonly top = new Part(this, "", Buffer.alloc(0));
  private readonly partsByName = new Map<string, Part>();

  /** By a part's name or by an ending. */
  private contentTypes: Map<string, string | undefined> | undefined;

  constructor(readonly file: PackageFile) {
    for (const [name, bytes] of file.entries) {
      if (this.part(name)) throw new Trouble(`${file.name}: damaged: it has the part ${name} more than once`);
      this.partsByName.set(comparable(name), new Part(this, name, bytes));
    }
  }

  get parts(): Part[] {
    return [...this.partsByName.values()];
  }

  part(name: string): Part | undefined {
    return this.partsByName.get(comparable(name));
  }

  contentTypeOf({ name }: Part): string {
    this.contentTypes ??= new Map(
      this.part(CONTENT_TYPES)?.root.children.map(
        ({ attributes: { PartName, Extension = "", ContentType } }) => [
          comparable(PartName ?? Extension),
          ContentType,
        ],
      ),
    );
    const [own, byEnding] = [`/${name}`, name.slice(name.lastIndexOf(".") + 1)].map((key) =>
      this.contentTypes!.get(comparable(key)),
    );
    return own ?? byEnding ?? "application/octet-stream";
  }
}

export class Part {
  private parsed: { original: Element; root: Element } | undefined;
  private readonly byKind = new Map<string, Part | undefined>();
  private knownRelationships: Map<string, Relationship> | undefined;

  constructor(
    readonly owner: Package,
    readonly name: string,
    readonly bytes: Buffer,
  ) {}

  /** With its tracked changes accepted. */
  get root(): Element {
    return this.parse().root;
  }

  get original(): Element {
    return this.parse().original;
  }

  get isXml(): boolean {
    return /[+/]xml$/.test(this.owner.contentTypeOf(this));
  }

  get relationships(): ReadonlyMap<string, Relationship> {
    this.knownRelationships ??= new Map(
      childrenNamed(this.owner.part(relationshipsName(this.name))?.root, "rel:Relationship")
        .map((each) => relationshipOf(each, this.name))
        .map((each) => [each.id, each]),
    );
    return this.knownRelationships;
  }

  /** Nothing for an external target, or a missing one. */
  follow(id: string | undefined): Part | undefined {
    const relationship = this.relationships.get(id ?? "");
    return relationship && !relationship.isExternal ? this.owner.part(relationship.target) : undefined;
  }

  related(kind: string): Part | undefined {
    if (!this.byKind.has(kind))
      this.byKind.set(
        kind,
        this.follow([...this.relationships.values()].find((each) => each.kind === kind)?.id),
      );
    return this.byKind.get(kind);
  }

  private parse(): { original: Element; root: Element } {
    if (!this.parsed) {
      const { file } = this.owner;
      const { root, names } = parsePart(`${file.name}/${this.name}`, this.bytes, file.claim);
      this.parsed = { original: root, root: hasRevisions(names) ? acceptAll(root) : root };
    }
    return this.parsed;
  }
}

export function relationshipOf(element: Element, ownerName: string): Relationship {
  const { Id: id = "", Type: type = "", Target: target = "", TargetMode: mode } = element.attributes;
  const isExternal = mode === "External" || target.startsWith("#");
  const kind = type.slice(type.lastIndexOf("/") + 1);
  return { id, kind, element, isExternal, target: isExternal ? target : resolve(target, ownerName) };
}

export function relationshipsName(partName: string): string {
  return partName.replace(/[^/]*$/, "_rels/$&.rels");
}

function resolve(target: string, ownerName: string): string {
  const steps = target.startsWith("/") ? [] : ownerName.split("/").slice(0, -1);
  for (const step of target.split(/[/\\]/)) {
    if (step === "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  return steps.join("/");
}

/** Names match whatever their case, and tools disagree on whether an entry's name is percent-encoded. */
export function comparable(name: string): string {
  const decoded = name.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll("%", ""), "hex").toString(),
  );
  return decoded.toLowerCase();
}
