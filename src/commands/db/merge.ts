import { resolve } from "node:path";
import type { ComparedData } from "../../core/db/data/compare.ts";
import { type LeftOut, Merger, type Plan } from "../../core/db/data/merge/plan.ts";
import { applyPlan, scriptOf } from "../../core/db/data/merge/run.ts";
import { pairingNotes } from "../../core/db/data/report.ts";
import type { Database } from "../../core/db/database.ts";
import { opposite, type Pair, type Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { counted, grouped } from "../../core/wording.ts";
import { isSameFile, statOf } from "../../drivers/storage/local/read.ts";
import { writeFile } from "../../drivers/storage/local/write.ts";
import { withProgress } from "../../drivers/terminal/progress.ts";
import { labelText } from "../../reporters/frame.ts";
import { visible } from "../../reporters/visible.ts";
import { DONE, FOUND, type Invocation, type Status } from "../invocation.ts";
import { chooser } from "../merging/two-way.ts";
import { warn } from "../messages.ts";
import type { Options } from "../options/table.ts";
import { emit, outputFile, outputTerminal } from "../output.ts";
import { filesOf, inSnapshots, type Sources } from "./sources.ts";

export interface Job {
  sources: Sources;
  databases: Pair<Database>;
  labels: Pair<string>;
  /** The target's. */
  side: Side;
  compare(): Promise<ComparedData>;
}

interface Planned {
  data: ComparedData;
  plan: Plan;
  undo: Plan | undefined;
  leftOut: readonly LeftOut[];
}

const TO_DO = { insert: "to insert", update: "to update", delete: "to delete" };
const DONE_WORDS = { insert: "inserted", update: "updated", delete: "deleted" };

/** Prints the script, or with `--apply` runs it and says what it did. */
export async function merge(job: Job, invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  const target = job.databases[job.side];
  refuseFlags(job, invocation);
  const { data, plan, undo, leftOut } = await inSnapshots(job.databases, () => planMerge(job, options));
  data.warnings.forEach(warn);

  const [to, from] = [job.labels[job.side], job.labels[opposite(job.side)]];
  const saveUndo = (): void => {
    // A merge that is run again must not wipe out the way back from its first run.
    if (undo && (undo.tables.length > 0 || !statOf(options.undoScript!)))
      writeFile(options.undoScript!, scriptFor(undo, job, [`Undoes the merge of ${from} into ${to}.`]));
  };
  let unproven: string[] = [];
  if (options.apply) {
    unproven = await apply(plan, target, saveUndo, options);
    await emit(
      () => [...pairingNotes(data), ...tallyLines(plan, DONE_WORDS)].map((line) => `${labelText(line)}\n`),
      options,
    );
  } else {
    saveUndo();
    const script = (): Iterable<string> => scriptFor(plan, job, remarksOn(job, data));
    await emit(() => (outputTerminal(options) ? harmless(script()) : script()), options);
  }
  leftOut.map(sentenceOn).forEach(warn);
  unproven.forEach(warn);
  return leftOut.length + unproven.length === 0 ? DONE : FOUND;
}

/** What `merge` would do, for the interactive view. It writes nothing. */
export async function preview(
  job: Job,
  invocation: Invocation,
): Promise<{ summary: string; outcome: string; warnings: string[]; text: () => Iterable<string> }> {
  refuseFlags(job, invocation);
  const { data, plan, leftOut } = await inSnapshots(job.databases, () => planMerge(job, invocation.options));
  const { caveat } = job.databases[job.side].abilities;
  return {
    summary: tallyLines(plan, TO_DO).join("; "),
    outcome: tallyLines(plan, DONE_WORDS).join("; "),
    warnings: [...leftOut.map(sentenceOn), ...(caveat ? [caveat] : [])],
    text: () => scriptFor(plan, job, remarksOn(job, data)),
  };
}

function scriptFor(plan: Plan, { databases, side }: Job, remarks: readonly string[]): Iterable<string> {
  return scriptOf(plan, databases[side].dialect, [...remarks, ...tallyLines(plan, TO_DO)].map(labelText));
}

function remarksOn({ labels, side }: Job, data: ComparedData): string[] {
  return [`Merges the rows of ${labels[opposite(side)]} into ${labels[side]}.`, ...pairingNotes(data)];
}

function sentenceOn({ id, place, reason }: LeftOut): string {
  return `difference ${id} is left out: ${place}: ${reason}`;
}

function refuseFlags({ sources, databases, side }: Job, { operands, options }: Invocation): void {
  const { label, abilities } = databases[side];
  if (!options.foreignKeyChecks && !abilities.optionalForeignKeys)
    throw new Trouble(`${label}: --no-foreign-key-checks is only for SQLite`);
  const { undoScript } = options;
  if (undoScript === undefined) return;
  const existing = statOf(undoScript);
  const others = [...operands.flatMap((word) => filesOf(sources.sourceOf(word))), outputFile(options)];
  const isSame = (path: string | undefined): boolean => {
    const stats = path === undefined ? undefined : statOf(path);
    return (
      path !== undefined &&
      (resolve(path) === resolve(undoScript) || (!!stats && !!existing && isSameFile(stats, existing)))
    );
  };
  if (others.some(isSame))
    throw new Trouble(
      `${undoScript}: --undo-script would overwrite an operand or the output; choose another file`,
    );
}

async function planMerge(job: Job, options: Options): Promise<Planned> {
  const { side } = job;
  const target = job.databases[side];
  const data = await job.compare();
  const count = data.tables.reduce((sum, { findings }) => sum + findings.differenceCount, data.strays.length);
  const merger = new Merger(data, {
    side,
    target,
    isChosen: chooser(options.only, count),
    foreignKeys: options.foreignKeyChecks,
  });
  const { leftOut } = merger;
  const [first, ...others] = leftOut.filter(({ isBlocking }) => isBlocking);
  if (first && !options.dbKeepGoing) {
    const more = others.length > 0 ? `; ${counted(others.length, "more row")} cannot be merged either` : "";
    throw new Trouble(
      `${target.label}: ${first.place}: ${first.reason}${more}; --keep-going merges the rest`,
    );
  }
  return {
    data,
    leftOut,
    plan: await merger.plan(),
    undo: options.undoScript === undefined ? undefined : await merger.undoPlan(),
  };
}

/** Gives the rows that do not hold what was written, if the user would rather have that than nothing. */
async function apply(
  plan: Plan,
  target: Database,
  saveUndo: () => void,
  options: Options,
): Promise<string[]> {
  const unproven: string[] = [];
  const total = plan.tables.reduce((sum, tally) => sum + tally.insert + tally.update + tally.delete, 0);
  if (total === 0) {
    saveUndo();
    return unproven;
  }
  if (target.abilities.caveat) warn(target.abilities.caveat);
  let written = 0;
  const progress = { isCommitting: false };
  try {
    await withProgress((show) =>
      applyPlan(plan, target, {
        onRows(count) {
          written += count;
          show?.(() => `Writing row ${grouped(Math.min(written, total))} of ${grouped(total)}`);
        },
        onUnproven(message) {
          if (!options.dbKeepGoing) throw new Trouble(message);
          unproven.push(message);
        },
        beforeCommit() {
          saveUndo();
          progress.isCommitting = true;
        },
      }),
    );
  } catch (error) {
    if (!(error instanceof Trouble)) throw error;
    // If the connection is lost just then, nobody can tell whether the server committed.
    const outcome = progress.isCommitting ? "the merge failed as it was committed" : "nothing was changed";
    throw new Trouble(`${error.message}; ${outcome}`, { cause: error });
  }
  return unproven;
}

/** `customer: 2 inserted, 1 deleted` */
function tallyLines({ tables }: Plan, words: typeof TO_DO): string[] {
  if (tables.length === 0) return ["Nothing to merge."];
  const operations = ["insert", "update", "delete"] as const;
  return tables.map((tally) => {
    const parts = operations
      .filter((each) => tally[each] > 0)
      .map((each) => `${grouped(tally[each])} ${words[each]}`);
    return `${tally.label}: ${parts.join(", ")}`;
  });
}

function* harmless(script: Iterable<string>): Iterable<string> {
  for (const piece of script) yield piece.split("\n").map(visible).join("\n");
}
