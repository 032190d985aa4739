import { chmodSync, linkSync, readdirSync, statSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, dog, put, reportOf, textOf } from "../../support/sandbox.ts";
import { dogAsUser, NOON, putTrees, treeAt } from "../../support/trees.ts";

const MIRROR = "sync l r --mirror left-to-right --apply";
const LEFT = { a: "newer", "now-directory/x": "x", "now-file": "file" };
const RIGHT = { a: "old", "gone/deep/b": "b", "gone/empty/": "", "now-directory": "file", "now-file/c": "c" };
const onLinux = process.platform === "linux" ? test : test.skip;

test("--backup keeps files and whole directories beside their places, and later runs leave them out", () => {
  putTrees({ ...LEFT, "own.bak": "mine" }, { ...RIGHT, "a.bak": "earlier" });
  expect(reportOf(`${MIRROR} --backup`).backupsSkipped).toBe(2);
  const backups = {
    "a.bak": "earlier",
    "a.1.bak": "old",
    "gone.bak/deep/b": "b",
    "gone.bak/empty/": "",
    "now-directory.bak": "file",
    "now-file.bak/c": "c",
  };
  expect(dog(`${MIRROR} --backup --format summary`).out).toBe(
    "l and r: no differences; nothing to do; 6 .bak names skipped\n",
  );
  expect([treeAt("r"), statSync(at("r/a.1.bak")).mtimeMs]).toEqual([{ ...LEFT, ...backups }, NOON * 1000]);
});

test.each(["old", "r/old"])(
  "--backup-dir %s has a folder for each run, and leaves nothing out",
  (directory) => {
    putTrees({ ...LEFT, "own.bak": "mine" }, RIGHT);
    dog(`${MIRROR} --backup-dir ${directory}`);
    put("l/a", "newest");
    expect([
      dog(`${MIRROR} --backup-dir ${directory}`).status,
      dog(`${MIRROR} --backup-dir ${directory}`).status,
    ]).toEqual([0, 0]);
    const runs = readdirSync(at(directory)).sort();
    expect(runs.map((run) => treeAt(`${directory}/${run}/right`))).toEqual([RIGHT, { a: "newer" }]);
    expect([runs[0], textOf("r/own.bak")]).toEqual([
      expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d-\d\d-\d\dZ$/),
      "mine",
    ]);
  },
);

needing("posix")("a backup is as private as its original, and no other name can edit it", () => {
  putTrees({ keep: "" }, { keep: "", "secret/a": "old" });
  chmodSync(at("r/secret"), 0o700);
  linkSync(at("r/secret/a"), at("other"));
  dog(`${MIRROR} --backup`);
  put("other", "edited");
  expect([statSync(at("r/secret.bak")).mode & 0o777, textOf("r/secret.bak/a")]).toEqual([0o700, "old"]);
});

needing("posix")("what cannot be backed up is neither replaced nor deleted", () => {
  const long = "n".repeat(255);
  putTrees({ [long]: "newer", z: "newer" }, { [long]: "old", z: "old", extra: "old" });
  put("old/.keep", "");
  chmodSync(at("old"), 0o555);
  expect([dogAsUser(`${MIRROR} --backup-dir old`).status, treeAt("r")]).toEqual([
    2,
    { [long]: "old", z: "old", extra: "old" },
  ]);
  chmodSync(at("old"), 0o755);
  expect([dog(`${MIRROR} --backup`).status, treeAt("r")]).toEqual([
    2,
    { [long]: "old", z: "newer", "z.bak": "old", "extra.bak": "old" },
  ]);
});

onLinux("--trash puts each file in the bin with a note of where it was", () => {
  putTrees({ a: "newer" }, { a: "old", "d/a": "twin", "d/100% é\n": "odd" });
  expect(dog(`${MIRROR} --trash`, { env: { XDG_DATA_HOME: at("r/data") } }).status).toBe(0);
  const bin = Object.entries(treeAt("r/data/Trash/files")).map(([name, content]) => {
    const note = textOf(`r/data/Trash/info/${name}.trashinfo`);
    const [, path] =
      /^\[Trash Info\]\nPath=([\w/%.~-]+)\nDeletionDate=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\n$/.exec(note);
    return [decodeURIComponent(path), content];
  });
  expect(Object.fromEntries(bin)).toEqual({
    [at("r/a")]: "old",
    [at("r/d/a")]: "twin",
    [at("r/d/100% é\n")]: "odd",
  });
  expect(readdirSync(at("r")).sort()).toEqual(["a", "data"]);
});

test("--log appends a line for each action", () => {
  putTrees({ a: "newer" }, { a: "old", b: "gone" });
  put("log", '{"earlier": true}\n');
  dog(`${MIRROR} --log log --dry-run`);
  dog(`${MIRROR} --log log --backup`);
  const time = expect.stringMatching(/^\d{4}-.*Z$/);
  const common = { version: 1, time, side: "right" };
  expect(textOf("log").trim().split("\n").map(JSON.parse)).toEqual([
    { earlier: true },
    {
      ...common,
      action: "copy",
      path: "a",
      target: "r/a",
      size: 5,
      backup: "r/a.bak",
      hazards: ["overwrites"],
    },
    {
      ...common,
      action: "delete",
      path: "b",
      target: "r/b",
      size: 4,
      backup: "r/b.bak",
      hazards: ["deletes"],
    },
  ]);
});

onLinux("a log that cannot be written is trouble, but the run is finished", () => {
  putTrees({ a: "a", b: "b" }, {});
  expect(dog(`${MIRROR} -q --log /dev/full`)).toMatchObject({
    status: 2,
    err: "diffdog: /dev/full: no space left on device\n",
  });
  expect(treeAt("r")).toEqual({ a: "a", b: "b" });
});

test("--verify keeps the old file where the disk did not take what it was given", () => {
  putTrees({ a: "spoilt on the way", b: "fine".repeat(300_001) }, { a: "old" });
  const badDisk = `const fs = require("fs"), { writeSync } = fs;
    fs.writeSync = (file, bytes, ...rest) => writeSync(file, bytes.indexOf("spoilt") === 0 ? Buffer.alloc(bytes.length) : bytes, ...rest);`;
  const env = { NODE_OPTIONS: `--require ./${put("bad-disk.cjs", badDisk)}` };
  expect(dog(`${MIRROR} -q --verify`, { env })).toMatchObject({
    status: 2,
    err: "diffdog: r/a: the copy did not read back as it was written\n",
  });
  expect([readdirSync(at("r")), textOf("r/a"), textOf("r/b") === textOf("l/b")]).toEqual([
    ["a", "b"],
    "old",
    true,
  ]);
});
