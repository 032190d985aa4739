// What `--show` and `--hide` choose among.
import { newerSide, type TimeRules } from "./times.ts";
import type { TreeNode } from "./tree.ts";

export const CATEGORIES = [
  "all",
  "equal",
  "different",
  "left-newer",
  "right-newer",
  "same-time",
  "left-only",
  "right-only",
  "moved",
  "not-comparable",
  "empty-directories",
] as const;
export type Category = (typeof CATEGORIES)[number];

export interface Choice extends TimeRules {
  /** Without any, every difference is shown. */
  show: readonly Category[];
  hide: readonly Category[];
}

const DIFFERENCES: readonly Category[] = ["different", "left-only", "right-only", "moved", "not-comparable"];

export function showsEqual({ show, hide }: Choice): boolean {
  return (show.includes("equal") || show.includes("all")) && !hide.includes("equal");
}

export function isShown(node: TreeNode, choice: Choice): boolean {
  const shown = choice.show.length > 0 ? choice.show : DIFFERENCES;
  const categories = categoriesOf(node, choice);
  const isAmong = (chosen: readonly Category[]): boolean =>
    categories.some((category) => chosen.includes(category) || chosen.includes("all"));
  return isAmong(shown) && !isAmong(choice.hide);
}

function categoriesOf(node: TreeNode, rules: TimeRules): Category[] {
  const { verdict, contents } = node;
  if (node.movedPartner) return ["moved"];
  if (verdict === "different") {
    const newer = newerSide(node, rules);
    return newer ? [verdict, newer === "neither" ? "same-time" : `${newer}-newer`] : [verdict];
  }
  const isEmpty = contents?.children.length === 0 && contents.equalCount === 0;
  if (verdict === "directories") return isEmpty ? ["equal", "empty-directories"] : [];
  return isEmpty ? [verdict, "empty-directories"] : [verdict];
}
