import { showsEqual } from "../core/dirs/categories.ts";
import {
  type ComparedTrees,
  comparisonOf,
  differencesViewpoint,
  troublesIn,
} from "../core/dirs/comparison.ts";
import { numberDifferences } from "../core/dirs/differences.ts";
import type { Place } from "../core/dirs/storage.ts";
import { holdsFiles } from "../core/dirs/tree.ts";
import { walk } from "../core/dirs/walk.ts";
import { fileTypeOf } from "../core/files/file-types.ts";
import { mapPairInTurn, type Pair, pairOf } from "../core/sides.ts";
import { Trouble } from "../core/trouble.ts";
import { checkReportOptions, comparing } from "./dirs/compare.ts";
import { type Invocation, type Status, TROUBLE } from "./invocation.ts";
import { type Locations, withLocations } from "./locations.ts";
import { complain } from "./messages.ts";
import { report } from "./output.ts";

/** These have room for each file's own differences, or need its lines. */
const FORMATS_WITH_FILES = ["html", "junit", "github"];
/** No reader wants more, and each takes memory. */
const MOST_FILES_SHOWN = 10_000;

export async function run(invocation: Invocation): Promise<Status> {
  const { operands, options } = invocation;
  checkReportOptions(invocation);
  if (options.interactive) return (await import("./interactive/dirs.ts")).run(invocation);
  if (!options.merge && (options.apply || options.only.length > 0))
    throw new Trouble(`${options.apply ? "--apply" : "--only"} needs --merge left-to-right or right-to-left`);

  return withLocations(invocation, async (locations) => {
    const roots = await mapPairInTurn(pairOf(operands), (word) => locations.tree(word));
    const merging = options.merge && (await import("./dirs/merge.ts"));
    const side = options.merge === "left-to-right" ? "right" : "left";
    merging?.checkTarget(roots[side], side, options);

    const trees = await compareTrees(roots, locations, invocation);
    if (invocation.wildcard && !holdsFiles(trees.tree))
      throw new Trouble(`nothing in ${operands.join(" or ")} matches ${invocation.wildcard}`);
    const status = merging
      ? await merging.merge(trees, side, invocation)
      : await report(comparisonOf(trees, differencesViewpoint(trees, options)), invocation);
    const troubles = troublesIn(trees.tree);
    troubles.forEach(complain);
    return troubles.length > 0 ? TROUBLE : status;
  });
}

export async function compareTrees(
  roots: Pair<Place>,
  locations: Locations,
  invocation: Invocation,
): Promise<ComparedTrees> {
  const { options, settings } = invocation;
  const showsFiles = options.patch || (FORMATS_WITH_FILES.includes(options.format) && !options.merge);
  const [tree, context] = await comparing(
    roots,
    options.treeMode ?? (options.mode === "word" ? "auto" : options.mode),
    invocation,
    async (rules) => {
      const found = await walk(roots, {
        ...rules,
        keepEqual: showsEqual(options),
        comparisons: !showsFiles ? "none" : options.newFile ? "different-and-one-sided" : "different",
        mostComparisons: options.patch ? undefined : MOST_FILES_SHOWN,
        archives: options.archives
          ? {
              isArchive: (name) => fileTypeOf(name, settings.fileTypes) === "zip",
              open: async (file) => (await locations.archive(file)).storage,
            }
          : undefined,
      });
      if (options.findRenames) await (await import("../core/dirs/renames.ts")).findRenames(found);
      return found;
    },
  );
  return { ...context, tree, ids: numberDifferences(tree) };
}
