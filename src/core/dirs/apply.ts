import type { ByteStream } from "../input.ts";
import { Trouble } from "../trouble.ts";
import { Fallout } from "./fallout.ts";
import { type Bin, copy, editorOf, gate, refuseChanged, withHosts } from "./gate.ts";
import type { Copy, Plan, Step } from "./plan.ts";
import { parentOf, PERMISSIONS, type Storage, within } from "./storage.ts";

/** For each step that failed, the cause. Its target is as it was. */
export type Failures = Map<Step, string>;

export interface ApplyOptions {
  bin?: Bin | undefined;
  /** Hears of each step as it begins, and of each piece of a file that is copied. */
  onProgress?: ((step: Step, byteCount: number) => void) | undefined;
  /** Hears of each step once its outcome is certain. In an archive, that is at the end. */
  onOutcome?: ((step: Step, failure: string | undefined) => void) | undefined;
}

/** Takes the steps in order, and goes on after one that fails. */
export async function applyPlan(
  { steps, touchUps = [] }: Plan,
  options: ApplyOptions = {},
): Promise<Failures> {
  const run = new Run(options);
  // Where one of these fails and that matters, a step fails too.
  for (const { target, like } of touchUps)
    await failureOf(() => editorOf(target.storage).setDetails(target.path, like));
  for (const step of steps) await run.attempt(step);

  const storages = new Set(touchUps.map(({ target }) => target.storage));
  for (const { target, backup } of steps) storages.add(target.storage).add((backup ?? target).storage);
  for (const storage of innermostFirst(storages)) await run.commit(storage);
  for (const step of run.uncommitted) options.onOutcome?.(step, run.failures.get(step));
  return run.failures;
}

class Run {
  readonly failures: Failures = new Map();
  readonly uncommitted: Step[] = [];
  private readonly takenEarly = new Set<Step>();
  private readonly fallout = new Fallout();

  constructor(private readonly options: ApplyOptions) {}

  async attempt(step: Step): Promise<void> {
    if (this.takenEarly.has(step)) return;
    this.options.onProgress?.(step, 0);
    const failure = this.fallout.obstacleTo(step) ?? (await failureOf(() => this.take(step)));
    if (failure !== undefined) {
      this.failures.set(step, failure);
      this.fallout.add(step, failure);
    }
    if (needsCommit(step)) this.uncommitted.push(step);
    else this.options.onOutcome?.(step, failure);
  }

  async commit(storage: Storage): Promise<void> {
    const failure = await failureOf(() => editorOf(storage).commit());
    if (failure === undefined) return;
    for (const step of this.uncommitted)
      if (withHosts(step.target.storage).includes(storage) && !this.failures.has(step))
        this.failures.set(step, failure);
  }

  private async take(step: Step): Promise<void> {
    const { target, replaces } = step;
    const editor = editorOf(target.storage);
    switch (step.action) {
      case "copy":
        return this.copy(step);
      case "make-directory":
        if (replaces) await refuseChanged(step.source, step.source);
        await this.makeRoom(step);
        return editor.makeDirectory(target.path, step.source);
      case "delete":
        if (step.vacancy) await refuseChanged(step.vacancy, undefined);
        await gate(step, this.options.bin);
        return editor.remove(target.path);
      case "set-details":
        await refuseChanged(target, replaces);
        return editor.setDetails(target.path, step.like);
      case "rename":
        // Nothing is lost by it, and an earlier step may have replaced the entry.
        return editor.rename(target.path, within(parentOf(target), step.name).path);
    }
  }

  private copy(step: Copy): Promise<void> {
    const { source, target, replaces } = step;
    const { onProgress } = this.options;
    const old = replaces?.kind === source.kind ? replaces : undefined;
    const oldMode = old?.mode === undefined ? undefined : old.mode & PERMISSIONS;
    const like = old ? { ...source, mode: source.mode ?? oldMode, owner: source.owner ?? old.owner } : source;
    const watch =
      onProgress && ((content: ByteStream) => counting(content, onProgress.bind(undefined, step)));
    return copy(source, target, like, () => this.makeRoom(step), watch);
  }

  private async makeRoom(step: Copy): Promise<void> {
    const { source, target, replaces, clears = [] } = step;
    for (const each of clears) {
      await this.attempt(each);
      this.takenEarly.add(each);
    }
    const failed = clears.find((each) => this.failures.has(each));
    if (failed) throw new Trouble(this.failures.get(failed));
    await gate(step, this.options.bin);
    // No rename puts a directory in a file's place, or the reverse.
    if (replaces && (replaces.kind === "directory" || source.kind === "directory"))
      await editorOf(target.storage).remove(target.path);
  }
}

/** An archive takes all of its changes at the end, and a directory its time and mode. */
function needsCommit({ action, target, replaces }: Step): boolean {
  const setsDirectory =
    action === "make-directory" || (action === "set-details" && replaces.kind === "directory");
  return setsDirectory || target.storage.host !== undefined;
}

export async function failureOf(action: () => Promise<void>): Promise<string | undefined> {
  try {
    await action();
    return undefined;
  } catch (error) {
    if (error instanceof Trouble) return error.message;
    throw error;
  }
}

function counting(content: ByteStream, onBytes: (count: number) => void): ByteStream {
  return {
    size: content.size,
    async read(target) {
      const count = await content.read(target);
      onBytes(count);
      return count;
    },
    close: () => undefined,
  };
}

/** An archive commits by writing its file into its host, which must therefore commit later. */
function innermostFirst(storages: ReadonlySet<Storage>): Storage[] {
  const all = new Set([...storages].flatMap(withHosts));
  return [...all].sort((a, b) => withHosts(b).length - withHosts(a).length);
}
