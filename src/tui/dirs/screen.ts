// Two directories or archives, to copy between by hand or to synchronise.
import { loneSide, type TreeNode } from "../../core/dirs/tree.ts";
import { mapPair, opposite, type Side } from "../../core/sides.ts";
import { type Choice, NONE } from "../../core/sync/strategy.ts";
import { Trouble } from "../../core/trouble.ts";
import { followedBy, optionsScreen, type Toggle } from "../parts/options.ts";
import { pairedTitle } from "../parts/paired.ts";
import type { Commands, Hint, Screen, Ui } from "../screen.ts";
import { type Board, differs } from "./board.ts";
import { drawEntry } from "./draw.ts";
import { type Kind, KINDS } from "./entries.ts";

const HELP = {
  open: "Open the pair of files, or open or close the directory",
  left: "Close, or go to the directory above",
  right: "Open the directory",
  fold: "Open just what differs, or close all",
  copyToRight: "Plan to copy this to the right",
  copyToLeft: "Plan to copy this to the left",
  copyAllToRight: "Plan to copy all that is listed to the right",
  copyAllToLeft: "Plan to copy all that is listed to the left",
  remove: "Plan to delete what only one side has",
  apply: "See the plan, and apply it",
  options: "What to show, and how to compare",
};

export function treesScreen(board: Board, ui: Ui): Screen {
  const { outline, subject } = board;
  const commands: Commands = {
    ...outline.commands,
    ...choosingCommands(board),
    open: () => outline.toggle() || (outline.row && board.open(outline.row.item.node)),
    apply: () => board.apply(),
    undo: () => board.travel("undo"),
    redo: () => board.travel("redo"),
    showEqual: () => board.toggle("equal"),
    reload: () => board.compareAgain(),
    options: () =>
      ui.open(
        optionsScreen(
          () => togglesOf(board),
          () => board.planned,
          ui,
        ),
      ),
  };
  const deleting: Hint[] = subject.isSync ? [["delete", "remove"]] : [];
  return {
    commands,
    help: HELP,
    hints: () => [
      ["open", "open"],
      ["copy", "copyToLeft", "copyToRight"],
      ["skip", "skip"],
      ["apply", "apply"],
      ...deleting,
      ["show", "options"],
      ["equal", "showEqual"],
      ["undo", "undo"],
      ["difference", "nextDifference", "previousDifference"],
    ],
    draw: (canvas) => ({
      title: pairedTitle(
        mapPair(board.compared.labels, (label) => ({ label })),
        canvas,
      ),
      rows: outline.list.draw((index, isCurrent) => {
        const row = outline.rows[index]!;
        return drawEntry(row, board.fates.of(row.item.node), board.compared.rules, isCurrent, canvas);
      }),
      status: board.status,
      aside: board.planned,
    }),
    scroll: (rows) => outline.list.scroll(rows),
    click: (_, row) => outline.list.click(row),
    async mayClose() {
      const isPending = board.fates.plan.steps.length > 0 && board.marks.size > 0;
      if (!isPending) return true;
      const answers = { a: "see the plan and apply it", d: "discard and leave" };
      const answer = await ui.choose({ text: "Your choices have not been applied.", answers });
      return answer === "d" || (answer === "a" && (await board.apply()));
    },
  };
}

function choosingCommands(board: Board): Commands {
  const { isSync } = board.subject;
  const current = (): TreeNode | undefined => board.outline.row?.item.node;
  const copying =
    (side: Side) =>
    (node: TreeNode): Choice | undefined => {
      if (differs(node) && node[opposite(side)]) return { action: "copy", side };
      // In a sync, what cannot go this way must not go the other way by the rules either.
      return isSync && differs(node) ? NONE : undefined;
    };
  const copy = (side: Side): void => {
    const node = current();
    if (node && !node[opposite(side)])
      throw new Trouble(`The ${opposite(side)} side has nothing here to copy`);
    board.choose(copying(side));
  };
  const remove = (): void => {
    const node = current();
    const side = node && loneSide(node);
    if (!side) throw new Trouble("Only what one side alone has can be deleted");
    board.choose(() => ({ action: "delete", sides: [side] }));
  };
  return {
    copyToRight: () => copy("right"),
    copyToLeft: () => copy("left"),
    copyAllToRight: () => board.choose(copying("right"), board.entries),
    copyAllToLeft: () => board.choose(copying("left"), board.entries),
    skip: () => board.choose(() => (isSync ? NONE : undefined)),
    ...(isSync && { remove, restore: () => board.choose(() => undefined) }),
  };
}

function togglesOf(board: Board): Toggle[] {
  const showing = (Object.keys(KINDS) as Kind[]).map((kind) => ({
    label: KINDS[kind],
    value: () => board.shown.has(kind),
    change: () => board.toggle(kind),
  }));
  return [
    ...showing,
    ...board.subject.toggles().map((toggle) => followedBy(toggle, () => board.compareAgain())),
  ];
}
