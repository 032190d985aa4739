import { type Invocation, type Status, TROUBLE } from "./invocation.ts";
import { reportTrouble } from "./messages.ts";
import { type Job, readSaved } from "./saved/read.ts";
import { replay } from "./saved/replay.ts";

export async function run(invocation: Invocation): Promise<Status> {
  const jobs: Job[] = [];
  for (const path of invocation.operands) await readSaved(path).then((job) => jobs.push(job), reportTrouble);
  const status = await replay(jobs, invocation);
  return jobs.length < invocation.operands.length ? TROUBLE : status;
}
