import { describe, expect, test } from "@jest/globals";
import iconv from "iconv-lite";
import { dog, put, reportOf } from "../support/sandbox.ts";
import { SAVED_FORMS } from "../support/texts.ts";

const status = (left, right, flags = "") => dog(`${put("l", left)} ${put("r", right)} ${flags}`).status;
const latin1 = (text) => Buffer.from(text, "latin1");

describe("each option hides just its kind of difference", () => {
  test.each([
    ["/wN", "a b\n", " a \t b \n", "ab\n"],
    ["-b", " a b\n", "\ta  b \r\n", "a b\n"],
    ["-w", "a b\n", "ab", "a\u00a0b\n"],
    ["/iC", "Été straße ΟΔΟΣ ı\n", "éTÉ STRASSE οδος ı\n", "Été straße ΟΔΟΣ i\n"],
    ["-B", "a\nb\n", "\na\n\r\n\nb\n", "a\n \nb\n"],
    ["-B -w", "a\nb\n", "a\n \t\nb\n", "ab\n"],
    ["--ignore-lines ^Date:", "Date: 1\na\n", "a\nDate: 2\n", "Date: 1\na Date:\n"],
    ["--strip-trailing-cr", "a\nb\nc\n", "a\r\nb\rc\n", "a\nb\nc"],
    ["--ignore-encoding", "é\n", SAVED_FORMS["UTF-16BE"]("é\n"), SAVED_FORMS["UTF-16BE"]("è\n")],
    [
      "--ignore-encoding --encoding shift_jis",
      "漢字\n",
      iconv.encode("漢字\n", "shift_jis"),
      iconv.encode("感じ\n", "shift_jis"),
    ],
    [
      "--ignore-encoding --encoding koi8-r,cp1251",
      iconv.encode("да\n", "koi8-r"),
      iconv.encode("да\n", "cp1251"),
      iconv.encode("да\n", "koi8-r"),
    ],
  ])("%s", (flags, left, alike, different) => {
    expect([status(left, alike), status(left, alike, flags), status(left, different, flags)]).toEqual([
      1, 0, 1,
    ]);
  });
});

test.each(Object.keys(SAVED_FORMS))("text saved as %s gives the same differences", (form) => {
  const [left, right] = ["grün", "blau é"].map((word) =>
    put(word[0], SAVED_FORMS[form](`one\r\n${word}\rtwo\nend`)),
  );
  expect(reportOf([left, right])).toMatchObject({
    kind: "text",
    differences: [
      {
        id: 1,
        type: "changed",
        left: { line: 2, count: 1, lines: ["grün"] },
        right: { line: 2, count: 1, lines: ["blau é"] },
      },
    ],
  });
});

test("bytes that do not decode stay apart, whatever is ignored, and are shown by number", () => {
  const flags = "-i -w --ignore-encoding --encoding utf-8";
  expect(status(latin1("caf\xe9\n"), latin1("caf\xc9\n"), flags)).toBe(1);
  expect(reportOf(`l r ${flags}`).differences[0]).toMatchObject({
    left: { lines: ["caf<E9>"] },
    right: { lines: ["caf<C9>"] },
  });
  expect(status(latin1("\x81\n"), latin1("\x8d\n"), "-i")).toBe(1);
  expect(status(latin1("\xff\xfeA\xd8"), latin1("\xff\xfea\xd8"), "-i")).toBe(1);
});

test("one bad byte does not turn a UTF-8 file into a legacy one", () => {
  put("l", "grün\nschön\nx\n");
  put("r", Buffer.concat([Buffer.from("grün\nschön\n"), latin1("\xff\n")]));
  expect(reportOf("l r").differences).toMatchObject([{ left: { lines: ["x"] }, right: { lines: ["<FF>"] } }]);
});

test("the encoding is a difference of its own, and plain ASCII has none", () => {
  expect(reportOf([put("l", "é\n"), put("r", latin1("é\n"))]).differences).toEqual([
    {
      id: 1,
      type: "changed",
      reason: "encoding",
      left: { encoding: "UTF-8" },
      right: { encoding: "windows-1252" },
    },
  ]);
  expect(reportOf([put("l", "e\n"), "r"]).differences).toMatchObject([{ right: { lines: ["é"] } }]);
});

test("under --ignore-encoding, a patch of UTF-16 files is readable", () => {
  expect(
    dog([
      put("l", SAVED_FORMS["UTF-16LE"]("é\n")),
      put("r", SAVED_FORMS["UTF-16LE"]("è\n")),
      "--ignore-encoding",
    ]).out,
  ).toBe("--- l\n+++ r\n@@ -1 +1 @@\n-é\n+è\n");
});

test("a line that matches --ignore-lines is in no difference, but a blank line may be inside one", () => {
  put("l", "a\nz\n");
  const added = (right, flags) =>
    reportOf(`l ${put("r", right)} ${flags}`).differences.map((each) => each.right.lines);
  expect(added("a\nx\n#\ny\nz\n", "-I #")).toEqual([["x"], ["y"]]);
  expect(added("a\n\nx\n\ny\nz\n", "-B")).toEqual([["x", "", "y"]]);
});

test("--within-lines adds the differing parts to the JSON report", () => {
  const [{ left, right }] = reportOf([put("l", "a red fox\n"), put("r", "a brown fox\n"), "/dL"]).differences;
  expect([left.highlights, right.highlights]).toEqual([
    [{ line: 1, start: 2, end: 5 }],
    [{ line: 1, start: 2, end: 7 }],
  ]);
});

test("a change in a line of 5 MB gives a short report", () => {
  const filler = "word, ".repeat(420_000);
  const { out } = dog([put("l", `${filler}old ${filler}`), put("r", `${filler}new ${filler}`), "-y", "/dL"]);
  expect(out).toContain("2,519,760 characters …]");
  expect(out.split("\n").length).toBeLessThan(30);
});

describe("binary files", () => {
  test("are recognised, and the first differing offset is reported", () => {
    const content = Buffer.alloc(700_000);
    put("l", content);
    put("r", content.fill(7, 600_000));
    expect(reportOf("l r")).toMatchObject({
      kind: "binary",
      differences: [{ offset: 600_000, left: { byte: 0, size: 700_000 }, right: { byte: 7 } }],
    });
    expect(dog("l r").out).toBe(
      "Binary files l and r differ first at offset 600000: 0x00 against 0x07 (700,000 and 700,000 bytes)\n",
    );
  });

  test("differ where one ends, also on standard input", () => {
    const content = Buffer.alloc(2 ** 18);
    expect(dog(["-", put("r", content)], { input: content }).status).toBe(0);
    expect(reportOf(["-", "r"], { input: Buffer.alloc(2 ** 18 + 1) }).differences).toEqual([
      { id: 1, type: "changed", offset: 2 ** 18, left: { byte: 0 }, right: { size: 2 ** 18 } },
    ]);
  });

  test("ignore the text options, unless -a makes them text", () => {
    expect([status("\0a", "\0A", "-i"), status("\0a", "\0A", "-i -a"), status("a", "A", "/mB /iC")]).toEqual([
      1, 0, 1,
    ]);
  });
});
