import { expect, test } from "@jest/globals";
import { XmlDocument } from "libxml2-wasm";
import stringWidth from "string-width";
import { needing } from "../support/needs.ts";
import { dog, put, reportOf } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";

const HOSTILE = ']]> <b>&amp;" \x1b]0;title\x07 \x9b \u202e \uffff';

test.each(["-y", "--format summary", "--format json", "--format xml", "--color always"])(
  "no control character gets through %s",
  (flags) => {
    const { out } = dog([put("l", "plain\n"), put("r", `${HOSTILE}\n`), "-L", HOSTILE, ...flags.split(" ")]);
    expect(["\x1b]", "\x07", "\x9b", "\u202e", "\uffff"].filter((unsafe) => out.includes(unsafe))).toEqual(
      [],
    );
    expect(out).toContain("]0;title");
  },
);

test("JSON keeps the content exactly, and XML shows it", () => {
  expect(reportOf([put("l", "plain\n"), put("r", `${HOSTILE}\n`)]).differences[0].right.lines).toEqual([
    HOSTILE,
  ]);
  const document = XmlDocument.fromString(dog("l r --format xml").out);
  expect(document.get("//right/lines/line").content).toBe(
    ']]> <b>&amp;" ␛]0;title␇ <U+009B> <U+202E> <U+FFFF>',
  );
  document.dispose();
});

test("a label cannot add lines to a patch", () => {
  expect(dog([put("l", "a\n"), put("r", "b\n"), "-L", "x\n+++ y"]).out.split("\n")[0]).toBe(
    '--- "x\\012+++ y"',
  );
});

test("the panes stay in line with wide characters, emoji, accents and tabs", () => {
  const lines = ["漢字".repeat(15), "👩‍👩‍👧 🇩🇪 👍🏽 ❤️ 1️⃣", "e\u0301\tx", "x".repeat(50)];
  const { out } = dog([put("l", lines.join("\n")), put("r", "1\n2\n3\n4\n"), "-y", "-W", "61"]);
  const rows = out.split("\n").filter((row) => row.includes("│"));
  expect(rows.length).toBeGreaterThan(lines.length + 1);
  expect([...new Set(rows.map((row) => stringWidth(row.split("│")[0])))]).toEqual([30]);
});

const withTerminal = needing("tmux");

withTerminal("a terminal gets colour, line numbers and marks for moved lines", () => {
  const [moved, rest] = ["a line long enough to be known again\n", "one\ntwo\n"];
  put("l", moved + rest);
  put("r", rest + moved);
  return inTerminal("diffdog l r", async ({ finished, withColors }) => {
    expect(await finished()).toContain(`1   │<${moved}2 1 │ one\n3 2 │ two\n  3 │>${moved}`);
    expect(withColors()).toContain("\x1b[48;5;53m");
  });
});

withTerminal("NO_COLOR turns colour off", () =>
  inTerminal(
    `export NO_COLOR=1; diffdog ${put("l", "a\n")} ${put("r", "b\n")}`,
    async ({ finished, withColors }) => {
      expect(await finished()).toContain("│+b");
      expect(withColors()).not.toContain("\x1b");
    },
  ),
);

withTerminal.each([
  ["a\r\nb\r\n", "line ends (LF against CRLF); to ignore that, use --strip-trailing-cr"],
  [
    "\ufeffa\nb\n",
    "encoding (UTF-8 against UTF-8 with a byte-order mark); to ignore that, use --ignore-encoding",
  ],
])("a terminal gets one line for files that were only saved differently: %j", (right, explanation) =>
  inTerminal(
    `diffdog ${put("l", "a\nb\n")} ${put("r", right)}`,
    async ({ finished }) => {
      expect(await finished()).toBe(`l and r differ only in ${explanation}\n[exit 1]`);
      expect(dog("l r").out).toMatch(/^--- l\n\+\+\+ r\n@@/);
    },
    { columns: 140 },
  ),
);

needing("tmux", "less")("a long report goes through the pager, which can be left early", () =>
  inTerminal(
    `diffdog ${put("l", "a\n".repeat(50_000))} ${put("r", "")}`,
    async ({ waitFor, type, finished }) => {
      expect(await waitFor("--- l")).not.toContain("[exit");
      type("q");
      expect(await finished()).toContain("[exit 1]");
    },
  ),
);

withTerminal("a pager that does not exist loses no output", () =>
  inTerminal(
    `export PAGER=no-such-pager; diffdog ${put("l", "a\n".repeat(99))} ${put("r", "")}`,
    async ({ finished }) => {
      expect(await finished()).toContain("1 difference: 1 left only\n[exit 1]");
    },
  ),
);
