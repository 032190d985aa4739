// Turns properties into what they mean, so that two ways to write one look are equal.
import type { FormattingKind } from "../options.ts";
import { type Element, isOn } from "../package/element.ts";
import { isDeclaration, isRelationshipId, splitName, wordNames } from "../package/namespaces.ts";

/** By the name of the element. */
export type Properties = ReadonlyMap<string, Element>;

/** From a property's name to its value in words. What is off, or as if it were not given, is left out. */
export type Look = ReadonlyMap<string, string>;

/** Which of a run's fonts, and which of its twin properties, a character takes. */
export type Script = "latin" | "eastAsian" | "complex";

export const NO_LOOK: Look = new Map();

export const TOGGLES = wordNames("b bCs i iCs caps smallCaps strike outline shadow emboss imprint vanish");
const FOR_COMPLEX_SCRIPTS = wordNames("bCs iCs szCs");

/** These are not seen, or are compared in another way. */
const UNSEEN = new Set([
  ...wordNames("lang noProof webHidden rStyle pStyle tblStyle rPr sectPr numPr cnfStyle divId outlineLvl"),
  ...wordNames(
    "tcW tblW wBefore wAfter tblLook tblStyleRowBandSize tblStyleColBandSize headerReference footerReference printerSettings",
  ),
]);

const KINDS = new Map<string, readonly [FormattingKind, string?]>(
  Object.entries({
    "w:rFonts": ["font"],
    "w:sz": ["size"],
    "w:szCs": ["size", "size of complex script"],
    "w:b": ["bold"],
    "w:bCs": ["bold", "bold of complex script"],
    "w:i": ["italic"],
    "w:iCs": ["italic", "italic of complex script"],
    "w:u": ["underline"],
    "w:strike": ["strike"],
    "w:dstrike": ["strike", "double strike"],
    "w:color": ["color"],
    "w:highlight": ["highlight"],
    "w:vertAlign": ["script"],
    "w:pStyle": ["style"],
    "w:tblStyle": ["style"],
    "w:tblStylePr": ["style", "definition of the style"],
    "w:tblLook": ["style", "parts of the style"],
    "w:jc": ["alignment"],
    "w:ind": ["indentation"],
    "w:shd": ["other", "shading"],
    "w:vanish": ["other", "hidden"],
    "w:caps": ["other", "capitals"],
    "w:smallCaps": ["other", "small capitals"],
    "w:pBdr": ["other", "borders"],
    "w:tcBorders": ["other", "borders"],
    "w:tblBorders": ["other", "borders"],
    "w:tblW": ["other", "width"],
    "w:trHeight": ["other", "height"],
    "w:pgSz": ["other", "page size"],
    "w:pgMar": ["other", "page margins"],
    "w:cols": ["other", "columns"],
    "w:titlePg": ["other", "different first page"],
    "w:gridSpan": ["other", "merged columns"],
    "w:vMerge": ["other", "merged rows"],
    "w:hMerge": ["other", "merged cells"],
  } as const),
);

/** The `w:val` that says the same as no element at all, where that is not `0`. */
export const NEUTRAL_VALUES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "w:sz": "20",
    "w:szCs": "20",
    "w:u": "none",
    "w:color": "auto",
    "w:highlight": "none",
    "w:vertAlign": "baseline",
    "w:em": "none",
    "w:effect": "none",
    "w:bdr": "none",
    "w:shd": "clear",
    "w:tab": "clear",
    "w:w": "100",
    "w:jc": "left",
    "w:textAlignment": "auto",
    "w:gridSpan": "1",
    "w:vAlign": "top",
    "w:type": "nextPage",
    ...Object.fromEntries(
      wordNames(
        "widowControl kinsoku wordWrap overflowPunct autoSpaceDE autoSpaceDN adjustRightInd snapToGrid",
      ).map((name) => [name, "1"]),
    ),
  }),
);

const SYNONYMS = new Map(
  Object.entries({ start: "left", end: "right", true: "1", on: "1", false: "0", off: "0", nil: "none" }),
);
const SWITCH_WORDS = new Map(Object.entries({ 0: "off", 1: "on" }));
const TWIPS = new Map(
  Object.entries({ pt: 20, pc: 240, pi: 240, in: 1440, cm: 1440 / 2.54, mm: 144 / 2.54 }),
);
const LENGTHS = /^w:(?:ind|spacing|pgSz|pgMar|trHeight|tab)$/;
const SILENT_ATTRIBUTES = /^w:(?:theme|rsid)|^w:(?:code|orient)$/;

export function kindOf(property: string): FormattingKind {
  return KINDS.get(property)?.[0] ?? "other";
}

export function titleOf(property: string): string {
  const [kind, title = kind] = KINDS.get(property) ?? [splitName(property).local];
  return title;
}

/** Merged cells are the table's structure, so they count even where formatting does not. */
export function isStructure(property: string): boolean {
  return /^w:(?:gridSpan|[vh]Merge|grid(?:Before|After))$/.test(property);
}

export function isSeen(property: string): boolean {
  return !UNSEEN.has(property);
}

export function lookOf(properties: Properties, script?: Script): Map<string, string> {
  const look = new Map<string, string>();
  for (const [name, property] of properties) {
    if (!isSeen(name) || (script !== "complex" && FOR_COMPLEX_SCRIPTS.includes(name))) continue;
    const value = name === "w:rFonts" ? fontOf(property, script) : valueInWords(property);
    if (value) look.set(name, value);
  }
  return look;
}

export function pointsOf(length: string): number {
  return Number(plain(length)) / 20;
}

function fontOf({ attributes }: Element, script: Script | undefined): string {
  const own = script === "eastAsian" ? attributes["w:eastAsia"] : script === "complex" && attributes["w:cs"];
  if (own) return own;
  return [...new Set([attributes["w:ascii"], attributes["w:hAnsi"]].filter(Boolean))].join(" and ");
}

/** Empty where the property has no effect. */
function valueInWords(property: Element): string {
  const { name, attributes, children } = property;
  const written = attributes["w:val"];
  if (name === "w:vMerge" || name === "w:hMerge") return written === "restart" ? "first" : "continued";
  if (TOGGLES.includes(name)) return isOn(property) ? "on" : "";
  if (name === "w:sz" || name === "w:szCs") {
    const points = /\D$/.test(written ?? "") ? pointsOf(written!) : Number(written) / 2;
    return points === 10 ? "" : `${points} pt`;
  }
  const isBare = Object.keys(attributes).length === 0 && children.length === 0;
  if (isBare && /^w:(?:ind|spacing|tabs|cols|u|\w+(?:Bdr|Borders|Mar|notePr)|pgNumType)$/.test(name))
    return "";
  const value = isBare ? "1" : plain(written ?? "");
  const isNeutral = value === (NEUTRAL_VALUES.get(name) ?? "0") || value === "none";
  if (isNeutral && name !== "w:shd") return "";
  const details = Object.entries(attributes).flatMap(([key, each]) => detailOf(name, key, each));
  const inner = children.flatMap((each) => {
    const words = valueInWords(each);
    return words && `${plain(splitName(each.name).local)} (${words})`;
  });
  const shown = isNeutral ? "" : (SWITCH_WORDS.get(value) ?? value);
  return [shown, ...details.sort(), ...inner].filter(Boolean).join(", ");
}

function detailOf(property: string, attribute: string, written: string): string[] {
  if (attribute === "w:val" || SILENT_ATTRIBUTES.test(attribute)) return [];
  if (isDeclaration(attribute) || isRelationshipId(attribute)) return [];
  const value = plain(written);
  // Without a start, pages count on from the section before.
  if (property === "w:pgNumType" && attribute === "w:start") return [`start ${value}`];
  if (["0", "auto", "none", "dxa"].includes(value) || (attribute === "w:line" && value === "240")) return [];
  const isLength =
    LENGTHS.test(property) && /^-?\d+$/.test(value) && !/line$|Chars|Lines|Auto/.test(attribute);
  return [`${splitName(attribute).local} ${isLength ? `${Number(value) / 20} pt` : value}`];
}

/** One spelling for each value, with lengths in twentieths of a point. */
function plain(value: string): string {
  const [, number, unit = ""] = /^(-?[\d.]+)(\w\w)$/.exec(value) ?? [];
  if (TWIPS.has(unit)) return String(Math.round(Number(number) * TWIPS.get(unit)!));
  return /^[\da-f]{6}$/.test(value) ? value.toUpperCase() : (SYNONYMS.get(value) ?? value);
}
