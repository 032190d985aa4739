// What an operand is, as far as that can be told without loading a driver.
import { basename, dirname, join } from "node:path";
import { fileTypeOf } from "../core/files/file-types.ts";
import { engineByContent, engineByScheme } from "../drivers/database/recognize.ts";
import { statOf } from "../drivers/storage/local/read.ts";
import { isUrl } from "../drivers/storage/remote/address.ts";
import type { Command } from "./catalog/command.ts";
import { dbData } from "./catalog/db.ts";
import { dirs } from "./catalog/dirs.ts";
import { run } from "./catalog/saved.ts";
import type { Invocation } from "./invocation.ts";
import type { Given } from "./options/command-line.ts";

/** For a path that goes on after a file, like `a.zip/dir/x.xml`: that file, and the names after it. */
export function splitAtFile(path: string): { file: string; names: string[] } | undefined {
  const names: string[] = [];
  for (let file = path.replace(/(?<=.)\/+$/, ""); ; file = dirname(file)) {
    const stats = statOf(file);
    if (stats) return stats.isFile() && file !== path ? { file, names } : undefined;
    if (dirname(file) === file) return undefined;
    if (basename(file) !== ".") names.unshift(basename(file));
  }
}

/** Whether it takes a storage other than the disk to read `word`. */
export function isStored(word: string): boolean {
  return isUrl(word) || (word !== "-" && splitAtFile(word) !== undefined);
}

export function urlPathOf(word: string): string {
  return URL.canParse(word) ? new URL(word).pathname || "/" : "";
}

interface Operands extends Omit<Invocation, "layers"> {
  given: Given;
}

/** A command that the bare `diffdog LEFT RIGHT` stands for when its operands are of a kind. */
interface Implied {
  command: Command;
  fits(invocation: Operands): boolean | Promise<boolean>;
  /** Whether a word is of the kind beyond doubt, before it is known to be an operand. */
  isPlainly(word: string): boolean;
}

/** The first that fits counts. */
export const IMPLIED_COMMANDS: readonly Implied[] = [
  { command: run, fits: isSavedComparison, isPlainly: () => false },
  {
    command: dbData,
    fits: areDatabases,
    isPlainly: (word) => isSourceName(word) || engineByContent(word) !== undefined,
  },
  { command: dirs, fits: areTrees, isPlainly: isDirectory },
];

export async function impliedCommand(invocation: Operands): Promise<Command | undefined> {
  for (const implied of IMPLIED_COMMANDS) if (await implied.fits(invocation)) return implied.command;
  return undefined;
}

async function isSavedComparison({ operands }: Operands): Promise<boolean> {
  const [path = ""] = operands;
  if (operands.length !== 1 || !statOf(path)?.isFile()) return false;
  return /\.(file|dir|xs|db|dbs)dif$/i.test(path) || (await import("./saved/write.ts")).holdsRecipe(path);
}

/** One URL or name decides it, since it can be nothing else. Files go by their content, unless `--mode` says otherwise. */
function areDatabases({ operands, given }: Operands): boolean {
  return (
    operands.some(isSourceName) ||
    (operands.length === 2 && !given.has("mode") && operands.every(engineByContent))
  );
}

function isSourceName(word: string): boolean {
  return (
    (/^@[^/\\]+$/.test(word) || engineByScheme(word) !== undefined) && !statOf(word) && !splitAtFile(word)
  );
}

async function areTrees(invocation: Operands): Promise<boolean> {
  const { operands, settings } = invocation;
  const isTree = async (word: string, other: string): Promise<boolean> => {
    const path = isUrl(word) ? urlPathOf(word) : word;
    if (fileTypeOf(path, settings.fileTypes) === "zip") return true;
    // Beside a directory, a URL is a file only if that directory has one of its name.
    if (isUrl(word))
      return path.endsWith("/") || (isDirectory(other) && !statOf(join(other, basename(path)))?.isFile());
    if (!isStored(word)) return isDirectory(word);
    const { withLocations } = await import("./locations.ts");
    return withLocations(invocation, async (locations) => {
      const place = await locations.file(word);
      return (await place.storage.stat(place.path))?.kind === "directory";
    });
  };
  const [left = "", right = ""] = operands;
  return operands.length === 2 && (await isTree(left, right)) && isTree(right, left);
}

function isDirectory(word: string): boolean {
  return word !== "-" && statOf(word)?.isDirectory() === true;
}
