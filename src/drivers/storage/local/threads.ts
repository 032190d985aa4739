import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker, type WorkerOptions } from "node:worker_threads";

/** Starting a thread takes about as long as comparing this many small files. */
const FILES_BEFORE_THREAD = 1000;
const HAS_SECOND_CORE = availableParallelism() > 1;

export function isWorthAThread(fileCount: number): boolean {
  return fileCount > FILES_BEFORE_THREAD && HAS_SECOND_CORE;
}

/** `entry` is an entry point of the build. If the thread fails, the main thread does what it left undone. */
export function startThread(entry: "screener-thread" | "copier-thread", options: WorkerOptions = {}): Worker {
  return new Worker(join(__dirname, "../bin/thread.js"), {
    ...options,
    argv: [`./${entry}.cjs`],
    trackUnmanagedFds: false,
  }).on("error", () => undefined);
}
