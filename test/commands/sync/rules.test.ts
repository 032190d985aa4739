import { expect, test } from "@jest/globals";
import { dog, put, reportOf, trouble } from "../../support/sandbox.ts";
import { NOON, putAt, putTrees, treeAt } from "../../support/trees.ts";

/** What each side has, in a word for each file: its name and the side that it came from. */
function syncWith(flags) {
  const { status } = dog(`sync l r --apply ${flags}`);
  const words = (side) => Object.entries(treeAt(side)).map(([name, from]) => name + (from && `:${from}`));
  return [status, ...["l", "r"].map((side) => words(side).sort().join(" "))];
}

test.each([
  ["", "a:l b:r", "a:l b:r"],
  ["--different newer:left-to-right", "a:l b:l", "a:l b:r"],
  ["--different newer:right-to-left", "a:l b:r", "a:r b:r"],
  ["--different older", "a:r b:l", "a:r b:l"],
  ["--different older:left-to-right", "a:l b:l", "a:r b:l"],
  ["--different none", "a:l b:l", "a:r b:r"],
  ["--override a=none", "a:l b:r", "a:r b:r"],
  ["--override *=copy:right-to-left --override b=copy:left-to-right", "a:r b:l", "a:r b:l"],
  ["--override a=delete:left --override b=delete:both", "", "a:r"],
])("a is newer on the left and b on the right: %s", (flags, left, right) => {
  putTrees({ b: "l" }, { a: "r" });
  for (const path of ["l/a", "r/b"]) putAt(path, path[0], NOON + 60);
  expect(syncWith(flags)).toEqual([0, left, right]);
});

test.each([
  ["", "d/a:l e/b:r", "d/a:l e/b:r"],
  ["--missing copy:left-to-right", "d/a:l", "d/a:l e/b:r"],
  ["--missing copy:right-to-left", "d/a:l e/b:r", "e/b:r"],
  ["--missing copy-directories", "d/a:l e/", "d/ e/b:r"],
  ["--missing copy-directories:left-to-right", "d/a:l", "d/ e/b:r"],
  ["--missing delete", "", ""],
  ["--missing delete:left", "", "e/b:r"],
  ["--missing delete-files:right", "d/a:l", "e/"],
  ["--missing copy --missing delete:right", "d/a:l", "d/a:l"],
  ["--missing none", "d/a:l", "e/b:r"],
  ["--missing none --override a=copy:left-to-right", "d/a:l", "d/a:l e/b:r"],
  ["--missing delete --override b=none", "", "e/b:r"],
  ["--override d=delete:left --override e/=none", "", "e/b:r"],
  ["--override *=copy:left-to-right", "d/a:l", "d/a:l e/b:r"],
  ["--no-recursive", "d/a:l e/", "d/ e/b:r"],
  ["--no-recursive --missing delete", "d/a:l", "e/b:r"],
])("each side has a directory of its own: %s", (flags, left, right) => {
  putTrees({ "d/a": "l" }, { "e/b": "r" });
  expect(syncWith(flags)).toEqual([0, left, right]);
});

test("an override deletes entries that are equal, and settles a file against a directory", () => {
  putTrees({ "d/a.tmp": "=", "d/b": "=", x: "l" }, { "d/a.tmp": "=", "d/b": "=", "x/y": "r" });
  expect(syncWith("--override *.tmp=delete:both")).toEqual([1, "d/b:= x:l", "d/b:= x/y:r"]);
  expect(syncWith("--override x=copy:left-to-right --override y=none")[0]).toBe(1);
  expect(syncWith("--override x=copy:left-to-right")).toEqual([0, "d/b:= x:l", "d/b:= x:l"]);
});

test("files that differ but have the same time are left alone, and even -q tells", () => {
  putTrees({ a: "left" }, { a: "right" });
  expect(dog("sync l r -q --apply")).toMatchObject({
    status: 1,
    err: "diffdog: warning: a: left out: they differ, but have the same time\n",
  });
  expect([treeAt("l"), treeAt("r")]).toEqual([{ a: "left" }, { a: "right" }]);
});

test("the time options of dirs hold", () => {
  putTrees({ a: "1" }, {});
  putAt("r/a", "2", NOON + 3600);
  expect(["", "--allow-hour-shift"].map((flag) => dog(`sync l r ${flag}`).status)).toEqual([1, 0]);
});

test("--subdir keeps to its directories, and makes the way to them", () => {
  putTrees({ "a/b/new": "l", "a/beside": "l", "c/new": "l", top: "l" }, { "c/old": "r", extra: "r" });
  expect(syncWith("--mirror left-to-right --subdir ./a/b/ --subdir c")[2]).toBe("a/b/new:l c/new:l extra:r");
});

test("a named filter of the settings holds", () => {
  put(".diffdog.json", JSON.stringify({ filters: { small: { size: { max: 2 } } } }));
  putTrees({ large: "long", small: "l" }, { extra: "long", stale: "r" });
  expect(syncWith("--mirror left-to-right --filter small")[2]).toBe("extra:long small:l");
});

test("the XML report has the plan too", () => {
  putTrees({ "a&b": "l" }, {});
  expect(dog("sync l r --format xml").out).toContain(
    '<step action="copy" path="a&amp;b" side="right" size="1">',
  );
  expect(reportOf("sync l r --missing none").differences).toMatchObject([{ path: "a&b", action: "none" }]);
});

test.each([
  ["--different newest", '--different: "newest" is not newer, older or none'],
  ["--missing copy:left", '--missing: "left" is not left-to-right or right-to-left'],
  ["--missing delete:left-to-right", '--missing: "left-to-right" is not left, right or both'],
  ["--override a", '--override: "a" is not like GLOB=ACTION'],
  [
    "--override a=copy",
    '--override: "copy" is not none, copy:left-to-right, copy:right-to-left, delete:left, delete:right or delete:both',
  ],
  ["--max-delete 101%", '--max-delete: "101%" is not a number like 100 or a share like 20%'],
  ["--subdir ../x", '--subdir: "../x" is not a path from the roots downward, like docs/2024'],
  ["--subdir typo", "--subdir: neither side has a directory typo that the filters let in"],
  ["--state=", "--state: the path is empty"],
  ["--mirror left-to-right --state s", "--mirror and --state cannot be used together"],
  ["--state s --missing none", "--state and --missing cannot be used together"],
  ["--backup --trash", "--backup and --trash cannot be used together"],
  ["--state s --log s", "s: --state and --log need a file each"],
  ["--backup-dir r", "r: --backup-dir must not be the root r"],
  ["--log no/log", "no/log: no such file or directory"],
  ["--state no/state", "no/state: no such file or directory"],
  ["/ro2", "r: the right side is read-only, but the plan would change it"],
])("%s is refused before anything changes", (flags, message) => {
  putTrees({ a: "l" }, {});
  expect(dog(`sync l r --apply ${flags}`)).toMatchObject(trouble(message));
  expect(treeAt("r")).toEqual({});
});
