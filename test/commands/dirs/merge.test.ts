import { chmodSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, dog, reportOf, trouble } from "../../support/sandbox.ts";
import { dogAsUser, found, NOON, putAt, putTree, putTrees, treeAt } from "../../support/trees.ts";

const MERGE = "l r --merge left-to-right";
const LEFT = { a: "left", clash: "file", "dir/deep/x": "x", "dir/empty/": "", "dir/y.log": "y" };
const RIGHT = { a: "right", "clash/inner": "inner", extra: "extra" };

test("without --apply it prints the plan and changes nothing", () => {
  putTrees(LEFT, RIGHT);
  putAt("r/a", "right", NOON + 60);
  const { applied, steps, differences } = reportOf(`${MERGE} --only 1-3 -x *.log`);
  expect([applied, steps.map(({ action, path, hazards }) => [action, path, ...hazards].join(" "))]).toEqual([
    false,
    [
      "copy a overwrites overwrites-newer",
      "make-directory dir",
      "make-directory dir/deep",
      "copy dir/deep/x",
      "make-directory dir/empty",
    ],
  ]);
  expect(differences[1]).toMatchObject({
    path: "clash",
    action: "none",
    leftOut: "a file against a directory",
  });
  expect(dog(`${MERGE} --only 1`)).toMatchObject({
    status: 0,
    out: expect.stringContaining("(replace the newer right)"),
  });
  expect([treeAt("l"), treeAt("r")]).toEqual([LEFT, RIGHT]);
});

test("--apply copies, never deletes, and says by its status that something was left out", () => {
  putTrees(LEFT, RIGHT);
  expect(dog(`${MERGE} --apply`)).toMatchObject({
    status: 1,
    out: expect.stringContaining("copied 3 files (6 B), created 3 directories, 2 left out"),
  });
  const { clash, ...copied } = LEFT;
  expect([treeAt("l"), treeAt("r")]).toEqual([
    { clash, ...copied },
    { ...RIGHT, ...copied },
  ]);
  expect(Object.keys(found("l r --mode quick"))).toEqual(["clash", "extra"]);
});

test("only what --only names, or --show lists, is copied", () => {
  putTrees({ a: "1", b: "1" }, { a: "2", b: "2", c: "2" });
  expect(dog("l r --merge right-to-left --only 2 --hide different --apply -q")).toMatchObject({
    status: 0,
    out: "",
  });
  expect(dog("l r --merge right-to-left --show right-only --apply").status).toBe(0);
  expect(treeAt("l")).toEqual({ a: "1", b: "2", c: "2" });
});

test("a moved file is copied to its new place, and the old one stays", () => {
  putTrees({ "new/a": "same", "new/b": "other" }, { "old/a": "same" });
  expect(dog(`${MERGE} --find-renames --only 2 --apply`).status).toBe(1);
  expect(treeAt("r")).toEqual({ "new/a": "same", "old/a": "same" });
});

test("a name that is spelled otherwise keeps its spelling", () => {
  putTrees({ "DIR/A": "1", "DIR/b": "1" }, { "dir/a": "2" });
  expect(dog(`${MERGE} --ignore-path-case --apply`).status).toBe(0);
  expect(treeAt("r")).toEqual({ "dir/a": "1", "dir/b": "1" });
});

test("a backup takes no name that is taken, or about to be", () => {
  putTrees({ a: "new", "a.1.bak": "copied" }, { a: "old", "a.bak": "earlier" });
  dog(`${MERGE} --apply --backup`);
  expect(treeAt("r")).toEqual({ a: "new", "a.bak": "earlier", "a.1.bak": "copied", "a.2.bak": "old" });
});

needing("posix")("copies keep modes, times and links, also in a directory that is read-only", () => {
  putTrees({}, {});
  chmodSync(at(putAt("l/d/run", "x", NOON + 0.123456)), 0o751);
  symlinkSync("nowhere", at("l/d/link"));
  chmodSync(at("l/d"), 0o555);
  expect(dogAsUser(`${MERGE} --apply`).status).toBe(0);
  expect(treeAt("r")).toEqual({ "d/run": "x", "d/link": "-> nowhere" });
  expect(["r/d/run", "r/d"].map((path) => statSync(at(path)).mode & 0o777)).toEqual([0o751, 0o555]);
  expect(dog("l r --mode quick --time-tolerance 0").status).toBe(0);
  for (const side of "lr") chmodSync(at(`${side}/d`), 0o755);
});

needing("posix")("nothing is written through a link", () => {
  putTrees({ "d/a": "theirs", f: "theirs" }, {});
  putTree("outside", { a: "mine" });
  symlinkSync("../outside", at("r/d"));
  symlinkSync("../outside/a", at("r/f"));
  expect(dog(`${MERGE} --apply`).status).toBe(1);
  expect(dog(`${MERGE} --apply --follow-links`)).toMatchObject({
    status: 2,
    err: ["d", "f"]
      .map((name) => `diffdog: r/${name}: is a link, and nothing is written through one\n`)
      .join(""),
  });
  expect(treeAt("outside")).toEqual({ a: "mine" });
});

needing("posix")("a file that fails does not stop the others, and a read-only one stays", () => {
  putTrees({ a: "new", b: "new", c: "new" }, { c: "old" });
  chmodSync(at("l/a"), 0);
  chmodSync(at("r/c"), 0o444);
  expect(dogAsUser(`${MERGE} --apply`)).toMatchObject({
    status: 2,
    err: "diffdog: l/a: permission denied\n",
  });
  expect(treeAt("r")).toEqual({ b: "new", c: "old" });
});

test.each([
  ["/ro2", "r: the right side is read-only, so nothing can be merged onto it"],
  ["--only 2", "--only: there is no difference 2; the comparison has 1 difference"],
])("%s is refused", (flags, message) => {
  putTrees({ a: "1" }, { a: "2" });
  expect(dog(`${MERGE} --apply ${flags}`)).toMatchObject(trouble(message));
  expect(treeAt("r")).toEqual({ a: "2" });
});
