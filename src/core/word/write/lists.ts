// Finds or makes the target's list for an item that is copied from the source.
import { canonical } from "../package/canonical.ts";
import type { Draft } from "../package/draft.ts";
import {
  child,
  childrenExcept,
  childrenNamed,
  element,
  type Element,
  withChildren,
} from "../package/element.ts";
import type { WordDocument } from "../read/document.ts";
import { type List, Numbering } from "../read/numbering.ts";
import type { Styles } from "../read/styles.ts";
import type { Route } from "./parts.ts";

type Definition = "w:abstractNum" | "w:num";

interface Importing {
  styles: Styles;
  copy(original: Element, route: Route): Element;
}

export class ListImporter {
  /** The target's, with what was brought along so far. */
  readonly numbering: Numbering;
  private readonly added: Record<Definition, Element[]> = { "w:abstractNum": [], "w:num": [] };
  /** By the family of the source's list. */
  private readonly listIds = new Map<string, string>();
  private readonly abstractIds = new Map<Element, string>();

  /** `partners` has the target's list for those of the source's families that it shares. */
  constructor(
    private readonly draft: Draft,
    private readonly importer: Importing,
    private readonly documents: Record<"source" | "target", WordDocument>,
    private readonly partners: ReadonlyMap<string, List>,
  ) {
    this.numbering = new Numbering(documents.target.main.related("numbering")?.root, importer.styles);
  }

  /** The target's list that has the same items, if it shows `level` in the same way. */
  idFor(id: string, level = 0): string {
    const list = this.documents.source.formats.numbering.list(id);
    if (!list) return "0";
    const partner = this.partners.get(list.family);
    if (partner && shapeOf(list, level) === shapeOf(partner, level)) return partner.id;
    return this.listIds.get(list.family) ?? this.copy(list, partner);
  }

  /** Puts the new definitions into their part, where the schema wants them. */
  collect(): void {
    const { "w:abstractNum": abstracts, "w:num": instances } = this.added;
    if (instances.length === 0) return;
    const into = this.draft.companion("numbering");
    into.root = withChildren(into.root, [
      ...childrenExcept(into.root, "w:num", "w:numIdMacAtCleanup"),
      ...abstracts,
      ...childrenNamed(into.root, "w:num"),
      ...instances,
      child(into.root, "w:numIdMacAtCleanup"),
    ]);
  }

  /** A copy with a partner only overrides the partner's levels, so that the items of both count on together. */
  private copy(list: List, partner: List | undefined): string {
    // The id is taken at once, because copying the content may lead to a style that needs this list.
    const id = this.numbering.freeId();
    this.listIds.set(list.family, id);
    const abstractId = partner?.abstract.attributes["w:abstractNumId"] ?? this.abstractIdFor(list.abstract);
    const overrides = partner ? overridesFor(list, partner) : childrenNamed(list.element, "w:lvlOverride");
    this.add("w:num", id, [element("w:abstractNumId", { "w:val": abstractId }), ...this.copies(overrides)]);
    return id;
  }

  private abstractIdFor(abstract: Element): string {
    let id = this.abstractIds.get(abstract);
    if (id === undefined) {
      this.abstractIds.set(abstract, (id = this.numbering.freeId()));
      this.add("w:abstractNum", id, this.copies(abstract.children));
    }
    return id;
  }

  private copies(originals: readonly Element[]): readonly Element[] {
    const from = this.documents.source.main.related("numbering")!;
    const route = { from, into: this.draft.companion("numbering") };
    return this.importer.copy(element("w:num", {}, originals), route).children;
  }

  private add(name: Definition, id: string, content: readonly Element[]): void {
    const definition = element(name, { [`${name}Id`]: id }, content);
    this.added[name].push(definition);
    this.numbering.add(definition);
  }
}

/** All that decides how the numbers at `level` show. They may quote those of the levels above. */
function shapeOf({ levels }: List, level: number): string {
  const own = levels[level];
  const look = child(own?.element, "w:rPr");
  const above = levels.slice(0, level + 1).map(({ format, start }) => `${format} ${start}`);
  return [own?.pattern, look?.children.length ? canonical(look) : "", ...above].join();
}

function overridesFor(list: List, partner: List): Element[] {
  return list.levels.flatMap(({ element: own, isRestarted, start }, level) => {
    if (!own) return [];
    // Only a level whose items all leave the partner may start anew.
    const startsAnew = isRestarted && shapeOf(list, level) !== shapeOf(partner, level);
    const restart = startsAnew ? element("w:startOverride", { "w:val": String(start) }) : undefined;
    return element("w:lvlOverride", { "w:ilvl": String(level) }, [restart, own]);
  });
}
