// Gives copied text the look that it had, where the target's styles would give it another.
import { differing } from "../compare/formatting.ts";
import { counts, type DocumentOptions } from "../options.ts";
import {
  type Attributes,
  childrenExcept,
  element,
  type Element,
  withAttributes,
} from "../package/element.ts";
import { wordNames } from "../package/namespaces.ts";
import type { Formats } from "../read/formats.ts";
import { isSeen, kindOf, lookOf, NEUTRAL_VALUES, type Properties, type Script } from "../read/look.ts";
import type { Paragraph, RunFormat } from "../read/model.ts";
import { BY_CHILD, byChild } from "../read/styles.ts";
import type { Importer } from "./importer.ts";
import type { Route } from "./parts.ts";

/** The order in which the schema wants the properties. */
const ORDERS = {
  "w:rPr": wordNames(
    "rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow emboss imprint noProof snapToGrid " +
      "vanish webHidden color spacing w kern position sz szCs highlight u effect bdr shd fitText vertAlign " +
      "rtl cs em lang eastAsianLayout specVanish oMath",
  ),
  "w:pPr": wordNames(
    "pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr shd tabs " +
      "suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi " +
      "adjustRightInd snapToGrid spacing ind contextualSpacing mirrorIndents suppressOverlap jc textDirection " +
      "textAlignment textboxTightWrap outlineLvl divId cnfStyle rPr sectPr",
  ),
  "w:tblPr": wordNames(
    "tblStyle tblpPr tblOverlap bidiVisual tblStyleRowBandSize tblStyleColBandSize tblW jc tblCellSpacing tblInd tblBorders shd tblLayout tblCellMar tblLook",
  ),
};
const NO_WIDTH = { "w:w": "0", "w:type": "dxa" };
/** What a style sets in these cannot simply be switched off. */
const WITHOUT_NEUTRAL =
  /^w:(?:rFonts|framePr|tblpPr|tblLayout|tblOverlap|fitText|eastAsianLayout|textDirection|textboxTightWrap)$|^(?!w:)/;

export class Restyler {
  private readonly runs = new Map<RunFormat, Map<RunFormat | undefined, Element | undefined>>();

  constructor(
    private readonly importer: Importer,
    private readonly source: Formats,
    private readonly options: DocumentOptions,
  ) {}

  /** The properties for text of the source. `replaced` is the format that the target has for the same text. */
  run(format: RunFormat, route: Route, replaced?: RunFormat): Element | undefined {
    const known = this.runs.get(format) ?? new Map<RunFormat | undefined, Element | undefined>();
    this.runs.set(format, known);
    route.into.donors.add(route.from.root);
    if (!known.has(replaced)) {
      const { properties, paragraphStyle, script } = format;
      const { importer } = this;
      const copy = this.keepingIgnored("w:rPr", properties && importer.copy(properties, route), replaced);
      const style =
        paragraphStyle === undefined
          ? importer.styles.paragraphStyleOf(undefined)
          : importer.styleId(paragraphStyle);
      const wanted = this.source.styles.ofRun(paragraphStyle, properties);
      known.set(
        replaced,
        withProperties("w:rPr", copy, this.overrides(wanted, importer.styles.ofRun(style, copy), script)),
      );
    }
    return known.get(replaced);
  }

  /** Without the section that the paragraph may end. */
  paragraph({ format, style, listItem }: Paragraph, route: Route, replaced?: Paragraph): Element | undefined {
    const { importer } = this;
    const own = element("w:pPr", {}, childrenExcept(format.properties, "w:sectPr", "w:numPr", "w:rPr"));
    // The mark's own look shows in a list's number, and in the height of an empty paragraph.
    const ofMark = this.run(format.mark, route);
    let copy = withProperties("w:pPr", importer.copy(own, route), ofMark ? [ofMark] : []);
    const styleId = style === undefined ? undefined : importer.styleId(style);
    // The two documents may have different default styles.
    if (styleId !== undefined && styleId !== importer.styles.paragraphStyleOf(copy))
      copy = withProperties("w:pPr", copy, [element("w:pStyle", { "w:val": styleId })]);
    copy = this.keepingIgnored("w:pPr", copy, replaced?.format);

    const listId = listItem ? importer.lists.idFor(listItem.list.id, listItem.level) : "0";
    const inherited = importer.lists.numbering.placeOf(copy);
    const list = importer.lists.numbering.list(listId);
    if (inherited?.list.family !== list?.family || inherited?.level !== listItem?.level) {
      const level = listItem && element("w:ilvl", { "w:val": String(listItem.level) });
      copy = withProperties("w:pPr", copy, [
        element("w:numPr", {}, [level, element("w:numId", { "w:val": listId })]),
      ]);
    }
    const wanted = this.source.styles.ofParagraph(
      format.properties,
      listItem?.list.levels[listItem.level]!.element,
    );
    const given = importer.styles.ofParagraph(copy, list?.levels[listItem!.level]!.element);
    return withProperties("w:pPr", copy, this.overrides(wanted, given));
  }

  table(written: Element | undefined, route: Route): Element {
    const properties = written ?? element("w:tblPr");
    const copy = this.importer.copy(properties, route);
    const overrides = this.overrides(
      this.source.styles.ofTable(properties),
      this.importer.styles.ofTable(copy),
    );
    return withProperties("w:tblPr", copy, overrides) ?? copy;
  }

  /** The kinds of formatting that do not count stay as the target has them. */
  private keepingIgnored(
    name: keyof typeof ORDERS,
    copy: Element | undefined,
    replaced: Pick<RunFormat, "properties"> | undefined,
  ): Element | undefined {
    if (!replaced) return copy;
    const isIgnored = (each: Element): boolean =>
      (isSeen(each.name) || each.name === "w:pStyle") && !counts(kindOf(each.name), this.options);
    const counted = element(
      name,
      {},
      copy?.children.filter((each) => !isIgnored(each)),
    );
    return withProperties(name, counted, replaced.properties?.children.filter(isIgnored) ?? []);
  }

  private overrides(wanted: Properties, given: Properties, script?: Script): Element[] {
    const looks = { left: lookOf(wanted, script), right: lookOf(given, script) };
    return differing(looks, this.options).flatMap((name) => {
      const property = wanted.get(name);
      const inherited = given.get(name);
      if (name === "w:ind" || (name === "w:spacing" && !script))
        return cancelling(inherited, property ?? element(name));
      if (BY_CHILD.has(name)) return clearing(inherited, property ?? element(name));
      if (property) return property;
      if (name === "w:tblInd" || name === "w:tblCellSpacing") return element(name, NO_WIDTH);
      return WITHOUT_NEUTRAL.test(name) ? [] : element(name, { "w:val": NEUTRAL_VALUES.get(name) ?? "0" });
    });
  }
}

/** `properties` with `more` in their places. Nothing in place of an empty element. */
export function withProperties(
  name: keyof typeof ORDERS,
  properties: Element | undefined,
  more: readonly Element[],
): Element | undefined {
  const rank = (each: Element): number =>
    ORDERS[name].includes(each.name) ? ORDERS[name].indexOf(each.name) : ORDERS[name].length;
  const children = [...childrenExcept(properties, ...more.map((each) => each.name)), ...more];
  return children.length === 0
    ? undefined
    : element(
        name,
        {},
        children.sort((a, b) => rank(a) - rank(b)),
      );
}

/** `wanted`, with each other attribute that would be inherited set to what it is when nobody sets it. */
function cancelling(inherited: Element | undefined, wanted: Element): Element {
  const hasFirstLine = "w:firstLine" in wanted.attributes || "w:hanging" in wanted.attributes;
  const neutral = Object.keys(inherited?.attributes ?? {})
    .filter((name) => !(hasFirstLine && (name === "w:firstLine" || name === "w:hanging")))
    .map((name) => [name, name === "w:line" ? "240" : name === "w:lineRule" ? "auto" : "0"] as const);
  return withAttributes(element(wanted.name, Object.fromEntries(neutral)), wanted.attributes);
}

/** `wanted`, without the other borders, margins or tab stops that would be inherited. */
function clearing(inherited: Element | undefined, wanted: Element): Element {
  const off: Attributes =
    wanted.name === "w:tblCellMar" ? NO_WIDTH : { "w:val": wanted.name === "w:tabs" ? "clear" : "nil" };
  return byChild(
    element(
      wanted.name,
      {},
      inherited?.children.map((each) => withAttributes(each, off)),
    ),
    wanted,
  );
}
