// What `dirs` and `sync` share around the walk.
import { realpathSync } from "node:fs";
import type { ComparedTrees } from "../../core/dirs/comparison.ts";
import { nameOf, type Place } from "../../core/dirs/storage.ts";
import type { TreeMode } from "../../core/dirs/verdict.ts";
import type { Progress, WalkRules } from "../../core/dirs/walk.ts";
import { mapPair, type Pair } from "../../core/sides.ts";
import { loadCodec } from "../../core/text/codec.ts";
import { Trouble } from "../../core/trouble.ts";
import { grouped } from "../../core/wording.ts";
import { pathWithin } from "../../drivers/storage/local/paths.ts";
import { statOf } from "../../drivers/storage/local/read.ts";
import { LocalScreener } from "../../drivers/storage/local/screener.ts";
import { withProgress } from "../../drivers/terminal/progress.ts";
import { labelText } from "../../reporters/frame.ts";
import type { Invocation } from "../invocation.ts";
import { splitAtFile } from "../operand-kinds.ts";
import { outputFile } from "../output.ts";
import { fileComparer } from "./files.ts";
import { filtersFor } from "./filters.ts";

export type Context = Omit<ComparedTrees, "tree" | "ids">;

/** Lets `compare` walk by the rules that the options give, with progress on a terminal. */
export async function comparing<T>(
  roots: Pair<Place>,
  mode: TreeMode,
  invocation: Invocation,
  compare: (rules: Omit<WalkRules, "keepEqual" | "comparisons" | "archives">) => Promise<T>,
): Promise<[T, Context]> {
  const { options } = invocation;
  const warnings = new Set<string>();
  const filters = await filtersFor(invocation);
  for (const name of options.encoding) await loadCodec(name);
  const found = await withProgress((show) =>
    compare({
      ...options,
      mode,
      filters,
      screener: new LocalScreener(),
      files: fileComparer(mode, invocation),
      onWarning: (warning) => warnings.add(warning),
      onProgress:
        show &&
        ((progress) => {
          show(() => progressText(progress));
        }),
    }),
  );

  const given = {
    left: options.leftLabel ?? options.label[0],
    right: options.rightLabel ?? options.label[1],
  };
  const labels = mapPair(roots, (root, side) => given[side] ?? nameOf(root));
  return [found, { labels, warnings: [...warnings].sort(), rules: options }];
}

function progressText({ entryCount, path }: Progress): string {
  return `Comparing entry ${grouped(entryCount)}: ${labelText(path)}`;
}

export function checkReportOptions({ operands, options }: Invocation): void {
  if (options.label.length > operands.length)
    throw new Trouble("--label: there are more labels than operands");
  // `-o` may add a file to a tree, but only `--apply` may overwrite one.
  const output = outputFile(options);
  if (output === undefined || !statOf(output)?.isFile()) return;
  for (const operand of operands.map((word) => splitAtFile(word)?.file ?? word).filter(statOf)) {
    if (pathWithin(realpathSync.native(operand), realpathSync.native(output)) !== undefined)
      throw new Trouble(`${output}: -o would overwrite a file of ${operand}; choose another file`);
  }
}
