import type { ByteStream } from "../input.ts";
import { Trouble } from "../trouble.ts";
import { Fallout } from "./fallout.ts";
import { type Bin, copy, editorOf, gate, refuseChanged, withHosts } from "./gate.ts";
import type { Copy, Plan, Step } from "./plan.ts";
import { parentOf, PERMISSIONS, type Storage, within } from "./storage.ts";

/** For each step that failed, the cause. Its target is as it was. */
export type Failures = Map<Step, string>;

/** Is offered copies to places that are free, in directories that exist. It may make some in the background. */
export type Assistant = (steps: readonly Copy[]) => Share | undefined;

export interface Share {
  /** To be asked for each step in turn. After a no, the assistant leaves that step alone. */
  hasCopied(step: Step): Promise<boolean>;
  /** Those that it has made ahead of their turn since it was last asked. */
  newlyCopied(): Iterable<Step>;
}

export interface ApplyOptions {
  assistant?: Assistant;
  bin?: Bin | undefined;
  /** Hears of each step as it begins, and of each piece of a file that is copied. */
  onProgress?: ((step: Step, byteCount: number) => void) | undefined;
  /** Hears of each step as it ends; in an archive, that is at the commit. A directory may fail again then. */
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
  const firstCopy = steps.findIndex(({ action }) => action === "copy");
  for (const [index, step] of steps.entries()) {
    if (index === firstCopy) run.offer(steps.slice(index));
    await run.attempt(step);
  }

  const storages = new Set(touchUps.map(({ target }) => target.storage));
  for (const { target, backup } of steps) storages.add(target.storage).add((backup ?? target).storage);
  for (const storage of innermostFirst(storages)) await run.commit(storage);
  for (const step of steps) if (step.target.storage.host) options.onOutcome?.(step, run.failures.get(step));
  return run.failures;
}

class Run {
  readonly failures: Failures = new Map();
  private readonly uncommitted: Step[] = [];
  private share: Share | undefined;
  private readonly takenEarly = new Set<Step>();
  private readonly fallout = new Fallout();

  constructor(private readonly options: ApplyOptions) {}

  /** Up to the first step that makes or deletes something else, the order of these does not matter. */
  offer(coming: readonly Step[]): void {
    const end = coming.findIndex(({ action }) => action !== "copy" && action !== "set-details");
    const isFree = (step: Step): step is Copy =>
      step.action === "copy" && !step.replaces && this.fallout.obstacleTo(step) === undefined;
    this.share = this.options.assistant?.(coming.slice(0, end < 0 ? undefined : end).filter(isFree));
  }

  async attempt(step: Step): Promise<void> {
    const { share, options } = this;
    for (const copied of share?.newlyCopied() ?? []) {
      options.onProgress?.(copied, 0);
      this.takenEarly.add(copied);
      this.conclude(copied, undefined);
    }
    const isCopied = await share?.hasCopied(step);
    if (this.takenEarly.has(step)) return;
    options.onProgress?.(step, 0);
    if (isCopied) this.conclude(step, undefined);
    else this.conclude(step, this.fallout.obstacleTo(step) ?? (await failureOf(() => this.take(step))));
  }

  async commit(storage: Storage): Promise<void> {
    const failure = await failureOf(() => editorOf(storage).commit());
    if (failure === undefined) return;
    for (const step of this.uncommitted)
      if (withHosts(step.target.storage).includes(storage) && !this.failures.has(step))
        this.conclude(step, failure);
  }

  private conclude(step: Step, failure: string | undefined): void {
    if (failure !== undefined) {
      this.failures.set(step, failure);
      this.fallout.add(step, failure);
    } else if (needsCommit(step)) {
      this.uncommitted.push(step);
    }
    if (!step.target.storage.host) this.options.onOutcome?.(step, failure);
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
    return copy(source, target, { like, check: () => this.makeRoom(step), isNew: !replaces }, watch);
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
