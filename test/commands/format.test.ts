import { chmodSync, statSync } from "node:fs";
import { expect, test } from "@jest/globals";
import iconv from "iconv-lite";
import { needing } from "../support/needs.ts";
import { at, bytesOf, dog, put, textOf, trouble } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";

const MESSY = "<a><b/></a>";
const TIDY = "<a>\n    <b/>\n</a>\n";

test.each([
  ["UTF-8", "é", "\r\n", true],
  ["UTF-16LE", "😀", "\r\n", true],
  ["UTF-16BE", "é", "\n", true],
  ["ISO-8859-1", "é", "\r", false],
  ["windows-1252", "€", "\r\n", false],
  ["Shift_JIS", "表", "\n", false],
  ["EUC-JP", "日", "\n", false],
])("%s stays, with its mark and line ends", (encoding, letter, lineEnd, addBOM) => {
  const saved = (text) =>
    iconv.encode(
      `<?xml version="1.0" encoding="${encoding}"?>\n${text}`.replaceAll("\n", lineEnd),
      encoding,
      { addBOM },
    );
  const input = saved(`<a><b>${letter}</b></a>`);
  const expected = saved(`<a>\n  <b>${letter}</b>\n</a>\n`);
  expect(dog("format - --indent 2", { input }).bytes).toEqual(expected);
  expect(dog(`format ${put("a.xml", input)} --indent 2 --apply`).status).toBe(0);
  expect(bytesOf("a.xml")).toEqual(expected);
});

test("an undeclared code page is not guessed, but can be named", () => {
  put("a.xml", Buffer.from("<a><é/></a>", "latin1"));
  expect(dog("format a.xml")).toMatchObject(
    trouble("a.xml:1:5: these bytes are not valid UTF-8; declare the encoding, or name it with --encoding"),
  );
  expect(dog("format a.xml --encoding latin1").bytes.toString("latin1")).toBe("<a>\n    <é/>\n</a>\n");
});

test("--apply goes on after a malformed file, and does not touch it or a tidy one", () => {
  const files = [put("broken.xml", "<a>"), put("messy.xml", MESSY), put("tidy.xml", TIDY)];
  const before = statSync(at("tidy.xml"), { bigint: true });
  expect(dog(["format", "--apply", ...files])).toMatchObject({
    status: 2,
    out: "messy.xml: formatted\n",
    err: "diffdog: broken.xml:1:4: the file ends before <a> is closed\n",
  });
  expect(files.map(textOf)).toEqual(["<a>", TIDY, TIDY]);
  expect(statSync(at("tidy.xml"), { bigint: true }).mtimeNs).toBe(before.mtimeNs);
});

test("without --apply the file stays as it is", () => {
  put("a.xml", MESSY);
  expect([dog("format a.xml --check -q").status, dog("format a.xml -o b.xml").status]).toEqual([1, 0]);
  expect([textOf("a.xml"), textOf("b.xml")]).toEqual([MESSY, TIDY]);
});

needing("posix")("a read-only file is refused", () => {
  chmodSync(at(put("a.xml", MESSY)), 0o444);
  expect(dog("format a.xml --apply")).toMatchObject(trouble("a.xml: the file is read-only"));
});

needing("tmux")("a terminal gets readable text, and nothing that it would obey", () => {
  put("a.xml", Buffer.from("\ufeff<a>é\u009b2J</a>", "utf16le"));
  return inTerminal("diffdog format a.xml", async ({ finished }) => {
    expect(await finished()).toBe("<a>é<U+009B>2J</a>\n[exit 0]");
  });
});

test.each([
  ["a.xml a.xml", "only one file can be printed; use --apply or --check for several"],
  ["a.xml --apply --check", "--apply and --check cannot be combined"],
  ["- --apply", "standard input: --apply needs a regular file"],
  ["a.xml -o a.xml", "a.xml: -o would overwrite an operand; choose another file"],
  ["a.xml --indent wide", '--indent: "wide" is not tab or a whole number from 0 to 16'],
])("format %s is refused", (args, message) => {
  put("a.xml", MESSY);
  expect(dog(`format ${args}`, { input: MESSY })).toMatchObject(trouble(message));
});
