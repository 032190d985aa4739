// Finds the properties that are in force, through defaults, styles and lists (ECMA-376, part 1, 17.7).
import { child, childrenNamed, element, type Element, isOn, isTrue, valueOf } from "../package/element.ts";
import { wordNames } from "../package/namespaces.ts";
import { type Properties, TOGGLES } from "./look.ts";
import type { Theme } from "./theme.ts";

/** Each attribute of these is inherited by itself. */
const BY_ATTRIBUTE = new Set(["w:rFonts", "w:ind", "w:spacing"]);
/** And each child of these. */
export const BY_CHILD: ReadonlySet<string> = new Set(wordNames("tabs pBdr tblBorders tblCellMar"));

// What Word takes where a document says nothing.
const USUAL_FONT = element("w:rPr", {}, [
  element(
    "w:rFonts",
    Object.fromEntries(wordNames("ascii hAnsi eastAsia cs").map((slot) => [slot, "Times New Roman"])),
  ),
]);
const USUAL_TABLE = element("w:tblPr", {}, [
  element(
    "w:tblCellMar",
    {},
    wordNames("left right").map((side) => element(side, { "w:w": "108", "w:type": "dxa" })),
  ),
]);

const SIDES = wordNames("top left bottom right insideH insideV between bar");
const OLDER_NAMES = new Map([
  ["w:start", "w:left"],
  ["w:end", "w:right"],
]);

export class Styles {
  private readonly byId = new Map<string, Element>();
  private readonly byName = new Map<string, string>();
  private readonly defaultIds = new Map<string, string>();
  private readonly defaults: Element | undefined;

  constructor(
    root: Element | undefined,
    readonly theme: Theme,
  ) {
    this.defaults = child(root, "w:docDefaults");
    for (const style of childrenNamed(root, "w:style")) this.add(style);
  }

  add(style: Element): void {
    const { "w:styleId": id = "", "w:type": type = "paragraph", "w:default": isDefault } = style.attributes;
    this.byId.set(id, style);
    this.byName.set(this.nameOf(id).toLowerCase(), id);
    if (isTrue(isDefault)) this.defaultIds.set(type, id);
  }

  get(id: string): Element | undefined {
    return this.byId.get(id);
  }

  /** Ids change with the language of Word, and names do not. */
  nameOf(id: string): string {
    return valueOf(this.byId.get(id), "w:name") ?? id;
  }

  idOf(name: string): string | undefined {
    return this.byName.get(name.toLowerCase());
  }

  paragraphStyleOf(properties: Element | undefined): string | undefined {
    return valueOf(properties, "w:pStyle") ?? this.defaultIds.get("paragraph");
  }

  /** A style and those that it is based on, the most basic first. */
  chain(id: string | undefined): Element[] {
    const chain: Element[] = [];
    let style = this.byId.get(id ?? "");
    for (; style && !chain.includes(style); style = this.byId.get(valueOf(style, "w:basedOn") ?? ""))
      chain.unshift(style);
    return chain;
  }

  ofRun(paragraphStyle: string | undefined, direct: Element | undefined): Properties {
    const fromParagraph = this.layered(this.layersOf(paragraphStyle, "w:rPr"));
    const fromCharacter = this.layered(this.layersOf(valueOf(direct, "w:rStyle"), "w:rPr"));
    for (const name of TOGGLES) {
      // In a character style, these invert what the paragraph's style says.
      if (!fromCharacter.has(name) || !isOn(fromParagraph.get(name))) continue;
      fromCharacter.set(name, element(name, { "w:val": isOn(fromCharacter.get(name)) ? "0" : "1" }));
    }
    const styled = element("w:rPr", {}, [...fromParagraph.values(), ...fromCharacter.values()]);
    return this.layered([USUAL_FONT, child(child(this.defaults, "w:rPrDefault"), "w:rPr"), styled, direct]);
  }

  /** `level` is the paragraph's level in its list. */
  ofParagraph(direct: Element | undefined, level: Element | undefined): Properties {
    const styled = this.layersOf(this.paragraphStyleOf(direct), "w:pPr");
    // The list counts just before the layer that asks for it.
    const layers = [...styled, direct];
    const asking = layers.findLastIndex((layer) => child(layer, "w:numPr"));
    layers.splice(Math.max(asking, 0), 0, child(level, "w:pPr"));
    return this.layered([child(child(this.defaults, "w:pPrDefault"), "w:pPr"), ...layers]);
  }

  ofTable(direct: Element | undefined): Properties {
    return this.layered([
      USUAL_TABLE,
      ...this.layersOf(valueOf(direct, "w:tblStyle") ?? this.defaultIds.get("table"), "w:tblPr"),
      direct,
    ]);
  }

  layersOf(style: string | undefined, name: string): (Element | undefined)[] {
    return this.chain(style).map((each) => child(each, name));
  }

  layered(layers: readonly (Element | undefined)[]): Map<string, Element> {
    const properties = new Map<string, Element>();
    for (const written of layers.flatMap((layer) => layer?.children ?? [])) {
      const property = this.theme.resolved(written);
      const { name } = property;
      const combine = BY_ATTRIBUTE.has(name) ? byAttribute : BY_CHILD.has(name) ? byChild : undefined;
      properties.set(name, combine?.(properties.get(name), property) ?? property);
    }
    return properties;
  }
}

/** Tab stops are told apart by their position, and borders by their side. */
export function byChild(earlier: Element | undefined, later: Element): Element {
  const children = new Map<number, Element>();
  for (const each of [...(earlier?.children ?? []), ...later.children]) {
    const name = OLDER_NAMES.get(each.name) ?? each.name;
    children.set(name === "w:tab" ? parseFloat(each.attributes["w:pos"] ?? "0") : SIDES.indexOf(name), each);
  }
  return element(
    later.name,
    {},
    [...children].sort(([a], [b]) => a - b).map(([, each]) => each),
  );
}

function byAttribute(earlier: Element | undefined, later: Element): Element {
  const attributes = new Map(Object.entries(earlier?.attributes ?? {}));
  // A hanging indent and a first-line indent are one setting.
  if (later.attributes["w:firstLine"] !== undefined) attributes.delete("w:hanging");
  if (later.attributes["w:hanging"] !== undefined) attributes.delete("w:firstLine");
  for (const [name, value] of Object.entries(later.attributes))
    attributes.set(OLDER_NAMES.get(name) ?? name, value);
  return element(later.name, Object.fromEntries(attributes));
}
