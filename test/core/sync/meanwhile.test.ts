// Users do not stop working while a plan waits for its yes, or while it is carried out.
import { renameSync, rmSync, symlinkSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { mirror } from "../../../src/core/sync/strategy.ts";
import { needing } from "../../support/needs.ts";
import { at, put } from "../../support/sandbox.ts";
import { syncIn } from "../../support/syncing.ts";
import { NOON, putAt, putTree, putTrees, treeAt } from "../../support/trees.ts";

const mirrorWhile = (meanwhile) => syncIn(".", mirror("right"), { meanwhile });

test("what was edited, added or brought back since the plan is not deleted", async () => {
  putTrees({ keep: "" }, { keep: "", back: "old", edited: "old", "filled/old": "old", gone: "old" });
  const { failed } = await mirrorWhile(() => {
    for (const path of ["l/back", "r/edited", "r/filled/new"]) put(path, "new");
  });
  expect(failed).toEqual(["back", "edited", "filled"]);
  expect(treeAt("r")).toEqual({ keep: "", back: "old", edited: "new", "filled/new": "new" });
});

test("a directory is not emptied for a file that has changed or gone", async () => {
  putTrees({ x: "file" }, { "x/a": "a", "x/d/b": "b" });
  const { failed, troubles } = await mirrorWhile(() => rmSync(at("l/x")));
  expect([failed.sort(), new Set(troubles).size]).toEqual([["x", "x/a", "x/d", "x/d/b"], 1]);
  expect(treeAt("r")).toEqual({ "x/a": "a", "x/d/b": "b" });
});

test("a file that was edited is not replaced by a directory, nor given an old time", async () => {
  putTrees({ "x/a": "a", y: "same" }, { x: "file" });
  putAt("r/y", "same", NOON + 0.5);
  putAt("l/y", "same", NOON + 0.25);
  const { failed } = await mirrorWhile(() => ["r/x", "r/y"].forEach((path) => put(path, "mine")));
  expect([failed.sort(), treeAt("r")]).toEqual([["x", "x/a", "y"], { x: "mine", y: "mine" }]);
});

needing("posix")("a directory that became a link is neither written nor deleted through", async () => {
  putTrees({ "d/e/new": "new", "d/e/a": "newer" }, { "d/e/a": "a", "d/e/extra": "extra" });
  const { failed } = await mirrorWhile(() => {
    renameSync(at("r/d"), at("outside"));
    symlinkSync("../outside", at("r/d"));
  });
  expect([failed.sort(), treeAt("outside")]).toEqual([
    ["d/e/a", "d/e/extra", "d/e/new"],
    { "e/a": "a", "e/extra": "extra" },
  ]);
});

needing("posix")("nor is one that becomes a link between two copies", async () => {
  putTrees({ "d/e/a": "a", "d/e/b": "b" }, { "d/e/": "" });
  putTree("outside", { "e/": "" });
  let writeCount = 0;
  const intercept = (call, name) => {
    if (name === "writeFile" && ++writeCount === 2) {
      rmSync(at("r/d"), { recursive: true });
      symlinkSync("../outside", at("r/d"));
    }
    return call();
  };
  const { failed } = await syncIn(".", mirror("right"), { intercept });
  expect([failed, treeAt("outside")]).toEqual([["d/e/b"], { "e/": "" }]);
});

test("a copy that is edited before the state is saved is not remembered as the same", async () => {
  putTrees({ a: "left" }, {});
  const intercept = (call, name) => {
    if (name === "commit") put("r/a", "mine");
    return call();
  };
  const { agreements } = await syncIn(".", [], { intercept });
  rmSync(at("l/a"));
  await syncIn(".", agreements);
  expect([treeAt("l"), treeAt("r")]).toEqual([{ a: "mine" }, { a: "mine" }]);
});
