import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { formatDocument } from "../../../src/core/xml/format.ts";
import { documents, plainDocuments } from "../../support/documents.ts";
import { holds } from "../../support/property.ts";
import { parse, readByLibxml2 } from "../../support/xml-content.ts";

const format = async (text, indent = "  ") => formatDocument(await parse(text), indent).toString();
const indents = fc.constantFrom("", "  ", "\t");

test.each([
  ["blank lines shrink to one", "\n\n<a>\n\n\n<b/>\n \n\n<c/>\n</a>\n\n", "<a>\n\n  <b/>\n\n  <c/>\n</a>\n"],
  [
    "a comment that ends a line stays there",
    "<a><b/><!--b-->\n<!--c--><c/></a>",
    "<a>\n  <b/> <!--b-->\n  <!--c-->\n  <c/>\n</a>\n",
  ],
  ["most line ends win", "<a>\n<b/>\r\n<c>\n\n</c>\r\n</a>", "<a>\r\n  <b/>\r\n  <c>\n\n</c>\r\n</a>\r\n"],
  [
    "a text's line ends serve where there are no others",
    "<a><b>\r\n</b></a>",
    "<a>\r\n  <b>\r\n</b>\r\n</a>\r\n",
  ],
])("%s", async (_, text, expected) => {
  expect(await format(text)).toBe(expected);
});

test.each([
  "<a> </a>",
  "<a><b>\n<c/></b>text</a>",
  "<a><b/>&#32;<b/></a>",
  "<a><![CDATA[]]> <b><c/></b></a>",
  "<a xml:space='preserve'><b xml:space='default'><c/></b></a>",
  "<!DOCTYPE a [<!ENTITY e ''>]>\n<a><b/>&e;</a>",
  "<!DOCTYPE a [<!ATTLIST a xml:space (preserve) #FIXED 'preserve'>]>\n<a><b/></a>",
])("%j is left alone", async (text) => {
  expect(await format(text)).toBe(`${text}\n`);
});

test("20,000 levels are formatted, with indentation that stops at 100", async () => {
  const lines = (await format("<a>".repeat(20_000) + "</a>".repeat(20_000), "\t")).split("\n");
  expect([lines.length, lines[99], lines[19_999]]).toEqual([
    40_000,
    `${"\t".repeat(99)}<a>`,
    `${"\t".repeat(100)}<a></a>`,
  ]);
});

const isText = (part) => typeof part === "string";

/** Drops the white space of elements that have children and nothing else, outside text and preserved space. */
function withoutLayout(parts) {
  if (parts.every(isText) || parts.some((part) => isText(part) && /[^ \t\n]/.test(part))) return parts;
  return parts
    .filter((part) => !isText(part))
    .map((part) => {
      const preserves = part.attributes?.some(
        ([name, value]) => name.endsWith("xml:space") && value === "preserve",
      );
      return part.children && !preserves ? { ...part, children: withoutLayout(part.children) } : part;
    });
}

test("libxml2 finds the same content afterwards, but for layout", () =>
  holds(400, [documents, indents], async (text, indent) => {
    expect(withoutLayout(readByLibxml2(await format(text, indent)).content)).toEqual(
      withoutLayout(readByLibxml2(text).content),
    );
  }));

test("a second formatting changes nothing", () =>
  holds(400, [documents, indents], async (text, indent) => {
    const once = await format(text, indent);
    expect(await format(once, indent)).toBe(once);
  }));

test("only white space between two pieces of markup changes", () =>
  holds(200, [plainDocuments], async (text) => {
    const squeezed = (written) => written.replace(/(?<=^|>)[ \t\r\n]+(?=<|$)/g, "");
    expect(squeezed(await format(text))).toBe(squeezed(text));
  }));
