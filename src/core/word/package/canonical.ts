// What an element or a part says, without the ids and the bookkeeping that change with every save.
import { NotWellFormed } from "../../xml/syntax/errors.ts";
import type { Element } from "./element.ts";
import { isDeclaration, isRelationshipId, transitional } from "./namespaces.ts";
import type { Part } from "./package.ts";

/** What a reader does not see, or what counts only through the text that it formats. */
export const UNSEEN_KINDS: ReadonlySet<string> = new Set(
  (
    "core-properties extended-properties extendedProperties thumbnail settings webSettings fontTable " +
    "theme styles stylesWithEffects numbering people commentsExtended commentsIds commentsExtensible " +
    "printerSettings diagramDrawing intelligence customXmlProps"
  ).split(" "),
);

/** A text box is compared as text, and the fallback repeats it for older programs. */
const SKIPPED =
  /^(?:mc:Fallback|v:shapetype|dsp:dataModelExt|w:(?:txbxContent|proofErr|bookmark\w+|lastRenderedPageBreak|lang|noProof|id|guid|nsid|tmpl))$/;
const BOOKKEEPING =
  /^(?:w:rsid\w*|w14:(?:paraId|textId|anchorId)|wp14:(?:anchorId|editId)|mc:Ignorable|xml:space|o:(?:gfxdata|spid))$/;
/** Elements whose `id` and `name` Word makes up. */
const NUMBERED = /^(?:wp:docPr|wp:anchor|o:OLEObject|v:.*|.*cNvPr)$/;
const MADE_UP = /^(?:id|name|relativeHeight|ShapeID|ObjectID)$/;

/** How much of a digest stands for an image or a part in a report. */
export const SHOWN_DIGEST = 8;

const digests = new WeakMap<Part, string>();

/** With `part`, a relationship counts by what it leads to. Word ignores other programs' attributes on its elements. */
export function canonical(element: Element, part?: Part): string {
  if (SKIPPED.test(element.name)) return "";
  const attributes = Object.entries(element.attributes)
    .filter(([name]) => !isDeclaration(name) && !BOOKKEEPING.test(name))
    .filter(([name]) => !(name.startsWith("{") && /^\w+:/.test(element.name)))
    .filter(([name]) => !(MADE_UP.test(name) && NUMBERED.test(element.name)))
    .map(([name, value]) => {
      const meaning = part && isRelationshipId(name) ? meaningOf(value, part) : transitional(value);
      return ` ${name}=${JSON.stringify(meaning)}`;
    });
  const content = element.children.map((each) => canonical(each, part)).join("");
  return `<${element.name}${attributes.sort().join("")}>${element.text && JSON.stringify(element.text)}${content}</>`;
}

/** The address that a relationship leads to, or a digest of the part. */
export function meaningOf(id: string, part: Part): string {
  const target = part.follow(id);
  return target ? digestOf(target) : (part.relationships.get(id)?.target ?? "");
}

/** Covers the parts that `part` leads to as well. */
export function digestOf(part: Part): string {
  let digest = digests.get(part);
  if (digest === undefined) {
    // Relationships may lead in a circle.
    digests.set(part, "");
    const related = [...part.relationships.values()]
      .filter(({ kind }) => !UNSEEN_KINDS.has(kind))
      .map(({ id, kind }) => `${kind} ${meaningOf(id, part)}`);
    const root = xmlOf(part);
    const { file } = part.owner;
    digest = file.digest(
      [file.digest(root ? canonical(root, part) : part.bytes), ...related.sort()].join("\n"),
    );
    digests.set(part, digest);
  }
  return digest;
}

/** Nothing for a part that can only be taken as bytes. */
export function xmlOf(part: Part): Element | undefined {
  try {
    return part.isXml ? part.root : undefined;
  } catch (error) {
    if (error instanceof NotWellFormed) return undefined;
    throw error;
  }
}
