// What `dirs` and `sync` share under `--interactive`.
import { troublesIn } from "../../core/dirs/comparison.ts";
import { nameOf } from "../../core/dirs/storage.ts";
import { present, type TreeNode } from "../../core/dirs/tree.ts";
import { opposite, SIDES } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { Board } from "../../tui/dirs/board.ts";
import { kindsShown } from "../../tui/dirs/entries.ts";
import { treesScreen } from "../../tui/dirs/screen.ts";
import type { TreeSubject } from "../../tui/dirs/state.ts";
import { filesScreen } from "../../tui/files/screen.ts";
import type { Ui } from "../../tui/screen.ts";
import { withOperands } from "../dirs/files.ts";
import { DONE, FOUND, type Invocation, type Status, TROUBLE } from "../invocation.ts";
import { Locations } from "../locations.ts";
import { complain } from "../messages.ts";
import { openSession } from "./files.ts";
import type { LiveOptions } from "./toggles.ts";
import type { View } from "./view.ts";

type Own = Pick<TreeSubject, "isSync" | "keepsState" | "compare">;

/** An archive is read once when it is opened, so each comparison opens the roots anew. */
export async function withFreshLocations<T>(
  invocation: Invocation,
  use: (reopen: () => Locations) => Promise<T>,
): Promise<T> {
  let locations: Locations | undefined;
  try {
    return await use(() => {
      locations?.close();
      return (locations = new Locations(invocation));
    });
  } finally {
    locations?.close();
  }
}

/** `troubles` gathers what fails while the view is open, to be told once it has closed. */
export async function showTrees(
  own: Own,
  live: LiveOptions,
  view: View,
  troubles: readonly string[],
  isDone: (board: Board) => boolean,
): Promise<Status> {
  const shown = kindsShown(live.options);
  const usualMode = own.isSync ? "quick" : live.options.mode;
  const modes = [...new Set([live.options.treeMode ?? usualMode, "auto", "text", "binary", "quick", "size"])];
  const subject: TreeSubject = {
    ...own,
    shown,
    open: (node, ui) => openPair(node, live.invocation, view, ui),
    toggles: () => [
      live.toggle("treeMode", "Compare files by", modes),
      ...(own.isSync ? [] : [...live.valueToggles(), ...live.textToggles()]),
    ],
  };
  const first = await subject.compare(shown.has("equal"));
  const board = await view.show((ui) => new Board(subject, first, ui), treesScreen);

  const all = new Set([...troubles, ...troublesIn(board.compared.tree)]);
  for (const trouble of all) complain(trouble);
  return all.size > 0 ? TROUBLE : isDone(board) ? DONE : FOUND;
}

/** A file on one side only is shown beside an empty one. */
async function openPair(
  node: TreeNode,
  { options, ...rest }: Invocation,
  view: View,
  ui: Ui,
): Promise<boolean> {
  const other = present(node).find(({ kind }) => kind !== "file");
  if (other) throw new Trouble(`${nameOf(other)}: a ${other.kind} cannot be opened as a file`);
  const { treeMode } = options;
  const mode = treeMode === "text" || treeMode === "binary" ? treeMode : "auto";
  const invocation = { ...rest, options: { ...options, mode } } satisfies Invocation;
  const refusals = Object.fromEntries(
    SIDES.flatMap((side) => {
      if (options.dryRun) return [[side, "Under --dry-run nothing can be changed"]];
      return node[side] ? [] : [[side, `Only the ${opposite(side)} side has this file; copy it in the tree`]];
    }),
  );

  ui.working("Comparing");
  const session = await withOperands(node, async (operands) => {
    for (const [index, side] of SIDES.entries()) {
      const place = node[side];
      if (place) operands[index]!.stored = { place, details: await place.storage.stat(place.path) };
      else operands[index] = { ...operands[index]!, path: "-", label: "(no file)" };
    }
    return openSession(operands, invocation, view, refusals);
  });
  await ui.open(filesScreen(session, ui));
  return session.hasSaved;
}
