import type { Failures } from "../core/dirs/apply.ts";
import { troublesIn } from "../core/dirs/comparison.ts";
import { closingOf, workOf } from "../core/dirs/plan-report.ts";
import { nameOf } from "../core/dirs/storage.ts";
import { SIDES } from "../core/sides.ts";
import { objectionTo } from "../core/sync/guards.ts";
import { syncComparison } from "../core/sync/report.ts";
import type { Strategy } from "../core/sync/strategy.ts";
import { planSync, type Sync, targetsOf } from "../core/sync/sync.ts";
import { Trouble } from "../core/trouble.ts";
import { canAsk, confirm } from "../drivers/terminal/confirm.ts";
import { printError } from "../drivers/terminal/streams.ts";
import { checkReportOptions, comparing, type Context } from "./dirs/compare.ts";
import { DONE, FOUND, type Invocation, type Status, TROUBLE } from "./invocation.ts";
import { withLocations } from "./locations.ts";
import { complain, warn } from "./messages.ts";
import type { Options } from "./options/table.ts";
import { outputFile, outputTerminal, report } from "./output.ts";
import { planBackups } from "./sync/backups.ts";
import { openRoots, ownPathsIn, type Roots, withLocks } from "./sync/roots.ts";
import type { StateFile } from "./sync/state-file.ts";
import { strategyOf } from "./sync/strategy.ts";

/** How a plan comes to be carried out. */
type Consent = "given" | "to-be-asked" | "none";

export interface Job {
  sync: Sync;
  context: Context;
  roots: Roots;
  state: StateFile | undefined;
  invocation: Invocation;
}

export async function run(invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  checkReportOptions(invocation);
  if (options.interactive) return (await import("./interactive/sync.ts")).run(invocation);
  const strategy = strategyOf(options);
  const consent = consentOf(options);

  return withLocations(invocation, async (locations) => {
    const roots = await openRoots(invocation.operands, locations);
    const work = async (): Promise<Status> => conclude(await jobFor(roots, strategy, invocation), consent);
    const targets = targetsOf(strategy.targets, options.syncOverride);
    return consent === "none" ? work() : withLocks(roots, targets, options, work);
  });
}

export async function jobFor(
  roots: Roots,
  strategy: Strategy,
  invocation: Invocation,
  keepsEqual = false,
): Promise<Job> {
  const { options } = invocation;
  const ownPaths = ownPathsIn(roots, options);
  const state = options.syncState === undefined ? undefined : await readState(roots, invocation);
  const [sync, context] = await comparing(roots.places, options.treeMode ?? "quick", invocation, (rules) =>
    planSync(roots.places, {
      ...options,
      ...rules,
      strategy: state?.agreements ?? strategy,
      overrides: options.syncOverride,
      subdirectories: options.subdir,
      leavesOutBackups: options.backup && options.backupDir === undefined,
      ownPaths,
      keepsEqual,
    }),
  );
  return { sync, context, roots, state, invocation };
}

function consentOf(options: Options): Consent {
  if (options.dryRun) return "none";
  if (options.apply) return "given";
  // Behind a pipe, the reader may be a pager that wants the keyboard too.
  const isPiped = !options.quiet && outputFile(options) === undefined && !outputTerminal(options);
  return canAsk() && !isPiped ? "to-be-asked" : "none";
}

async function readState(roots: Roots, invocation: Invocation): Promise<StateFile> {
  return (await import("./sync/state-file.ts")).StateFile.read(roots, invocation);
}

async function conclude(job: Job, consent: Consent): Promise<Status> {
  const { sync, context, roots, state, invocation } = job;
  const { options } = invocation;
  const { plan } = sync;
  refuseReadOnly(job);
  await planBackups(plan, options);
  const objection = options.syncForce ? undefined : await objectionTo(sync, options.maxDelete);
  // The plan shows what is objected to.
  if (consent !== "given") await report(syncComparison(sync, context), invocation);
  if (objection) throw objection;

  const work = workOf(plan.steps);
  const isAgreed =
    consent === "to-be-asked" && (work === undefined || confirm(`Apply the plan, and ${work}?`));
  if (consent !== "given" && !isAgreed) return statusOf(sync, undefined, []);

  const { failures, troubles } = await (
    await import("./sync/carry-out.ts")
  ).carryOut(sync, roots, state, options);
  if (consent === "given") await report(syncComparison(sync, context, failures), invocation);
  else if (work !== undefined) printError(`Done: ${closingOf(plan, failures)}`);
  // Without a report nobody would hear of these, and cron would not write.
  if (options.quiet)
    for (const { node, reason } of plan.leftOut)
      if (!node.unreadable) warn(`${node.path}: left out: ${reason}`);
  return statusOf(sync, failures, troubles);
}

export function refuseReadOnly({ sync, roots, invocation }: Job): void {
  const { steps, touchUps } = sync.plan;
  for (const side of SIDES) {
    const root = roots.places[side];
    if (root.storage.editor && !invocation.options.readOnly.includes(side)) continue;
    if (![...steps, ...touchUps].some(({ target }) => target.storage === root.storage)) continue;
    const what = root.storage.editor ? `the ${side} side` : "a remote location";
    throw new Trouble(`${nameOf(root)}: ${what} is read-only, but the plan would change it`);
  }
}

/** Tells of all trouble too. `failures` is given if the plan was applied. */
function statusOf({ tree, plan }: Sync, failures: Failures | undefined, others: readonly string[]): Status {
  const troubles = new Set([...troublesIn(tree), ...(failures?.values() ?? []), ...others]);
  for (const trouble of troubles) complain(trouble);
  if (troubles.size > 0) return TROUBLE;
  return plan.leftOut.length > 0 || (!failures && plan.steps.length > 0) ? FOUND : DONE;
}
