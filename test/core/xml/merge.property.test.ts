import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { keyRules } from "../../../src/core/xml/compare/keys.ts";
import { mergeDocuments } from "../../../src/core/xml/merge/three-way/merge.ts";
import { holds } from "../../support/property.ts";
import {
  choosers,
  compared,
  differencesOf,
  documentOf,
  edited,
  hasMixedContent,
  ignoreOptions,
  styleOf,
  treeOf,
  written,
} from "../../support/xml-trees.ts";

const sides = fc.constantFrom("left", "right");
const pathsOf = async (contents, options) =>
  differencesOf(await compared(contents, options)).map(({ type, path }) => `${type} ${path}`);

describe("two-way", () => {
  function twoTexts(choose) {
    const tree = treeOf(choose);
    return { left: written(tree, styleOf(choose)), right: written(edited(choose, tree, 6), styleOf(choose)) };
  }

  test("merging every difference makes the sides equal, under any options", () =>
    holds(1500, [choosers, ignoreOptions, sides], async (chooser, options, target) => {
      const texts = twoTexts(chooser());
      const { bytes, leftOut } = (await compared(Object.values(texts), options)).merge(target, () => true);
      const after = { ...texts, [target]: bytes.toString() };
      expect([texts, after, leftOut, await pathsOf(Object.values(after), options)]).toEqual([
        texts,
        after,
        [],
        [],
      ]);
    }));

  test("merging none changes no byte", () =>
    holds(100, [choosers, sides], async (chooser, target) => {
      const texts = twoTexts(chooser());
      expect((await compared(Object.values(texts))).merge(target, () => false).bytes.toString()).toBe(
        texts[target],
      );
    }));

  test("any choice of differences gives a document from which the rest can be merged", () =>
    holds(600, [choosers, sides], async (chooser, target) => {
      const choose = chooser();
      const texts = twoTexts(choose);
      const some = (await compared(Object.values(texts))).merge(target, () => choose([true, false]));
      const rest = (await compared(Object.values({ ...texts, [target]: some.bytes }))).merge(
        target,
        () => true,
      );
      expect(await pathsOf(Object.values({ ...texts, [target]: rest.bytes }))).toEqual([]);
    }));

  test("a target that is written like the source becomes the source, byte for byte", () =>
    holds(600, [choosers], async (chooser) => {
      const choose = chooser();
      const style = { ...styleOf(choose), emptyEnd: "/>" };
      const tree = treeOf(choose);
      const trees = [edited(choose, tree), tree];
      const texts = trees.map((each) => written(each, style));
      fc.pre(!trees.some(hasMixedContent) && texts.every((text) => /^<root[^>]*>[\r\n]/.test(text)));
      expect((await compared(texts)).merge("right", () => true).bytes.toString()).toBe(texts[0]);
    }));
});

describe("three-way", () => {
  const MARKERS = { style: "merge", labels: { left: "L", base: "B", right: "R" }, size: 7 };
  const CONFLICT = /<{7} L(?:\r\n|[\r\n])([^]*?)={7}(?:\r\n|[\r\n])([^]*?)>{7} R(?:\r\n|[\r\n])/g;

  async function merged(texts, markers = {}) {
    const [left, base, right] = await Promise.all(texts.map((text) => documentOf(text)));
    const result = mergeDocuments({ left, base, right }, keyRules([], []), { ...MARKERS, ...markers });
    return { ...result, text: result.bytes?.toString() };
  }

  function threeTexts(choose, { restyles }) {
    const style = styleOf(choose);
    const base = treeOf(choose);
    return [edited(choose, base, 3), base, edited(choose, base, 3)].map((tree) =>
      written(tree, restyles && choose([true, false]) ? styleOf(choose) : style),
    );
  }

  test("with one side unchanged the result is the other side, byte for byte", () =>
    holds(100, [choosers], async (chooser) => {
      const [left, base] = threeTexts(chooser(), { restyles: true });
      for (const texts of [
        [left, base, base],
        [base, base, left],
        [left, base, left],
      ])
        expect((await merged(texts)).text).toBe(left);
    }));

  test("a side that only changed the layout never conflicts, and loses no edit of the other", () =>
    holds(600, [choosers], async (chooser) => {
      const choose = chooser();
      const [style, base] = [styleOf(choose), treeOf(choose)];
      const texts = [
        written(base, styleOf(choose)),
        written(base, style),
        written(edited(choose, base), style),
      ];
      const { text, conflicts, reason } = await merged(choose([true, false]) ? texts : texts.toReversed());
      expect([texts, conflicts, reason]).toEqual([texts, 0, undefined]);
      expect([texts, text, await pathsOf([text, texts[2]])]).toEqual([texts, text, []]);
    }));

  test("edits in different children all arrive", () =>
    holds(400, [choosers], async (chooser) => {
      const choose = chooser();
      const style = styleOf(choose);
      const [first, second] = [treeOf(choose), treeOf(choose)];
      const [newFirst, newSecond] = [edited(choose, first), edited(choose, second)];
      const wrapped = (name, child) => ({ name, attributes: [], children: [child] });
      const both = (a, b) =>
        written({ name: "top", attributes: [], children: [wrapped("one", a), wrapped("two", b)] }, style);
      const texts = [both(newFirst, second), both(first, second), both(first, newSecond)];
      expect([texts, (await merged(texts)).text]).toEqual([texts, both(newFirst, newSecond)]);
    }));

  test("swapping the sides keeps the verdict", () =>
    holds(1000, [choosers], async (chooser) => {
      const texts = threeTexts(chooser(), { restyles: true });
      const verdictOf = ({ conflicts, reason }) => (reason ? "by lines" : conflicts > 0);
      expect([texts, verdictOf(await merged(texts))]).toEqual([
        texts,
        verdictOf(await merged(texts.toReversed())),
      ]);
    }));

  test("any choice of a side in each conflict is well-formed, and the report has a conflict too", () =>
    holds(1000, [choosers], async (chooser) => {
      const choose = chooser();
      const texts = threeTexts(choose, { restyles: true });
      const { text, conflicts, reason } = await merged(texts);
      fc.pre(reason === undefined);
      expect([...text.matchAll(CONFLICT)]).toHaveLength(conflicts);
      await documentOf(text.replace(CONFLICT, (_, left, right) => choose([left, right])));

      const report = await compared(texts);
      expect([texts, report.summary.conflict > 0]).toEqual([texts, conflicts > 0]);
      const blocks = [...report.view.hunks({ context: 3, withinLines: true })].map((hunk) =>
        [...hunk.blocks].flatMap((block) => [...block.rows()]),
      );
      expect(blocks.filter((rows) => rows.length > 0)).toHaveLength(differencesOf(report).length);
    }));
});
