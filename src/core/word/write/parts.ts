// Copies images, charts and other parts into the target's package, with all that they lead to.
import { digestOf, xmlOf } from "../package/canonical.ts";
import type { Draft, DraftPart } from "../package/draft.ts";
import { descendants, type Element, replacing, withAttributes } from "../package/element.ts";
import { inDialect } from "../package/namespaces.ts";
import type { Package, Part } from "../package/package.ts";
import { serialize } from "../package/serialize.ts";

/** Where content is read, and where it is written. */
export interface Route {
  from: Part;
  into: DraftPart;
}

export class PartCopier {
  private readonly names = new Map<Part, string>();

  /** From a digest to the name of the target's part. */
  private ownMedia: Map<string, string> | undefined;

  constructor(
    private readonly draft: Draft,
    private readonly target: Package,
    private readonly changesDialect: boolean,
  ) {}

  /** The id under which `into` has what `from` has under `id`. */
  relationship(id: string, route: Route): string {
    const { from, into } = route;
    const relationship = from.relationships.get(id);
    if (!relationship) return "";
    const part = from.follow(id);
    const type = inDialect(relationship.element.attributes.Type ?? "", this.draft.isStrict);
    return into.relate(type, part ? this.copy(part, route) : relationship.target, !part);
  }

  /** Gives the name of the copy. */
  copy(part: Part, route?: Route): string {
    this.ownMedia ??= new Map(this.target.parts.filter(isMedia).map((each) => [digestOf(each), each.name]));
    const known = this.names.get(part) ?? (isMedia(part) ? this.ownMedia.get(digestOf(part)) : undefined);
    if (known !== undefined) return known;

    const copy = this.draft.create(part.name, part.owner.contentTypeOf(part));
    this.names.set(part, copy.name);
    copy.bytes = this.contentOf(part, route);
    for (const { id, element } of part.relationships.values()) {
      const target = part.follow(id);
      const type = inDialect(element.attributes.Type ?? "", this.draft.isStrict);
      copy.relationships.set(
        id,
        withAttributes(element, { Type: type, ...(target && { Target: copy.pathTo(this.copy(target)) }) }),
      );
    }
    return copy.name;
  }

  private contentOf(part: Part, route: Route | undefined): Buffer {
    const root = xmlOf(part);
    const { isStrict } = this.draft;
    if (!root || (!this.changesDialect && descendants(root, "dsp:dataModelExt").length === 0))
      return part.bytes;
    // A diagram's data names its drawing by a relationship of the part that shows the diagram.
    const relinked = replacing(root, (each) =>
      each.name === "dsp:dataModelExt" && route
        ? [withAttributes(each, { relId: this.relationship(each.attributes.relId ?? "", route) })]
        : undefined,
    );
    return serialize(withDeclarationsIn(relinked, isStrict), { original: undefined, donors: [], isStrict });
  }
}

function isMedia(part: Part): boolean {
  return /^(?:image|audio|video)\//.test(part.owner.contentTypeOf(part));
}

function withDeclarationsIn(root: Element, isStrict: boolean): Element {
  const attributes = Object.entries(root.attributes).map(
    ([name, value]) => [name, inDialect(value, isStrict)] as const,
  );
  return withAttributes(root, Object.fromEntries(attributes));
}
