// Documents as plain objects, with edits to make to them and many ways to write each one.
import fc from "fast-check";
import { rulesOf } from "../../src/core/xml/compare/rules.ts";
import { compareDocuments } from "../../src/core/xml/comparison.ts";
import { parseDocument } from "../../src/core/xml/syntax/document.ts";
import { readSource } from "../../src/core/xml/syntax/source.ts";

const NAMES = ["a", "a", "b", "B", "item", "p:c"];
const ATTRIBUTES = ["id", "name", "x", "y", "p:z"];
const VALUES = ["1", "2", "1.004", "v", "V", "é <&>", `'"`, " a  b", "a b", "one\ntwo\nthree"];

/** A function that chooses among things. It reads a list of numbers, so that a failing case shrinks. */
export const choosers = fc
  .array(fc.nat(999), { minLength: 20, maxLength: 400, size: "max" })
  .map((tape) => () => {
    let position = 0;
    return (choices) => choices[(tape[position++] ?? 0) % choices.length];
  });

const count = (choose, most) => Array.from({ length: choose([...Array(most + 1).keys()]) });

function element(choose, depth) {
  const attributes = Object.fromEntries(count(choose, 2).map(() => [choose(ATTRIBUTES), choose(VALUES)]));
  const shape =
    depth === 0 ? choose(["empty", "text"]) : choose(["empty", "text", "list", "list", "list", "mixed"]);
  const children = {
    empty: () => [],
    text: () => [{ text: choose(VALUES) }],
    list: () => count(choose, 4).map(() => node(choose, depth - 1)),
    mixed: () =>
      count(choose, 4).map(() => (choose([true, false]) ? { text: choose(VALUES) } : node(choose, 0))),
  }[shape]();
  return { name: choose(NAMES), attributes: Object.entries(attributes), children };
}

function node(choose, depth) {
  const kind = choose([...Array(9).fill("element"), "comment", "pi", "cdata"]);
  return kind === "element" ? element(choose, depth) : { [kind]: choose(["c", "C", "d e"]) };
}

export function treeOf(choose) {
  return { name: "root", attributes: [], children: [0, ...count(choose, 4)].map(() => node(choose, 2)) };
}

const elementsOf = (tree) => [tree, ...tree.children.filter(({ name }) => name).flatMap(elementsOf)];
export const hasMixedContent = (tree) =>
  elementsOf(tree).some(
    ({ children }) => children.length > 1 && children.some((child) => child.text ?? child.cdata),
  );
const placeIn = (choose, list) => choose([...list.keys(), list.length]);

const EDITS = [
  (choose, { children }) => children.splice(placeIn(choose, children), 0, node(choose, 1)),
  (choose, { children }) => children.splice(placeIn(choose, children), 1),
  (choose, { children }) => children.splice(placeIn(choose, children), 1, { text: choose(VALUES) }),
  (choose, { children }) =>
    children.splice(placeIn(choose, children), 0, ...children.splice(placeIn(choose, children), 1)),
  (choose, each) =>
    (each.attributes = Object.entries({
      ...Object.fromEntries(each.attributes),
      [choose(ATTRIBUTES)]: choose(VALUES),
    })),
  (choose, { attributes }) => attributes.splice(placeIn(choose, attributes), 1),
  (_, { attributes }) => attributes.reverse(),
  (choose, each) => (each.name = choose(NAMES)),
  (choose, { children }, tree) => {
    const moved = children.splice(placeIn(choose, children), 1);
    choose(elementsOf(tree)).children.push(...moved);
  },
];

export function edited(choose, original, most = 4) {
  const tree = structuredClone(original);
  for (let edits = count(choose, most).length; edits > 0; edits--)
    choose(EDITS)(choose, choose(elementsOf(tree)), tree);
  return tree;
}

export function styleOf(choose) {
  return {
    step: choose(["  ", "\t", "    ", "", undefined]),
    lineEnd: choose(["\n", "\r\n", "\r"]),
    quote: choose(['"', "'"]),
    emptyEnd: choose(["/>", " />", undefined]),
    usesReferences: choose([false, true]),
  };
}

export function written(tree, { step, lineEnd, quote, emptyEnd, usesReferences }) {
  const escaped = (value, special) =>
    value
      .replace(special, (sign) =>
        usesReferences || !"&<".includes(sign) ? `&#${sign.charCodeAt(0)};` : sign === "&" ? "&amp;" : "&lt;",
      )
      .replace(/é/g, usesReferences ? "&#xE9;" : "é");
  const write = (each, depth, isInText) => {
    if ("text" in each) return escaped(each.text, /[&<]/g);
    if ("comment" in each) return `<!--${each.comment}-->`;
    if ("pi" in each) return `<?pi ${each.pi}?>`;
    if ("cdata" in each) return `<![CDATA[${each.cdata}]]>`;
    const pairs = [...(depth === 0 ? [["xmlns:p", "urn:p"]] : []), ...each.attributes];
    const tag = `<${each.name}${pairs.map(([name, value]) => ` ${name}=${quote}${escaped(value, new RegExp(`[&<\\n${quote}]`, "g"))}${quote}`).join("")}`;
    if (each.children.length === 0 && emptyEnd) return tag + emptyEnd;
    const isMixed = isInText || each.children.some((child) => "text" in child || "cdata" in child);
    const gap = (level) =>
      isMixed || step === undefined || each.children.length === 0 ? "" : `\n${step.repeat(level)}`;
    return `${tag}>${each.children.map((child) => gap(depth + 1) + write(child, depth + 1, isMixed)).join("")}${gap(depth)}</${each.name}>`;
  };
  return `${write(tree, 0, false)}\n`.replaceAll("\n", lineEnd);
}

export const XML_OPTIONS = {
  ...Object.fromEntries(
    ["matchBy", "ignoreNodes", "ignore", "select", "namespace", "xmlFilter", "key"].map((key) => [key, []]),
  ),
  whitespace: "exact",
  detail: true,
};

export const documentOf = async (content, name = "file") =>
  parseDocument(await readSource({ name, bytes: Buffer.from(content) }));

/** Compares two or three documents in this process. */
export async function compared(contents, given = {}) {
  const options = { ...XML_OPTIONS, ...given };
  const rules = rulesOf(options, { filters: new Map(), attributeGroups: new Map(), keys: [] });
  const labels = { left: "left", base: contents.length === 3 ? "base" : undefined, right: "right" };
  return compareDocuments(await Promise.all(contents.map((content) => documentOf(content))), labels, {
    options,
    rules,
    parsing: {},
  });
}

export const differencesOf = (comparison) => [...comparison.differences({ context: 3, withinLines: false })];

/** Mixes of the options that leave something out. */
export const ignoreOptions = fc.record(
  {
    ignoreAttributeOrder: fc.boolean(),
    ignoreChildOrder: fc.boolean(),
    ignoreCase: fc.boolean(),
    ignoreNameCase: fc.boolean(),
    ignorePrefixes: fc.boolean(),
    ignoreText: fc.constantFrom(false, false, true),
    semantic: fc.constantFrom(false, false, true),
    whitespace: fc.constantFrom("exact", "normalize", "strip"),
    ignoreNodes: fc.subarray(["attributes", "cdata", "comments", "pis"], { maxLength: 2 }),
    matchBy: fc.constantFrom([], [], ["attributes"], ["text"]),
  },
  { requiredKeys: [] },
);
