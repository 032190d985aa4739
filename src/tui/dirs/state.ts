// Two trees as they were last compared, and the plan that the user's choices make of them.
import type { ComparedTrees, Viewpoint } from "../../core/dirs/comparison.ts";
import { planViewpoint, stepsByNode } from "../../core/dirs/plan-report.ts";
import type { Plan, Step } from "../../core/dirs/plan.ts";
import type { TreeNode } from "../../core/dirs/tree.ts";
import type { Toggle } from "../parts/options.ts";
import type { Ui } from "../screen.ts";
import type { Fate } from "./draw.ts";
import type { Kind, Marks } from "./entries.ts";

export interface Compared extends Omit<ComparedTrees, "ids"> {
  planFor(marks: Marks): Proposal;
}

export interface Proposal {
  plan: Plan;
  /** Adds the backups to the plan, and throws if it cannot be applied. Gives the reason if it looks like an accident. */
  check(): Promise<string | undefined>;
  /** Gives what was done in a few words, and whatever went wrong. */
  apply(): Promise<{ outcome: string; troubles: string[] }>;
}

export interface TreeSubject {
  /** A sync has a plan of its own, and may delete. */
  isSync: boolean;
  /** Applying is of use even with nothing to copy, since it records what the sides agree on. */
  keepsState: boolean;
  shown: ReadonlySet<Kind>;
  compare(keepsEqual: boolean): Promise<Compared>;
  /** Shows a pair of files, and says whether one was saved. */
  open(node: TreeNode, ui: Ui): Promise<boolean>;
  toggles(): Toggle[];
}

/** A plan, as it is looked up for each row. */
export class Fates {
  private readonly steps: Map<TreeNode, Step[]>;
  private readonly leftOut: Set<TreeNode>;
  private readonly viewpoint: Viewpoint;

  constructor(readonly plan: Plan) {
    this.steps = stepsByNode(plan.steps);
    this.leftOut = new Set(plan.leftOut.map(({ node }) => node));
    this.viewpoint = planViewpoint(plan);
  }

  of(node: TreeNode): Fate {
    return { steps: this.steps.get(node) ?? [], isLeftOut: this.leftOut.has(node) };
  }

  touches(node: TreeNode): boolean {
    return this.steps.has(node) || this.leftOut.has(node);
  }

  remarkOn(node: TreeNode): string | undefined {
    return this.viewpoint.remarkOn(node);
  }

  /** What is left out comes first, then what is deleted: those need a second look most. */
  get nodes(): TreeNode[] {
    const isDeleted = (node: TreeNode): boolean =>
      this.steps.get(node)!.some(({ action }) => action === "delete");
    const changed = [...this.steps.keys()];
    return [...this.leftOut, ...changed.filter(isDeleted), ...changed.filter((node) => !isDeleted(node))];
  }
}
