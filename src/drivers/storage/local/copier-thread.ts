// An entry point of the build. Its copies pass the same gate as all others.
import { workerData } from "node:worker_threads";
import { copy, gate } from "../../../core/dirs/gate.ts";
import { type Batch, BY_SECOND_THREAD, claim, COPIED, type Job } from "./copies.ts";
import { LocalStorage } from "./storage.ts";

/** The first failure ends the thread. The main thread then meets it too, and reports it. */
async function copyFromTheEnd({ storages: recipes, jobs, states }: Batch): Promise<void> {
  const storages = recipes.map((recipe) => new LocalStorage(...recipe));
  for (let index = jobs.length - 1; index >= 0 && claim(states, index, BY_SECOND_THREAD); index--) {
    const [from, to] = JSON.parse(jobs[index]!) as Job;
    const source = { ...from, storage: storages[from.storage]! };
    const target = { ...to, storage: storages[to.storage]! };
    await copy(source, target, { like: source, check: () => gate({ target }), isNew: true });
    Atomics.store(states, index, COPIED);
  }
}

copyFromTheEnd(workerData as Batch).catch(() => undefined);
