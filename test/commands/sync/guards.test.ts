import { chmodSync, existsSync, symlinkSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, dog, trouble } from "../../support/sandbox.ts";
import { dogAsUser, numbered, putTree, putTrees, putZip, treeAt } from "../../support/trees.ts";

const MIRROR = "sync l r --mirror left-to-right --apply";
const FORCE = "; if no disk is missing there, --force goes ahead";

test.each([
  [["absent", "r"], "absent: no such file or directory"],
  [["l", "absent"], "absent: no such file or directory"],
  [["", "r"], "an operand is empty"],
  [["l", "l/../l/"], "l: is the same as l/../l/; the roots must be apart"],
  [["l", "l/d"], "l/d: is inside l; the roots must be apart"],
  [["l/d", "."], "l/d: is inside .; the roots must be apart"],
  [["l", "l/a.zip"], "l/a.zip: is inside l; the roots must be apart"],
  [["l/a.zip/d", "l/a.zip"], "l/a.zip/d: is inside l/a.zip; the roots must be apart"],
])("the roots %j are refused, even with --force", async (roots, message) => {
  putTrees({ "d/a": "a" }, { b: "b" });
  await putZip("l/a.zip", { "d/a": "a" });
  const before = treeAt(".");
  expect(dog(["sync", ...roots, "--mirror", "left-to-right", "--apply", "--force"])).toMatchObject(
    trouble(message),
  );
  expect(treeAt(".")).toEqual(before);
});

needing("posix")("a link does not hide that one root is inside the other", () => {
  putTree("l", { "d/a": "a" });
  symlinkSync("l/d", at("r"));
  expect(dog(MIRROR)).toMatchObject(trouble("r: is inside l; the roots must be apart"));
});

test.each([
  [{}, "--mirror left-to-right"],
  [{}, "--mirror left-to-right --max-delete 100%"],
  [{ "lost+found/": "", ".DS_Store": "" }, "--mirror left-to-right"],
  [{ log: "" }, "--mirror left-to-right --log l/log"],
  [{}, "--missing delete:right"],
  [{}, "--missing copy:left-to-right --different newer:left-to-right"],
])("the empty source %j is refused with %s", (left, flags) => {
  putTrees(left, { a: "a" });
  expect(dog(`sync l r --apply ${flags}`)).toMatchObject(trouble(`l: is empty, but r is not${FORCE}`));
  expect(treeAt("r")).toEqual({ a: "a" });
});

test("so is a --subdir that is empty or missing in the source", () => {
  putTrees({ "empty/": "" }, { "empty/a": "a", "missing/a": "a" });
  expect(dog(`${MIRROR} --subdir empty`)).toMatchObject(
    trouble(`l/empty: is empty, but r/empty is not${FORCE}`),
  );
  expect(dog(`${MIRROR} --subdir missing`)).toMatchObject(
    trouble(`r/missing: is missing on the left${FORCE}`),
  );
  expect([dog(`${MIRROR} --subdir empty --force`).status, treeAt("r")]).toEqual([
    0,
    { "empty/": "", "missing/a": "a" },
  ]);
});

const HALF = "more than half; --max-delete sets another limit and --force passes it";

test.each([
  [1, 10, "", undefined],
  [11, 11, "", undefined],
  [10, 11, "", `11 of its 21 entries, ${HALF}`],
  [10, 11, "--force", undefined],
  [10, 11, "--max-delete 11", undefined],
  [10, 11, "--max-delete 60%", undefined],
  [20, 1, "--max-delete 0", "1 of its 21 entries, more than --max-delete 0"],
  [20, 1, "--max-delete 0 --force", undefined],
  [8, 2, "--max-delete 20%", undefined],
  [8, 3, "--max-delete 20%", "3 of its 11 entries, more than --max-delete 20%"],
])("%i entries stay and %i go: %s", (kept, extra, flags, refusal) => {
  const right = { ...numbered(kept), ...numbered(extra, "extra-") };
  putTrees(numbered(kept), right);
  expect(dog(`${MIRROR} ${flags}`)).toMatchObject(
    refusal ? trouble(`r: the plan deletes ${refusal}`) : { status: 0 },
  );
  expect(treeAt("r")).toEqual(refusal ? right : numbered(kept));
});

test("the entries in a directory count, and a dry run shows the plan that is refused", () => {
  putTrees({ d: "file" }, numbered(20, "d/"));
  expect(dog(`${MIRROR} --dry-run`)).toMatchObject({
    status: 2,
    out: expect.stringContaining("delete 20 files"),
    err: `diffdog: r: the plan deletes 20 of its 21 entries, ${HALF}\n`,
  });
});

needing("posix").each([
  ["l/d", 0o000],
  ["l/d", 0o444],
  ["r/d", 0o333],
])("nothing is deleted beneath %s with the mode %i, and the rest goes on", (path, mode) => {
  putTrees({ "d/sub/a": "a", new: "n" }, { "d/sub/a": "a", "d/sub/b": "b" });
  chmodSync(at(path), mode);
  const { status, err } = dogAsUser(MIRROR);
  chmodSync(at(path), 0o755);
  expect([status, err]).toEqual([2, expect.stringMatching(/^diffdog: .\/d.*: permission denied\n$/)]);
  expect(treeAt("r")).toEqual({ "d/sub/a": "a", "d/sub/b": "b", new: "n" });
});

test("excluded entries outlive their directory, and keep a file from taking its place", () => {
  putTrees({ x: "file" }, { "gone/deep/a.o": "o", "gone/a.c": "c", "x/a.o": "o", "x/a.c": "c" });
  expect(dog(`${MIRROR} -x *.o -q`)).toMatchObject({
    status: 1,
    err: "diffdog: warning: x: left out: the directory in the way holds excluded entries\n",
  });
  expect(treeAt("r")).toEqual({ "gone/deep/a.o": "o", "x/a.o": "o", "x/a.c": "c" });
});

test("a file that --include leaves out is not replaced by a directory, nor is what Git ignores deleted", () => {
  putTrees({ "x/a.txt": "a", ".gitignore": "secret.txt" }, { x: "mine", "secret.txt": "mine" });
  expect([dog(`${MIRROR} --include *.txt --gitignore`).status, treeAt("r")]).toEqual([
    1,
    { x: "mine", "secret.txt": "mine" },
  ]);
});

needing("posix")("a link that cannot be followed does not replace what was once copied from it", () => {
  putTrees({}, { "disk/a": "a" });
  symlinkSync("../unmounted", at("l/disk"));
  expect([dog(`${MIRROR} --follow-links`).status, treeAt("r")]).toEqual([1, { "disk/a": "a" }]);
});

needing("posix")("a followed link in the target is neither written nor deleted through", () => {
  putTrees({ "d/new": "new" }, {});
  putTree("outside", { mine: "mine" });
  symlinkSync("../outside", at("r/d"));
  expect(dog(`${MIRROR} --follow-links -q`)).toMatchObject(
    trouble("r/d: is a link, and nothing is written through one"),
  );
  expect(treeAt("outside")).toEqual({ mine: "mine" });
});

needing("posix")(
  "a file that fails keeps its old copy, also where it moved from, and the rest goes on",
  () => {
    putTrees(
      { a: "newer", "new/renamed": "moving", z: "fine" },
      { a: "old", "old/moved": "moving", stale: "s" },
    );
    for (const path of ["l/a", "l/new/renamed"]) chmodSync(at(path), 0);
    const { status, out, err } = dogAsUser(MIRROR);
    expect([status, out.includes("4 failed"), err.split("\n")]).toEqual([
      2,
      true,
      [
        "diffdog: l/a: permission denied",
        "diffdog: l/new/renamed: permission denied",
        "diffdog: r/old/moved: not deleted, since it may have moved to l/new/renamed, whose copy failed",
        "",
      ],
    ]);
    expect(treeAt("r")).toEqual({ a: "old", "new/": "", "old/moved": "moving", z: "fine" });
  },
);

test("scraps are never copied, and only a run that is applied clears them, from its target", () => {
  const [theirs, ours] = [".diffdog-1-a.tmp", "gone/.diffdog-2-b.tmp"];
  putTrees({ a: "a", [theirs]: "" }, { a: "a", [ours]: "" });
  dog(`${MIRROR} --dry-run`);
  expect(existsSync(at(`r/${ours}`))).toBe(true);
  expect([dog(MIRROR).status, treeAt("l"), treeAt("r")]).toEqual([0, { a: "a", [theirs]: "" }, { a: "a" }]);
});
