import { expect, test } from "@jest/globals";
import { NotWellFormed } from "../../../src/core/xml/syntax/errors.ts";
import { PRESERVES_SPACE } from "../../../src/core/xml/syntax/tree.ts";
import { contentOf, parse } from "../../support/xml-content.ts";

const RESOLVING = { resolveEntities: true };
const refusalOf = (text, options = RESOLVING) =>
  parse(text, options).then(
    () => ({ message: "accepted" }),
    (error) => error,
  );
const rootOf = async (text, options = {}) => contentOf(await parse(text, { ...RESOLVING, ...options }))[0];
const times = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join("");

test.each([
  ["", "1:1: there is no root element"],
  ["<a>\r\n <é></a>", "2:5: </a> stands where </é> is expected"],
  ["<a></ab>", "1:4: </ab> stands where </a> is expected"],
  ["<a></a", "1:4: the end tag is not closed"],
  ["<a>\r<b>\n", "3:1: the file ends before <b> is closed"],
  ["<a x='1' x='2'/>", '1:10: the attribute "x" is given twice'],
  [
    "<a xmlns:p='u' xmlns:q='u' p:x='' q:x=''/>",
    '1:35: the attribute "q:x" is given twice, under two prefixes',
  ],
  ["<a><b xmlns:p='u'/><p:c/></a>", '1:21: the namespace prefix "p" is not declared'],
  ["<a>😀 & b</a>", '1:6: "&" must begin a reference; write "&amp;"'],
  ["<a>&nbsp;</a>", "1:4: the entity &nbsp; is not declared"],
  ["<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</a>", "1:36: the file ends before <b> is closed (in &e;)"],
  ["<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", '1:36: the entity "e" refers to itself (in &e;)'],
  ["<!DOCTYPE a [\n<!ELEMENT a (b|c,d)>]><a/>", "2:1: the ELEMENT declaration is malformed"],
  [" <?xml version='1.0'?><a/>", "1:2: the XML declaration must be the very first thing in the file"],
])("%j is malformed at %s", async (text, message) => {
  const error = await refusalOf(text);
  expect([error instanceof NotWellFormed, error.message]).toEqual([true, `a.xml:${message}`]);
});

test.each([
  ["a carriage return stays one", "&#13;<b/>", "&e;", "\r"],
  ["a line end is not joined with the one before", "\n<b/>", "\r&e;", "\n\n"],
  ["brackets before it do not end a CDATA section", "><b/>", "]]&e;", "]]>"],
  ["nor do brackets around an empty one", "<b/>", "]&empty;]>&e;", "]]>"],
])("in an entity with markup, %s", async (_, value, content, text) => {
  const root = await rootOf(`<!DOCTYPE a [<!ENTITY empty ""><!ENTITY e "${value}">]><a>${content}</a>`);
  expect(root.children[0]).toBe(text);
});

test("an entity's elements take the namespaces of each place where it is used", async () => {
  const doctype = `<!DOCTYPE a [<!ENTITY e "<b/>">]>`;
  const [first, inner] = (await rootOf(`${doctype}<a xmlns="1">&e;<c xmlns="2">&e;</c></a>`)).children;
  expect([first.name, inner.children[0].name]).toEqual(["{1}:b", "{2}:b"]);
});

test("xml:space may come from an entity or from a default", async () => {
  const subset = `<!ENTITY p "preserve"><!ATTLIST c xml:space CDATA "&p;">`;
  const { tree } = await parse(`<!DOCTYPE a [${subset}]><a><b xml:space="&p;"/><c/><d/></a>`);
  expect(tree.childrenOf(tree.root).map((node) => tree.has(node, PRESERVES_SPACE))).toEqual([
    true,
    true,
    false,
  ]);
});

test("external declarations are read only through a loader", async () => {
  const files = {
    "a.dtd": `<?xml encoding="UTF-8"?><!ENTITY % on "INCLUDE"><![IGNORE[<![ x ]]><!ENTITY e "no">]]><![%on;[<!ENTITY e SYSTEM "e.txt">]]>`,
    "e.txt": "one\r\ntwo",
  };
  const text = `<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>`;
  expect((await parse(text, RESOLVING)).unresolved).toEqual(["e"]);
  expect((await rootOf(text, { loader: (name) => ({ name, text: files[name] }) })).children).toEqual([
    "one\ntwo",
  ]);
});

const tower = (declare, refer, seed) =>
  `<!ENTITY ${declare}0 "${seed}">${times(12, (level) => `<!ENTITY ${declare}${level + 1} "${`${refer}${level};`.repeat(10)}">`)}`;

test.each([
  ["in text", tower("e", "&e", "ha"), "<a>&e12;</a>"],
  ["of nothing", tower("e", "&e", ""), "<a>&e12;</a>"],
  ["of elements", tower("e", "&e", "<b/>"), "<a>&e12;</a>"],
  ["in an attribute", tower("e", "&e", "ha"), "<a b='&e12;'/>"],
  ["in a namespace", tower("e", "&e", "ha"), "<a xmlns='&e12;'/>"],
  ["of parameter entities", `${tower("% p", "&#37;p", "")}%p12;`, "<a/>"],
  ["that is wide", `<!ENTITY e "${"x".repeat(100_000)}">`, `<a>${"&e;".repeat(100_000)}</a>`],
  ["named before it is declared", `<!ATTLIST a b CDATA "&e12;">${tower("e", "&e", "ha")}`, "<a b='&e12;'/>"],
  ["in a default namespace", `<!ATTLIST a xmlns CDATA "&e12;">${tower("e", "&e", "ha")}`, "<a/>"],
])("a bomb %s is refused", async (_, subset, root) => {
  const error = await refusalOf(`<!DOCTYPE a SYSTEM "a.dtd" [${subset}]>${root}`);
  expect(error.message).toContain("entities expand to more than the limit of 10,000,000 characters");
  expect(error).not.toBeInstanceOf(NotWellFormed);
});

test("a bomb is harmless while its entities are not resolved", async () => {
  const { tree } = await parse(`<!DOCTYPE a [${tower("e", "&e", "ha")}]><a>&e12;</a>`);
  expect(tree.nameOf(tree.root).local).toBe("a");
});

test("elements nest 20,000 deep and no deeper", async () => {
  const nested = (depth) => "<a>".repeat(depth) + "</a>".repeat(depth);
  expect((await parse(nested(20_000))).tree.count).toBe(20_001);
  const error = await refusalOf(nested(20_001));
  expect(error.message).toBe("a.xml:1:60001: elements nest deeper than the limit of 20,000");
  expect(error).not.toBeInstanceOf(NotWellFormed);
});

const MANY = 100_000;
const many = (write) => times(MANY, write);
const children = "<b/>".repeat(MANY);

test.each([
  ["attributes", () => `<a${many((n) => ` a${n}=""`)}>${children}</a>`],
  ["names in a long namespace", () => `<a xmlns="${"u".repeat(MANY)}">${many((n) => `<b${n}/>`)}</a>`],
  ["names", () => `<a>${many((n) => `<b${n}/>`)}</a>`],
  ["prefixes of one namespace", () => `<a${many((n) => ` xmlns:p${n}="u" p${n}:a${n}=""`)}>${children}</a>`],
  [
    "namespaces around one more",
    () => `<a${many((n) => ` xmlns:p${n}="${n}"`)}>${many(() => "<q:b xmlns:q='u'/>")}</a>`,
  ],
  [
    "entities",
    () => `<!DOCTYPE a [${many((n) => `<!ENTITY e${n} "<b/>">`)}]><a>${many((n) => `&e${n};`)}</a>`,
  ],
  [
    "parameter entities",
    () => `<!DOCTYPE a [${many((n) => `<!ENTITY % p${n} " ">%p${n};`)}]><a>${children}</a>`,
  ],
  ["attribute rules", () => `<!DOCTYPE a [<!ATTLIST b${many((n) => ` a${n} CDATA ""`)}>]><a>${children}</a>`],
  [
    "groups in a content model",
    () => `<!DOCTYPE a [<!ELEMENT a ${"(".repeat(MANY)}b${")".repeat(MANY)}>]><a>${children}</a>`,
  ],
  [
    "spaces in declarations",
    () =>
      `<!DOCTYPE a [<!ELEMENT a (b _)_><!ATTLIST a b ID #IMPLIED_>]><a>`.replaceAll("_", " ".repeat(MANY)) +
      `${children}</a>`,
  ],
])("100,000 %s are read", async (_, write) => {
  const { tree } = await parse(write(), RESOLVING);
  expect(tree.childrenOf(tree.root)).toHaveLength(MANY);
});

test("a comment in a DOCTYPE may hold millions of hyphens", async () => {
  expect((await rootOf(`<!DOCTYPE a [<!--${"-a".repeat(5_000_000)}-->]><a/>`)).name).toBe("{}:a");
});

test("a DTD cannot declare thousands of namespaces on each of thousands of elements", async () => {
  const subset = `<!ATTLIST b${times(5000, (n) => ` xmlns:p${n} CDATA "u"`)}>`;
  expect((await refusalOf(`<!DOCTYPE a [${subset}]><a>${children}</a>`)).message).toContain(
    "too many namespace declarations",
  );
});
