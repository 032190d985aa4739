// What stands in the text as a whole: drawings, equations, symbols, breaks, and whatever is not understood.
import { canonical, meaningOf, SHOWN_DIGEST, xmlOf } from "../package/canonical.ts";
import {
  descendants,
  element,
  type Element,
  findAll,
  replacing,
  walk,
  withAttributes,
} from "../package/element.ts";
import { isRelationshipId, splitName } from "../package/namespaces.ts";
import type { Part } from "../package/package.ts";
import { equationLook, linearForm, structureOf } from "./equations.ts";
import { type Look, NO_LOOK } from "./look.ts";
import type { Item } from "./model.ts";
import type { Styles } from "./styles.ts";
import type { Theme } from "./theme.ts";

type Description = Pick<Item, "label" | "identity" | "look">;

const DRAWINGS = ["w:drawing", "w:pict", "w:object"];
/** The first of these that a drawing holds says what it is. */
const DRAWING_TYPES = Object.entries({
  "w:txbxContent": "text box",
  "c:chart": "chart",
  "dgm:relIds": "diagram",
  "o:OLEObject": "object",
  "a:blip": "image",
  "v:imagedata": "image",
});
const UNLABELLED = /^w:(?:footnoteRef|endnoteRef|annotationRef)$/;
const EMU_PER_CM = 360_000;

export function describeItem(item: Element, part: Part, styles: Styles): Description {
  const { name, attributes } = item;
  const plain = (label: string, identity: string): Description => ({ label, identity, look: NO_LOOK });
  if (name === "w:instrText") return plain("", item.text);
  if (name === "m:oMath" || name === "m:oMathPara")
    return {
      label: `equation ${linearForm(item)}`,
      identity: structureOf(item),
      look: equationLook(item, styles),
    };
  if (descendants(item, ...DRAWINGS).length > 0) return describeDrawing(item, part, styles.theme);

  const identity = canonical(item, part);
  if (UNLABELLED.test(name)) return plain("", identity);
  if (name === "w:br") return plain(`${attributes["w:type"] ?? "line"} break`, identity);
  if (name === "w:sym")
    return plain(`symbol ${attributes["w:font"] ?? ""} ${attributes["w:char"] ?? ""}`, identity);
  const digest = part.owner.file.digest(identity).slice(0, SHOWN_DIGEST);
  return plain([splitName(name).local, digest, ...textsIn(item)].join(" "), identity);
}

/** The text boxes that Word shows, or their copies for older programs. */
export function boxesIn(item: Element, which: "shown" | "fallback"): Element[] {
  const found = descendants(item, "w:txbxContent", "mc:Fallback");
  const isBox = ({ name }: Element): boolean => name === "w:txbxContent";
  if (which === "shown") return found.filter(isBox);
  return found.filter((each) => !isBox(each)).flatMap((each) => findAll(each, isBox));
}

function describeDrawing(item: Element, part: Part, theme: Theme): Description {
  const names = new Set<string>();
  const contents: string[] = [];
  const texts: string[] = [];
  walk(item, ({ name, attributes, text }) => {
    names.add(name);
    if (name === "mc:Fallback" || name === "w:txbxContent") return false;
    texts.push(attributes.descr ?? attributes.alt ?? attributes.string ?? (name === "a:t" ? text : ""));
    for (const [attribute, id] of Object.entries(attributes)) {
      if (!isRelationshipId(attribute)) continue;
      contents.push(meaningOf(id, part));
      const related = attribute === "r:dm" || name === "c:chart" ? part.follow(id) : undefined;
      const root = related && xmlOf(related);
      if (root) texts.push(textsIn(root).join(", "));
    }
    return true;
  });
  const type = DRAWING_TYPES.find(([name]) => names.has(name))?.[1] ?? "shape";
  const { file } = part.owner;
  const digest = contents.length > 0 ? file.digest(contents.sort().join()).slice(0, 32) : "";
  const caption = [...new Set(texts.filter(Boolean))].join(", ");
  return {
    label: [type, digest.slice(0, SHOWN_DIGEST), caption && `"${caption}"`].filter(Boolean).join(" "),
    identity: [type, digest, caption, boxesIn(item, "shown").length].join(),
    look: drawingLook(item, part, theme),
  };
}

function drawingLook(drawing: Element, part: Part, theme: Theme): Look {
  // A box that fits itself to its text gets a new height with every edit.
  const fitsItself = descendants(drawing, "a:spAutoFit").length > 0;
  const steady = replacing(drawing, (each) => {
    if (each.name === "wp:effectExtent" || each.name === "a:extLst") return [];
    if (fitsItself && "cy" in each.attributes) return [withAttributes(each, { cy: "0" })];
    const color = theme.colorIn(each);
    return color === undefined ? undefined : [element("a:srgbClr", { val: color }, each.children)];
  });
  const look = new Map<string, string>();
  const { cx, cy } = descendants(steady, "wp:extent")[0]?.attributes ?? {};
  const inCm = (emu: string): string => (Number(emu) / EMU_PER_CM).toFixed(2);
  if (cx && cy) look.set("extent", `${inCm(cx)} × ${fitsItself ? "auto" : inCm(cy)} cm`);
  return look.set("appearance", part.owner.file.digest(canonical(steady, part)).slice(0, SHOWN_DIGEST * 2));
}

function textsIn(root: Element): string[] {
  return descendants(root, "w:t", "a:t", "c:v").map(({ text }) => text);
}
