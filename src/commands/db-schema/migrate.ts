import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type ComparedSchemas } from "../../core/db/schema/compare/compare.ts";
import { notesAbout } from "../../core/db/schema/compare/remarks.ts";
import { titleOf } from "../../core/db/schema/model.ts";
import { applyMigration, refuseLosses } from "../../core/db/schema/plan/apply.ts";
import { remainingAfter } from "../../core/db/schema/plan/verify.ts";
import { type Migration, planMigration, stepsOf } from "../../core/db/schema/plan/plan.ts";
import { planReversal } from "../../core/db/schema/plan/reversal.ts";
import { isKnexOwn, knexScript, NO_ROLLBACK, sqlScript } from "../../core/db/schema/write/script.ts";
import { opposite, type Pair, type Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { counted } from "../../core/wording.ts";
import { statOf } from "../../drivers/storage/local/read.ts";
import { withProgress } from "../../drivers/terminal/progress.ts";
import { labelText } from "../../reporters/frame.ts";
import { visible } from "../../reporters/visible.ts";
import { DONE, FOUND, type Invocation, type Status } from "../invocation.ts";
import { chooser } from "../merging/two-way.ts";
import { warn } from "../messages.ts";
import type { Options } from "../options/table.ts";
import { emit, outputFile, outputTerminal } from "../output.ts";
import type { Operand } from "./operands.ts";

export interface Job {
  compared: ComparedSchemas;
  target: Side;
  labels: Pair<string>;
  /** The target. */
  operand: Operand;
}

export async function migrate(job: Job, { options }: Invocation): Promise<Status> {
  const { migration, notes } = planned(job, options);
  const undone = options.apply
    ? await apply(migration, notes, job, options)
    : await print(migration, notes, job, options);
  undone.forEach(warn);
  return undone.length > 0 ? FOUND : DONE;
}

export function planned(
  job: Omit<Job, "operand">,
  options: Options,
): { migration: Migration; notes: string[] } {
  const { compared, target } = job;
  const isChosen = chooser(options.only, compared.differences.length);
  const chosen = compared.differences.filter(
    ({ id, object }) => isChosen(id!) && !(options.scriptFormat === "knex" && isKnexOwn(object)),
  );
  const migration = planMigration(compared, target, chosen);
  const alsoNeeded = migration.applied.filter(({ id, owner }) =>
    id === undefined ? !migration.applied.includes(owner!) : !isChosen(id),
  );
  const notes = [
    ...notesAbout(compared),
    ...alsoNeeded.map(
      ({ id, object }) =>
        `${titleOf(object)}${id ? ` (difference ${id})` : ""} is changed too, since what was chosen depends on that`,
    ),
  ];
  return { migration, notes };
}

/** Gives what is left undone. */
async function print(
  up: Migration,
  notes: readonly string[],
  job: Job,
  options: Options,
): Promise<readonly string[]> {
  const { script, leftOut } = scriptOf(up, notes, job, options);
  await emit(
    () => (script === "" ? [] : [outputTerminal(options) ? script.replace(/[^\n]+/g, visible) : script]),
    options,
  );
  return leftOut;
}

export function scriptOf(
  up: Migration,
  notes: readonly string[],
  { labels, target }: Omit<Job, "operand">,
  options: Options,
): { script: string; leftOut: readonly string[] } {
  const preface = [`Makes ${labels[target]} like ${labels[opposite(target)]}.`, ...notes];
  if (options.scriptFormat === "sql")
    return {
      script: up.batches.length + up.leftOut.length > 0 ? sqlScript(up, preface) : "",
      leftOut: up.leftOut,
    };
  if (!up.ddl.hasKnex)
    throw new Trouble(`${labels[target]}: --script-format knex is only for SQLite, PostgreSQL and MySQL`);
  const down = planReversal(up, options);
  return {
    script: knexScript({ up, down }, preface, isModule(outputFile(options))),
    leftOut: [...up.leftOut, ...down.leftOut.map((sentence) => `in down, ${sentence}`)],
  };
}

async function apply(
  migration: Migration,
  notes: readonly string[],
  job: Job,
  options: Options,
): Promise<readonly string[]> {
  const database = job.operand.database!;
  const count = stepsOf(migration).length;
  notes.forEach(warn);
  if (!options.allowDestructive) refuseLosses(migration, database.label);
  if (count > 0 && database.abilities.caveat) warn(database.abilities.caveat);
  if (count > 1 && !migration.ddl.transaction) warn(`${database.label}: ${NO_ROLLBACK}`);

  const lines: string[] = [];
  try {
    await withProgress((show) =>
      applyMigration(migration, database, {
        onStart: ({ title }, number) => show?.(() => `Step ${number} of ${count}: ${labelText(title)}`),
        onDone: ({ title }, number) =>
          lines.push(`${String(number).padStart(String(count).length)}  ${labelText(title)}\n`),
      }),
    );
    lines.push(
      `${labelText(job.labels[job.target])}: ${count > 0 ? `${counted(count, "step")} done` : "nothing to do"}\n`,
    );
  } finally {
    await emit(() => lines, { ...options, pager: false });
  }
  if (count === 0) return migration.leftOut;
  return [
    ...migration.leftOut,
    ...remainingAfter(migration, job.compared, { side: job.target, now: await job.operand.read() }, options),
  ];
}

/** Whether Node will load the file as an ES module. Without `-o`, it is taken to go into this folder's project. */
function isModule(file = "migration.js"): boolean {
  if (/\.[cm]js$/.test(file)) return file.endsWith(".mjs");
  for (let folder = dirname(resolve(file)); ; folder = dirname(folder)) {
    const manifest = join(folder, "package.json");
    if (statOf(manifest)?.isFile()) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8"));
    if (dirname(folder) === folder) return false;
  }
}
