import { dirname } from "node:path";
import { Trouble } from "../../core/trouble.ts";
import { statOf } from "../../drivers/storage/local/read.ts";
import { writeFile } from "../../drivers/storage/local/write.ts";
import type { Command } from "../catalog/command.ts";
import type { Invocation } from "../invocation.ts";
import type { Given } from "../options/command-line.ts";
import { parseJson, readUnicode } from "../settings/json.ts";
import { refuseWritingOutside } from "./confine.ts";
import { recipeOf } from "./recipe.ts";
import { isPersonal } from "./replay.ts";

const LARGEST_RECIPE = 2 ** 24;

/** Refuses at once what cannot be saved. The function that it gives writes the file. */
export async function prepareSaving(
  path: string,
  command: Command,
  invocation: Invocation,
): Promise<() => void> {
  const { operands, layers } = invocation;
  if (operands.includes("-")) throw new Trouble("--save: standard input cannot be saved as an operand");
  if (statOf(path)?.size && !(await holdsRecipe(path)))
    throw new Trouble(`${path}: --save would overwrite a file that is no saved comparison`);

  const given: Given = new Map(
    layers.flatMap((layer) => [...layer.given].filter(([key]) => !layer.isSettings || !isPersonal(key))),
  );
  refuseWritingOutside(path, { command, given });
  const recipe = { ...recipeOf(command, operands, given, dirname(path)), settings: settingsUsed(invocation) };
  return () => {
    writeFile(path, [`${JSON.stringify(recipe, undefined, 2)}\n`]);
  };
}

export async function holdsRecipe(path: string): Promise<boolean> {
  if (statOf(path)!.size > LARGEST_RECIPE) return false;
  try {
    const data = parseJson(path, await readUnicode(path));
    return typeof data === "object" && data !== null && "command" in data && "operands" in data;
  } catch {
    return false;
  }
}

/** What the result depends on, as the settings files wrote it, so that the file runs alike for everyone. */
function settingsUsed({ settings: { files }, options }: Invocation): object | undefined {
  const written = files.map((file) => file.written);
  const named = (tables: readonly (object | undefined)[], names?: readonly string[]): object | undefined =>
    withoutGaps(
      Object.fromEntries(
        tables
          .flatMap((table) => Object.entries(table ?? {}))
          .filter(([name]) => names?.includes(name) ?? true),
      ),
    );
  const groups = options.matchBy.map((word) => word.replace(/^group:/, ""));
  const keys = written.toReversed().flatMap(({ xml }) => xml?.keys ?? []);
  return withoutGaps({
    fallbackEncoding: written.findLast((each) => each.fallbackEncoding)?.fallbackEncoding,
    fileTypes: named(written.map(({ fileTypes }) => fileTypes)),
    xml: withoutGaps({
      keys: keys.length > 0 ? [...new Set(keys)] : undefined,
      attributeGroups: named(
        written.map(({ xml }) => xml?.attributeGroups),
        groups,
      ),
      filters: named(
        written.map(({ xml }) => xml?.filters),
        options.xmlFilter,
      ),
    }),
    filters: named(
      written.map(({ filters }) => filters),
      options.filter,
    ),
  });
}

function withoutGaps(object: object): object | undefined {
  return Object.values(object).some((value) => value !== undefined) ? object : undefined;
}
