// Changes to a package: parts that are rewritten, added or no longer needed.
import { RELATIONSHIPS_TYPE } from "./blank.ts";
import { type Attributes, childrenNamed, element, type Element, walk } from "./element.ts";
import { inDialect, isRelationshipId, RELATIONSHIP_TYPES, splitName } from "./namespaces.ts";
import {
  comparable,
  CONTENT_TYPES,
  type EntryChanges,
  type Package,
  type Part,
  relationshipOf,
  relationshipsName,
} from "./package.ts";
import { serialize } from "./serialize.ts";

/** The number at the end of a part's name, if it has one, and the ending. */
const NUMBER = /\d*(\.[^./]*)?$/;

export class DraftPart {
  /** The new content, as XML or as bytes. Nothing keeps what it has. */
  root: Element | undefined;
  bytes: Buffer | undefined;
  contentType: string | undefined;
  /** By their ids. */
  readonly relationships: Map<string, Element>;
  readonly donors = new Set<Element>();
  /** From a type and a target to the id. */
  private readonly ids: Map<string, string>;

  /** `base` is the part itself as it was, or the one beside it that it is a copy of. */
  constructor(
    readonly name: string,
    readonly base: Part | undefined,
  ) {
    const known = [...(base?.relationships.values() ?? [])];
    this.relationships = new Map(known.map((each) => [each.id, each.element]));
    this.ids = new Map(
      known.map((each) => [`${each.element.attributes.Type ?? ""} ${each.target}`, each.id]),
    );
  }

  /** Gives the id. `target` is a part's name, or an address. */
  relate(type: string, target: string, isExternal = false): string {
    const { relationships } = this;
    const known = this.ids.get(`${type} ${target}`);
    if (known !== undefined && relationships.has(known)) return known;
    let number = relationships.size + 1;
    while (relationships.has(`rId${number}`) || this.base?.relationships.has(`rId${number}`)) number++;
    const id = `rId${number}`;
    const where: Attributes = isExternal
      ? { Target: target, TargetMode: "External" }
      : { Target: this.pathTo(target) };
    relationships.set(id, element("rel:Relationship", { Id: id, Type: type, ...where }));
    this.ids.set(`${type} ${target}`, id);
    return id;
  }

  pathTo(partName: string): string {
    const [from, to] = [this.name.split("/").slice(0, -1), partName.split("/")];
    while (from.length > 0 && to.length > 1 && from[0] === to[0])
      [from, to].forEach((steps) => steps.shift());
    return [...from.map(() => ".."), ...to].join("/");
  }
}

export class Draft {
  readonly isStrict: boolean;
  private readonly whole: Package;
  private readonly drafts = new Map<string, DraftPart>();
  private readonly companions = new Map<string, DraftPart>();
  /** For each pattern of names, the highest number that was tried. */
  private readonly numbers = new Map<string, number>();
  private readonly removed = new Set<Part>();

  constructor(private readonly main: Part) {
    this.whole = main.owner;
    this.isStrict = isStrict(main);
  }

  get parts(): DraftPart[] {
    return [...this.drafts.values()];
  }

  edit(part: Part): DraftPart {
    return this.drafts.get(comparable(part.name)) ?? this.add(new DraftPart(part.name, part));
  }

  /** It is called `name`, or with another number if that is taken. */
  create(name: string, contentType: string, base?: Part): DraftPart {
    let free = name;
    while (this.whole.part(free) ?? this.drafts.has(comparable(free))) {
      const pattern = name.replace(NUMBER, "$1");
      this.numbers.set(pattern, (this.numbers.get(pattern) ?? 0) + 1);
      free = name.replace(NUMBER, `${this.numbers.get(pattern)!}$1`);
    }
    return Object.assign(this.add(new DraftPart(free, base)), { contentType });
  }

  /** A new part beside the main one, such as a `header`. */
  createOwn(kind: string, base?: Part): DraftPart {
    const name = (base ?? this.main).name.replace(/[^/]*$/, `${kind}.xml`);
    return this.create(
      name,
      `application/vnd.openxmlformats-officedocument.wordprocessingml.${kind}+xml`,
      base,
    );
  }

  /** The document's one part of a kind, such as its `styles`. It is made if there is none. */
  companion(kind: string): DraftPart & { root: Element } {
    let part = this.companions.get(kind);
    if (!part) {
      const existing = this.main.related(kind);
      this.companions.set(kind, (part = existing ? this.edit(existing) : this.createOwn(kind)));
      if (!existing) this.edit(this.main).relate(this.typeOf(kind), part.name);
    }
    return Object.assign(part, { root: part.root ?? part.base?.root ?? element(`w:${kind}`) });
  }

  typeOf(kind: string): string {
    return inDialect(`${RELATIONSHIP_TYPES}/${kind}`, this.isStrict);
  }

  /** For a part that no relationship leads to. The others go when their last relationship does. */
  remove(part: Part): void {
    this.removed.add(part);
    this.drafts.delete(comparable(part.name));
  }

  changes(): EntryChanges {
    const changes = new Map<string, Buffer | undefined>();
    for (const part of this.parts) this.write(part, changes);
    const [before, after] = [this.reached(false), this.reached(true)];
    const isGone = ({ name }: Part): boolean => before.has(comparable(name)) && !after.has(comparable(name));
    const gone = [...this.removed, ...this.whole.parts.filter(isGone)];
    for (const { name } of gone) {
      changes.set(name, undefined);
      changes.set(this.whole.part(relationshipsName(name))?.name ?? relationshipsName(name), undefined);
    }
    this.writeContentTypes(gone, changes);
    return changes;
  }

  private add(part: DraftPart): DraftPart {
    this.drafts.set(comparable(part.name), part);
    return part;
  }

  private write(part: DraftPart, changes: Map<string, Buffer | undefined>): void {
    const { name, base, root, bytes, donors } = part;
    const isNew = name !== base?.name;
    if (bytes) changes.set(name, bytes);
    if (root && (isNew || root !== base.original)) {
      changes.set(name, serialize(root, { original: base?.original, donors, isStrict: this.isStrict }));
      const needed = idsIn(root);
      for (const id of base ? idsIn(base.original) : []) if (!needed.has(id)) part.relationships.delete(id);
    }
    const relationships = [...part.relationships.values()];
    const old = isNew ? [] : relationshipsOf(base);
    if (relationships.length === old.length && relationships.every((each, index) => each === old[index]))
      return;
    const entry = this.whole.part(relationshipsName(name))?.name ?? relationshipsName(name);
    changes.set(entry, this.listing("rel:Relationships", relationships));
  }

  private writeContentTypes(gone: readonly Part[], changes: Map<string, Buffer | undefined>): void {
    const retyped = this.parts.filter(({ contentType }) => contentType);
    const types = this.whole.part(CONTENT_TYPES);
    const old = types?.root.children ?? [];
    const names = [
      ...gone.flatMap(({ name }) => [name, relationshipsName(name)]),
      ...retyped.map(({ name }) => name),
    ];
    const stale = new Set(names.map((name) => comparable(`/${name}`)));
    const kept = old.filter(({ attributes }) => !stale.has(comparable(attributes.PartName ?? "")));
    if (retyped.length === 0 && kept.length === old.length) return;
    const added = retyped.map(({ name, contentType = "" }) =>
      element("ct:Override", { PartName: `/${name}`, ContentType: contentType }),
    );
    const hasDefault = childrenNamed(types?.root, "ct:Default").some(
      ({ attributes }) => attributes.Extension === "rels",
    );
    const defaults = hasDefault
      ? []
      : [element("ct:Default", { Extension: "rels", ContentType: RELATIONSHIPS_TYPE })];
    changes.set(types?.name ?? CONTENT_TYPES, this.listing("ct:Types", [...defaults, ...kept, ...added]));
  }

  /** Some readers know these two kinds of part only without a prefix. */
  private listing(name: string, children: readonly Element[]): Buffer {
    const root = element(name, { xmlns: splitName(name).uri }, children);
    return serialize(root, { original: undefined, donors: [], isStrict: false });
  }

  private reached(withChanges: boolean): Set<string> {
    const names = new Set([""]);
    for (const name of names) {
      const draft = withChanges ? this.drafts.get(name) : undefined;
      for (const each of draft?.relationships.values() ??
        relationshipsOf(name ? this.whole.part(name) : this.whole.top)) {
        const { target, isExternal } = relationshipOf(each, name);
        if (!isExternal) names.add(comparable(target));
      }
    }
    return names;
  }
}

export function isStrict(main: Part): boolean {
  return Object.values(main.root.attributes).includes(inDialect(splitName("w:document").uri, true));
}

function relationshipsOf(part: Part | undefined): Element[] {
  return [...(part?.relationships.values() ?? [])].map((each) => each.element);
}

function idsIn(root: Element): Set<string> {
  const ids = new Set<string>();
  walk(root, ({ attributes }) => {
    for (const name in attributes) if (isRelationshipId(name)) ids.add(attributes[name]!);
    return true;
  });
  return ids;
}
