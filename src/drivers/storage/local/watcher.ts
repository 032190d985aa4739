import { readdirSync, realpathSync, watch } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { attempt, errorCode } from "../../system-error.ts";
import { statOf } from "./read.ts";

/** One save is often several events. */
const QUIET_MILLISECONDS = 150;
const OWN_TEMPORARY = /\.diffdog-.*\.tmp$/;
/** A directory that is gone or closed has nothing to watch; the comparison reports it. */
const PASSED_OVER = ["ENOENT", "ENOTDIR", "EACCES"];

/** Tells when files, or anything in directories, change. Only directories are watched, since editors replace files. */
export class Watcher {
  private readonly roots: string[];
  private readonly ignored: string | undefined;
  private readonly closers: (() => void)[] = [];
  private changes = 0;
  private wake: (() => void) | undefined;

  constructor(paths: readonly string[], ignored: string | undefined) {
    const real = (path: string): string => attempt(path, () => realpathSync.native(path));
    this.roots = paths.map(real);
    this.ignored = ignored && join(real(dirname(ignored)), basename(ignored));
    this.start();
  }

  /** Waits for a change since the last call, and then for quiet. */
  async nextChange(): Promise<void> {
    if (this.changes === 0) await new Promise<void>((wake) => (this.wake = wake));
    while (this.changes > 0) {
      this.changes = 0;
      await sleep(QUIET_MILLISECONDS);
    }
    this.start();
  }

  /** Anew each time, to take in new directories. Node 20's own recursive watch loses a file that is replaced. */
  private start(): void {
    const earlier = this.closers.splice(0);
    for (const root of this.roots) {
      // SQLite writes to a file beside the database.
      this.add(dirname(root), (path) => path === root || path === `${root}-wal`);
      if (statOf(root)?.isDirectory()) this.addTree(root);
    }
    for (const close of earlier) close();
  }

  private addTree(directory: string): void {
    this.add(directory, (path) => path !== this.ignored && !OWN_TEMPORARY.test(path));
    for (const entry of unlessGone(directory, () => readdirSync(directory, { withFileTypes: true })) ?? [])
      if (entry.isDirectory()) this.addTree(join(directory, entry.name));
  }

  private add(directory: string, concerns: (path: string) => boolean): void {
    const notice = (): void => {
      this.changes++;
      this.wake?.();
    };
    const watcher = unlessGone(directory, () =>
      watch(directory, (_, name) => {
        if (name === null || concerns(join(directory, name))) notice();
      }),
    );
    if (watcher) this.closers.push(watcher.on("error", notice).close.bind(watcher));
  }
}

function unlessGone<T>(directory: string, action: () => T): T | undefined {
  return attempt(directory, () => {
    try {
      return action();
    } catch (error) {
      if (PASSED_OVER.includes(errorCode(error) ?? "")) return undefined;
      throw error;
    }
  });
}
