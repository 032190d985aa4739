// What the two threads that copy files have in common.
import type { Details } from "../../../core/dirs/storage.ts";
import type { LocalStorage } from "./storage.ts";

/** With the index of its storage. */
interface Spot {
  storage: number;
  path: string;
}

export type Job = [source: Spot & Details, target: Spot];

export interface Batch {
  storages: LocalStorage["recipe"][];
  /** Each as JSON, which takes a fraction of the memory. */
  jobs: string[];
  /** In shared memory: for each job `PENDING`, until a thread claims it. */
  states: Uint8Array;
}

const PENDING = 0;
export const BY_MAIN_THREAD = 1;
export const BY_SECOND_THREAD = 2;
export const COPIED = 3;

export function claim(states: Uint8Array, index: number, by: number): boolean {
  return Atomics.compareExchange(states, index, PENDING, by) === PENDING;
}
