// A comparison as data, which a saved file and the list of recent ones both hold.
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { statOf } from "../../drivers/storage/local/read.ts";
import { isUrl } from "../../drivers/storage/remote/address.ts";
import type { Command } from "../catalog/command.ts";
import type { Given } from "../options/command-line.ts";
import type { Option } from "../options/option.ts";
import { entriesOf } from "../options/table.ts";
import { isConnectionString, withVariables } from "./secrets.ts";

export const RECIPE_VERSION = 1;

/** Paths are relative to a folder, with `/`. Options go by their long names, as in the settings. */
export interface Recipe {
  version: number;
  command: string;
  operands: string[];
  options: Record<string, boolean | string | string[]>;
}

type Move = (path: string) => string;

export function recipeOf(
  command: Command,
  operands: readonly string[],
  given: Given,
  folder: string,
): Recipe {
  const intoFolder: Move = (path) => asPath(relative(folder, resolve(path)).replaceAll(sep, "/"));
  const options = entriesOf(command.groups).flatMap(({ key, name, option }) => {
    const words = option.saved === false ? undefined : given.get(key);
    if (!words) return [];
    const values = movedValues(words, option, intoFolder);
    return [
      [name, option.repeatable ? values : option.placeholder ? values.at(-1)! : values.at(-1) === "true"],
    ];
  });
  const sides = operands.length === 3 ? ["left", "base", "right"] : ["left", "right"];
  return {
    version: RECIPE_VERSION,
    command: command.name,
    operands: operands.map((operand, index) =>
      withVariables(movedOperand(operand, intoFolder), sides[index]!),
    ),
    options: Object.fromEntries(options) as Recipe["options"],
  };
}

/** From a path in a recipe to one from the working directory. */
export function outOf(folder: string): Move {
  return (path) => asPath(isAbsolute(path) ? path : join(folder, path));
}

export function movedValues(words: readonly string[], { path, placeholder }: Option, move: Move): string[] {
  if (!path) return [...words];
  // In `URL=FILE`, the path is what follows the last `=`.
  const start = (word: string): number => (placeholder?.includes("=") ? word.lastIndexOf("=") + 1 : 0);
  return words.map((word) =>
    word === "-" ? word : word.slice(0, start(word)) + move(word.slice(start(word))),
  );
}

export function movedOperand(operand: string, move: Move): string {
  const scheme = /^sqlite:(\/\/)?/i.exec(operand)?.[0];
  if (scheme) return scheme + move(operand.slice(scheme.length));
  return isLocal(operand) ? move(operand) : operand;
}

export function isLocal(operand: string): boolean {
  const isSourceName = operand.startsWith("@") && !statOf(operand);
  return !isUrl(operand) && !isConnectionString(operand) && !isSourceName;
}

/** Keeps a file from being taken for standard input, a source's name or a connection string. */
function asPath(path: string): string {
  return /^(-$|@|\w\w+:)/.test(path) ? `./${path}` : path || ".";
}
