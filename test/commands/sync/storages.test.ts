import { chmodSync, rmSync, symlinkSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, bytesOf, dog, must, put, reportOf, trouble } from "../../support/sandbox.ts";
import { dogOnline, REAL_SERVERS } from "../../support/servers.ts";
import { entriesOfZip, putTree, putTrees, putZip, swapped, treeAt, zipOf } from "../../support/trees.ts";

const MIRROR = "--mirror left-to-right --apply";
const SOURCE = { a: "newer", "d/same": "same", "empty/": "", "now-directory/x": "x", "now-file": "file" };
const TARGET = {
  "gone/deep/b": "b",
  "now-file/c": "c",
  a: "old",
  "empty/z": "z",
  "now-directory": "file",
  "d/same": "same",
};
const namesIn = async (name) => (await entriesOfZip(bytesOf(name))).map(([path]) => path);

function unzipped(name) {
  rmSync(at("out"), { recursive: true, force: true });
  must("unzip", ["-q", name, "-d", "out"]);
  return treeAt("out");
}

needing("unzip")("an archive is mirrored into in one piece, and then needs nothing more", async () => {
  putTree("l", SOURCE);
  await putZip("r.zip", TARGET);
  expect(dog(`sync l r.zip ${MIRROR} --verify`)).toMatchObject({ status: 0, err: "" });
  expect([unzipped("r.zip"), (await namesIn("r.zip")).slice(0, 3)]).toEqual([
    SOURCE,
    ["a", "now-directory/", "d/same"],
  ]);
  const bytes = bytesOf("r.zip");
  expect([reportOf(`sync l r.zip ${MIRROR}`).steps, bytesOf("r.zip").equals(bytes)]).toEqual([[], true]);
});

needing("unzip", "posix")("in an archive too, modes, links and spellings follow", async () => {
  putTree("l", { "DIR/Run": "same", "DIR/b": "newer" });
  chmodSync(at("l/DIR/Run"), 0o750);
  symlinkSync("DIR", at("l/link"));
  await putZip("r.zip", { "dir/": "", "dir/run": "same", "dir/b": "old" });
  expect(dog(`sync l r.zip ${MIRROR} --ignore-path-case`).status).toBe(0);
  expect([unzipped("r.zip"), reportOf("sync l out --mirror left-to-right").steps]).toEqual([treeAt("l"), []]);
});

needing("unzip")("backups stay in an archive, or go to a directory, but not to the bin", async () => {
  putTree("l", { a: "newer" });
  for (const name of ["one.zip", "two.zip"]) await putZip(name, { a: "old", "d/b": "b" });
  expect(dog(`sync l one.zip ${MIRROR} --trash`)).toMatchObject(
    trouble("one.zip/a: the recycle bin takes nothing out of an archive; use --backup-dir"),
  );
  dog(`sync l one.zip ${MIRROR} --backup`);
  dog(`sync l two.zip ${MIRROR} --backup-dir old`);
  expect([unzipped("one.zip"), unzipped("two.zip"), Object.values(treeAt("old"))]).toEqual([
    { a: "newer", "a.bak": "old", "d.bak/b": "b" },
    { a: "newer" },
    ["old", "b"],
  ]);
});

test("a directory in an archive is a root, also for a state", async () => {
  putTree("l", { a: "a", b: "b", keep: "keep" });
  await putZip("r.zip", { "beside/x": "x", "top/c": "c" });
  const run = () => dog("sync l r.zip/top --state state --apply").status;
  expect(run()).toBe(0);
  rmSync(at("l/a"));
  await putZip("other.zip", { keep: "keep" });
  dog("sync other.zip r.zip/top --missing none --different none --override b=delete:right --apply");
  expect([run(), treeAt("l"), await namesIn("r.zip")]).toEqual([
    0,
    { c: "c", keep: "keep" },
    ["beside/x", "top/c", "top/keep"],
  ]);
});

test("an archive is a source; a damaged entry keeps its old copy, and a bad archive changes nothing", async () => {
  putTree("r", TARGET);
  const sound = await zipOf({ ...SOURCE, "xx/escape": "" }, { compress: false });
  for (const bad of [sound.subarray(0, -30), swapped(sound, "xx/escape", "../escape")]) {
    put("l.zip", bad);
    expect([dog(`sync l.zip r ${MIRROR}`).status, treeAt("r")]).toEqual([2, TARGET]);
  }
  put("l.zip", swapped(await zipOf(SOURCE, { compress: false }), "newer", "nexer"));
  expect(dog(`sync l.zip r ${MIRROR} -q`)).toMatchObject(trouble("l.zip/a: damaged: the checksum is wrong"));
  expect(treeAt("r")).toEqual({ ...SOURCE, a: "old" });
});

for (const { name, needs, serve, scheme } of REAL_SERVERS) {
  needing(...needs)(`${name} is a source, and never a target`, async () => {
    putTrees(SOURCE, TARGET);
    const url = `${scheme}://${await serve("l")}/`;
    const { status, err } = await dogOnline(`sync ${url} r --mirror right-to-left --apply`);
    expect([status, err]).toEqual([
      2,
      `diffdog: ${url}: a remote location is read-only, but the plan would change it\n`,
    ]);
    expect(await dogOnline(`sync ${url} r ${MIRROR}`)).toMatchObject({ status: 0, err: "" });
    expect([
      treeAt("l"),
      treeAt("r"),
      (await dogOnline(`sync ${url} r --mirror left-to-right`)).status,
    ]).toEqual([SOURCE, SOURCE, 0]);
  });
}
