import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { type Failures, failureOf } from "../../core/dirs/apply.ts";
import { editorOf } from "../../core/dirs/gate.ts";
import { isScrap, writerOf } from "../../core/dirs/scraps.ts";
import type { Place } from "../../core/dirs/storage.ts";
import type { Sync } from "../../core/sync/sync.ts";
import { openBin } from "../../drivers/storage/local/bin.ts";
import { realPath } from "../../drivers/storage/local/paths.ts";
import { statOf } from "../../drivers/storage/local/read.ts";
import { LocalStorage } from "../../drivers/storage/local/storage.ts";
import { attempt, errorCode } from "../../drivers/system-error.ts";
import { applyWithProgress } from "../dirs/progress.ts";
import type { Options } from "../options/table.ts";
import { Log } from "./log.ts";
import type { Roots } from "./roots.ts";
import type { StateFile } from "./state-file.ts";

interface Outcome {
  failures: Failures;
  /** Those that belong to no step. */
  troubles: string[];
}

/** What can be known to fail is thrown before anything changes. */
export async function carryOut(
  sync: Sync,
  roots: Roots,
  state: StateFile | undefined,
  options: Options,
): Promise<Outcome> {
  const { plan } = sync;
  state?.checkWritable();
  if (options.backupDir !== undefined && plan.steps.some(({ backup }) => backup))
    provideDirectory(options.backupDir);
  const log = options.syncLog === undefined ? undefined : new Log(options.syncLog);
  try {
    const troubles: (string | undefined)[] = [];
    const spared = options.readOnly.map((side) => roots.places[side].storage);
    // First, since they may be what fills the disk.
    for (const { storage, path } of [...sync.scraps, ...(await scrapsBeside(sync, roots, options))])
      if (storage.editor && !storage.host && !spared.includes(storage))
        troubles.push(await failureOf(() => editorOf(storage).remove(path)));
    const failures = await applyWithProgress(plan, {
      bin: options.trash ? openBin(options) : undefined,
      onOutcome: log?.add.bind(log),
    });
    troubles.push(state && (await failureOf(() => state.save(sync, failures))), log?.trouble);
    return { failures, troubles: troubles.filter((trouble) => trouble !== undefined) };
  } finally {
    log?.close();
  }
}

/** Not its parents too: where they are missing, a disk may be. */
function provideDirectory(path: string): void {
  if (statOf(path)?.isDirectory()) return;
  attempt(path, () => {
    mkdirSync(path);
  });
}

/** An archive and a state are written beside themselves, where other runs may be at work too. */
async function scrapsBeside(
  { targets }: Sync,
  { places, onDisk }: Roots,
  { syncState }: Options,
): Promise<Place[]> {
  const archives = targets.flatMap((side) => (places[side].storage.host ? (onDisk[side] ?? []) : []));
  const scraps: Place[] = [];
  for (const file of syncState === undefined ? archives : [...archives, realPath(syncState)]) {
    const storage = new LocalStorage(dirname(file));
    for (const entry of await storage.list(""))
      if (isScrap(entry) && !isRunning(writerOf(entry))) scraps.push({ storage, path: entry.name });
  }
  return scraps;
}

function isRunning(processId: number): boolean {
  try {
    // In a container, every run may have the same id.
    return processId !== process.pid && process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
