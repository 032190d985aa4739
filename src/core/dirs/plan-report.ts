import type { Facts } from "../result.ts";
import { counted, grouped } from "../wording.ts";
import type { Failures } from "./apply.ts";
import type { Viewpoint } from "./comparison.ts";
import { sizeText } from "./describe.ts";
import type { Plan, Step } from "./plan.ts";
import { nameOf, splitPath } from "./storage.ts";
import type { TreeNode } from "./tree.ts";

/** The trees as a plan sees them. `failures` is given once the plan has been applied. */
export function planViewpoint({ steps, leftOut }: Plan, failures?: Failures): Viewpoint {
  const stepAt = new Map(steps.map((step) => [step.node, step]));
  const reasonAt = new Map(leftOut.map(({ node, reason }) => [node, reason]));
  const stepFor = (node: TreeNode): Step | undefined =>
    stepAt.get(node) ?? (node.movedPartner && stepAt.get(node.movedPartner));
  return {
    lists: (node) => reasonAt.has(node) || stepFor(node) !== undefined,
    remarkOn(node) {
      const step = stepAt.get(node);
      if (!step) return reasonAt.has(node) ? `left out: ${reasonAt.get(node)!}` : undefined;
      return failures?.has(step) ? "failed" : describeStep(step);
    },
    factsOn: (node) => ({ action: stepFor(node)?.action ?? "none", leftOut: reasonAt.get(node) }),
    facts: {
      applied: failures !== undefined,
      steps: steps.map((step) => stepFacts(step, failures?.get(step))),
    },
    closing: closingOf({ steps, leftOut }, failures),
    withFiles: false,
  };
}

function describeStep({ action, side, hazards, backup }: Step): string {
  if (action === "make-directory") return `create on the ${side}`;
  if (hazards.length === 0) return `copy to the ${side}`;
  const kept = backup === undefined ? "" : `, keeping it as ${splitPath(backup)[1]}`;
  return `replace the ${hazards.includes("overwrites-newer") ? "newer " : ""}${side}${kept}`;
}

function stepFacts(step: Step, error: string | undefined): Facts {
  const { action, node, side, source, target, backup, hazards } = step;
  return {
    action,
    path: node.path,
    side,
    size: source.kind === "file" ? source.size : undefined,
    backup: backup && nameOf({ ...target, path: backup }),
    hazards,
    error,
  };
}

export function bytesIn(steps: readonly Step[]): number {
  return steps.reduce((sum, { source }) => sum + (source.kind === "file" ? (source.size ?? 0) : 0), 0);
}

function closingOf({ steps, leftOut }: Plan, failures: Failures | undefined): string {
  const copies = steps.filter((step) => step.action === "copy" && !failures?.has(step));
  const amount = `${counted(copies.length, "file")} (${sizeText(bytesIn(copies))})`;
  const parts = [
    failures ? `copied ${amount}` : `--apply would copy ${amount}`,
    leftOut.length > 0 && `${grouped(leftOut.length)} left out`,
    failures?.size && `${grouped(failures.size)} failed`,
  ];
  return parts.filter(Boolean).join(", ");
}
