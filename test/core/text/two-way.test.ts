import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { differenceCount } from "../../../src/core/result.ts";
import { compareTexts } from "../../../src/core/text/compare.ts";
import { holds, versionsOf } from "../../support/property.ts";
import { LINE, SAVED_FORMS, TEXT_OPTIONS, textsOf } from "../../support/texts.ts";

const FORM = fc.constantFrom(...Object.values(SAVED_FORMS));
const TARGET = fc.constantFrom("left", "right");
const files = fc
  .tuple(versionsOf(LINE, 1, 25), FORM, fc.option(FORM, { freq: 2 }), fc.nat(4))
  .map(([versions, save, saveRight, cut]) => {
    const [left, right] = versions.map((lines, side) =>
      side === cut ? lines.join("").trimEnd() : lines.join(""),
    );
    return { left: save(left), right: (saveRight ?? save)(right) };
  });

const IGNORING = [
  { whitespace: "collapse" },
  { whitespace: "normalize" },
  { whitespace: "strip" },
  { ignoreCase: true },
  { ignoreBlankLines: true },
  { stripTrailingCr: true },
  { ignoreLines: [/^}/] },
  { ignoreEncoding: true },
  { whitespace: "strip", ignoreCase: true, ignoreBlankLines: true, ignoreLines: [/^}/] },
];

async function compare(contents, options = {}) {
  const [left, right] = await textsOf([contents.left, contents.right]);
  return compareTexts({ left, right }, { left: "l", right: "r" }, { ...TEXT_OPTIONS, ...options });
}

test("merging every difference gives the other side's bytes", () =>
  holds(500, [files, TARGET], async (contents, target) => {
    expect((await compare(contents)).merge(target, () => true)).toEqual({
      bytes: contents[target === "left" ? "right" : "left"],
      leftOut: [],
    });
  }));

test.each(IGNORING)("under %j, merging every difference makes the sides equal, or says why not", (options) =>
  holds(200, [files, TARGET], async (contents, target) => {
    const { bytes, leftOut } = (await compare(contents, options)).merge(target, () => true);
    // One character of UTF-16 without a mark is too little to be recognised again.
    fc.pre(bytes.length !== 2);
    expect(differenceCount(await compare({ ...contents, [target]: bytes }, options))).toBe(leftOut.length);
  }),
);

test("merging none changes no byte", () =>
  holds(500, [files, TARGET, fc.constantFrom({}, ...IGNORING)], async (contents, target, options) => {
    expect((await compare(contents, options)).merge(target, () => false).bytes).toEqual(contents[target]);
  }));

test("a last line cannot lose its line end while an ignored line follows, and that is said", async () => {
  const comparison = await compare({ left: "a", right: "b\n\n" }, { ignoreBlankLines: true });
  expect(comparison.merge("right", () => true)).toEqual({
    bytes: Buffer.from("a\n\n"),
    leftOut: [expect.stringMatching(/^r:1: the line end still differs/)],
  });
});

test("an empty line does not vanish into a carriage return before it", async () => {
  const comparison = await compare({ left: "a\n\nb\n", right: "a\rb\n" }, { stripTrailingCr: true });
  expect(String(comparison.merge("right", () => true).bytes)).toBe("a\r\n\nb\n");
});
