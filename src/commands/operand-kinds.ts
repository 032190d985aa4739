// What an operand is, as far as that can be told without loading a driver.
import { basename, dirname, join } from "node:path";
import { fileTypeOf } from "../core/files/file-types.ts";
import { statOf } from "../drivers/storage/local/read.ts";
import { isUrl } from "../drivers/storage/remote/address.ts";
import type { Invocation } from "./invocation.ts";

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

/** Whether the bare `diffdog LEFT RIGHT` means directories. */
export async function areTrees(invocation: Omit<Invocation, "layers">): Promise<boolean> {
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
