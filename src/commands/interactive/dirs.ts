// `dirs --interactive`
import { backUpBeside } from "../../core/dirs/backups.ts";
import type { ComparedTrees } from "../../core/dirs/comparison.ts";
import { planMerge } from "../../core/dirs/merge.ts";
import { closingOf } from "../../core/dirs/plan-report.ts";
import type { Plan } from "../../core/dirs/plan.ts";
import type { Place } from "../../core/dirs/storage.ts";
import { childrenOf, descendants } from "../../core/dirs/tree.ts";
import { mapPairInTurn, type Pair, pairOf, SIDES } from "../../core/sides.ts";
import { differs } from "../../tui/dirs/board.ts";
import type { Marks } from "../../tui/dirs/entries.ts";
import type { Compared, Proposal } from "../../tui/dirs/state.ts";
import { compareTrees } from "../dirs.ts";
import { checkTarget } from "../dirs/merge.ts";
import { applyWithProgress } from "../dirs/progress.ts";
import type { Invocation, Status } from "../invocation.ts";
import type { Options } from "../options/table.ts";
import { LiveOptions } from "./toggles.ts";
import { showTrees, withFreshLocations } from "./trees.ts";
import { type View, withView } from "./view.ts";

export function run(invocation: Invocation): Promise<Status> {
  return withView(invocation, (view) =>
    withFreshLocations(invocation, (reopen) => {
      const live = new LiveOptions(invocation);
      const troubles: string[] = [];
      const compare = async (keepsEqual: boolean): Promise<Compared> => {
        const locations = reopen();
        const roots = await mapPairInTurn(pairOf(invocation.operands), (word) => locations.tree(word));
        const options: Options = {
          ...live.options,
          show: keepsEqual ? ["all"] : [],
          hide: [],
          patch: false,
          format: "unified",
        };
        const trees = await compareTrees(roots, locations, { ...invocation, options });
        return {
          ...trees,
          planFor: (marks) => proposalOf(planOf(trees, marks), roots, options, view, troubles),
        };
      };
      const own = { isSync: false, keepsState: false, compare };
      return showTrees(
        own,
        live,
        view,
        troubles,
        ({ compared }) => !descendants(compared.tree).some(differs),
      );
    }),
  );
}

function proposalOf(
  plan: Plan,
  roots: Pair<Place>,
  options: Options,
  view: View,
  allTroubles: string[],
): Proposal {
  return {
    plan,
    async check() {
      for (const side of new Set(plan.steps.map((step) => step.side)))
        checkTarget(roots[side], side, options);
      if (options.backup) await backUpBeside(plan);
      return undefined;
    },
    async apply() {
      const failures = await view.outside(() => applyWithProgress(plan));
      const troubles = [...new Set(failures.values())];
      allTroubles.push(...troubles);
      return { outcome: closingOf(plan, failures), troubles };
    },
  };
}

/** The plans of `--merge` in both directions. A directory is made for the sake of what is chosen in it. */
function planOf(trees: ComparedTrees, marks: Marks): Plan {
  const chosen = descendants(trees.tree).filter(
    (node) => marks.has(node.path) && (childrenOf(node).length === 0 || node.verdict === "not-comparable"),
  );
  const ids = new Map(chosen.map((node, index) => [node, index]));
  const plans = SIDES.map((side) =>
    planMerge({ ...trees, ids }, side, ({ path }) => {
      const choice = marks.get(path)!;
      return choice.action === "copy" && choice.side === side;
    }),
  );
  return { steps: plans.flatMap(({ steps }) => steps), leftOut: plans.flatMap(({ leftOut }) => leftOut) };
}
