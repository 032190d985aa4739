import { SIDES } from "../sides.ts";
import { Trouble } from "../trouble.ts";
import { listed } from "../wording.ts";
import { type ExamineRules, namesArchive } from "./examine.ts";
import type { Filter } from "./filter.ts";
import { nameIn, type Pairing, pairNames } from "./names.ts";
import { DEEPEST, type Item, joinPath, type Listed, nameOf, type Place } from "./storage.ts";
import { hasDirectory, present, type Sides, type TreeNode } from "./tree.ts";
import { notComparable } from "./verdict.ts";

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
  rules: ExamineRules & { ignorePathCase: boolean },
): Promise<Listing> {
  if (path.split("/").length > DEEPEST)
    throw new Trouble(`${nameOf(present(places)[0]!)}: over the limit of ${DEEPEST} levels`);
  const listings: Sides<Listed[]> = {};
  for (const side of SIDES) listings[side] = await places[side]?.storage.list(places[side].path);
  const filters: Filter[] = [];
  for (const filter of inherited) filters.push((await filter.enter?.(path, places, listings)) ?? filter);

  const all = pairNames(listings, rules.ignorePathCase);
  const isExcluded = (pairing: Pairing): boolean => {
    const name = nameIn(pairing);
    const isDirectory = hasDirectory(pairing) || namesArchive(name, rules);
    return filters.some((filter) => filter.excludes(joinPath(path, name), isDirectory));
  };
  const pairings = filters.length === 0 ? all : all.filter((pairing) => !isExcluded(pairing));
  return { pairings, filters, excludedCount: all.length - pairings.length };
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
