import { differenceCount, type TreeEntry, type TreeView } from "../../core/result.ts";
import { labelText } from "../frame.ts";
import { quoted } from "../patch.ts";
import type { Reporter, Style } from "../reporter.ts";
import { rowsOf } from "./rows.ts";

/** The ids that Git gives to no file and to an empty one. */
const [NO_BLOB, EMPTY_BLOB] = ["0000000", "e69de29"];

/** What `diff -ru` prints: each file's patch, and a sentence for what a patch cannot hold. */
export function* renderTreePatch(
  tree: TreeView,
  style: Style,
  renderFile: Reporter,
): Iterable<string | Uint8Array> {
  const emptyFiles: TreeEntry[] = [];
  for (const { entry } of rowsOf(tree.entries())) {
    const { comparison, sentence, cells } = entry;
    if (comparison && differenceCount(comparison) > 0) yield* renderFile(comparison, style);
    else if (comparison && !(cells.left && cells.right)) emptyFiles.push(entry);
    else if (sentence !== undefined) yield `${labelText(sentence)}\n`;
  }
  // They come last, since `patch` would take a plain header that followed as a part of theirs.
  yield* emptyFiles.map(emptyFileHeader);
}

/** An empty file that comes or goes has no lines to show, but `patch` understands Git's header for it. */
function emptyFileHeader({ comparison, cells }: TreeEntry): string {
  const label = comparison!.labels[cells.left ? "left" : "right"];
  const name = /^[\w./+-]+$/.test(label) ? label : quoted(label);
  const change = cells.left
    ? `deleted file mode 100644\nindex ${EMPTY_BLOB}..${NO_BLOB}`
    : `new file mode 100644\nindex ${NO_BLOB}..${EMPTY_BLOB}`;
  return `diff --git ${name} ${name}\n${change}\n`;
}
