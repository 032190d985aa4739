import { chmodSync, mkdirSync, readdirSync, truncateSync } from "node:fs";
import { sep } from "node:path";
import { expect, test } from "@jest/globals";
import { needing } from "../support/needs.ts";
import { at, DIFFDOG, dog, put, textOf, tool, trouble } from "../support/sandbox.ts";

const shell = (script) =>
  tool("sh", ["-c", `diffdog() { "${process.execPath}" "${DIFFDOG}" "$@"; }; ${script}`]);

test("a missing file is trouble, even with --exit-zero", () => {
  expect(dog([put("a", ""), "absent", "--exit-zero"])).toMatchObject(
    trouble("absent: no such file or directory"),
  );
});

test("a name with an escape sequence is shown harmlessly", () => {
  expect(dog([put("a", ""), "x\x1b[2J\n"]).err).toMatch(/^diffdog: x␛\[2J␊: [^\n]+\n$/);
});

test("a directory stands for the file of the same name in it", () => {
  expect(dog([put("a", "1\n"), "old"], (put("old/a", "1\n"), {})).status).toBe(0);
  mkdirSync(at("empty"));
  expect(dog("a empty")).toMatchObject(trouble(`empty${sep}a: no such file or directory`));
});

test("-N takes one missing file as empty, but not both", () => {
  expect(dog(["-N", "absent", put("a", "1\n")]).out).toBe("--- /dev/null\n+++ a\n@@ -0,0 +1 @@\n+1\n");
  expect(dog("-N absent gone").status).toBe(2);
});

test("standard input is one operand at most", () => {
  const input = "line\n".repeat(500_000);
  expect(dog(["-", put("a", input)], { input }).status).toBe(0);
  expect(dog("- -")).toMatchObject(trouble("only one operand can be standard input"));
});

needing("posix")("text over 1 GiB is refused without being read", () => {
  truncateSync(at(put("huge", "text\n".repeat(2000))), 2 ** 30 + 1);
  expect(dog([put("a", "x"), "huge"])).toMatchObject(
    trouble("huge: over the limit of 1 GiB for text; use --mode binary"),
  );
  expect(dog("a huge --mode binary").status).toBe(1);
});

test("-o writes the report, but never over an operand", () => {
  expect(dog([put("a", "1\n"), put("b", "2\n"), "-o", "out"])).toMatchObject({ status: 1, out: "" });
  expect(textOf("out")).toBe("--- a\n+++ b\n@@ -1 +1 @@\n-1\n+2\n");
  expect(dog("a b -o ./b")).toMatchObject(trouble("./b: -o would overwrite an operand; choose another file"));
  expect([textOf("b"), readdirSync(at()).join()]).toEqual(["2\n", "a,b,out"]);
});

test("-q prints nothing and --exit-zero hides status 1", () => {
  expect(dog([put("a", "1"), put("b", "2"), "-q"])).toMatchObject({ status: 1, out: "" });
  expect(dog("a b --exit-zero").status).toBe(0);
});

needing("posix")("an unreadable file is trouble", () => {
  chmodSync(at(put("locked", "x")), 0);
  const asUser =
    process.getuid() === 0 ? ["setpriv", "--bounding-set", "-dac_override,-dac_read_search"] : ["env"];
  expect(
    tool(asUser[0], [...asUser.slice(1), process.execPath, DIFFDOG, put("a", "x"), "locked"]),
  ).toMatchObject(trouble("locked: permission denied"));
});

needing("posix")("a closed pipe ends the program silently, and a slow one gets every byte", () => {
  put("l", "a\n".repeat(100_000));
  put("r", "b\n".repeat(100_000));
  expect(shell("diffdog l r | head -1")).toMatchObject({ out: "--- l\n", err: "" });
  expect(shell("diffdog l r | (sleep 1; wc -l)").out.trim()).toBe("200003");
});
