import { chmodSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, dog, put, reportOf, ROOT, textOf, trouble } from "../../support/sandbox.ts";
import { dogAsUser, NOON, putAt, putTrees, treeAt } from "../../support/trees.ts";

const SYNC = "sync l r --state state --apply";
const FILES = { a: "a", b: "b", "d/c": "c", "d/e": "e" };
const sides = () => [treeAt("l"), treeAt("r")];
const remove = (...paths) => paths.forEach((path) => rmSync(at(path), { recursive: true }));
const conflictsIn = ({ differences }) =>
  Object.fromEntries(
    differences.filter(({ type }) => type === "conflict").map(({ path, leftOut }) => [path, leftOut]),
  );

function agreeOn(files, flags = "") {
  putTrees(files, {});
  expect(dog(`${SYNC} -q ${flags}`)).toMatchObject({ status: 0, err: "" });
}

test("deletions, moves and edits travel both ways, and an edit wins though it is older", () => {
  agreeOn(FILES);
  remove("l/a");
  renameSync(at("r/d"), at("r/moved"));
  putAt("r/b", "restored", NOON - 600);
  expect(dog(SYNC).status).toBe(0);
  const wanted = { b: "restored", "moved/c": "c", "moved/e": "e" };
  expect(sides()).toEqual([wanted, wanted]);
  expect(reportOf(SYNC).steps).toEqual([]);
});

test("conflicts keep both versions until they are settled, and the rest goes on", () => {
  agreeOn(FILES);
  for (const path of ["l/a", "r/a", "l/b", "r/d/c", "l/new", "r/new"]) putAt(path, path[0], NOON + 60);
  remove("r/b", "l/d");
  const report = reportOf(SYNC);
  expect([report.summary.conflicts, conflictsIn(report)]).toEqual([
    4,
    {
      a: "changed on both sides",
      b: "changed on the left and deleted on the right",
      "d/c": "changed on the right and deleted on the left",
      new: "new on both sides, and different",
    },
  ]);
  expect(dog(`${SYNC} -q`)).toMatchObject({
    status: 1,
    err: expect.stringContaining("a: left out: changed on both sides\n"),
  });
  expect(sides()).toEqual([
    { a: "l", b: "l", new: "l" },
    { a: "r", "d/c": "r", new: "r" },
  ]);

  putAt("r/new", "l", NOON + 120);
  expect(
    dog(`${SYNC} --override a=copy:left-to-right --override b=delete:left --override c=copy:right-to-left`)
      .status,
  ).toBe(0);
  const wanted = { a: "l", "d/c": "r", new: "l" };
  expect([dog(SYNC).status, ...sides()]).toEqual([0, wanted, wanted]);
});

test("a new file brings back the directory that the other side deleted, but not its old files", () => {
  agreeOn(FILES);
  remove("l/d");
  put("r/d/new", "new");
  const wanted = { a: "a", b: "b", "d/new": "new" };
  expect([dog(SYNC).status, ...sides()]).toEqual([0, wanted, wanted]);
});

test("a file replaces a directory only if nothing in that changed", () => {
  agreeOn({ "x/a": "a", "y/deep/a": "a" });
  remove("l/x", "l/y");
  for (const path of ["l/x", "l/y", "r/y/deep/new"]) put(path, "new");
  expect(conflictsIn(reportOf(SYNC))).toEqual({ y: "changed on both sides" });
  expect(treeAt("r")).toEqual({ x: "new", "y/deep/a": "a", "y/deep/new": "new" });
});

(process.platform === "linux" ? test : test.skip)(
  "an edit that kept the size and the time is still an edit",
  () => {
    agreeOn(FILES);
    for (const path of ["l/a", "l/b"]) putAt(path, "!");
    remove("r/b");
    expect([Object.keys(conflictsIn(reportOf(SYNC))), treeAt("r").a]).toEqual([["b"], "!"]);
  },
);

needing("posix")("a new mode, time or spelling travels without a copy", () => {
  agreeOn(FILES, "--ignore-path-case");
  chmodSync(at("l/a"), 0o700);
  putAt("r/b", "b", NOON + 60);
  renameSync(at("r/d"), at("r/D"));
  const run = () =>
    reportOf(`${SYNC} --ignore-path-case`).steps.map(({ action, path, side }) => `${action} ${path} ${side}`);
  expect(run()).toEqual(["set-details a right", "set-details b left", "rename d left"]);
  expect([statSync(at("r/a")).mode & 0o777, statSync(at("l/b")).mtimeMs]).toEqual([
    0o700,
    (NOON + 60) * 1000,
  ]);
  remove("l/D/c");
  expect(run()).toEqual(["delete D/c right"]);
});

needing("posix")("modes that differed from the start stay each side's own", () => {
  putTrees({ a: "a" }, { a: "a" });
  chmodSync(at("r/a"), 0o777);
  const { mode } = statSync(at("l/a"));
  dog(SYNC);
  putAt("r/a", "edited", NOON + 60);
  expect([dog(SYNC).status, textOf("l/a"), statSync(at("l/a")).mode]).toEqual([0, "edited", mode]);
});

test("what is newly excluded is not deleted, and what was deleted while excluded comes back", () => {
  agreeOn(FILES);
  expect([dog(`${SYNC} -x a -x d`).status, ...sides()]).toEqual([0, FILES, FILES]);
  expect(JSON.parse(textOf("state")).filter.exclude).toEqual(["a", "d"]);
  remove("l/a", "r/d");
  expect([dog(SYNC).status, ...sides()]).toEqual([0, FILES, FILES]);
});

needing("posix")("what a run did not see, or could not read, stays remembered", () => {
  agreeOn(FILES);
  remove("l/a", "l/d/c");
  chmodSync(at("r/d"), 0);
  expect(dogAsUser(`${SYNC} --subdir d`)).toMatchObject({
    status: 2,
    err: "diffdog: r/d: permission denied\n",
  });
  chmodSync(at("r/d"), 0o755);
  expect([treeAt("r"), dog(SYNC).status, treeAt("r")]).toEqual([FILES, 0, { b: "b", "d/e": "e" }]);
});

test("only a run that is applied writes the state, which may lie in a root", () => {
  putTrees(FILES, FILES);
  dog("sync l r --state l/state");
  expect(treeAt("l")).toEqual(FILES);
  const run = () => dog("sync l r --state l/state --log r/log --apply").status;
  run();
  remove("r/a");
  expect([run(), run(), ...sides().map((tree) => Object.keys(tree).sort().join(" "))]).toEqual([
    0,
    0,
    "b d/c d/e state",
    "b d/c d/e log",
  ]);
});

test("a side that is suddenly empty is refused, and one that is all gone can be forced", () => {
  agreeOn(FILES);
  remove("r/a", "r/b", "r/d");
  expect(dog(SYNC)).toMatchObject(
    trouble("r: is empty, but l is not; if no disk is missing there, --force goes ahead"),
  );
  expect([treeAt("l"), dog(`${SYNC} --force`).status, treeAt("l")]).toEqual([FILES, 0, {}]);
});

const version1 = () =>
  readFileSync(join(ROOT, "fixtures", "sync-state", "version-1.json"), "utf8").replace(
    /"\/home\/me\/(\w)\w+"/g,
    (_, side) => JSON.stringify(at(side)),
  );

test.each([
  ["as it was written", (text) => text],
  ["saved by Notepad", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
])("a state of version 1 is understood, %s", (_, saved) => {
  put("state", saved(version1()));
  putTrees({ "docs/edited": "old", "docs/kept": "same", gone: "bye" }, { "docs/kept": "same", new: "hello" });
  putAt("r/docs/edited", "new", NOON - 60);
  const wanted = { "docs/edited": "new", "docs/kept": "same", new: "hello" };
  expect([dog(`${SYNC} -x *.tmp`).status, ...sides()]).toEqual([0, wanted, wanted]);
});

const DAMAGE = "; without the file, the next run deletes nothing";

test.each([
  ["another file", () => "my notes", "not a state file of diffdog sync"],
  ["other JSON", () => '{"version": 1}', "not a state file of diffdog sync"],
  ["cut off", (text) => text.slice(0, -20), `damaged: it is not valid JSON${DAMAGE}`],
  [
    "wrong inside",
    (text) => text.replace('"size":3', '"size":"3"'),
    `damaged: entries.1.left.size is wrong${DAMAGE}`,
  ],
  [
    "too new",
    (text) => text.replace('"version": 1', '"version": 2'),
    "a state of version 2 needs a newer diffdog",
  ],
  [
    "for other roots",
    (text) => text.replace(/"roots": .*/, '"roots": {"left":"/a","right":"/b"},'),
    "is the state of other roots: /a and /b, in this order",
  ],
])("a state that is %s is refused and kept", (_, spoil, message) => {
  const text = spoil(version1());
  put("state", text);
  putTrees(FILES, {});
  expect(dog(SYNC)).toMatchObject(trouble(`state: ${message}`));
  expect([textOf("state"), treeAt("r")]).toEqual([text, {}]);
});
