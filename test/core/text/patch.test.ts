import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { differenceCount } from "../../../src/core/result.ts";
import { compareTexts } from "../../../src/core/text/compare.ts";
import { renderPatch } from "../../../src/reporters/patch.ts";
import { needing } from "../../support/needs.ts";
import { holds, versionsOf } from "../../support/property.ts";
import { bytesOf, must, put } from "../../support/sandbox.ts";
import { LINE, SAVED_FORMS, TEXT_OPTIONS, textsOf } from "../../support/texts.ts";

const LABELS = { left: "a/my file", right: "b/my file" };
const FORM = fc.constantFrom(...Object.values(SAVED_FORMS));
const files = fc
  .tuple(versionsOf(LINE, 1, 25), FORM, fc.option(FORM), fc.boolean())
  .map(([[left, right], save, saveRight, cut]) => [
    save(left.join("")),
    (saveRight ?? save)(cut ? right.join("").trimEnd() : right.join("")),
  ]);

async function compare(contents, options = {}) {
  const [left, right] = await textsOf(contents);
  return compareTexts({ left, right }, LABELS, { ...TEXT_OPTIONS, ...options });
}

function patched(left, comparison, context, [command, ...args]) {
  put("my file", left);
  const input = Buffer.concat([...renderPatch(comparison.patch(context), LABELS)]);
  if (differenceCount(comparison) > 0) must(command, args, { input });
  return bytesOf("my file");
}

const GIT_APPLY = ["git", "-c", "core.autocrlf=false", "apply", "--unidiff-zero"];

test("without options, files are equal only if their bytes are", () =>
  holds(500, [files], async ([left, right]) => {
    expect(differenceCount(await compare([left, right])) === 0).toBe(left.equals(right));
  }));

needing("git")("git apply turns the left file into the right one, however they were saved", () =>
  holds(120, [files, fc.integer({ min: 1, max: 4 })], async ([left, right], context) => {
    expect(patched(left, await compare([left, right]), context, GIT_APPLY).equals(right)).toBe(true);
  }),
);

// The patch of macOS is not GNU's, and stops at a zero byte.
(process.platform === "darwin" ? test.skip : needing("patch", "posix"))(
  "GNU patch does the same, also without context",
  () =>
    holds(120, [files, fc.nat(3)], async ([left, right], context) => {
      expect(
        patched(left, await compare([left, right]), context, ["patch", "--binary", "-p1"]).equals(right),
      ).toBe(true);
    }),
);

const IGNORING = fc.record({
  whitespace: fc.constantFrom("exact", "collapse", "normalize", "strip"),
  ignoreCase: fc.boolean(),
  ignoreBlankLines: fc.boolean(),
  stripTrailingCr: fc.boolean(),
  ignoreLines: fc.constantFrom([], [/^}/]),
});

needing("git")("under ignore options, the patch applies and leaves nothing that counts", () =>
  holds(
    150,
    [
      versionsOf(
        LINE.filter((line) => !line.endsWith("\r")),
        1,
        25,
      ),
      IGNORING,
    ],
    async (versions, options) => {
      const [left, right] = versions.map((lines) => Buffer.from(lines.join("")));
      const result = patched(left, await compare([left, right], options), 3, GIT_APPLY);
      expect(differenceCount(await compare([result, right], options))).toBe(0);
    },
  ),
);
