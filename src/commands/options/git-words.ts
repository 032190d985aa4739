import type { PathTest } from "./tokens.ts";

/** The object name and the mode that follow each file. A file that is missing has dots. */
const OBJECT_AND_MODE = /^([0-9a-f]{40,64} [0-7]{6}|\. \.)$/;

/**
 * Git appends its arguments to the external diff without a `--`, and the first is a path that may
 * look like an option. They are known by their shape, and get the `--` here.
 */
export function withGitOperandsLiteral(words: readonly string[], exists: PathTest): readonly string[] {
  if (words[0] !== "git" || words[1] !== "diff") return words;
  const describesFile = (at: number): boolean => OBJECT_AND_MODE.test(words.slice(at + 1, at + 3).join(" "));
  const found = words.findIndex((_, at) => at >= 2 && describesFile(at + 1) && describesFile(at + 4));
  const isUnmergedPath = words.length > 2 && exists(words.at(-1)!);
  const first = found < 0 && isUnmergedPath ? words.length - 1 : found;
  return first < 0 || words.slice(0, first).includes("--") ? words : words.toSpliced(first, 0, "--");
}
