import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, dog, must, put, reportOf, ROOT, trouble } from "../../support/sandbox.ts";
import { dogAsUser, found, NOON, putAt, putTrees } from "../../support/trees.ts";

const PATHS = [
  ".env",
  "a.log",
  "a.ts",
  "build/a.ts",
  "copy (2).ts",
  "src/a.log",
  "src/a.ts",
  "src/build",
  "src/deep/b.xml",
];

function putEdited(paths) {
  putTrees(...["<a/>", "<b/>"].map((content) => Object.fromEntries(paths.map((path) => [path, content]))));
}

const compared = (...flags) => Object.keys(found(["l", "r", ...flags]));
const without = (...paths) => PATHS.filter((path) => !paths.includes(path));
const putFilter = (rules) => put(".diffdog.json", JSON.stringify({ filters: { mine: rules } }));

test.each([
  [["-x", "*.log"], without("a.log", "src/a.log")],
  [["--exclude", "/a.log"], without("a.log")],
  [["--exclude", "src/*.log"], without("src/a.log")],
  [["--exclude", "build"], without("build/a.ts", "src/build")],
  [["--exclude", "build/"], without("build/a.ts")],
  [["--exclude", "* (2).*", "--exclude", "*env"], without("copy (2).ts", ".env")],
  [["--exclude", "*.LOG"], PATHS],
  [["--exclude", "*.LOG", "--ignore-path-case"], without("a.log", "src/a.log")],
  [
    ["--include", "a.ts", "--exclude", "build"],
    ["a.ts", "src/a.ts"],
  ],
  [
    ["--include", "src/**/*.{ts,xml}"],
    ["src/a.ts", "src/deep/b.xml"],
  ],
  [["--include", "deep"], ["src/deep/b.xml"]],
  [["--include", "*.log", "--exclude", "*.log"], []],
  [["/fD", "XML conformant files"], ["src/deep/b.xml"]],
])("%j", (flags, expected) => {
  putEdited(PATHS);
  expect(compared(...flags)).toEqual(expected);
});

test.each([
  [
    { files: { include: "*.ts; *.xml", ignore: ["copy*"] }, directories: { ignore: "build;deep" } },
    ["a.ts", "src/a.ts"],
  ],
  [{ directories: { include: "deep" }, hidden: false }, ["a.log", "a.ts", "copy (2).ts", "src/deep/b.xml"]],
  [{ files: { ignore: "build" } }, without("src/build")],
])("the named filter %j", (rules, expected) => {
  putEdited(PATHS);
  putFilter(rules);
  expect(compared("--filter", "mine")).toEqual(expected);
});

test("a directory on one side in which nothing is included is no difference", () => {
  putTrees({ "logs/deep/a.log": "", "code/a.ts": "" }, {});
  expect(compared("--include", "*.ts")).toEqual(["code"]);
});

test("ranges keep a pair if either side is within them", () => {
  const now = Date.now() / 1000;
  putTrees(
    { old: "1", grown: "1", large: "1".repeat(2000) },
    { old: "2", grown: "2".repeat(2000), large: "2".repeat(2000) },
  );
  putAt("l/touched", "1");
  putAt("r/touched", "2", now);
  putFilter({ size: { max: "1 kB" } });
  expect(found("l r /fD mine")).toEqual({ grown: "changed", old: "changed", touched: "changed" });
  putFilter({ size: { min: 2000 } });
  expect(compared("/fD", "mine")).toEqual(["grown", "large"]);
  putFilter({ modified: { lastDays: 7 } });
  expect(found("l r /fD mine")).toEqual({ touched: "changed" });
  putAt("l/older", "", NOON - 86_400);
  putFilter({ modified: { from: "2023-11-15", to: "2023-11-15" } });
  expect(Object.keys(found("l r /fD mine", { env: { TZ: "UTC" } }))).toEqual([
    "grown",
    "large",
    "old",
    "touched",
  ]);
});

test("a filter can leave out what is read-only", () => {
  putEdited(["a", "b"]);
  for (const path of ["l/a", "r/a"]) chmodSync(at(path), 0o444);
  putFilter({ readOnly: false });
  expect(compared("/fD", "mine")).toEqual(["b"]);
});

needing("posix")("an excluded directory is not read", () => {
  putTrees({ "locked/": "" }, {});
  chmodSync(at("l/locked"), 0);
  expect([dogAsUser("l r").status, dogAsUser("l r -x locked").status]).toEqual([2, 0]);
  chmodSync(at("l/locked"), 0o700);
});

needing("git")("--gitignore leaves out what Git does, by the rules of either side", () => {
  const paths = [
    "a.log",
    "keep.log",
    "top",
    "x/top",
    "build/a",
    "[x]/build/a",
    "[x]/a.log",
    "[x]/a.tmp",
    "[x]/d/a.tmp",
    "[x]/own",
    "[x]/d/own",
    "y/a.tmp",
  ];
  putEdited(paths);
  put("l/.gitignore", "# all\r\n*.log\r\n!keep.log\r\n/top\r\nbuild/\r\n.gitignore\r\n");
  put("l/[x]/.gitignore", "!build/\n!a.log\n*.tmp\n/own\n");
  must("git", ["init", "-q"], { cwd: "l" });
  const tracked = must("git", ["ls-files", "-o", "--exclude-standard"], { cwd: "l" }).out.trim().split("\n");
  expect(tracked.length).toBe(6);
  expect(compared("--gitignore").sort()).toEqual(tracked.sort());
});

test("the filter in the settings of version 1 works, and config shows it", () => {
  put(".diffdog.json", readFileSync(join(ROOT, "fixtures/settings/version-1.json")));
  putEdited(PATHS);
  expect(compared("/fD", "sources")).toEqual(["a.ts", "src/a.ts", "src/deep/b.xml"]);
  expect(reportOf("config").settings.find(({ key }) => key === 'filters["sources"]').value.size).toEqual({
    max: 2 ** 21,
  });
});

test("an unknown filter is refused", () => {
  putFilter({});
  expect(dog(". . /fD nope")).toMatchObject(
    trouble('--filter: "nope" is not "mine" or "xml conformant files"'),
  );
});

test.each([
  [{ file: {} }, "file: unknown key; did you mean files?"],
  [{ size: { max: "big" } }, 'size.max: must be a number of bytes, or like "10 kB" or "2 MiB"'],
  [{ size: { min: 2, max: 1 } }, "size: the range ends before it begins"],
  [{ modified: { to: "2024-02-31" } }, 'modified.to: must be like "2024-05-31" or "2024-05-31T18:00"'],
])("the filter %j is refused", (rules, message) => {
  putFilter(rules);
  expect(dog("config")).toMatchObject(trouble(`${at(".diffdog.json")}: filters.mine.${message}`));
});
