// What the sides agree on after a run. In doubt an entry is forgotten: then it is copied, and never deleted.
import type { Failures } from "../dirs/apply.ts";
import { editorOf } from "../dirs/gate.ts";
import { stepsByNode } from "../dirs/plan-report.ts";
import { isCopy, type Step } from "../dirs/plan.ts";
import { type Details, joinPath, type Place, splitPath } from "../dirs/storage.ts";
import { compareTimes, type TimeRules } from "../dirs/times.ts";
import { type Contents, hasDirectory, type TreeNode } from "../dirs/tree.ts";
import { mapPair, mapPairInTurn, type Pair, type Side, SIDES } from "../sides.ts";
import { Trouble } from "../trouble.ts";
import { type Agreement, type Memory, type Version, versionOf } from "./memory.ts";
import type { Sync } from "./sync.ts";

interface RememberRules extends TimeRules {
  /** Then what the run did not see may be excluded by now, and is forgotten too. */
  hasNewFilter: boolean;
}

/** It first waits for the disks: a copy that a power cut emptied would otherwise pass for an edit. */
export async function remember(sync: Sync, failures: Failures, rules: RememberRules): Promise<Agreement[]> {
  const { tree, scope } = sync;
  const memory = sync.memory!;
  const recorder = new Recorder(sync, memory, failures, rules);
  await recorder.visitAll(tree, { left: "", right: "" });
  for (const side of SIDES) {
    const written = [...recorder.written[side]];
    if (written.length > 0) await editorOf(tree.places[side]!.storage).flush?.(written);
  }

  const { agreements, unseen } = recorder;
  const seen = new Set(agreements.map(({ left }) => left.path));
  const isBeneathUnseen = (path: string): boolean =>
    path !== "" && (unseen.has(splitPath(path)[0]) || isBeneathUnseen(splitPath(path)[0]));
  const isOutOfSight = ({ left: { path } }: Agreement): boolean =>
    !seen.has(path) && (isBeneathUnseen(path) || !(scope.covers(path) || recorder.onTheWay.has(path)));
  return rules.hasNewFilter ? agreements : [...agreements, ...memory.agreements.filter(isOutOfSight)];
}

class Recorder {
  readonly agreements: Agreement[] = [];
  /** The directories that could not be read, or were not entered. */
  readonly unseen = new Set<string>();
  /** The directories that were seen on the way to the subdirectories. */
  readonly onTheWay = new Set<string>();
  /** The paths in each storage of what changed. */
  readonly written = { left: new Set<string>(), right: new Set<string>() };
  private readonly stepsAt: Map<TreeNode, Step[]>;

  constructor(
    private readonly sync: Sync,
    private readonly memory: Memory,
    private readonly failures: Failures,
    private readonly rules: TimeRules,
  ) {
    this.stepsAt = stepsByNode(sync.plan.steps);
  }

  /** `directories` are spelled as they are now. */
  async visitAll({ children }: Contents, directories: Pair<string>): Promise<void> {
    for (const node of children) {
      const steps = this.stepsAt.get(node) ?? [];
      const paths = mapPair(directories, (directory, side) =>
        joinPath(directory, this.nameNow(node, side, steps)),
      );
      const agreement = await this.agreementOn(node, steps, paths);
      if (agreement) this.agreements.push(agreement);
      if (!this.sync.scope.covers(node.path)) this.onTheWay.add(node.path);
      if (node.contents) await this.visitAll(node.contents, paths);
      else if (hasDirectory(node)) this.unseen.add(node.path);
    }
  }

  private async agreementOn(
    node: TreeNode,
    steps: Step[],
    paths: Pair<string>,
  ): Promise<Agreement | undefined> {
    const failed = steps.find((step) => this.failures.has(step));
    // The side that still lacks it must not seem to have deleted it.
    if (failed) return isCopy(failed) && !failed.replaces ? undefined : this.memory.agreementOn(node);
    if (steps.length === 0 && node.verdict !== "equal" && node.verdict !== "directories")
      return this.memory.agreementOn(node);
    if (steps.some(({ action }) => action === "delete")) return undefined;

    const { left, right } = await mapPairInTurn(paths, async (path, side) => {
      const step = steps.find((each) => each.side === side);
      const details = step ? await this.outcomeOf(step, path) : node[side];
      return details && versionOf(path, details);
    });
    if (!left || !right) return undefined;
    // The old one stays if it can, which saves memory and shows that there is nothing new to save.
    const old = this.memory.agreementOn(node);
    return old && areSame(old.left, left) && areSame(old.right, right) ? old : { left, right };
  }

  /** Nothing if someone has been at it since. */
  private async outcomeOf(step: Step, path: string): Promise<Details | undefined> {
    const root = this.sync.tree.places[step.side]!;
    const place: Place = { ...root, path: joinPath(root.path, path) };
    this.written[step.side].add(place.path).add(splitPath(place.path)[0]);
    const now = await place.storage.stat(place.path).catch((error: unknown) => {
      if (!(error instanceof Trouble)) throw error;
      return undefined;
    });
    const meant = isCopy(step) ? step.source : step.replaces;
    if (now?.kind !== meant.kind || now.linkTarget !== meant.linkTarget) return undefined;
    if (now.kind !== "file") return now;
    const modified = (step.action === "set-details" ? step.like.modified : undefined) ?? meant.modified;
    const isSameTime = compareTimes({ left: now, right: { kind: "file", modified } }, this.rules) === "same";
    return isSameTime && now.size === meant.size ? now : undefined;
  }

  private nameNow(node: TreeNode, side: Side, steps: readonly Step[]): string {
    for (const step of steps)
      if (step.action === "rename" && step.side === side && !this.failures.has(step)) return step.name;
    return node[side] ? splitPath(node[side].path)[1] : node.name;
  }
}

function areSame(old: Version, now: Version): boolean {
  return (Object.keys(now) as (keyof Version)[]).every((key) => old[key] === now[key]);
}
