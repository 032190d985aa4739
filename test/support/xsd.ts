// Short ways to write schemas, and to run the comparison and libxml2 in the test's own process.
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { mapPair } from "../../src/core/sides.ts";
import { sourceOfText } from "../../src/core/xml/validate/schema.ts";
import { contextOf } from "../../src/core/xsd/compare/context.ts";
import { Mapping } from "../../src/core/xsd/mapping/mapping.ts";
import { Finder } from "../../src/core/xsd/read/finder.ts";
import { readSchema } from "../../src/core/xsd/read/reader.ts";
import { compareSchemas } from "../../src/core/xsd/report/comparison.ts";

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

export const schema = (body, attributes = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${body}\n</xs:schema>\n`;
export const inNamespace = (uri) => `targetNamespace="${uri}" xmlns="${uri}" elementFormDefault="qualified"`;

const OCCURS = {
  "": "",
  "?": 'minOccurs="0"',
  "*": 'minOccurs="0" maxOccurs="unbounded"',
  "+": 'maxOccurs="unbounded"',
};

/** `a`, `a?`, `a*`, `a+` or `a{2,5}` gives the name and its attributes. */
function counted(written) {
  const [, name, sign, min, max] = /^(.*?)([?*+]?)(?:\{(\d+),(\d+)\})?$/.exec(written);
  return [name, min ? `minOccurs="${min}" maxOccurs="${max}"` : OCCURS[sign]];
}

/** `type` is a name, or an anonymous type. */
function declaration(tag, name, type, attributes) {
  return type.startsWith("<")
    ? `<xs:${tag} name="${name}" ${attributes}>${type}</xs:${tag}>`
    : `<xs:${tag} name="${name}" type="${type}" ${attributes}/>`;
}

export function element(written, type = "xs:string", attributes = "") {
  const [name, occurs] = counted(written);
  return declaration("element", name, type, `${occurs} ${attributes}`);
}

export const attribute = (name, type = "xs:string", attributes = "") =>
  declaration("attribute", name, type, attributes);
export const ref = (written) => `<xs:element ref="${counted(written)[0]}" ${counted(written)[1]}/>`;
export const any = (process, namespace = "##any") =>
  `<xs:any namespace="${namespace}" processContents="${process}" ${OCCURS["*"]}/>`;

/** A part that is no markup is a string element. */
export function group(written, ...parts) {
  const [kind, occurs] = counted(written);
  return `<xs:${kind} ${occurs}>${parts.map((part) => (part.startsWith("<") ? part : element(part))).join("")}</xs:${kind}>`;
}

export const sequence = (...parts) => group("sequence", ...parts);
export const choice = (...parts) => group("choice", ...parts);
export const complex = (body, attributes = "") => `<xs:complexType ${attributes}>${body}</xs:complexType>`;
export const named = (name, body, attributes = "") => complex(body, `name="${name}" ${attributes}`);
export const derived = (how, base, body = "") =>
  `<xs:complexContent><xs:${how} base="${base}">${body}</xs:${how}></xs:complexContent>`;
export const withText = (base, body) =>
  `<xs:simpleContent><xs:extension base="${base}">${body}</xs:extension></xs:simpleContent>`;

/** `restricted("int", "minInclusive=1")` */
export function restricted(base, ...facets) {
  const tags = facets.map((facet) => facet.replace(/^(\w+)=(.*)$/s, '<xs:$1 value="$2"/>'));
  return `<xs:simpleType><xs:restriction base="xs:${base}">${tags.join("")}</xs:restriction></xs:simpleType>`;
}

/** A schema whose root `r` has this content. */
export const rooted = (content, rest = "", attributes = "") =>
  schema(element("r", complex(content)) + rest, attributes);

export const holding = (...parts) => rooted(sequence(...parts));
export const box = (name, ...parts) => element(name, complex(sequence(...parts)));
export const REQUIRED = 'use="required"';

const NO_FILES = { load: () => undefined, absolute: (name) => name, shown: (name) => name };

export function contextFor(left, right) {
  const finder = new Finder(NO_FILES, { locations: new Map(), catalogs: [], optionalCatalogs: [] });
  const schemas = mapPair({ left, right }, (text, name) => readSchema(sourceOfText({ name, text }), finder));
  return contextOf(new Mapping(schemas, { roots: [], maps: [], unmaps: [], mapParents: false }));
}

export function differencesOf(left, right) {
  const comparison = compareSchemas(contextFor(left, right), { left: "left", right: "right" }, "differences");
  return [...comparison.differences()];
}

/** For each document, whether libxml2 accepts it. Nothing if it refuses the schema. */
export function validities(schemaText, documents) {
  const parsed = XmlDocument.fromString(schemaText);
  let validator;
  try {
    validator = XsdValidator.fromDoc(parsed);
    return documents.map((text) => isValid(validator, text));
  } catch (error) {
    if (validator) throw error;
    return undefined;
  } finally {
    validator?.dispose();
    parsed.dispose();
  }
}

function isValid(validator, text) {
  const document = XmlDocument.fromString(text);
  try {
    validator.validate(document);
    return true;
  } catch {
    return false;
  } finally {
    document.dispose();
  }
}
