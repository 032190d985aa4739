// Reads the content of a paragraph.
import { meaningOf } from "../package/canonical.ts";
import {
  child,
  childrenExcept,
  element,
  type Element,
  textElement,
  valueOf,
  withChildren,
} from "../package/element.ts";
import type { Part } from "../package/package.ts";
import { gatherFields } from "./fields.ts";
import type { Formats } from "./formats.ts";
import { boxesIn, describeItem } from "./items.ts";
import { NO_LOOK, type Script } from "./look.ts";
import {
  CHARACTER_ELEMENTS,
  type Group,
  type Inline,
  type Item,
  LINE_BREAK,
  type NoteKind,
  type Story,
} from "./model.ts";

const CHARACTERS = new Map([...CHARACTER_ELEMENTS].map(([character, name]) => [name, character])).set(
  "w:cr",
  LINE_BREAK,
);
const NOTES = new Map(
  (["footnote", "endnote", "comment"] as const).map((kind) => [`w:${kind}Reference`, kind]),
);
const NOISE = /^w:(?:proofErr|lastRenderedPageBreak|\w+Pr|tblPrEx)$/;
export const MARKERS = /^w:(?:bookmark|commentRange|perm)(?:Start|End)$/;
const CONTROL_TYPES = /^w1?\d?:(?:comboBox|date|docPart\w+|dropDownList|picture|text|checkbox|repeating\w+)$/;

const EAST_ASIAN = "\\u1100-\\u11ff\\u2e80-\\ud7af\\uf900-\\ufaff\\ufe30-\\ufe4f\\uff00-\\uffef";
const COMPLEX = "\\u0590-\\u0eff\\ufb1d-\\ufdff\\ufe70-\\ufefe";
const NOT_LATIN = new RegExp(`[${EAST_ASIAN}${COMPLEX}]`);
const BY_SCRIPT = new RegExp(`([${EAST_ASIAN}]+)|([${COMPLEX}]+)|[^${EAST_ASIAN}${COMPLEX}]+`, "g");

/** What reading a paragraph needs from the document around it. */
export interface Surroundings {
  part: Part;
  formats: Formats;
  style: string | undefined;
  readBox(box: Element): Story;
  /** Nothing for a comment, unless comments count. */
  readNote(kind: NoteKind, id: string | undefined): { stories: Story[]; label: string } | undefined;
}

export const isNoise = ({ name }: Element): boolean => NOISE.test(name);
export const isMarker = ({ name }: Element): boolean => MARKERS.test(name);

export function readInlines(parent: Element, around: Surroundings): Inline[] {
  const inlines: Inline[] = [];
  for (const each of parent.children) read(each, around, inlines);
  const { name } = around.part.root;
  return gatherFields(inlines, name === "w:hdr" || name === "w:ftr");
}

export function describeControl(control: Element): Pick<Group, "identity" | "label"> {
  const properties = child(control, "w:sdtPr");
  const names = [valueOf(properties, "w:alias"), valueOf(properties, "w:tag")];
  const type = properties?.children.find(({ name }) => CONTROL_TYPES.test(name))?.name;
  const label = [...new Set(names.filter(Boolean))].join(", ");
  return { identity: JSON.stringify([...names, type]), label: label ? `control "${label}"` : "control" };
}

function read(each: Element, around: Surroundings, inlines: Inline[]): void {
  const { name, attributes } = each;
  const addGroup = (kind: Group["kind"], about: Pick<Group, "identity" | "label">, content = each): void => {
    const children = readInlines(content, around);
    const isEmpty = children.every((inline) => inline.kind === "marker");
    if (!isEmpty || kind === "control")
      inlines.push({ kind, ...about, wrapper: each, head: [], children: isEmpty ? [] : children, tail: [] });
    if (isEmpty) inlines.push(...children);
  };

  if (name === "w:r") {
    readRun(each, around, inlines);
  } else if (name === "w:hyperlink") {
    const anchor = attributes["w:anchor"];
    const label = meaningOf(attributes["r:id"] ?? "", around.part) + (anchor ? `#${anchor}` : "");
    addGroup("link", { identity: `link ${label}`, label });
  } else if (name === "w:sdt") {
    addGroup("control", describeControl(each), child(each, "w:sdtContent") ?? element("w:sdtContent"));
  } else if (name === "w:dir" || name === "w:bdo") {
    addGroup("direction", {
      identity: `${name} ${attributes["w:val"] ?? ""}`,
      label: attributes["w:val"] ?? "",
    });
  } else if (name === "w:fldSimple" || name === "w:smartTag" || name === "w:customXml") {
    for (const inner of name === "w:fldSimple" ? inRuns(each) : each.children) read(inner, around, inlines);
  } else if (isMarker(each)) {
    inlines.push({ kind: "marker", element: each });
  } else if (!isNoise(each) && !isEmptyEquation(each)) {
    inlines.push(itemOf(each, undefined, around));
  }
}

/** Word saves a field in either form as it likes, and only this one can be tracked. */
function inRuns(field: Element): Element[] {
  const properties = child(child(field, "w:r"), "w:rPr");
  const run = (content: Element): Element => element("w:r", {}, [properties, content]);
  const character = (type: string, more = {}): Element =>
    run(element("w:fldChar", { "w:fldCharType": type, ...more }));
  const { "w:instr": code = "", "w:fldLock": lock } = field.attributes;
  return [
    character("begin", lock ? { "w:fldLock": lock } : {}),
    run(textElement("w:instrText", code)),
    character("separate"),
    ...childrenExcept(field, "w:fldData"),
    character("end"),
  ];
}

function readRun(run: Element, around: Surroundings, inlines: Inline[]): void {
  const properties = child(run, "w:rPr");
  const formatIn = (script: Script): NonNullable<Item["format"]> =>
    around.formats.ofRun(around.style, properties, script);
  for (const each of run.children) {
    const text = textOf(each);
    if (text !== undefined && NOT_LATIN.test(text)) {
      for (const [piece, eastAsian, complex] of text.matchAll(BY_SCRIPT))
        inlines.push({
          kind: "text",
          text: piece,
          format: formatIn(eastAsian ? "eastAsian" : complex ? "complex" : "latin"),
        });
    } else if (text !== undefined) {
      if (text) inlines.push({ kind: "text", text, format: formatIn("latin") });
    } else if (NOTES.has(each.name)) {
      const note = NOTES.get(each.name)!;
      const found = around.readNote(note, each.attributes["w:id"]);
      inlines.push(
        found
          ? {
              kind: "item",
              element: each,
              format: formatIn("latin"),
              identity: found.label,
              look: NO_LOOK,
              note,
              ...found,
            }
          : { kind: "marker", element: withChildren(run, [properties, each]) },
      );
    } else if (!isNoise(each)) {
      inlines.push(itemOf(each, formatIn("latin"), around));
    }
  }
}

function textOf({ name, attributes, text }: Element): string | undefined {
  if (name === "w:t") return text;
  const { "w:type": type = "textWrapping", "w:clear": clear = "none" } = attributes;
  return type === "textWrapping" && clear === "none" ? CHARACTERS.get(name) : undefined;
}

function itemOf(each: Element, format: Item["format"], around: Surroundings): Item {
  const description = describeItem(each, around.part, around.formats.styles);
  const stories = boxesIn(each, "shown").map((box) => around.readBox(box));
  // A symbol shows all of its run's formatting, and the others only whether they are hidden.
  const shown = [...(format?.look ?? [])].filter(
    ([name]) => (each.name === "w:sym" && name !== "w:rFonts") || name === "w:vanish",
  );
  return {
    kind: "item",
    element: each,
    format,
    ...description,
    look: new Map([...description.look, ...shown]),
    stories,
  };
}

/** What is left of an equation whose deletion was accepted. */
function isEmptyEquation({ name, children }: Element): boolean {
  return (
    /^m:(?:oMath(?:Para)?|r|\w+Pr)$/.test(name) && (name.endsWith("Pr") || children.every(isEmptyEquation))
  );
}
