// A sync through the core, for what cannot be timed from outside: failures and edits between two of its calls.
import { applyPlan } from "../../src/core/dirs/apply.ts";
import { backUpBeside } from "../../src/core/dirs/backups.ts";
import { troublesIn } from "../../src/core/dirs/comparison.ts";
import { remember } from "../../src/core/sync/remember.ts";
import { planSync } from "../../src/core/sync/sync.ts";
import { LocalStorage } from "../../src/drivers/storage/local/storage.ts";
import { at } from "./sandbox.ts";

const RULES = {
  mode: "quick",
  recursive: true,
  timeTolerance: 2,
  filters: [],
  overrides: [],
  subdirectories: [],
  ownPaths: [],
};

/** Hands every call to a storage, its editor or one of its streams to `intercept`, which is to make it. */
function intercepted(object, intercept) {
  const names = ["list", "stat", "open", "read", "writeFile", "writeLink", "makeDirectory", "setDetails"];
  for (const name of [...names, "rename", "remove", "share", "flush", "commit"].filter(
    (each) => object[each],
  )) {
    const real = object[name].bind(object);
    object[name] = async (...args) => {
      const result = await intercept(() => real(...args), name);
      return name === "open" ? intercepted(result, intercept) : result;
    };
  }
  if (object.editor) intercepted(object.editor, intercept);
  return object;
}

/**
 * Synchronises `l` and `r` in `folder`. `strategy` is one of the core's, or the agreements of an earlier run.
 * `meanwhile` runs between planning and applying.
 */
export async function syncIn(folder, strategy, { backup = false, intercept, meanwhile } = {}) {
  const root = (name) => {
    const storage = new LocalStorage(at(`${folder}/${name}`));
    return { storage: intercept ? intercepted(storage, intercept) : storage, path: "" };
  };
  const rules = { ...RULES, strategy, leavesOutBackups: backup };
  const sync = await planSync({ left: root("l"), right: root("r") }, rules);
  if (backup) await backUpBeside(sync.plan);
  meanwhile?.();
  const failures = await applyPlan(sync.plan);
  return {
    stepCount: sync.plan.steps.length,
    leftOut: sync.plan.leftOut.map(({ node }) => node.path),
    failed: [...failures.keys()].map(({ node }) => node.path),
    troubles: [...troublesIn(sync.tree), ...failures.values()],
    agreements: sync.memory && (await remember(sync, failures, rules)),
  };
}
