import { dirname } from "node:path";
import * as v from "valibot";
import { Trouble } from "../../core/trouble.ts";
import { listed } from "../../core/wording.ts";
import { COMMANDS } from "../catalog/catalog.ts";
import type { Command } from "../catalog/command.ts";
import type { Given } from "../options/command-line.ts";
import { entriesOf } from "../options/table.ts";
import { checked, parseJson, readUnicode } from "../settings/json.ts";
import { settingsFileOf } from "../settings/read.ts";
import { optionsSection, type SettingsFile } from "../settings/schema.ts";
import { section, text } from "../settings/shapes.ts";
import { refuseWritingOutside } from "./confine.ts";
import { movedOperand, movedValues, outOf, RECIPE_VERSION } from "./recipe.ts";

/** A recipe that is ready to run from the working directory, but for its passwords. */
export interface Job {
  /** What messages call it. */
  name: string;
  folder: string;
  command: Command;
  operands: string[];
  given: Given;
  /** A saved file's own copy of the settings that change a result. */
  settings: SettingsFile | undefined;
}

export const COMPARISONS = COMMANDS.filter(({ groups }) => groups.includes("saving"));

/** The parts of the settings that change a result. */
export const SAVED_SETTINGS = ["fallbackEncoding", "fileTypes", "xml", "filters"] as const;

const names = COMPARISONS.map(({ name }) => name);
const HEAD = v.looseObject(
  { command: v.picklist(names, `must be ${listed(names, "or")}`) },
  "missing, so this is no saved comparison",
);

export async function readSaved(path: string): Promise<Job> {
  const content = await readUnicode(path, (head) => {
    if (head.includes("\0") || /^\s*</.test(head))
      throw new Trouble(
        `${path}: not saved by diffdog; a file of Altova's DiffDog cannot be read, since its format is not documented`,
      );
  });
  const { settings, ...job } = parseRecipe(path, dirname(path), parseJson(path, content));
  refuseWritingOutside(path, job);
  return { ...job, settings: await settingsFileOf(path, settings) };
}

export function parseRecipe(
  name: string,
  folder: string,
  data: unknown,
): Omit<Job, "settings"> & { settings: object } {
  const { version } = (data ?? {}) as { version?: unknown };
  if (typeof version === "number" && version > RECIPE_VERSION)
    throw new Trouble(`${name}: a saved comparison of version ${version} needs a newer diffdog`);
  const command = COMPARISONS.find((each) => each.name === checked(name, HEAD, data, "command").command)!;
  const saved = checked(name, shapeFor(command), data);

  const move = outOf(folder);
  const given: Given = new Map();
  for (const { key, option } of entriesOf(command.groups)) {
    const words = saved.options.get(key);
    if (words) given.set(key, movedValues(words, option, move));
  }
  const operands = saved.operands.map((operand) => movedOperand(operand, move));
  return { name, folder, command, operands, given, settings: saved.settings };
}

function shapeFor({ groups, operands: { least, most, usage } }: Command) {
  const entries = entriesOf(groups);
  const fits = v.check(({ length }: string[]) => length >= least && length <= most, `must be ${usage}`);
  const settings = section(Object.fromEntries(SAVED_SETTINGS.map((key) => [key, v.optional(v.unknown())])));
  return section({
    $schema: v.optional(text),
    version: v.literal(RECIPE_VERSION, `must be ${RECIPE_VERSION}`),
    command: text,
    operands: v.pipe(v.array(text, "must be a list of strings"), fits),
    options: optionsSection(entries.filter(({ option }) => option.saved !== false)),
    settings: v.optional(settings, {}),
  });
}
