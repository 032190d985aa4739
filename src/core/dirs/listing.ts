import { type Side, SIDES } from "../sides.ts";
import { Trouble } from "../trouble.ts";
import { listed } from "../wording.ts";
import { type ExamineRules, namesArchive } from "./examine.ts";
import type { Filter } from "./filter.ts";
import { nameIn, type Pairing, pairNames } from "./names.ts";
import { isScrap } from "./scraps.ts";
import { DEEPEST, type Item, joinPath, type Listed, nameOf, type Place, within } from "./storage.ts";
import { hasDirectory, present, type Sides, type TreeNode } from "./tree.ts";
import { notComparable } from "./verdict.ts";

export interface ListingRules extends ExamineRules {
  ignorePathCase: boolean;
  /** Pairs two spellings of a name where a side's file system takes them for one. */
  pairsAliases?: boolean;
  /** Takes over the temporary files of runs that were killed, which are then no entries. */
  onScrap?: (place: Place) => void;
}

export interface Listing {
  pairings: Pairing[];
  /** Those that hold in this directory. */
  filters: Filter[];
  excludedCount: number;
}

/** Lists one directory on each side that has it, pairs the names and filters them. */
export async function listDirectory(
  places: Sides<Place>,
  path: string,
  inherited: readonly Filter[],
  rules: ListingRules,
): Promise<Listing> {
  if (path.split("/").length > DEEPEST)
    throw new Trouble(`${nameOf(present(places)[0]!)}: over the limit of ${DEEPEST} levels`);
  const listings: Sides<Listed[]> = {};
  for (const side of SIDES) listings[side] = places[side] && (await entriesAt(places[side], rules));
  const filters: Filter[] = [];
  for (const filter of inherited) filters.push((await filter.enter?.(path, places, listings)) ?? filter);

  const paired = pairNames(listings, rules.ignorePathCase);
  const all = rules.pairsAliases ? await withAliasesPaired(paired, places) : paired;
  const isExcluded = (pairing: Pairing): boolean => {
    const name = nameIn(pairing);
    const isDirectory = hasDirectory(pairing) || namesArchive(name, rules);
    return filters.some((filter) => filter.excludes(joinPath(path, name), isDirectory));
  };
  const pairings = filters.length === 0 ? all : all.filter((pairing) => !isExcluded(pairing));
  return { pairings, filters, excludedCount: all.length - pairings.length };
}

async function entriesAt(place: Place, { onScrap }: ListingRules): Promise<Listed[]> {
  const entries = await place.storage.list(place.path);
  if (!onScrap || !entries.some(isScrap)) return entries;
  for (const { name } of entries.filter(isScrap)) onScrap(within(place, name));
  return entries.filter((entry) => !isScrap(entry));
}

/** Were they taken for two entries, to delete the one would delete the other. */
async function withAliasesPaired(pairings: Pairing[], places: Sides<Place>): Promise<Pairing[]> {
  const { left, right } = places;
  if (!left || !right) return pairings;
  const lone = pairings.filter((each) => !(each.left && each.right) && !each.collidesWith);
  const loneAt = (side: Side): Listed[] => lone.flatMap((each) => each[side] ?? []);
  const partners = new Map<Listed | undefined, Listed>();
  for (const pair of pairNames({ left: loneAt("left"), right: loneAt("right") }, true)) {
    if (!pair.left || !pair.right) continue;
    const isFound = (place: Place, { name }: Listed): Promise<unknown> =>
      place.storage.stat(joinPath(place.path, name));
    if ((await isFound(left, pair.right)) ?? (await isFound(right, pair.left)))
      partners.set(pair.left, pair.right);
  }
  if (partners.size === 0) return pairings;
  const taken = new Set<Listed | undefined>(partners.values());
  return pairings
    .filter((each) => !taken.has(each.right))
    .map((each) => ({ ...each, right: each.right ?? partners.get(each.left) }));
}

/** With names and kinds only. Two sides are equal until they are found not to be. */
export function nodeOf(pairing: Pairing, places: Sides<Place>, directory: string): TreeNode {
  const { left, right, collidesWith } = pairing;
  const name = nameIn(pairing);
  const node: TreeNode = {
    name,
    path: joinPath(directory, name),
    verdict: left && right ? "equal" : left ? "left-only" : "right-only",
    left: left && itemOf(left, places.left!),
    right: right && itemOf(right, places.right!),
  };
  if (!collidesWith) return node;
  return { ...node, ...notComparable(`the name collides with ${listed(collidesWith, "and")}`) };
}

function itemOf({ name, kind }: Listed, { storage, path }: Place): Item {
  return { storage, path: joinPath(path, name), kind };
}
