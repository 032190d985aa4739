import type { Assistant, Share } from "../../../core/dirs/apply.ts";
import type { Copy } from "../../../core/dirs/plan.ts";
import type { Storage } from "../../../core/dirs/storage.ts";
import { type Batch, BY_MAIN_THREAD, claim, COPIED, type Job } from "./copies.ts";
import { LocalStorage } from "./storage.ts";
import { isWorthAThread, startThread } from "./threads.ts";

/** A larger file is left to the main thread, which tells of its progress. */
const SMALL_FILE = 1 << 20;
/** It would hardly get further, and each file that it is told of costs time and memory. */
const LARGEST_SHARE = 0.55;
/** In megabytes. By default V8 would let this thread's garbage alone grow to 48. */
const YOUNG_GENERATION = 4;

/** Copies small files between disks on a second thread, from the last to the first. */
export const copyOnSecondThread: Assistant = (offered) => {
  const small = offered.filter(
    ({ source, target }) =>
      source.storage instanceof LocalStorage &&
      target.storage instanceof LocalStorage &&
      source.size! <= SMALL_FILE,
  );
  const steps = small.slice(-Math.ceil(small.length * LARGEST_SHARE));
  if (!isWorthAThread(small.length)) return undefined;
  const storages = [
    ...new Set<Storage>(steps.flatMap(({ source, target }) => [source.storage, target.storage])),
  ];
  const jobOf = ({ source, target }: Copy): Job => [
    { ...source, storage: storages.indexOf(source.storage) },
    { path: target.path, storage: storages.indexOf(target.storage) },
  ];
  const batch: Batch = {
    storages: storages.filter((each) => each instanceof LocalStorage).map(({ recipe }) => recipe),
    jobs: steps.map((step) => JSON.stringify(jobOf(step))),
    states: new Uint8Array(new SharedArrayBuffer(steps.length)),
  };
  const thread = startThread("copier-thread", {
    workerData: batch,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION },
  });
  const ended = new Promise((resolve) => thread.on("exit", resolve));
  return shareOf(steps, batch.states, ended);
};

function shareOf(steps: readonly Copy[], states: Uint8Array, ended: Promise<unknown>): Share {
  let [next, last] = [0, steps.length - 1];
  return {
    async hasCopied(step) {
      if (step !== steps[next]) return false;
      const index = next++;
      if (claim(states, index, BY_MAIN_THREAD)) return false;
      // The two have met, so the thread is at its last file.
      await ended;
      return Atomics.load(states, index) === COPIED;
    },
    *newlyCopied() {
      while (last >= next && Atomics.load(states, last) === COPIED) yield steps[last--]!;
    },
  };
}
