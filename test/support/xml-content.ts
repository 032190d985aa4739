// What a document holds, by our scanner and by libxml2, in one shape: a text is a string, a comment
// or an instruction is a list, and an element is `{ name, attributes, children }`.
import * as libxml2 from "libxml2-wasm";
import { withLineFeeds } from "../../src/core/xml/syntax/characters.ts";
import { parseDocument } from "../../src/core/xml/syntax/document.ts";
import { readSource } from "../../src/core/xml/syntax/source.ts";
import { CDATA, COMMENT, ELEMENT, INSTRUCTION, TOP } from "../../src/core/xml/syntax/tree.ts";

export async function parse(content, options = {}) {
  return parseDocument(await readSource({ name: "a.xml", bytes: Buffer.from(content) }), options);
}

export function contentOf(document, node = TOP) {
  const { tree } = document;
  const parts = [];
  let at = tree.contentStart[node];
  for (const child of tree.childrenOf(node)) {
    if (node !== TOP) parts.push(document.text(at, tree.start[child]));
    parts.push(...nodeOf(document, child));
    at = tree.end[child];
  }
  if (node !== TOP) parts.push(document.text(at, tree.contentEnd[node]));
  return withTextsJoined(parts);
}

function nodeOf(document, node) {
  const { tree } = document;
  const inside = () => withLineFeeds(document.slice(tree.contentStart[node], tree.contentEnd[node]));
  if (tree.kind[node] === CDATA) return [inside()];
  if (tree.kind[node] === COMMENT) return [["comment", inside()]];
  if (tree.kind[node] === INSTRUCTION) return [["instruction", tree.nameOf(node).qualified, inside()]];
  if (tree.kind[node] !== ELEMENT) return [];
  const attributes = tree
    .attributesOf(node)
    .filter((each) => tree.attributeNameOf(each).declares === undefined)
    .map((each) => [spelled(tree.attributeNameOf(each)), document.attributeValue(each, node)]);
  return [{ name: spelled(tree.nameOf(node)), attributes, children: contentOf(document, node) }];
}

/** libxml2 counts these among its errors, but they are matters of validity, or of no standard at all. */
const NOT_ABOUT_SYNTAX =
  /Redefinition|already defined|not a valid URI|invalid default value|xml:id|Invalid URI|Fragment not allowed|Can't resolve/;

/** Gives `{ content }` or `{ errors }`; neither after an error of another kind, where libxml2 stops checking. */
export function readByLibxml2(content) {
  const option = libxml2.ParseOption.XML_PARSE_NOENT | libxml2.ParseOption.XML_PARSE_NO_XXE;
  // libxml2 forgets to normalise the line ends in an entity's value.
  const bytes = typeof content === "string" ? Buffer.from(content.replace(/\r\n?/g, "\n")) : content;
  let document;
  try {
    document = libxml2.XmlDocument.fromBuffer(bytes, { option });
    return { content: withTextsJoined(document.find("/node()").map(libxml2NodeOf)) };
  } catch (error) {
    if (!(error instanceof libxml2.XmlParseError)) throw error;
    const errors = error.details.filter(({ level, message }) => level > 1 && !NOT_ABOUT_SYNTAX.test(message));
    return errors.length > 0 ? { errors: errors.map(({ message }) => message) } : {};
  } finally {
    document?.dispose();
  }
}

function libxml2NodeOf(node) {
  const nameOf = ({ prefix, name, namespaceUri }) => spelled({ prefix, local: name, uri: namespaceUri });
  if (node instanceof libxml2.XmlText || node instanceof libxml2.XmlCData) return node.content;
  if (node instanceof libxml2.XmlComment) return ["comment", node.content];
  if (!(node instanceof libxml2.XmlElement)) return ["instruction", node.eval("name()"), node.content];
  return {
    name: nameOf(node),
    attributes: node.attrs.map((each) => [nameOf(each), each.value]),
    children: withTextsJoined(node.find("node()").map(libxml2NodeOf)),
  };
}

function spelled({ prefix, local, uri }) {
  return `{${uri}}${prefix}:${local}`;
}

function withTextsJoined(parts) {
  const joined = [];
  for (const part of parts) {
    if (typeof part === "string" && typeof joined.at(-1) === "string") joined.push(joined.pop() + part);
    else if (part !== "") joined.push(part);
  }
  return joined;
}
