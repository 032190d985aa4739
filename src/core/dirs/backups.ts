// Where the entries go that a plan overwrites or deletes.
import { Trouble } from "../trouble.ts";
import { casualtyOf, isCopyable, type Plan, type Step } from "./plan.ts";
import { nameOf, parentOf, type Place, splitPath, within } from "./storage.ts";

export function isBackupName(name: string): boolean {
  return /.\.bak$/s.test(name);
}

/** Each entry stays beside its place, under a name that is neither taken nor planned. */
export async function backUpBeside({ steps }: Plan): Promise<void> {
  const planned = new Set(steps.map(({ target }) => nameOf(target)));
  const doomed = new Map(stepsToBackUp(steps).map((step) => [nameOf(step.target), step]));

  async function backupFor(step: Step): Promise<Place> {
    const { storage, path } = step.target;
    // What is in a directory that goes is kept in that directory's backup.
    const parent = doomed.get(nameOf(parentOf(step.target)));
    step.backup ??= parent
      ? within(await backupFor(parent), splitPath(path)[1])
      : await freeBackup({ storage, path: `${path}.bak` }, planned);
    planned.add(nameOf(step.backup));
    return step.backup;
  }

  for (const step of doomed.values()) await backupFor(step);
}

/** Each entry goes to `SIDE/PATH` beneath `directory`. */
export function backUpInto({ steps }: Plan, directory: Place): void {
  for (const step of stepsToBackUp(steps))
    step.backup = within(directory, `${step.side}/${step.target.path}`);
}

function stepsToBackUp(steps: readonly Step[]): Step[] {
  return steps.filter((step) => casualtyOf(step) && isCopyable(step.replaces!));
}

/** `name.bak` if that is free, or else `name.1.bak`, `name.2.bak` and so on. */
export async function freeBackup(
  { storage, path }: Place,
  planned: ReadonlySet<string> = new Set(),
): Promise<Place> {
  for (let number = 0; ; number++) {
    const backup = { storage, path: number === 0 ? path : path.replace(/bak$/, `${number}.bak`) };
    if (!planned.has(nameOf(backup)) && !(await isTaken(backup))) return backup;
  }
}

async function isTaken({ storage, path }: Place): Promise<boolean> {
  try {
    return (await storage.stat(path)) !== undefined;
  } catch (error) {
    // A name that is too long must fail its own step alone, and the gate sees to that.
    if (error instanceof Trouble) return false;
    throw error;
  }
}
