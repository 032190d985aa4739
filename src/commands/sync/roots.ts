// Where the roots really are, whatever links and mounts their names lead through.
import { basename, dirname, join, resolve } from "node:path";
import { joinPath, nameOf, type Place } from "../../core/dirs/storage.ts";
import { mapPair, mapPairInTurn, opposite, type Pair, pairOf, type Side, SIDES } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { homeBin } from "../../drivers/storage/local/bin.ts";
import { pathWithin, realPath } from "../../drivers/storage/local/paths.ts";
import { isSameFile, statOf } from "../../drivers/storage/local/read.ts";
import { isUrl, withoutCredentials } from "../../drivers/storage/remote/address.ts";
import type { Locations } from "../locations.ts";
import { splitAtFile } from "../operand-kinds.ts";
import type { Options } from "../options/table.ts";
import { outputFile } from "../output.ts";

export interface Roots {
  places: Pair<Place>;
  /** A real path, which may go on inside an archive, or a URL. */
  addresses: Pair<string>;
  /** The directory, or the outermost archive. A server has none. */
  onDisk: Pair<string | undefined>;
}

export async function openRoots(operands: readonly string[], locations: Locations): Promise<Roots> {
  const words = pairOf(operands);
  if (operands.includes("")) throw new Trouble("an operand is empty");
  const places = await mapPairInTurn(words, (word) => locations.tree(word));
  const onDisk = mapPair(words, (word) =>
    isUrl(word) ? undefined : realPath(splitAtFile(word)?.file ?? word),
  );
  const addresses = mapPair(words, (word, side) =>
    isUrl(word)
      ? withoutCredentials(word).replace(/\/$/, "")
      : join(onDisk[side]!, ...(splitAtFile(word)?.names ?? [])),
  );
  for (const side of SIDES) {
    const way = onDisk.left && onDisk.right && wayFrom(addresses[opposite(side)], addresses[side]);
    const relation = way === "" ? "is the same as" : "is inside";
    if (way !== undefined)
      throw new Trouble(
        `${nameOf(places[side])}: ${relation} ${nameOf(places[opposite(side)])}; the roots must be apart`,
      );
  }
  return { places, addresses, onDisk };
}

/** The way down from `outer` to `inner`, if there is one. A bind mount gives a directory a second real path. */
function wayFrom(outer: string, inner: string): string | undefined {
  const top = statOf(outer);
  if (!top?.isDirectory()) return pathWithin(outer, inner);
  const stats = statOf(inner);
  // A file system without inode numbers would make all directories one.
  if (inner === outer || (stats && top.ino !== 0n && isSameFile(stats, top))) return "";
  const way = dirname(inner) === inner ? undefined : wayFrom(outer, dirname(inner));
  return way === undefined ? undefined : joinPath(way, basename(inner));
}

/** The files that the run itself writes, where they are inside a root. A mirror would delete them. */
export function ownPathsIn({ places, onDisk }: Roots, options: Options): string[] {
  const own = {
    "--state": options.syncState,
    "--log": options.syncLog,
    "--backup-dir": options.backupDir,
    "--trash": options.trash ? homeBin() : undefined,
    "-o": outputFile(options),
  };
  const users = new Map<string, string>();
  return Object.entries(own).flatMap(([flag, word]) => {
    if (word === undefined) return [];
    const real = realPath(word);
    const isPlain = statOf(word)?.isFile() ?? true;
    if (isPlain && users.has(real))
      throw new Trouble(`${word}: ${users.get(real)!} and ${flag} need a file each`);
    users.set(real, flag);
    // If its name is a link, that must stay too.
    const spellings = [real, join(realPath(dirname(resolve(word))), basename(word))];
    return SIDES.flatMap((side) => {
      const ways = spellings.flatMap((path) => (onDisk[side] && wayFrom(onDisk[side], path)) ?? []);
      if (ways.includes(""))
        throw new Trouble(`${word}: ${flag} must not be the root ${nameOf(places[side])}`);
      return ways;
    });
  });
}

/** Runs that only read a root may share it, unless their other root is the same too. */
export async function withLocks<T>(
  { places, addresses, onDisk }: Roots,
  targets: readonly Side[],
  { syncState }: Options,
  work: () => Promise<T>,
): Promise<T> {
  const { lock } = await import("../../drivers/storage/local/lock.ts");
  const keys = mapPair(onDisk, (path, side) => {
    const stats = path === undefined ? undefined : statOf(path);
    return stats?.isDirectory() && stats.ino !== 0n ? `${stats.dev}:${stats.ino}` : (path ?? addresses[side]);
  });
  const names = new Map([
    [Object.values(keys).sort().join("\0"), `${nameOf(places.left)} and ${nameOf(places.right)}`],
  ]);
  for (const side of targets) if (places[side].storage.editor) names.set(keys[side], nameOf(places[side]));
  if (syncState !== undefined) names.set(realPath(syncState), syncState);

  const releases: (() => void)[] = [];
  try {
    for (const [key, name] of names) {
      const release = await lock(key);
      if (!release) throw new Trouble(`${name}: locked by another sync that is still running`);
      releases.push(release);
    }
    return await work();
  } finally {
    for (const release of releases) release();
  }
}
