import { backUpBeside } from "../../core/dirs/backups.ts";
import { isShown } from "../../core/dirs/categories.ts";
import { type ComparedTrees, comparisonOf } from "../../core/dirs/comparison.ts";
import { eachDifference } from "../../core/dirs/differences.ts";
import { editorOf } from "../../core/dirs/gate.ts";
import { planMerge } from "../../core/dirs/merge.ts";
import { planViewpoint } from "../../core/dirs/plan-report.ts";
import { nameOf, type Place } from "../../core/dirs/storage.ts";
import type { Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { DONE, FOUND, type Invocation, type Status, TROUBLE } from "../invocation.ts";
import { chooser } from "../merging/two-way.ts";
import { complain } from "../messages.ts";
import type { Options } from "../options/table.ts";
import { report } from "../output.ts";
import { applyWithProgress } from "./progress.ts";

/** Refuses before the trees are read. */
export function checkTarget(root: Place, side: Side, { readOnly }: Options): void {
  if (readOnly.includes(side))
    throw new Trouble(`${nameOf(root)}: the ${side} side is read-only, so nothing can be merged onto it`);
  editorOf(root.storage);
}

/** Prints the plan; with `--apply`, after carrying it out. Without `--only`, what would be listed is chosen. */
export async function merge(trees: ComparedTrees, side: Side, invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  const isChosen = chooser(options.only, eachDifference(trees.ids).length);
  const plan = planMerge(trees, side, (node, id) =>
    options.only.length > 0 ? isChosen(id) : isShown(node, options),
  );
  if (options.backup) await backUpBeside(plan);
  const failures = options.apply ? await applyWithProgress(plan) : undefined;

  await report(comparisonOf(trees, planViewpoint(plan, failures)), invocation);
  new Set(failures?.values()).forEach((cause) => {
    complain(cause);
  });
  if (failures?.size) return TROUBLE;
  return plan.leftOut.length > 0 ? FOUND : DONE;
}
