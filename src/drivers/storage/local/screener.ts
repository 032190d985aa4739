import type { Worker } from "node:worker_threads";
import { nameOf, type Place, type Proof, type Screener } from "../../../core/dirs/storage.ts";
import { mapPair, type Pair, SIDES } from "../../../core/sides.ts";
import { type Batch, EQUAL, isOnPlainDisk, SmallFiles } from "./small-files.ts";
import { LocalStorage } from "./storage.ts";
import { isWorthAThread, startThread } from "./threads.ts";

/** Screens files on a disk, with a second thread once there are many. */
export class LocalScreener implements Screener {
  private readonly files = new SmallFiles();
  private fileCount = 0;
  private thread: Worker | undefined;

  start(places: Pair<Place>, names: readonly string[], by: Proof): (() => boolean[]) | undefined {
    if (!SIDES.every((side) => places[side].storage instanceof LocalStorage)) return undefined;
    const directories = mapPair(places, (place) => `${nameOf(place)}/`);
    const batch: Batch = {
      by,
      directories,
      readsToTheEnd: by === "content" && Object.values(directories).every(isOnPlainDisk),
      names: names.join("/"),
      answers: new Uint8Array(new SharedArrayBuffer(names.length)),
    };
    // A name that is not UTF-8 would be opened as another.
    if (![batch.names, ...Object.values(directories)].every((text) => text.isWellFormed())) return undefined;

    this.fileCount += names.length;
    if (!this.thread && isWorthAThread(this.fileCount))
      (this.thread = startThread("screener-thread")).unref();
    this.thread?.postMessage(batch);
    return () => {
      this.files.answer(batch, "last");
      return names.map((_, index) => batch.answers[index] === EQUAL);
    };
  }
}
