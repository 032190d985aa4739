import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { tripleOf } from "../../../src/core/sides.ts";
import { drawMarkers } from "../../../src/core/text/markers.ts";
import { mergeTexts } from "../../../src/core/text/three-way/merge.ts";
import { needing } from "../../support/needs.ts";
import { holds, versionsOf } from "../../support/property.ts";
import { put, tool } from "../../support/sandbox.ts";
import { LINE, SAVED_FORMS, textsOf } from "../../support/texts.ts";

const MARKERS = { style: "merge", labels: { left: "l", base: "b", right: "r" }, size: 7 };

async function merge(contents, options = {}) {
  return mergeTexts(tripleOf(await textsOf(contents)), { ...MARKERS, ...options });
}

/** Each letter is a line, and markers are one sign long: `a<b=c>d`. */
async function mergeLetters(sides, options = {}) {
  const contents = sides.map((letters) => letters.replace(/./g, "$&\n"));
  const labels = { left: "", base: "", right: "" };
  return String((await merge(contents, { labels, size: 1, ...options })).bytes).replaceAll("\n", "");
}

test.each([
  ["Xbc abc abY", {}, "XbY"],
  ["aXc abc aXc", {}, "aXc"],
  ["Xb ab aY", {}, "<Xb=aY>"],
  ["ac abc aXc", {}, "a<=X>c"],
  ["pXq b pYq", {}, "p<X=Y>q"],
  ["pXq b pYq", { style: "diff3" }, "<pXq|b=pYq>"],
  ["pXq b pYq", { style: "zdiff3" }, "p<X|b=Y>q"],
  ["X123X a123b Y123Y", {}, "<X123X=Y123Y>"],
  ["X1234X a1234b Y1234Y", {}, "<X=Y>1234<X=Y>"],
  ["X}}}}X a}}}}b Y}}}}Y", {}, "<X}}}}X=Y}}}}Y>"],
  ["X1b a1b Y1Z", { prefer: "left" }, "X1Z"],
  ["X1Z a1b Y1b", { prefer: "right" }, "Y1Z"],
  ["pXq b pYq", { prefer: "both", style: "diff3" }, "pXYq"],
])("%s with %j gives %s", async (sides, options, expected) => {
  expect(await mergeLetters(sides.split(" "), options)).toBe(expected);
});

describe("against git merge-file", () => {
  const word = fc.constantFrom("", "}", "a", "b", "c", "d");
  const line = fc.oneof(word, word, fc.nat(99).map(String));
  const triples = fc
    .tuple(
      fc.oneof(versionsOf(word, 2, 12), versionsOf(line, 2, 25), versionsOf(line, 2, 80)),
      fc.constantFrom("\n", "\r\n"),
      fc.array(fc.nat(4), { minLength: 3, maxLength: 3 }),
    )
    .map(([[base, left, right], ending, cuts]) =>
      [left, base, right].map((lines, side) => lines.join(ending) + (cuts[side] === 0 ? "" : ending)),
    );
  const git = ([left, base, right]) =>
    tool("git", ["merge-file", "-p", put("l", left), put("b", base), put("r", right)]);

  // Git gives markers a bare LF where the lines around a conflict do not show a CRLF.
  const comparable = (text) => text.replace(/^([<|=>]{7}.*)\r$/gm, "$1").replace(/\r(\n[|=>]{7})/g, "$1");

  needing("git")("the verdict and the result are the same", () =>
    holds(400, [triples], async (contents) => {
      const theirs = git(contents);
      const { bytes, conflicts } = await merge(contents);
      expect([conflicts, comparable(String(bytes))]).toEqual([theirs.status, comparable(theirs.out)]);
    }),
  );
});

describe("laws", () => {
  const form = fc.constantFrom(...Object.values(SAVED_FORMS));
  const saved = fc
    .tuple(
      versionsOf(LINE, 2, 20),
      form,
      fc.option(form, { freq: 2 }),
      fc.option(form, { freq: 2 }),
      fc.nat(5),
    )
    .map(([[base, left, right], save, saveLeft, saveRight, cut]) =>
      [left, base, right].map((lines, side) =>
        ([saveLeft, save, saveRight][side] ?? save)(side === cut ? lines.join("").trimEnd() : lines.join("")),
      ),
    );

  test("with one side unchanged, or both alike, the result is the other byte for byte", () =>
    holds(400, [saved], async ([side, base]) => {
      for (const contents of [
        [side, base, base],
        [base, base, side],
        [side, base, side],
      ])
        expect(await merge(contents)).toEqual({ bytes: side, conflicts: 0, warnings: [] });
    }));

  test("swapping the sides keeps the verdict, and a clean result", () =>
    holds(400, [saved], async (contents) => {
      const [one, other] = [await merge(contents), await merge(contents.toReversed())];
      expect(other.conflicts === 0).toBe(one.conflicts === 0);
      if (one.conflicts === 0) expect(other.bytes).toEqual(one.bytes);
    }));

  test("they hold on every triple of up to three lines of two kinds", async () => {
    const tiny = [""];
    for (const each of tiny) if (each.length < 3) tiny.push(`${each}a`, `${each}b`);
    for (const [left, base, right] of tiny.flatMap((l) => tiny.flatMap((b) => tiny.map((r) => [l, b, r])))) {
      const sides = [left, base, right];
      const result = await mergeLetters(sides);
      const swapped = await mergeLetters(sides.toReversed());
      const taking = (group) => result.replace(/<(\w*)=(\w*)>/g, group);
      if (left === base || left === right) expect([sides, result]).toEqual([sides, right]);
      if (result.includes("<")) expect([sides, swapped]).toEqual([sides, expect.stringContaining("<")]);
      else expect([sides, swapped]).toEqual([sides, result]);
      expect([sides, await mergeLetters(sides, { prefer: "left" })]).toEqual([sides, taking("$1")]);
      expect([sides, await mergeLetters(sides, { prefer: "right" })]).toEqual([sides, taking("$2")]);
    }
  });
});

describe("markers", () => {
  test.each(Object.keys(SAVED_FORMS))("in %s have the file's encoding and line ends", async (name) => {
    const save = SAVED_FORMS[name];
    const { bytes } = await merge(["one é\r\nX", "one é\r\nb", "one é\r\nY"].map(save), { style: "diff3" });
    expect(bytes).toEqual(save("one é\r\n<<<<<<< l\r\nX\r\n||||||| b\r\nb\r\n=======\r\nY\r\n>>>>>>> r\r\n"));
  });

  test("stay one line whatever the label holds", async () => {
    const labels = { left: "a\nb", base: "", right: "c\r\x1b" };
    const { bytes } = await merge(["X\n", "b\n", "Y\n"], { labels });
    expect(String(bytes)).toBe("<<<<<<< a b\nX\n=======\nY\n>>>>>>> c\n");
  });

  test("are drawn around the regions as given", async () => {
    const texts = tripleOf(await textsOf(["p\nX\n", "b\n", "p\nY\n"]));
    const regions = [{ type: "conflict", left: [0, 2], base: [0, 1], right: [0, 2] }];
    expect(String(drawMarkers(texts, regions, MARKERS).bytes)).toBe(
      "<<<<<<< l\np\nX\n=======\np\nY\n>>>>>>> r\n",
    );
  });
});

describe("a change of encoding", () => {
  const { "UTF-16LE": wide, "windows-1252": legacy, "UTF-8 with a mark": marked } = SAVED_FORMS;

  test("is kept together with the other side's edit", async () => {
    expect((await merge(["é\n2\nü\n", "é\n2\n3\n", wide("é\n2\n3\n")])).bytes).toEqual(wide("é\n2\nü\n"));
    expect((await merge(["a\n2\n", marked("a\n2\n"), marked("a\n3\n")])).bytes).toEqual(
      Buffer.from("a\n3\n"),
    );
  });

  test("is not seen in a file that only gained stray bytes", async () => {
    const raw = (text) => Buffer.from(text, "latin1");
    const { bytes } = await merge([raw("\xff\xfd\n1\n\xc3\xa9\n2\n"), "a\n1\né\n2\n", "a\n1\né\n漢\n"]);
    expect(bytes).toEqual(Buffer.concat([raw("\xff\xfd"), Buffer.from("\n1\né\n漢\n")]));
  });

  test("out of a code page says which one was assumed", async () => {
    expect(await merge(["é\n2\n", legacy("é\n2\n"), legacy("é\nü\n")])).toEqual({
      bytes: Buffer.from("é\nü\n"),
      conflicts: 0,
      warnings: [expect.stringContaining("file2 was read as windows-1252")],
    });
  });

  test("is trouble if the other side adds a character that it lacks", async () => {
    await expect(merge([legacy("é\n2\n"), "é\n2\n", "é\n漢\n"])).rejects.toThrow(
      'file2:2: the character "漢" cannot be written in windows-1252',
    );
  });

  test("conflicts with another one, until a side is preferred", async () => {
    const contents = [marked("a\n"), "a\n", wide("a\n")];
    expect(await merge(contents)).toMatchObject({
      conflicts: 1,
      warnings: [expect.stringContaining("UTF-16LE")],
    });
    expect(await merge(contents, { prefer: "right" })).toEqual({
      bytes: wide("a\n"),
      conflicts: 0,
      warnings: [],
    });
  });
});
