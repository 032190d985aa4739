// What happens between comparing and applying cannot be timed from outside, so these tests drive the core.
import { expect, test } from "@jest/globals";
import { applyPlan } from "../../../src/core/dirs/apply.ts";
import { backUpBeside } from "../../../src/core/dirs/backups.ts";
import { numberDifferences } from "../../../src/core/dirs/differences.ts";
import { planMerge } from "../../../src/core/dirs/merge.ts";
import { walk } from "../../../src/core/dirs/walk.ts";
import { Trouble } from "../../../src/core/trouble.ts";
import { LocalStorage } from "../../../src/drivers/storage/local/storage.ts";
import { ZipStorage } from "../../../src/drivers/storage/zip/storage.ts";
import { at, bytesOf, put } from "../../support/sandbox.ts";
import { putTree, putTrees, putZip, treeAt } from "../../support/trees.ts";

const RULES = { mode: "binary", filters: [], recursive: true, comparisons: "none", timeTolerance: 2 };
const local = (name) => new LocalStorage(at(name));

async function planFor(left, right) {
  const tree = await walk({ left: { storage: left, path: "" }, right: { storage: right, path: "" } }, RULES);
  return planMerge({ tree, ids: numberDifferences(tree), rules: RULES }, "right", () => true);
}

const withBackups = (plan) => backUpBeside(plan).then(() => plan);
const failedPaths = async (plan) => [...(await applyPlan(plan)).keys()].map(({ node }) => node.path);

test("an entry that changed or appeared since the comparison is skipped", async () => {
  putTrees(
    { appears: "new", edited: "new", fine: "new", source: "new" },
    { edited: "old", fine: "old", source: "old" },
  );
  const plan = await planFor(local("l"), local("r"));
  for (const path of ["r/appears", "r/edited", "l/source"]) put(path, "own");
  expect(await failedPaths(await withBackups(plan))).toEqual(["appears", "edited", "source"]);
  expect(treeAt("r")).toEqual({
    appears: "own",
    edited: "own",
    fine: "new",
    "fine.bak": "old",
    source: "old",
  });
});

test("an archive that changed since the comparison is left alone", async () => {
  const [host, path] = [local("."), await putZip("r.zip", { a: "old" })];
  const archive = await ZipStorage.open({ storage: host, path, ...(await host.stat(path)) });
  const plan = await planFor(local(putTree("l", { a: "new", b: "new" })), archive);
  const other = bytesOf(await putZip("r.zip", { a: "someone else's" }));
  expect([await failedPaths(plan), bytesOf("r.zip")]).toEqual([["a", "b"], other]);
  archive.close();
});

test("whichever call to a storage fails, each old version survives and no false success is told", async () => {
  for (let failing = 0, calls = Infinity; failing < calls; failing++) {
    const [left, right] = [
      putTree(`l${failing}`, { a: "new", "d/b": "new" }),
      putTree(`r${failing}`, { a: "old" }),
    ];
    const storages = [local(left), local(right)];
    const plan = await withBackups(await planFor(...storages));
    calls = 0;
    for (const [object, names] of [
      ...storages.map((each) => [each, ["stat", "open"]]),
      [storages[1].editor, ["writeFile", "makeDirectory", "commit"]],
    ]) {
      for (const name of names) {
        const real = object[name].bind(object);
        object[name] = (...args) =>
          calls++ === failing ? Promise.reject(new Trouble("injected")) : real(...args);
      }
    }
    const failed = await failedPaths(plan);
    const after = treeAt(right);
    expect(failed.length > 0).toBe(failing < calls);
    expect([after.a, after["a.bak"]]).toContain("old");
    expect(["a", "d/b"].filter((path) => after[path] !== "new" && !failed.includes(path))).toEqual([]);
    expect(Object.keys(after).filter((path) => path.endsWith(".tmp"))).toEqual([]);
  }
});
