// Plans that are more likely an accident than a wish.
import { isScrap } from "../dirs/scraps.ts";
import { joinPath, type Listed, nameOf, type Place } from "../dirs/storage.ts";
import { descendants, type Sides, type TreeNode } from "../dirs/tree.ts";
import { opposite, type Side, SIDES } from "../sides.ts";
import { Trouble } from "../trouble.ts";
import { grouped } from "../wording.ts";
import { isAtOrBeneath, type Scope } from "./scope.ts";
import type { Sync } from "./sync.ts";

export interface DeletionLimit {
  most: number;
  unit: "entries" | "percent";
}

/** Without a limit, this many entries may always go, and otherwise half of a side. */
const ALWAYS_ALLOWED = 10;
/** What systems leave in a directory that nobody has used. */
const LITTER = ["lost+found", ".DS_Store", "Thumbs.db", "desktop.ini", "System Volume Information"];

/** The reason not to carry out the plan unless it is forced. */
export async function objectionTo(
  sync: Sync,
  limit: DeletionLimit | undefined,
): Promise<Trouble | undefined> {
  const deleted = (side: Side): TreeNode[] =>
    sync.plan.steps.flatMap((step) => (step.action === "delete" && step.side === side ? step.node : []));
  const doomed = { left: deleted("left"), right: deleted("right") };
  for (const target of SIDES) {
    const objection =
      (await vanishedSource(sync, target, doomed[target])) ?? massDeletion(sync, target, doomed, limit);
    if (objection !== undefined) return new Trouble(objection);
  }
  return undefined;
}

async function vanishedSource(
  sync: Sync,
  target: Side,
  doomed: readonly TreeNode[],
): Promise<string | undefined> {
  const { tree, subdirectories, targets, memory, scope } = sync;
  const source = opposite(target);
  // An empty side is where a first copy goes. It is suspect only if it is to be followed, or was not always so.
  const isFollowed = targets.includes(target) && !targets.includes(source);
  const suspects: Sides<Place>[] = subdirectories.filter(({ path }) =>
    doomed.some((node) => isAtOrBeneath(node.path, path)),
  );
  if (doomed.length > 0 || isFollowed || memory?.agreements.length) suspects.unshift(tree.places);
  for (const { [source]: place, [target]: other } of suspects) {
    if ((await isFilled(place, scope)) || !(await isFilled(other, scope))) continue;
    const what = place
      ? `${nameOf(place)}: is empty, but ${nameOf(other!)} is not`
      : `${nameOf(other!)}: is missing on the ${source}`;
    return `${what}; if no disk is missing there, --force goes ahead`;
  }
  return undefined;
}

async function isFilled(place: Place | undefined, scope: Scope): Promise<boolean> {
  if (!place) return false;
  const counts = (entry: Listed): boolean =>
    !isScrap(entry) && !LITTER.includes(entry.name) && !scope.isOwn(joinPath(place.path, entry.name));
  return (await place.storage.list(place.path)).some(counts);
}

function massDeletion(
  { tree }: Sync,
  side: Side,
  doomed: Record<Side, readonly TreeNode[]>,
  limit: DeletionLimit | undefined,
): string | undefined {
  const count = doomed[side].length;
  if (count === 0) return undefined;
  const size = descendants(tree).reduce(
    (sum, node) => sum + (node[side] ? 1 : 0) + (node.contents?.equalCount ?? 0),
    tree.equalCount,
  );
  const share = `${nameOf(tree.places[side]!)}: the plan deletes ${grouped(count)} of its ${grouped(size)} entries`;
  if (!limit) {
    const isExcessive = count > ALWAYS_ALLOWED && count > size / 2;
    return isExcessive
      ? `${share}, more than half; --max-delete sets another limit and --force passes it`
      : undefined;
  }
  if (limit.unit === "percent")
    return count * 100 > size * limit.most ? `${share}, more than --max-delete ${limit.most}%` : undefined;
  const elsewhere = doomed[opposite(side)].length;
  const more = elsewhere > 0 ? ` and ${grouped(elsewhere)} on the ${opposite(side)}` : "";
  return count + elsewhere > limit.most ? `${share}${more}, more than --max-delete ${limit.most}` : undefined;
}
