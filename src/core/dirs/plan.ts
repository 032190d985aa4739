// A plan is data. Printing it and applying it use the same list.
import type { Side } from "../sides.ts";
import { type Item, nameOf, type Place } from "./storage.ts";
import type { TreeNode } from "./tree.ts";

/** What a step would destroy. */
export type Hazard = "overwrites" | "overwrites-newer";

export interface Step {
  action: "copy" | "make-directory";
  node: TreeNode;
  /** The side that changes. */
  side: Side;
  source: Item;
  target: Place;
  /** The target as the comparison found it. If it is otherwise when its turn comes, the step fails. */
  replaces?: Item | undefined;
  /** The path in the target's storage that keeps what is replaced. */
  backup?: string | undefined;
  hazards: Hazard[];
}

export interface Plan {
  /** A directory comes before what it holds. */
  steps: Step[];
  /** What was chosen and cannot be done. */
  leftOut: { node: TreeNode; reason: string }[];
}

/** Gives each step that replaces something a backup whose name is neither taken nor planned. */
export async function withBackups(plan: Plan): Promise<Plan> {
  const planned = new Set(plan.steps.map(({ target }) => nameOf(target)));
  const steps: Step[] = [];
  for (const step of plan.steps) {
    const { storage, path } = step.target;
    const backup = step.replaces && (await freeBackupPath({ storage, path: `${path}.bak` }, planned));
    if (backup) planned.add(storage.nameOf(backup));
    steps.push({ ...step, backup });
  }
  return { ...plan, steps };
}

/** `name.bak` if that is free, or else `name.1.bak`, `name.2.bak` and so on. */
export async function freeBackupPath(
  { storage, path }: Place,
  planned: ReadonlySet<string> = new Set(),
): Promise<string> {
  for (let number = 0; ; number++) {
    const backup = number === 0 ? path : path.replace(/bak$/, `${number}.bak`);
    if (!planned.has(storage.nameOf(backup)) && !(await storage.stat(backup))) return backup;
  }
}
