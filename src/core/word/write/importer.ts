// Copies elements from the source, and brings along the styles, lists and parts that they name.
import { type Draft, isStrict } from "../package/draft.ts";
import { element, type Element, withAttributes, withChildren } from "../package/element.ts";
import { inDialect, isRelationshipId } from "../package/namespaces.ts";
import type { WordDocument } from "../read/document.ts";
import { MARKERS } from "../read/inlines.ts";
import type { List } from "../read/numbering.ts";
import { Styles } from "../read/styles.ts";
import type { Ids } from "./ids.ts";
import { ListImporter } from "./lists.ts";
import { PartCopier, type Route } from "./parts.ts";

const NAMES_STYLE = /^w:(?:[pr]Style|tblStyle|basedOn|next|link)$/;
/** Ids that must be unique and that Word makes up again, and records of editing sessions. */
const DROPPED = /^(?:w14:(?:para|text)Id|w:rsid\w*)$/;
/** These would tie the copy to something else in the target, or to nothing. */
const LEFT_BEHIND =
  /^w:(?:nsid|styleLink|numStyleLink|lvlPicBulletId|rsid|placeholder|divId|printerSettings|commentReference)$/;

export type Replacements = ReadonlyMap<Element, readonly Element[]>;

export class Importer {
  /** The target's, with what was brought along so far. */
  readonly styles: Styles;
  readonly parts: PartCopier;
  readonly lists: ListImporter;
  private readonly styleIds = new Map<string, string>();

  constructor(
    private readonly draft: Draft,
    private readonly ids: Ids,
    private readonly documents: Record<"source" | "target", WordDocument>,
    partners: ReadonlyMap<string, List>,
  ) {
    const { source, target } = documents;
    this.styles = new Styles(target.main.related("styles")?.root, target.formats.styles.theme);
    this.lists = new ListImporter(draft, this, documents, partners);
    this.parts = new PartCopier(draft, target.main.owner, draft.isStrict !== isStrict(source.main));
  }

  /** Descendants that have `replacements` are not copied. */
  copy(original: Element, route: Route, replacements?: Replacements): Element {
    route.into.donors.add(route.from.root);
    const children = original.children.flatMap(
      (each) =>
        replacements?.get(each) ?? (LEFT_BEHIND.test(each.name) ? [] : this.copy(each, route, replacements)),
    );
    const color = this.documents.source.formats.styles.theme.colorIn(original);
    if (color && color !== this.styles.theme.colorIn(original))
      return element("a:srgbClr", { val: color }, children);
    const attributes = Object.entries(original.attributes)
      .filter(([name]) => !DROPPED.test(name))
      .map(([name, value]) => [name, this.valueFor(original.name, name, value, route)] as const);
    return { name: original.name, attributes: Object.fromEntries(attributes), children, text: original.text };
  }

  /** The target's style of the same name, if it has one. */
  styleId(id: string): string {
    const { main, formats } = this.documents.source;
    const { styles } = formats;
    const style = styles.get(id);
    const known = this.styleIds.get(id) ?? this.styles.idOf(styles.nameOf(id));
    if (known !== undefined || !style) return known ?? id;

    let free = id;
    for (let number = 1; this.styles.get(free); number++) free = `${id}${number}`;
    this.styleIds.set(id, free);
    const into = this.draft.companion("styles");
    const copy = withAttributes(this.copy(style, { from: main.related("styles")!, into }), {
      "w:styleId": free,
      "w:default": "0",
    });
    this.styles.add(copy);
    into.root = withChildren(into.root, [...into.root.children, copy]);
    return free;
  }

  private valueFor(owner: string, attribute: string, value: string, route: Route): string {
    if (isRelationshipId(attribute)) return this.parts.relationship(value, route);
    if (attribute === "w:val" && NAMES_STYLE.test(owner)) return this.styleId(value);
    if (attribute === "w:val" && owner === "w:numId") return this.lists.idFor(value);
    if (attribute === "w:id" && MARKERS.test(owner))
      return this.ids.for(`${owner.replace(/(?:Range)?(?:Start|End)$/, "")} ${value}`);
    if ((attribute === "id" && owner === "wp:docPr") || (attribute === "w:val" && owner === "w:id"))
      return this.ids.next();
    return attribute === "uri" ? inDialect(value, this.draft.isStrict) : value;
  }
}
