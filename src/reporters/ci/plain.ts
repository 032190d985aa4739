import type { Comparison, TreeEntry } from "../../core/result.ts";
import { NO_COLOR } from "../palette.ts";
import type { Reporter, Style } from "../reporter.ts";

export interface Excerpt {
  text: string;
  isCut: boolean;
}

/** The start of the unified report, in whole lines of printable text. A patch would have raw bytes. */
export function excerptOf(
  comparison: Comparison,
  unified: Reporter,
  style: Style,
  mostCharacters: number,
): Excerpt {
  const tree = comparison.tree && { ...comparison.tree, withFiles: false };
  const plain = { ...style, onScreen: false, palette: NO_COLOR, withinLines: false };
  let text = "";
  for (const piece of unified({ ...comparison, tree, patch: undefined }, plain)) {
    text += String(piece);
    if (text.length > mostCharacters)
      return { text: text.slice(0, text.lastIndexOf("\n", mostCharacters) + 1), isCut: true };
  }
  return { text, isCut: false };
}

/** The entries of a tree that are more than headings, each with its path. */
export function* pathsOf(entries: readonly TreeEntry[], above = ""): Iterable<[string, TreeEntry]> {
  for (const entry of entries) {
    const path = above + entry.name;
    if (entry.type !== "heading") yield [path, entry];
    yield* pathsOf(entry.children, path.endsWith("/") ? path : `${path}/`);
  }
}
