import { Trouble } from "../../../trouble.ts";
import { type Database, DatabaseTrouble } from "../../database.ts";
import type { Batch, Step } from "../write/steps.ts";
import { type Migration, stepsOf } from "./plan.ts";

/** Refuses a migration that would lose data. */
export function refuseLosses(migration: Migration, label: string): void {
  const losses = stepsOf(migration).flatMap(({ hazards }) =>
    hazards.filter(({ type }) => type === "loses data"),
  );
  if (losses.length === 0) return;
  const more = losses.length > 1 ? `, and ${losses.length - 1} more` : "";
  throw new Trouble(
    `${label}: nothing was changed, since the migration loses data (${losses[0]!.reason}${more}); to run it anyway, add --allow-destructive`,
  );
}

export interface Observer {
  onStart(step: Step, number: number): void;
  /** Once nothing can undo it. */
  onDone(step: Step, number: number): void;
}

/** A failure says which step it was, and which had run. */
export async function applyMigration(
  migration: Migration,
  database: Database,
  observer: Observer,
): Promise<void> {
  const steps = stepsOf(migration);
  let [doneCount, startedCount, place] = [0, 0, ""];
  const settle = (): void => {
    while (doneCount < startedCount) observer.onDone(steps[doneCount]!, ++doneCount);
  };
  const runAll = async (statements: readonly string[], where: string): Promise<void> => {
    place = where;
    for (const sql of statements) await database.execute(sql);
  };
  const run = async (batch: Batch): Promise<void> => {
    await runAll(batch.opening, "the migration could not begin");
    for (const step of batch.steps) {
      observer.onStart(step, ++startedCount);
      await runAll(step.statements, `step ${startedCount} (${step.title}) failed`);
      if (!migration.ddl.transaction) settle();
    }
    await runAll(batch.closing, "the migration could not be completed");
  };

  try {
    for (const batch of migration.batches) {
      place = "the migration could not begin";
      await (migration.ddl.transaction
        ? database.transaction(() => run(batch), { foreignKeys: !database.abilities.optionalForeignKeys })
        : run(batch));
      settle();
    }
  } catch (error) {
    if (!(error instanceof DatabaseTrouble)) throw error;
    const ran = doneCount === 1 ? "step 1 ran and stays" : `steps 1 to ${doneCount} ran and stay`;
    const none = migration.ddl.transaction ? "nothing was changed" : "no step ran before it";
    throw new Trouble(`${error.at(place).message}; ${doneCount > 0 ? `${ran} done` : none}`, {
      cause: error,
    });
  }
}
