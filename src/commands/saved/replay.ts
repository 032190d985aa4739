// Runs saved or recent comparisons, under the flags of the command line.
import { Trouble } from "../../core/trouble.ts";
import { execute } from "../execute.ts";
import { DONE, type Invocation, type Status } from "../invocation.ts";
import { reportTrouble } from "../messages.ts";
import type { Given } from "../options/command-line.ts";
import { narrowed } from "../options/resolve.ts";
import { ALL_ENTRIES, entriesOf, type OptionKey } from "../options/table.ts";
import { loadSettings, settingsOf } from "../settings/settings.ts";
import type { Job } from "./read.ts";
import { withSecrets } from "./secrets.ts";

const PERSONAL = new Set(entriesOf(["format", "report", "output", "remote", "saving"]).map(({ key }) => key));

/** How a report looks is each user's own choice. Such settings are not saved, and they apply to a saved run. */
export function isPersonal(key: OptionKey): boolean {
  return PERSONAL.has(key);
}

/** A job that fails does not stop the others. Gives the worst status. */
export async function replay(jobs: readonly Job[], { layers, options }: Invocation): Promise<Status> {
  const flags = layers.at(-1)!.given;
  refuseIdleFlags(jobs, flags);
  let worst: Status = DONE;
  for (const job of jobs) {
    const status = await replayOne(job, flags, options.config).catch(reportTrouble);
    worst = Math.max(worst, status) as Status;
  }
  return worst;
}

async function replayOne(job: Job, flags: Given, readFiles: boolean): Promise<Status> {
  const { name, command, folder, given } = job;
  const found = await loadSettings({ readFiles, from: folder });
  const own = new Set(entriesOf(command.groups).map(({ key }) => key));
  const defaults = found.layers.map((layer) => narrowed(layer, (key) => !job.settings || isPersonal(key)));
  return execute(command, {
    operands: job.operands.map(withSecrets),
    settings: settingsOf(job.settings ? [...found.files, job.settings] : found.files),
    layers: [...defaults, { file: name, given }, narrowed({ given: flags }, (key) => own.has(key))],
  });
}

function refuseIdleFlags(jobs: readonly Job[], flags: Given): void {
  const known = new Set(jobs.flatMap(({ command }) => entriesOf(command.groups).map(({ name }) => name)));
  const idle = ALL_ENTRIES.find(({ key, name }) => flags.has(key) && !known.has(name));
  if (idle && jobs[0])
    throw new Trouble(`--${idle.name} is not an option of "diffdog ${jobs[0].command.name}"`);
  const single = ALL_ENTRIES.find(
    ({ key, option }) => flags.has(key) && (option.path === "written" || key === "save" || key === "watch"),
  );
  if (single && jobs.length > 1) throw new Trouble(`--${single.name} takes one saved comparison at a time`);
}
