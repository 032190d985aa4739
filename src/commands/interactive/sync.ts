// `sync --interactive`
import { closingOf } from "../../core/dirs/plan-report.ts";
import { SIDES } from "../../core/sides.ts";
import { objectionTo } from "../../core/sync/guards.ts";
import { Trouble } from "../../core/trouble.ts";
import type { Compared, Proposal } from "../../tui/dirs/state.ts";
import type { Invocation, Status } from "../invocation.ts";
import { type Job, jobFor, refuseReadOnly } from "../sync.ts";
import { planBackups } from "../sync/backups.ts";
import { carryOut } from "../sync/carry-out.ts";
import { openRoots, withLocks } from "../sync/roots.ts";
import { strategyOf } from "../sync/strategy.ts";
import { showTrees, withFreshLocations } from "./trees.ts";
import { LiveOptions } from "./toggles.ts";
import { type View, withView } from "./view.ts";

export function run(invocation: Invocation): Promise<Status> {
  const { options, operands } = invocation;
  const strategy = strategyOf(options);
  return withView(invocation, (view) =>
    withFreshLocations(invocation, async (reopen) => {
      const live = new LiveOptions(invocation);
      const troubles: string[] = [];
      const compare = async (keepsEqual: boolean): Promise<Compared> => {
        const job = await jobFor(await openRoots(operands, reopen()), strategy, live.invocation, keepsEqual);
        return {
          ...job.context,
          tree: job.sync.tree,
          planFor: (marks) => proposalOf({ ...job, sync: job.sync.withChoices(marks) }, view, troubles),
        };
      };
      const own = { isSync: true, keepsState: options.syncState !== undefined, compare };
      const show = (): Promise<Status> =>
        showTrees(own, live, view, troubles, ({ compared }) => {
          const { steps, leftOut } = compared.planFor(new Map()).plan;
          return steps.length + leftOut.length === 0;
        });
      // The user may turn any step round.
      const targets = SIDES.filter((side) => !options.readOnly.includes(side));
      return options.dryRun ? show() : withLocks(await openRoots(operands, reopen()), targets, options, show);
    }),
  );
}

function proposalOf(job: Job, view: View, allTroubles: string[]): Proposal {
  const { sync, roots, state, invocation } = job;
  const { options } = invocation;
  return {
    plan: sync.plan,
    async check() {
      if (options.dryRun) throw new Trouble("Under --dry-run nothing is applied");
      refuseReadOnly(job);
      await planBackups(sync.plan, options);
      return options.syncForce ? undefined : (await objectionTo(sync, options.maxDelete))?.message;
    },
    async apply() {
      const { failures, troubles } = await view.outside(() => carryOut(sync, roots, state, options));
      const own = [...new Set([...failures.values(), ...troubles])];
      allTroubles.push(...own);
      return { outcome: closingOf(sync.plan, failures), troubles: own };
    },
  };
}
