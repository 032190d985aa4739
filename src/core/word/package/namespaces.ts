// One name for each element, whichever prefix a file uses and whether it is Transitional or Strict.
import { type Name, XML_NAMESPACE, XMLNS_NAMESPACE } from "../../xml/syntax/names.ts";

const STANDARD = "http://schemas.openxmlformats.org";
const WORD_2010 = "http://schemas.microsoft.com/office/word/2010";

export const RELATIONSHIP_TYPES = `${STANDARD}/officeDocument/2006/relationships`;

const NAMESPACES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    w: `${STANDARD}/wordprocessingml/2006/main`,
    r: RELATIONSHIP_TYPES,
    m: `${STANDARD}/officeDocument/2006/math`,
    a: `${STANDARD}/drawingml/2006/main`,
    wp: `${STANDARD}/drawingml/2006/wordprocessingDrawing`,
    pic: `${STANDARD}/drawingml/2006/picture`,
    c: `${STANDARD}/drawingml/2006/chart`,
    dgm: `${STANDARD}/drawingml/2006/diagram`,
    mc: `${STANDARD}/markup-compatibility/2006`,
    rel: `${STANDARD}/package/2006/relationships`,
    ct: `${STANDARD}/package/2006/content-types`,
    w14: `${WORD_2010}/wordml`,
    wp14: `${WORD_2010}/wordprocessingDrawing`,
    wps: `${WORD_2010}/wordprocessingShape`,
    w15: "http://schemas.microsoft.com/office/word/2012/wordml",
    dsp: "http://schemas.microsoft.com/office/drawing/2008/diagram",
    v: "urn:schemas-microsoft-com:vml",
    o: "urn:schemas-microsoft-com:office:office",
    xml: XML_NAMESPACE,
  }),
);

const PREFIXES = new Map([...NAMESPACES].map(([prefix, uri]) => [uri, prefix]));

export function transitional(uri: string): string {
  return uri.replace(/^http:\/\/purl\.oclc\.org\/ooxml\/(\w+)\//, `${STANDARD}/$1/2006/`);
}

/** A namespace or a type of relationship, as a Strict or a Transitional document spells it. */
export function inDialect(uri: string, isStrict: boolean): string {
  const shared = /^http:\/\/schemas\.openxmlformats\.org\/(\w+ml|officeDocument)\/2006\//;
  return isStrict ? uri.replace(shared, "http://purl.oclc.org/ooxml/$1/") : transitional(uri);
}

/** `w:p` in a known namespace, `{uri}local` in another, and `local` in none. */
export function usualName({ uri, local, qualified }: Name): string {
  if (uri === "" || uri === XMLNS_NAMESPACE) return qualified;
  const prefix = PREFIXES.get(transitional(uri));
  return prefix ? `${prefix}:${local}` : `{${transitional(uri)}}${local}`;
}

export function splitName(name: string): { uri: string; local: string; prefix?: string } {
  const brace = name.lastIndexOf("}");
  if (brace >= 0) return { uri: name.slice(1, brace), local: name.slice(brace + 1) };
  const [prefix = "", local] = name.split(":");
  return local === undefined ? { uri: "", local: name } : { uri: NAMESPACES.get(prefix)!, local, prefix };
}

export function isDeclaration(attribute: string): boolean {
  return attribute === "xmlns" || attribute.startsWith("xmlns:");
}

/** Whether an attribute's value is the id of a relationship. */
export function isRelationshipId(attribute: string): boolean {
  return attribute.startsWith("r:") || attribute === "o:relid";
}

/** From `b i` to `w:b` and `w:i`. */
export function wordNames(locals: string): string[] {
  return locals.split(" ").map((local) => `w:${local}`);
}
