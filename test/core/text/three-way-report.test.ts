import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { differenceCount } from "../../../src/core/result.ts";
import { tripleOf } from "../../../src/core/sides.ts";
import { compareThreeTexts } from "../../../src/core/text/three-way/compare.ts";
import { mergeTexts } from "../../../src/core/text/three-way/merge.ts";
import { holds, versionsOf } from "../../support/property.ts";
import { LINE, SAVED_FORMS, TEXT_OPTIONS, textsOf } from "../../support/texts.ts";

const LABELS = { left: "l", base: "b", right: "r" };
const triples = versionsOf(LINE, 2, 20).map(([base, left, right]) =>
  [left, base, right].map((lines) => lines.join("")),
);

async function compare(contents, options = {}) {
  const texts = tripleOf(await textsOf(contents));
  return { texts, comparison: compareThreeTexts(texts, LABELS, { ...TEXT_OPTIONS, ...options }) };
}

const rowsOf = ({ view }, context) =>
  [...view.hunks({ context, withinLines: true })].flatMap(({ blocks }) =>
    [...blocks].flatMap((block) => [...block.rows()].map((row) => ({ ...row, type: block.type }))),
  );

test("the report is empty only for equal files, and has a conflict just when the merge has", () =>
  holds(300, [triples], async (contents) => {
    const { texts, comparison } = await compare(contents);
    const { conflicts } = mergeTexts(texts, { style: "diff3", labels: LABELS, size: 7 });
    expect(comparison.summary.conflict).toBe(conflicts);
    expect(differenceCount(comparison) === 0).toBe(new Set(contents).size === 1);
  }));

test("the view has every line once, and less context hides only equal ones", () =>
  holds(300, [triples, fc.nat(3)], async (contents, context) => {
    const { texts, comparison } = await compare(contents);
    fc.pre(comparison.view !== undefined);
    const rows = rowsOf(comparison, Infinity);
    for (const [side, text] of Object.entries(texts))
      expect(rows.flatMap((row) => row[side]?.text ?? [])).toEqual([...text.lines(0, text.lineCount)]);
    const isNearChange = (_, index) =>
      rows.slice(Math.max(0, index - context), index + context + 1).some(({ type }) => type !== "equal");
    expect(rowsOf(comparison, context)).toEqual(rows.filter(isNearChange));
  }));

test("ignored lines are no changes, and line numbers stay true", async () => {
  const { comparison } = await compare(["\n\nA\nb\nX\n", "a\nb\nc\n", "a\n\nb\nc\n"], {
    ignoreBlankLines: true,
    ignoreCase: true,
  });
  expect([...comparison.differences({ withinLines: false })]).toMatchObject([
    { facts: { changedBy: "left", left: { line: 5, count: 1 }, base: { line: 3 }, right: { line: 4 } } },
  ]);
});

test("the encoding is a difference of its own", async () => {
  const contents = ["a\n", "a\n", SAVED_FORMS["UTF-16LE"]("a\n")];
  expect([...(await compare(contents)).comparison.differences({})]).toMatchObject([
    { id: 1, type: "changed", facts: { changedBy: "right", reason: "encoding" } },
  ]);
  expect(differenceCount((await compare(contents, { ignoreEncoding: true })).comparison)).toBe(0);
});
