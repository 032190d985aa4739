// Compares two trees and plans to synchronise them. `applyPlan` carries that out, and `remember` records it.
import type { Place } from "../dirs/storage.ts";
import { type Contents, descendants, type TreeNode } from "../dirs/tree.ts";
import { walk, type WalkRules } from "../dirs/walk.ts";
import { type Pair, type Side, SIDES } from "../sides.ts";
import { Trouble } from "../trouble.ts";
import { type Agreement, Memory } from "./memory.ts";
import { planSteps, type SyncPlan } from "./planner.ts";
import { review } from "./review.ts";
import { Scope, type ScopeRules } from "./scope.ts";
import { type Choice, type Override, overridesOf, sidesChangedBy, type Strategy } from "./strategy.ts";

interface SyncRules extends Omit<WalkRules, "keepEqual" | "comparisons" | "archives">, ScopeRules {
  /** Or what the sides agreed on last time, which makes it a true two-way sync. */
  strategy: Strategy | readonly Agreement[];
  overrides: readonly Override[];
  followLinks: boolean;
  ignoreModes: boolean;
  /** Equal entries are to be in the tree, even where the plan has no use for them. */
  keepsEqual?: boolean;
}

export interface Sync {
  tree: Contents;
  plan: SyncPlan;
  /** The sides that the rules allow to change, whether or not this plan does. */
  targets: readonly Side[];
  memory: Memory | undefined;
  scope: Scope;
  /** The directories that the run is limited to. */
  subdirectories: TreeNode[];
  /** What killed runs left on those sides. */
  scraps: Place[];
  /** The same trees, planned again with a choice for single paths that goes before the rules. */
  withChoices(choices: ReadonlyMap<string, Choice>): Sync;
}

export async function planSync(roots: Pair<Place>, rules: SyncRules): Promise<Sync> {
  const strategy: Strategy =
    "choose" in rules.strategy ? rules.strategy : new Memory(rules.strategy, roots, rules);
  const memory = strategy instanceof Memory ? strategy : undefined;
  const targets = targetsOf(strategy.targets, rules.overrides);
  const scope = new Scope(rules);
  const filters = scope.isWhole ? rules.filters : [...rules.filters, scope];
  const scraps: Place[] = [];
  const tree = await walk(roots, {
    ...rules,
    filters,
    comparisons: "none",
    archives: undefined,
    keepEqual:
      rules.keepsEqual === true ||
      memory !== undefined ||
      rules.overrides.some(({ choice }) => choice.action === "delete"),
    keepUnlike: strategy.copiesDetails === true || rules.overrides.length > 0,
    pairsAliases: true,
    onScrap(place) {
      if (targets.some((side) => roots[side].storage === place.storage)) scraps.push(place);
    },
  });
  const subdirectories = rules.subdirectories.map((path) => directoryAt(tree, path, scope));

  let entryCount = 0;
  const looselyEqual = await review(tree, memory, rules, ({ path }) =>
    rules.onProgress?.({ entryCount: ++entryCount, path }),
  );
  const overrideFor = await overridesOf(rules.overrides, rules.ignorePathCase);
  const withChoices: Sync["withChoices"] = (choices) => {
    const plan = planSteps(tree, {
      ...rules,
      strategy,
      looselyEqual,
      keepsModes: (node) => rules.ignoreModes || memory?.hasOwnModes(node) === true,
      overrideFor: (node) => choices.get(node.path) ?? overrideFor(node),
      excludesAsFile: (path) => filters.some((filter) => filter.excludes(path, false)),
    });
    const chosen = Array.from(choices.values(), (choice) => ({ choice }));
    return {
      tree,
      plan,
      targets: targetsOf(targets, chosen),
      memory,
      scope,
      subdirectories,
      scraps,
      withChoices,
    };
  };
  return withChoices(new Map());
}

export function targetsOf(usual: readonly Side[], overrides: readonly Pick<Override, "choice">[]): Side[] {
  const all = [...usual, ...overrides.flatMap(({ choice }) => sidesChangedBy(choice))];
  return SIDES.filter((side) => all.includes(side));
}

function directoryAt(tree: Contents, path: string, scope: Scope): TreeNode {
  const node = descendants(tree).find((each) => scope.keyOf(each.path) === scope.keyOf(path));
  if (!node) throw new Trouble(`--subdir: neither side has a directory ${path} that the filters let in`);
  return node;
}
