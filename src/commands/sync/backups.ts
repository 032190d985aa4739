import { backUpBeside, backUpInto } from "../../core/dirs/backups.ts";
import { casualtyOf, type Plan } from "../../core/dirs/plan.ts";
import { nameOf } from "../../core/dirs/storage.ts";
import { Trouble } from "../../core/trouble.ts";
import { LocalStorage } from "../../drivers/storage/local/storage.ts";
import type { Options } from "../options/table.ts";

/** Gives each step that destroys something the place where that is kept. */
export async function planBackups(plan: Plan, { backup, backupDir, trash, verify }: Options): Promise<void> {
  const inArchive = trash && plan.steps.find((step) => casualtyOf(step) && step.target.storage.host);
  if (inArchive)
    throw new Trouble(
      `${nameOf(inArchive.target)}: the recycle bin takes nothing out of an archive; use --backup-dir`,
    );
  if (backupDir === undefined) return backup ? backUpBeside(plan) : undefined;

  const storage = new LocalStorage(backupDir, { verify });
  // In UTC, so that the names sort rightly all year, and without the colons that FAT refuses.
  const time = new Date().toISOString().replace(/\.\d+/, "").replaceAll(":", "-");
  let path = time;
  for (let number = 1; await storage.stat(path); number++) path = `${time}.${number}`;
  backUpInto(plan, { storage, path });
}
