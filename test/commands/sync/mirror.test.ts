import {
  chmodSync,
  chownSync,
  linkSync,
  mkdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, DIFFDOG, dog, must, put, reportOf, trouble } from "../../support/sandbox.ts";
import {
  detailsAt,
  dogAsUser,
  NOON,
  numbered,
  putAt,
  putTree,
  putTrees,
  treeAt,
} from "../../support/trees.ts";

const MIRROR = "sync l r --mirror left-to-right";
const LEFT = { a: "left", "d/x": "x", "empty/": "", "was-directory": "file", "was-file/inner": "i" };
const RIGHT = { a: "right", "extra/deep/y": "y", "was-directory/d/z": "z", "was-file": "file" };
const stepsOf = (args) => reportOf(args).steps.map(({ action, path }) => `${action} ${path}`);

test("the plan copies first and deletes last, has totals, and changes nothing by itself", () => {
  putTrees(LEFT, RIGHT);
  expect(stepsOf(MIRROR)).toEqual([
    "make-directory d",
    "make-directory empty",
    "copy a",
    "copy d/x",
    "copy was-directory",
    "delete was-directory/d/z",
    "delete was-directory/d",
    "make-directory was-file",
    "copy was-file/inner",
    "delete extra/deep/y",
    "delete extra/deep",
    "delete extra",
  ]);
  const { kind, applied, totals, differences } = reportOf(MIRROR);
  expect([kind, applied, totals]).toMatchObject([
    "sync",
    false,
    { copied: 4, copiedBytes: 10, deleted: 2, deletedBytes: 2 },
  ]);
  expect(differences.map(({ path, type, action, side }) => [path, type, action, side].join(" "))).toEqual([
    "a changed copy right",
    "d left-only make-directory right",
    "empty left-only make-directory right",
    "extra right-only delete right",
    "was-directory changed copy right",
    "was-file changed make-directory right",
  ]);
  for (const flags of ["", "--dry-run", "--dry-run --apply", "-y", "--format summary"])
    expect(dog(`${MIRROR} ${flags}`, { input: "y\n" })).toMatchObject({
      status: 1,
      out: expect.stringContaining("would copy 4 files (10 B)"),
    });
  expect([treeAt("l"), treeAt("r")]).toEqual([LEFT, RIGHT]);
});

test.each([
  ["left-to-right", LEFT],
  ["right-to-left", RIGHT],
])("%s makes the sides the same, silently with -q", (direction, wanted) => {
  putTrees(LEFT, RIGHT);
  expect(dog(`sync l r --mirror ${direction} -q --apply`)).toMatchObject({ status: 0, out: "", err: "" });
  expect([treeAt("l"), treeAt("r"), detailsAt("r")]).toEqual([wanted, wanted, detailsAt("l")]);
  expect(dog(`sync l r --mirror ${direction}`).status).toBe(0);
});

needing("posix")("links replace files and directories and the reverse, and are never followed", () => {
  putTrees({ file: "file", "directory/a": "a" }, { one: "file", "two/a": "a" });
  putTree("outside", { a: "mine" });
  for (const path of ["l/one", "l/two", "l/moved", "r/directory", "r/extra"])
    symlinkSync("../outside", at(path));
  for (const path of ["r/file", "r/moved"]) symlinkSync("../outside/a", at(path));
  expect(dog(`${MIRROR} --apply`).status).toBe(0);
  expect([treeAt("r"), treeAt("outside")]).toEqual([treeAt("l"), { a: "mine" }]);
});

needing("posix")("a mode or a time alone is mended without a copy, unless a snapshot shares the file", () => {
  const files = { "d/mode": "x", shared: "x", time: "x" };
  putTrees(files, files);
  for (const path of ["l/d", "l/d/mode", "l/shared"]) chmodSync(at(path), 0o700);
  putAt("l/time", "x", NOON + 60);
  linkSync(at("r/shared"), at("snapshot"));
  const { mode } = statSync(at("snapshot"));
  expect(stepsOf(`${MIRROR} --mode binary --ignore-modes`)).toEqual(["set-details time"]);
  expect(stepsOf(`${MIRROR} --mode binary --apply`)).toEqual([
    "set-details d/mode",
    "set-details d",
    "copy shared",
    "set-details time",
  ]);
  expect([detailsAt("r"), statSync(at("snapshot")).mode]).toEqual([detailsAt("l"), mode]);
});

test.each([
  ["size", "ab"],
  ["text -i", "AA"],
])("--mode %s does not give unlike bytes the same time, which would hide them", (mode, content) => {
  putTrees({ a: "aa" }, {});
  putAt("r/a", content, NOON + 60);
  expect(stepsOf(`${MIRROR} --mode ${mode} --apply`)).toEqual([]);
  expect(stepsOf(MIRROR)).toEqual(["copy a"]);
});

test("a time that exFAT has rounded to 10 ms is not set again and again", () => {
  putAt("l/a", "same", NOON + 0.253);
  putAt("r/a", "same", NOON + 0.25);
  expect(stepsOf(MIRROR)).toEqual([]);
});

test("only a mode that reads finds an edit that kept the size and the time", () => {
  putTrees({ a: "new" }, { a: "old" });
  expect([stepsOf(MIRROR), stepsOf(`${MIRROR} --mode binary`)]).toEqual([[], ["copy a"]]);
});

test.each(["", " --ignore-path-case"])("a rename that changes only case arrives%s", (flag) => {
  const left = { "DIR/Edited": "newer", "DIR/new": "n", README: "same" };
  putTrees(left, { "dir/edited": "old", "dir/gone": "g", readme: "same" });
  expect(dog(`${MIRROR} --apply${flag}`).status).toBe(0);
  expect([treeAt("r"), detailsAt("r")]).toEqual([left, detailsAt("l")]);
});

needing("posix")("read-only files and directories are updated and deleted, and stay read-only", () => {
  putTrees({ "d/a": "newer", "d/b": "b" }, { "d/a": "old", "gone/c": "c" });
  for (const path of ["l/d/a", "r/d/a", "l/d", "r/d", "r/gone"]) chmodSync(at(path), 0o555);
  expect(dogAsUser(`${MIRROR} --apply`)).toMatchObject({ status: 0, err: "" });
  expect([treeAt("r"), detailsAt("r")]).toEqual([treeAt("l"), detailsAt("l")]);
  for (const side of "lr") chmodSync(at(`${side}/d`), 0o755);
});

needing("posix")(
  "owners are kept where permitted, and a program never gains the rights of who copies it",
  () => {
    putTrees({ run: "x" }, {});
    const isRoot = process.getuid() === 0;
    if (isRoot) chownSync(at("l/run"), 1234, 5678);
    chmodSync(at("l/run"), 0o4755);
    dog(`${MIRROR} --apply`);
    const { uid, gid, mode } = statSync(at("l/run"));
    expect(statSync(at("r/run"))).toMatchObject({ uid, gid, mode });
    if (!isRoot) return;
    mkdirSync(at("other"));
    const sync = [process.execPath, DIFFDOG, "sync", "l", "other", "--apply"];
    must("setpriv", ["--bounding-set", "-chown", ...sync]);
    expect(statSync(at("other/run"))).toMatchObject({ uid: 0, mode: 0o100755 });
  },
);

needing("posix")("a mode that the file system does not take is not reported as set", () => {
  putTrees({ a: "a" }, { a: "a" });
  chmodSync(at("l/a"), 0o700);
  const env = { NODE_OPTIONS: `--require ./${put("fat.cjs", 'require("fs").chmodSync = () => {};')}` };
  expect(dog(`${MIRROR} -q --apply`, { env })).toMatchObject(
    trouble("r/a: its mode cannot be set; --ignore-modes leaves modes alone"),
  );
});

needing("mkfifo")("a pipe is left out and never opened, and one in the target is deleted", () => {
  putTrees({ a: "" }, { a: "" });
  must("mkfifo", ["l/pipe", "r/extra"]);
  expect(dog(`${MIRROR} -q --apply --backup`)).toMatchObject({
    status: 1,
    err: "diffdog: warning: pipe: left out: a pipe cannot be copied\n",
  });
  expect(treeAt("r")).toEqual({ a: "" });
});

(process.platform === "linux" ? test : test.skip)(
  "names of any bytes and of the greatest length work",
  () => {
    putTrees({ ["n".repeat(255)]: "long", "line\nbreak": "x", "-rf": "x" }, {});
    const odd = (side) => Buffer.concat([Buffer.from(at(`${side}/caf`)), Buffer.from([0xe9])]);
    writeFileSync(odd("l"), "odd");
    expect([dog(`${MIRROR} --apply`).status, dog(`${MIRROR} --mode binary`).status]).toEqual([0, 0]);
    expect(readFileSync(odd("r"), "utf8")).toBe("odd");
  },
);

needing("posix")(
  "with enough files for two threads, each is copied and logged once, and a failure is told",
  () => {
    const files = { ...numbered(700, "a/"), ...numbered(700, "b/") };
    putTrees({ ...files, "b/5x": "closed" }, {});
    chmodSync(at("l/b/5x"), 0);
    expect(dogAsUser(`${MIRROR} -q --apply --log log`)).toMatchObject({
      status: 2,
      err: "diffdog: l/b/5x: permission denied\n",
    });
    const logged = readFileSync(at("log"), "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).path);
    expect([treeAt("r"), logged.sort()]).toEqual([files, [...Object.keys(files), "a", "b", "b/5x"].sort()]);
    chmodSync(at("l/b/5x"), 0o644);
    putAt("l/b/699", "y", NOON + 60);
    expect(stepsOf(MIRROR)).toEqual(["copy b/5x", "copy b/699"]);
  },
);
