import { expect, test } from "@jest/globals";
import { NotWellFormed } from "../../../src/core/xml/syntax/errors.ts";
import { UNRESOLVED_REFERENCE } from "../../../src/core/xml/syntax/references.ts";
import { CDATA, COMMENT, DECLARATION, DOCTYPE, ELEMENT, TOP } from "../../../src/core/xml/syntax/tree.ts";
import { documents, mutated } from "../../support/documents.ts";
import { holds } from "../../support/property.ts";
import { contentOf, parse, readByLibxml2 } from "../../support/xml-content.ts";

test("a generated document has the content that libxml2 finds", () =>
  holds(400, [documents], async (text) => {
    expect({ content: contentOf(await parse(text, { resolveEntities: true })) }).toEqual(readByLibxml2(text));
  }));

/** The standard forbids these, and libxml2 lets them pass. */
const STRICTER = [
  (text, cause) => /version\s*=\s*["']1\.["']/.test(text) && cause.includes("declaration is malformed"),
  (text, cause) => /%[^\s;]+;/.test(text) && cause.includes('"%" cannot stand'),
];

/**
 * We take an encoding's name with any punctuation. A prefix in the DOCTYPE is looked up where its entity is
 * used, which libxml2 does not do; and in an attribute's default, not at all.
 */
const MORE_LENIENT = [
  (_, error) => error.startsWith("Unsupported encoding"),
  (doctype, error) => doctype.includes(`${/^Namespace prefix (\S+) /.exec(error)?.[1]}:`),
];

test("a mutated document gets libxml2's verdict, and its content", () =>
  holds(3000, [mutated(documents)], async (text) => {
    const { content, errors } = readByLibxml2(text);
    const document = await parse(text, { resolveEntities: true }).catch((error) => {
      if (!(error instanceof NotWellFormed)) throw error;
      if (content && !STRICTER.some((applies) => applies(text, error.message))) throw error;
    });
    if (!document) return;
    const node = document.tree.kind.indexOf(DOCTYPE);
    const doctype = node < 0 ? "" : document.slice(document.tree.start[node], document.tree.end[node]);
    const unexplained = errors?.filter((error) => !MORE_LENIENT.some((applies) => applies(doctype, error)));
    expect(unexplained ?? []).toEqual([]);
    // libxml2 drops a reference to an entity that it does not know. We keep it.
    const ours = contentOf(document);
    if (content && !JSON.stringify(ours).includes(UNRESOLVED_REFERENCE))
      expect(withoutNamespacesIfMoot(ours, document)).toEqual(withoutNamespacesIfMoot(content, document));
  }));

/** libxml2 reads an entity's elements without the default namespace of the place where it is used. */
function withoutNamespacesIfMoot(content, { origin }) {
  return origin ? JSON.stringify(content).replace(/"name":"\{[^}]*\}:/g, '"name":"') : content;
}

const DELIMITERS = {
  [COMMENT]: ["<!--", "-->"],
  [CDATA]: ["<![CDATA[", "]]>"],
  [DOCTYPE]: ["<!DOCTYPE", ">"],
  [DECLARATION]: ["<?xml", "?>"],
};

/** Writes a node from its names, values and texts. Only white space and quotes are taken from between them. */
function rebuilt(document, node) {
  const { tree } = document;
  const gap = (pattern, start, end) => pattern.exec(document.slice(start, end))[0];
  const parts = [];
  let at = tree.contentStart[node];
  for (const child of tree.childrenOf(node)) {
    expect(tree.parent[child]).toBe(node);
    parts.push(gap(/^[^<]*/, at, tree.start[child]), rebuilt(document, child));
    at = tree.end[child];
  }
  const isLeaf = node !== TOP && tree.kind[node] !== ELEMENT;
  const content = parts.join("") + gap(isLeaf ? /^[^]*/ : /^[^<]*/, at, tree.contentEnd[node]);
  if (node === TOP) return content;
  if (DELIMITERS[tree.kind[node]]) return DELIMITERS[tree.kind[node]].join("\0").replace("\0", () => content);

  const name = tree.nameOf(node).qualified;
  if (isLeaf) return `<?${name}${gap(/\s*$/, tree.start[node], tree.contentStart[node])}${content}?>`;
  const attributes = tree.attributesOf(node).map((each) => {
    const [start, valueStart, valueEnd] = [tree.attributeStart, tree.valueStart, tree.valueEnd].map(
      (column) => column[each],
    );
    const equals = gap(/\s*=\s*["']$/, start, valueStart);
    return (
      gap(/\s+$/, tree.start[node], start) +
      tree.attributeNameOf(each).qualified +
      equals +
      document.slice(valueStart, valueEnd) +
      equals.at(-1)
    );
  });
  const startTag = `<${name}${attributes.join("")}${gap(/\s*\/?>$/, tree.start[node], tree.contentStart[node])}`;
  if (tree.isSelfClosing(node)) return startTag;
  return `${startTag}${content}</${name}${gap(/\s*>$/, tree.contentEnd[node], tree.end[node])}`;
}

test("the tree's offsets reproduce the source", () =>
  holds(300, [documents], async (text) => {
    expect(rebuilt(await parse(text), TOP)).toBe(text);
  }));
