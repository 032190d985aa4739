import { realpathSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { showsEqual } from "../core/dirs/categories.ts";
import {
  type ComparedTrees,
  comparisonOf,
  differencesViewpoint,
  troublesIn,
} from "../core/dirs/comparison.ts";
import { numberDifferences } from "../core/dirs/differences.ts";
import type { Place } from "../core/dirs/storage.ts";
import { type Progress, walk } from "../core/dirs/walk.ts";
import { fileTypeOf } from "../core/files/file-types.ts";
import { mapPair, mapPairInTurn, type Pair, pairOf } from "../core/sides.ts";
import { loadCodec } from "../core/text/codec.ts";
import { Trouble } from "../core/trouble.ts";
import { grouped } from "../core/wording.ts";
import { statOf } from "../drivers/storage/local/read.ts";
import { LocalScreener } from "../drivers/storage/local/screener.ts";
import { withProgress } from "../drivers/terminal/progress.ts";
import { labelText } from "../reporters/frame.ts";
import { fileComparer } from "./dirs/files.ts";
import { filtersFor } from "./dirs/filters.ts";
import { type Invocation, type Status, TROUBLE } from "./invocation.ts";
import { type Locations, withLocations } from "./locations.ts";
import { complain } from "./messages.ts";
import { splitAtFile } from "./operand-kinds.ts";
import { outputFile, report } from "./output.ts";

export function run(invocation: Invocation): Promise<Status> {
  const { operands, options } = invocation;
  if (options.label.length > operands.length)
    throw new Trouble("--label: there are more labels than operands");
  if (!options.merge && (options.apply || options.only.length > 0))
    throw new Trouble(`${options.apply ? "--apply" : "--only"} needs --merge left-to-right or right-to-left`);
  refuseOverwritingInside(invocation);

  return withLocations(invocation, async (locations) => {
    const roots = await mapPairInTurn(pairOf(operands), (word) => locations.tree(word));
    const merging = options.merge && (await import("./dirs/merge.ts"));
    const side = options.merge === "left-to-right" ? "right" : "left";
    merging?.checkTarget(roots[side], side, options);

    const trees = await compareTrees(roots, locations, invocation);
    const status = merging
      ? await merging.merge(trees, side, invocation)
      : await report(comparisonOf(trees, differencesViewpoint(trees, options)), invocation);
    const troubles = troublesIn(trees.tree);
    troubles.forEach(complain);
    return troubles.length > 0 ? TROUBLE : status;
  });
}

async function compareTrees(
  roots: Pair<Place>,
  locations: Locations,
  invocation: Invocation,
): Promise<ComparedTrees> {
  const { options, settings } = invocation;
  const mode = options.treeMode ?? (options.mode === "word" ? "auto" : options.mode);
  const showsFiles = options.patch || (options.format === "html" && !options.merge);
  const warnings = new Set<string>();
  const filters = await filtersFor(invocation);
  for (const name of options.encoding) await loadCodec(name);
  const tree = await withProgress(async (show) => {
    const found = await walk(roots, {
      ...options,
      mode,
      filters,
      screener: new LocalScreener(),
      files: fileComparer(mode, invocation),
      keepEqual: showsEqual(options),
      comparisons: !showsFiles ? "none" : options.newFile ? "different-and-one-sided" : "different",
      archives: options.archives
        ? {
            isArchive: (name) => fileTypeOf(name, settings.fileTypes) === "zip",
            open: async (file) => (await locations.archive(file)).storage,
          }
        : undefined,
      onWarning: (warning) => warnings.add(warning),
      onProgress:
        show &&
        ((progress) => {
          show(() => progressText(progress));
        }),
    });
    if (options.findRenames) await (await import("../core/dirs/renames.ts")).findRenames(found);
    return found;
  });

  const given = {
    left: options.leftLabel ?? options.label[0],
    right: options.rightLabel ?? options.label[1],
  };
  const labels = mapPair(roots, ({ storage, path }, side) => given[side] ?? storage.nameOf(path));
  return { tree, ids: numberDifferences(tree), labels, warnings: [...warnings].sort(), rules: options };
}

function progressText({ entryCount, path }: Progress): string {
  return `Comparing entry ${grouped(entryCount)}: ${labelText(path)}`;
}

/** `-o` may add a file to a tree, but only `--apply` may overwrite one. */
function refuseOverwritingInside({ operands, options }: Invocation): void {
  const output = outputFile(options);
  if (output === undefined || !statOf(output)?.isFile()) return;
  for (const operand of operands.map((word) => splitAtFile(word)?.file ?? word).filter(statOf)) {
    const way = relative(realpathSync.native(operand), realpathSync.native(output));
    if (way.split(sep)[0] !== ".." && !isAbsolute(way))
      throw new Trouble(`${output}: -o would overwrite a file of ${operand}; choose another file`);
  }
}
