import { Trouble } from "../trouble.ts";
import type { Step } from "./plan.ts";
import {
  type Details,
  type Editor,
  type Item,
  type LastCheck,
  nameOf,
  type Place,
  reading,
  type Storage,
} from "./storage.ts";

/** For each step that failed, the cause. Its target is as it was. */
export type Failures = Map<Step, string>;

/** What is to be written over, and what was seen there. */
export type Overwrite = Pick<Step, "target" | "replaces" | "backup">;

/** Takes the steps in order, and goes on after one that fails. */
export async function applySteps(steps: readonly Step[], onStep?: (step: Step) => void): Promise<Failures> {
  const failures: Failures = new Map();
  const attempt = async (affected: () => Step[], action: () => Promise<void>): Promise<void> => {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof Trouble)) throw error;
      for (const step of affected()) if (!failures.has(step)) failures.set(step, error.message);
    }
  };

  for (const step of steps) {
    onStep?.(step);
    await attempt(
      () => [step],
      () => take(step),
    );
  }
  for (const storage of innermostFirst(steps.map(({ target }) => target.storage))) {
    const inside = (): Step[] => steps.filter(({ target }) => withHosts(target.storage).includes(storage));
    await attempt(inside, () => editorOf(storage).commit());
  }
  return failures;
}

/**
 * The one gate. Whatever takes another entry's place passes here at the last moment: the target must
 * be as it was seen, and its backup must be made.
 */
export function gate({ target, replaces, backup }: Overwrite): LastCheck {
  return async () => {
    // Copying the backup checks the same, and later.
    if (replaces && backup !== undefined)
      await copy({ source: replaces, target: { ...target, path: backup } });
    else await refuseChanged(target, replaces);
  };
}

function take(step: Step): Promise<void> {
  const { storage, path } = step.target;
  return step.action === "copy" ? copy(step) : editorOf(storage).makeDirectory(path, step.source);
}

async function copy(step: Overwrite & { source: Item }): Promise<void> {
  const { source, target, replaces } = step;
  const editor = editorOf(target.storage);
  const like = { ...source, mode: source.mode ?? replaces?.mode, owner: source.owner ?? replaces?.owner };
  const check: LastCheck = async () => {
    // A file that was written to while it was read may have been read half old and half new.
    await refuseChanged(source, source);
    await gate(step)();
  };
  if (source.kind === "link") await editor.writeLink(target.path, source.linkTarget!, like, check);
  else await reading(source, (content) => editor.writeFile(target.path, content, like, check));
}

const TELLING_DETAILS = ["kind", "size", "modified", "inode", "linkTarget"] as const;

export async function refuseChanged(place: Place, seen: Details | undefined): Promise<void> {
  const now = await place.storage.stat(place.path);
  if (TELLING_DETAILS.some((detail) => now?.[detail] !== seen?.[detail]))
    throw new Trouble(`${nameOf(place)}: changed since it was read, so nothing was written`);
}

export function editorOf(storage: Storage): Editor {
  if (!storage.editor) throw new Trouble(`${storage.nameOf("")}: a remote location is read-only`);
  return storage.editor;
}

export function withHosts(storage: Storage): Storage[] {
  return storage.host ? [storage, ...withHosts(storage.host)] : [storage];
}

/** An archive commits by writing its file into its host, which must therefore commit later. */
function innermostFirst(storages: readonly Storage[]): Storage[] {
  const all = new Set([...new Set(storages)].flatMap(withHosts));
  return [...all].sort((a, b) => withHosts(b).length - withHosts(a).length);
}
