// A plan is data. Printing it and applying it use the same list.
import type { Side } from "../sides.ts";
import type { Details, Item, Place } from "./storage.ts";
import { newerSide, type TimeRules } from "./times.ts";
import type { TreeNode } from "./tree.ts";

/** What a step would destroy. */
type Hazard = "overwrites" | "overwrites-newer" | "deletes";

/** A place that is about to change. */
export interface Overwrite {
  target: Place;
  /** The target as the comparison found it. If it is otherwise when its turn comes, the step fails. */
  replaces?: Item | undefined;
  /** Where to keep what is replaced. */
  backup?: Place | undefined;
}

interface Common extends Overwrite {
  node: TreeNode;
  /** The side that changes. */
  side: Side;
  hazards: readonly Hazard[];
}

export interface Copy extends Common {
  action: "copy" | "make-directory";
  source: Item;
  /** The later steps that empty a directory in the way. They are taken only once the copy is ready. */
  clears?: readonly Step[];
}

export interface Deletion extends Common {
  action: "delete";
  replaces: Item;
  /** Where the other side has nothing, if that is the reason. It must still be so. */
  vacancy?: Place | undefined;
}

interface Adjustment extends Common {
  action: "set-details";
  replaces: Item;
  like: Details;
}

interface Renaming extends Common {
  action: "rename";
  replaces: Item;
  name: string;
}

export type Step = Copy | Deletion | Adjustment | Renaming;

export interface Plan {
  /** A directory is made before what it holds, and deleted or renamed after it. */
  steps: Step[];
  /** What was chosen and cannot be done. */
  leftOut: { node: TreeNode; reason: string }[];
  /** Directories that may be written in meanwhile, and end with this time and mode. They are no differences. */
  touchUps?: { target: Place; like: Details }[];
}

export function isCopy(step: Step): step is Copy {
  return step.action === "copy" || step.action === "make-directory";
}

/** The entry that the step overwrites or deletes. */
export function casualtyOf(step: Step): Item | undefined {
  return isCopy(step) || step.action === "delete" ? step.replaces : undefined;
}

const NO_HAZARDS: readonly Hazard[] = [];

/** Of copying `node` to `side`. */
export function hazardsOf(node: TreeNode, side: Side, rules: TimeRules): readonly Hazard[] {
  if (!node[side]) return NO_HAZARDS;
  return newerSide(node, rules) === side ? ["overwrites", "overwrites-newer"] : ["overwrites"];
}

/** Pipes, sockets and devices have no content that could be copied. */
export function isCopyable({ kind }: Details): boolean {
  return kind === "file" || kind === "directory" || kind === "link";
}

/** Why `node` cannot be copied from `source` to `target`, if there is a reason. */
export function copyObstacle(node: TreeNode, side: Side, source: Item, target: Place): string | undefined {
  if (!isCopyable(source)) return `a ${source.kind} cannot be copied`;
  if (source.kind === "link" && source.linkTarget === undefined) return "where the link leads is not known";
  const isRefused = !node[side] && target.storage.editor?.canHold(node.name) === false;
  return isRefused ? `the ${side} side cannot hold such a name` : undefined;
}
