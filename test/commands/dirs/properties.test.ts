import { rmSync } from "node:fs";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { needing } from "../../support/needs.ts";
import { holds } from "../../support/property.ts";
import { at, bytesOf, dog, must, tool } from "../../support/sandbox.ts";
import { entriesOfZip, found, putTree, putZip, treeAt } from "../../support/trees.ts";

const CONTENT = fc.constantFrom("", "a\n", "a\nb\n", "a\nb", "-- a\r\n", "é\n");

/** Few names, so that two trees have much in common. */
function treeOf(directoryNames, fileNames) {
  const path = fc
    .tuple(fc.array(fc.constantFrom(...directoryNames), { maxLength: 2 }), fc.constantFrom(...fileNames))
    .map(([directories, name]) => [...directories, name].join("/"));
  return fc.array(fc.tuple(path, CONTENT), { maxLength: 12 }).map((entries) => {
    const isDirectory = (path) => entries.some(([other]) => other.startsWith(`${path}/`));
    const kept = entries.filter(
      ([path]) =>
        path !== "" &&
        !isDirectory(path) &&
        !entries.some(([other]) => other !== path && path.endsWith("/") && other.startsWith(path)),
    );
    return Object.fromEntries(kept.map(([path, content]) => [path, path.endsWith("/") ? "" : content]));
  });
}

/** Here `x` may be a file or a directory, and a directory may be empty. */
const ANY_TREE = treeOf(["d", "x"], ["a", ".b", "x", ""]);
const PATCHABLE_TREE = treeOf(["d", "e e"], ["a", ".b", "c c", "é.xml"]);

function putAfresh(left, right) {
  for (const name of ["l", "r"]) rmSync(at(name), { recursive: true, force: true });
  putTree("l", left);
  putTree("r", right);
}

needing("diff", "posix")("the differences are those of diff -rq, in directories and in archives", () =>
  holds(20, [ANY_TREE, ANY_TREE], async (left, right) => {
    putAfresh(left, right);
    const lines = tool("diff", ["-rq", "l", "r"], { env: { LC_ALL: "C" } })
      .out.split("\n")
      .filter(Boolean);
    const expected = lines.map((line) => {
      const [, side, directory, name] = /^Only in ([lr])\/?(.*): (.*)$/.exec(line) ?? [];
      if (side) return [directory ? `${directory}/${name}` : name, side === "l" ? "left-only" : "right-only"];
      return [
        / l\/(\S+)/.exec(line)[1],
        line.endsWith("differ") ? "changed" : expect.stringContaining("against"),
      ];
    });
    expect(found("l r")).toEqual(Object.fromEntries(expected));
    expect(found([await putZip("l.zip", left), "r"])).toEqual(Object.fromEntries(expected));
  }),
);

needing("patch", "posix")("-ruN through patch -p1 turns the left tree into the right one", () =>
  holds(30, [PATCHABLE_TREE, PATCHABLE_TREE, fc.boolean()], (left, right, findsRenames) => {
    putAfresh(left, right);
    const { bytes, status } = dog(`-ruN l r ${findsRenames ? "--find-renames" : ""}`);
    if (status !== 0) must("patch", ["-p1", "--binary", "--force"], { cwd: "l", input: bytes });
    expect(treeAt("l")).toEqual(right);
  }),
);

test("a merge loses nothing, and leaves only what it would have to delete", () =>
  holds(15, [ANY_TREE, ANY_TREE], async (left, right) => {
    putAfresh(left, right);
    const remaining = Object.entries(found("l r")).filter(
      ([, type]) => type !== "left-only" && type !== "changed",
    );
    for (const target of ["r", await putZip("r.zip", right)]) {
      expect(dog(`l ${target} --merge left-to-right --apply --backup`).status).toBe(
        remaining.length > 0 ? 1 : 0,
      );
      expect(found(`l ${target} -x *.bak`)).toEqual(Object.fromEntries(remaining));
    }
    const zipped = Object.fromEntries(
      (await entriesOfZip(bytesOf("r.zip"))).map(([path, bytes]) => [path, `${bytes}`]),
    );
    for (const after of [treeAt("r"), zipped]) {
      for (const [path, content] of Object.entries(right).filter(([path]) => !path.endsWith("/")))
        expect([after[path], after[`${path}.bak`]]).toContain(content);
    }
    expect(treeAt("l")).toEqual(left);
  }));
