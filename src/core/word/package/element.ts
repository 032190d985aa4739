// The XML of a part as immutable elements. An edit builds new ones and shares the rest.

export type Attributes = Readonly<Record<string, string>>;

export interface Element {
  /** With the usual prefix, whatever the file calls it; see `namespaces.ts`. */
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: readonly Element[];
  /** What an element without children holds. Text between elements is a child called `TEXT`. */
  readonly text: string;
  /** Where it was read, if those bytes mean the same anywhere in their part. */
  readonly source?: { bytes: Buffer; start: number; end: number } | undefined;
  /** What stood here before the tracked changes were accepted. */
  readonly tracked?: readonly Element[];
}

export const TEXT = "#text";

export const NO_CHILDREN: readonly Element[] = [];
const PRESERVING: Attributes = { "xml:space": "preserve" };

type Children = readonly (Element | undefined)[];

export function element(name: string, attributes: Attributes = {}, children: Children = []): Element {
  // A copy has no spare room, which would be most of a small element.
  return { name, attributes, children: children.filter((each) => each !== undefined).slice(), text: "" };
}

/** An element with text whose spaces count. */
export function textElement(name: string, text: string): Element {
  return { name, attributes: PRESERVING, children: NO_CHILDREN, text };
}

export function withChildren({ name, attributes }: Element, children: Children): Element {
  return element(name, attributes, children);
}

export function withAttributes({ name, attributes, children, text }: Element, more: Attributes): Element {
  return { name, attributes: { ...attributes, ...more }, children, text };
}

export function child(parent: Element | undefined, name: string): Element | undefined {
  return parent?.children.find((each) => each.name === name);
}

export function childrenNamed(parent: Element | undefined, name: string): Element[] {
  return parent?.children.filter((each) => each.name === name) ?? [];
}

export function childrenExcept(parent: Element | undefined, ...names: string[]): Element[] {
  return parent?.children.filter((each) => !names.includes(each.name)) ?? [];
}

/** The `w:val` of a child, which is how most properties are written. */
export function valueOf(parent: Element | undefined, name: string): string | undefined {
  return child(parent, name)?.attributes["w:val"];
}

export function isOn(property: Element | undefined): boolean {
  return property !== undefined && !["0", "false", "off"].includes(property.attributes["w:val"] ?? "");
}

export function isTrue(value: string | undefined): boolean {
  return value === "1" || value === "true" || value === "on";
}

/** Calls `visit` for `root` and all that is in it, but not for what is in an element that it answers `false` for. */
export function walk(root: Element, visit: (each: Element) => boolean | undefined): void {
  if (visit(root) !== false) for (const each of root.children) walk(each, visit);
}

/** The outermost elements that are wanted, in document order. */
export function findAll(root: Element, isWanted: (each: Element) => boolean): Element[] {
  const found: Element[] = [];
  walk(root, (each) => !(isWanted(each) && found.push(each)));
  return found;
}

export function descendants(root: Element, ...names: string[]): Element[] {
  return findAll(root, ({ name }) => names.includes(name));
}

/** Puts what `replace` gives in place of a descendant. Where it gives nothing, that one is searched in turn. */
export function replacing(
  root: Element,
  replace: (each: Element) => readonly Element[] | undefined,
): Element {
  let changed: Element[] | undefined;
  for (let index = 0; index < root.children.length; index++) {
    const each = root.children[index]!;
    const others = replace(each) ?? [replacing(each, replace)];
    if (others.length !== 1 || others[0] !== each) changed ??= root.children.slice(0, index);
    if (changed) for (const other of others) changed.push(other);
  }
  return changed ? withChildren(root, changed) : root;
}
