// `old/*.xml` against `new/*.xml` is a comparison of two directories, of the files that match.
import { Trouble } from "../core/trouble.ts";
import { statOf } from "../drivers/storage/local/read.ts";
import { isLocal } from "./saved/recipe.ts";

/** A file whose name really has such a sign is that file. */
export function hasWildcard(operand: string): boolean {
  return /[*?]/.test(operand) && isLocal(operand) && !statOf(operand);
}

/** One operand may be just a directory, and then has the other's pattern. */
export function splitWildcards(operands: readonly string[]): { roots: string[]; pattern: string } {
  const parts = operands.map((operand) => {
    if (!hasWildcard(operand)) return { root: operand, pattern: undefined };
    const path = process.platform === "win32" ? operand.replaceAll("\\", "/") : operand;
    const cut = path.lastIndexOf("/", path.search(/[*?]/)) + 1;
    return { root: path.slice(0, cut).replace(/(?<=.)\/$/, "") || ".", pattern: path.slice(cut) };
  });
  const patterns = new Set(parts.flatMap(({ pattern }) => pattern ?? []));
  if (operands.length !== 2) throw new Trouble("wildcards pair the files of two operands, not of three");
  if (patterns.size > 1)
    throw new Trouble(
      `${operands.join(" and ")}: files are paired by name, so the patterns must be the same`,
    );
  return { roots: parts.map(({ root }) => root), pattern: [...patterns][0]! };
}
