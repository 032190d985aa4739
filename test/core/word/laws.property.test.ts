import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { differenceCount } from "../../../src/core/result.ts";
import { compareWordDocuments } from "../../../src/core/word/comparison.ts";
import { readDocument } from "../../../src/core/word/read/document.ts";
import { readPackage } from "../../../src/drivers/storage/zip/in-memory.ts";
import { holds } from "../../support/property.ts";
import { zipOf } from "../../support/trees.ts";
import { edited, entriesOf, STYLES, unpacked } from "../../support/word/package.ts";
import { faultsOf, readingOf } from "../../support/word/reading.ts";
import { settled } from "../../support/word/settle.ts";
import { versions } from "../../support/word/versions.ts";

const SIGNATURE = { author: "Bo", date: new Date(0) };
const EXACT = {
  ignoreFormatting: [],
  ignoreCase: false,
  whitespace: "exact",
  ignoreBlankLines: false,
  ignoreLines: [],
};
const settings = fc.record({
  wordUnit: fc.constantFrom("sentence", "paragraph"),
  wordComments: fc.boolean(),
});
const sides = fc.constantFrom("left", "right");

async function compare(left, right, options) {
  const read = async (entries) =>
    readDocument(
      await readPackage("a.docx", await zipOf(entries, { compress: false })),
      options.wordComments,
    );
  return compareWordDocuments(
    { left: await read(left), right: await read(right) },
    { left: "l", right: "r" },
    { ...EXACT, ...options },
  );
}

const packed = ([left, right], options = {}) => ({
  left: entriesOf(left),
  right: entriesOf(right, { firstId: 200, ...options }),
});
const reading = (entries, { wordComments }) => readingOf(entries, { comments: wordComments });

test("accepting a redline gives the right document, and rejecting it the left", () =>
  holds(100, [versions, settings], async (contents, options) => {
    const { left, right } = packed(contents);
    const comparison = await compare(left, right, options);
    expect(differenceCount(comparison) === 0).toBe(reading(left, options) === reading(right, options));
    const redline = await unpacked(comparison.redline(SIGNATURE, "out.docx").bytes);
    expect(faultsOf(redline)).toEqual([]);
    expect(reading(settled(redline, "accept"), options)).toBe(reading(right, options));
    expect(reading(settled(redline, "reject"), options)).toBe(reading(left, options));
    expect(differenceCount(await compare(redline, right, options))).toBe(0);
  }));

test("a merge of all differences gives the source", () =>
  holds(70, [versions, settings, sides], async (contents, options, target) => {
    const { left, right } = packed(contents);
    const { bytes, leftOut } = (await compare(left, right, options)).merge(target, () => true);
    const merged = await unpacked(bytes);
    expect([...faultsOf(merged), ...leftOut]).toEqual([]);
    expect(reading(merged, options)).toBe(reading(target === "left" ? right : left, options));
  }));

test("a merge of some differences gives a sound document, from which the rest can be merged", () =>
  holds(70, [versions, settings, fc.func(fc.boolean())], async (contents, options, isChosen) => {
    const { left, right } = packed(contents);
    const partial = await unpacked((await compare(left, right, options)).merge("right", isChosen).bytes);
    expect(faultsOf(partial)).toEqual([]);
    const complete = await unpacked((await compare(left, partial, options)).merge("right", () => true).bytes);
    expect(reading(complete, options)).toBe(reading(left, options));
  }));

test("a document with tracked changes can be merged onto", () =>
  holds(40, [versions, versions, settings], async (contents, [, other], options) => {
    const { left, right } = packed(contents);
    const tracked = await unpacked(
      (await compare(left, right, options)).redline(SIGNATURE, "out.docx").bytes,
    );
    for (const source of [left, entriesOf(other)]) {
      const merged = await unpacked(
        (await compare(source, tracked, options)).merge("right", () => true).bytes,
      );
      expect(reading(settled(merged, "accept"), options)).toBe(reading(source, options));
    }
  }));

test("text keeps its look where the other document's styles say something else", () =>
  holds(40, [versions, settings], async (contents, options) => {
    const styles = [
      STYLES[0].replace("</w:style>", '<w:pPr><w:jc w:val="both"/></w:pPr><w:rPr><w:i/></w:rPr>$&'),
      STYLES[1].replace("<w:b/>", ""),
      STYLES[2],
    ];
    const { left, right } = packed(contents, { styles });
    const comparison = await compare(left, right, options);
    const rejected = settled(await unpacked(comparison.redline(SIGNATURE, "out.docx").bytes), "reject");
    expect(differenceCount(await compare(left, rejected, options))).toBe(0);
    expect(comparison.merge("left", () => true).leftOut).toEqual([]);
  }));

test("where runs are split is no difference", () =>
  holds(40, [versions, settings, fc.integer({ min: 1, max: 4 })], async ([content], options, length) => {
    const cut = new RegExp(`(<w:r>(?:<w:rPr>(?:<[^>]*/>)*</w:rPr>)?<w:t [^>]*>)([^<]{${length}})`, "g");
    const split = edited(entriesOf(content, { firstId: 9 }), (xml) =>
      xml.replace(cut, '$1$2</w:t></w:r><w:proofErr w:type="gramStart"/>$1'),
    );
    expect(differenceCount(await compare(entriesOf(content), split, options))).toBe(0);
  }));
