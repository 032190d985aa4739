import { type Commands, type Hint, type Screen, type Ui, wrapped } from "../screen.ts";
import { treeScreen } from "../xml/screen.ts";
import { indexOf } from "./blocks.ts";
import { Desk } from "./desk.ts";
import { editingCommands } from "./editing.ts";
import { findingCommands, replace } from "./finding.ts";
import { Keeper } from "./keeping.ts";
import { mergingCommands } from "./merging.ts";
import { click, movingCommands, unfold, viewToggles } from "./moving.ts";
import { drawFiles } from "./picture.ts";
import type { Session } from "./session.ts";
import { scrolled } from "./viewport.ts";

const HELP = { open: "Open a fold, or edit the line", remove: "Delete the line" };
const HELP_IN_A_MERGE = {
  copyToRight: "Take the left side",
  copyToLeft: "Take the right side",
  copyAllToRight: "Take the left side in every open conflict",
  copyAllToLeft: "Take the right side in every open conflict",
};

/** Two files, or three with the result of their merge in the middle. */
export function filesScreen(session: Session, ui: Ui): Screen {
  const desk = new Desk(session, ui);
  const keeper = new Keeper(session, ui);
  const { differences, openConflicts } = indexOf(desk.blocks);
  const first = openConflicts[0] ?? differences[0];
  if (first !== undefined) desk.goToBlock(first);
  keeper.tellWarnings();

  const afterwards = (): void => {
    desk.follow();
    keeper.tellWarnings();
  };
  const toTree = (): void => {
    if (!session.alignment.nodes) {
      ui.warn("The tree shows two well-formed files that are compared as XML");
      return;
    }
    const tree = treeScreen(session, keeper, ui, desk.spot, (spot) => {
      ui.switchTo(screen);
      desk.follow();
      if (spot) desk.goToSpot(spot);
    });
    ui.switchTo(tree);
  };
  // Bytes and Word documents never become text, so their keys for that are not listed.
  const isText = session.alignment.forms.left !== undefined;
  const commands: Commands = {
    ...movingCommands(desk),
    ...mergingCommands(desk),
    ...(isText ? editingCommands(desk) : { open: () => unfold(desk) }),
    ...findingCommands(desk),
    ...(isText && { replace: () => replace(desk) }),
    ...keeper.commands(
      () => viewToggles(desk),
      (spot) => desk.follow(spot),
    ),
    ...(isText && !session.isMerge && { switchView: toTree }),
  };
  const screen: Screen = {
    commands: wrapped(commands, afterwards),
    help: { ...(isText ? HELP : { open: "Open a fold" }), ...(session.isMerge && HELP_IN_A_MERGE) },
    hints: () => hintsFor(session),
    draw(canvas) {
      const draw = () => drawFiles(session, desk.view, canvas);
      if (!desk.view.pattern) return draw();
      try {
        return session.subject.withinTime(draw);
      } catch {
        // The pattern got as far as its match, and is too slow on a line beyond it.
        desk.change({ pattern: undefined });
        return draw();
      }
    },
    scroll: (rows) => desk.change(scrolled(desk.page, desk.view, rows)),
    click: (column, row) => click(desk, column, row),
    idle: () => keeper.watch().finally(afterwards),
    mayClose: () => keeper.mayClose(),
    unsaved: () => keeper.unsaved(),
  };
  return screen;
}

function hintsFor({ isMerge, alignment: { nodes, forms } }: Session): Hint[] {
  const common: Hint[] = [
    ["undo", "undo"],
    ["find", "find"],
    ["fold", "fold"],
    ["options", "options"],
    ["pane", "nextPane"],
  ];
  const edit: Hint[] = forms.left ? [["edit", "editLine"]] : [];
  if (isMerge) {
    return [
      ["conflict", "nextConflict"],
      ["left", "takeLeft"],
      ["right", "takeRight"],
      ["both", "takeBoth"],
      ["base", "takeBase"],
      ["save", "save"],
      ...edit,
      ["difference", "nextDifference", "previousDifference"],
      ...common,
    ];
  }
  const tree: Hint[] = nodes ? [["tree", "switchView"]] : [];
  return [
    ["difference", "nextDifference", "previousDifference"],
    ["copy", "copyToLeft", "copyToRight"],
    ["save", "save"],
    ...tree,
    ...edit,
    ...common,
  ];
}
