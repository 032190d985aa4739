import type { Facts } from "../result.ts";
import { counted, grouped, listed } from "../wording.ts";
import type { Failures } from "./apply.ts";
import type { Viewpoint } from "./comparison.ts";
import { sizeText } from "./describe.ts";
import { isCopy, type Plan, type Step } from "./plan.ts";
import { nameOf, parentOf, splitPath } from "./storage.ts";
import type { TreeNode } from "./tree.ts";

/** The trees as a plan sees them. `failures` is given once the plan has been applied. */
export function planViewpoint(plan: Plan, failures?: Failures): Viewpoint {
  const stepsAt = stepsByNode(plan.steps);
  const reasonAt = new Map(plan.leftOut.map(({ node, reason }) => [node, reason]));
  const stepsFor = (node: TreeNode): Step[] | undefined =>
    stepsAt.get(node) ?? (node.movedPartner && stepsAt.get(node.movedPartner));
  const tell = (step: Step): string => (failures?.has(step) ? "failed" : describeStep(step));
  function* allFacts(): Iterable<Facts> {
    for (const step of plan.steps) yield stepFacts(step, failures?.get(step));
  }
  return {
    lists: (node) => reasonAt.has(node) || stepsFor(node) !== undefined,
    remarkOn(node) {
      const reason = reasonAt.get(node);
      if (reason !== undefined) return node.inConflict ? reason : `left out: ${reason}`;
      return stepsAt.get(node)?.map(tell).join(", ");
    },
    factsOn(node) {
      const [first, ...others] = stepsFor(node) ?? [];
      const side = others.every((step) => step.side === first?.side) ? first?.side : "both";
      return { action: first?.action ?? "none", side, leftOut: reasonAt.get(node) };
    },
    facts: {
      applied: failures !== undefined,
      totals: { ...totalsOf(plan.steps, failures) },
      steps: { [Symbol.iterator]: () => allFacts()[Symbol.iterator]() },
    },
    closing: closingOf(plan, failures),
    withFiles: false,
    isPlan: true,
  };
}

export function stepsByNode(steps: readonly Step[]): Map<TreeNode, Step[]> {
  const stepsAt = new Map<TreeNode, Step[]>();
  for (const step of steps) {
    const earlier = stepsAt.get(step.node);
    if (earlier) earlier.push(step);
    else stepsAt.set(step.node, [step]);
  }
  return stepsAt;
}

function describeStep(step: Step): string {
  const { action, side, hazards, replaces } = step;
  if (action === "rename") return `rename to ${step.name} on the ${side}`;
  if (action === "set-details") {
    const { mode, modified } = step.like;
    const what = [mode !== undefined && `mode ${mode.toString(8)}`, modified !== undefined && "the time"];
    return `set ${what.filter(Boolean).join(" and ")} on the ${side}`;
  }
  if (action === "delete") return `delete on the ${side}${keepingOf(step)}`;
  if (!replaces) return action === "copy" ? `copy to the ${side}` : `create on the ${side}`;
  const newer = hazards.includes("overwrites-newer") ? "newer " : "";
  const kind = replaces.kind === step.source.kind ? "" : ` ${replaces.kind}`;
  return `replace the ${newer}${side}${kind}${keepingOf(step)}`;
}

function keepingOf({ target, backup }: Step): string {
  if (!backup) return "";
  const isBeside = nameOf(parentOf(backup)) === nameOf(parentOf(target));
  return isBeside ? `, keeping it as ${splitPath(backup.path)[1]}` : ", keeping a backup";
}

export function stepFacts(step: Step, error: string | undefined): Facts {
  const { action, node, side, backup, hazards } = step;
  const subject = isCopy(step) ? step.source : step.replaces;
  return {
    action,
    path: node.path,
    side,
    size: subject.kind === "file" ? subject.size : undefined,
    name: action === "rename" ? step.name : undefined,
    backup: backup && nameOf(backup),
    hazards,
    error,
  };
}

type Totals = Record<
  | "copied"
  | "copiedBytes"
  | "deleted"
  | "deletedBytes"
  | "directoriesMade"
  | "directoriesDeleted"
  | "adjusted",
  number
>;

/** Of the steps that did not fail. */
export function totalsOf(steps: readonly Step[], failures?: Failures): Totals {
  const totals = { copied: 0, copiedBytes: 0, deleted: 0, deletedBytes: 0 };
  const others = { directoriesMade: 0, directoriesDeleted: 0, adjusted: 0 };
  for (const step of steps) {
    if (failures?.has(step)) continue;
    const { kind, size = 0 } = isCopy(step) ? step.source : step.replaces;
    const count = isCopy(step) ? "copied" : "deleted";
    if (step.action === "rename" || step.action === "set-details") others.adjusted++;
    else if (kind === "directory") others[isCopy(step) ? "directoriesMade" : "directoriesDeleted"]++;
    else totals[count]++;
    if (kind === "file" && (step.action === "copy" || step.action === "delete"))
      totals[`${count}Bytes`] += size;
  }
  return { ...totals, ...others };
}

/** `copy 3 files (6 B) and delete 1 directory`, or the same in the past. */
export function workOf(steps: readonly Step[], failures?: Failures): string | undefined {
  const totals = totalsOf(steps, failures);
  const files = (count: number, bytes: number): string[] =>
    count > 0 ? [`${counted(count, "file")} (${sizeText(bytes)})`] : [];
  const things = (count: number, stem: string): string[] =>
    count > 0 ? [`${grouped(count)} ${stem}${count === 1 ? "y" : "ies"}`] : [];
  const deleted = [
    ...files(totals.deleted, totals.deletedBytes),
    ...things(totals.directoriesDeleted, "director"),
  ];
  const parts = [
    [failures ? "copied" : "copy", files(totals.copied, totals.copiedBytes)],
    [failures ? "created" : "create", things(totals.directoriesMade, "director")],
    [failures ? "adjusted" : "adjust", things(totals.adjusted, "entr")],
    [failures ? "deleted" : "delete", deleted],
  ] as const;
  const phrases = parts.flatMap(([verb, what]) => (what.length > 0 ? `${verb} ${listed(what, "and")}` : []));
  return phrases.length > 0 ? phrases.join(", ") : undefined;
}

export function closingOf({ steps, leftOut }: Plan, failures: Failures | undefined): string {
  const work = workOf(steps, failures);
  const nothing = steps.length === 0 ? "nothing to do" : "nothing done";
  const parts = [
    work === undefined ? nothing : failures ? work : `--apply would ${work}`,
    leftOut.length > 0 && `${grouped(leftOut.length)} left out`,
    failures?.size && `${grouped(failures.size)} failed`,
  ];
  return parts.filter(Boolean).join(", ");
}
