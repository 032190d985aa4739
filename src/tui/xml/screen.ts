// Two XML documents as one tree.
import type { Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { counted, grouped } from "../../core/wording.ts";
import type { Spot } from "../files/blocks.ts";
import type { Keeper } from "../files/keeping.ts";
import { copyAll, copyByPlan } from "../files/merging.ts";
import { titleOf } from "../files/picture.ts";
import type { Session } from "../files/session.ts";
import { Outline } from "../parts/outline.ts";
import { pairedTitle } from "../parts/paired.ts";
import { type Commands, type Screen, type Ui, wrapped } from "../screen.ts";
import { drawNode } from "./draw.ts";
import { NodeTree, type XmlNode } from "./nodes.ts";
import { tableScreen } from "./table.ts";

/** `leave` goes back to the text, and is told the line to show. */
export function treeScreen(
  session: Session,
  keeper: Keeper,
  ui: Ui,
  from: Spot,
  leave: (spot?: Spot) => void,
): Screen {
  let tree = new NodeTree(session.alignment.nodes!);
  const outline = new Outline(
    tree,
    () => ui.canvas.height,
    (text) => ui.say(text),
  );
  const goTo = (spot: Spot | undefined): void => {
    if (spot && spot.pane !== "result")
      outline.descend((nodes) => nodeAt(tree, nodes, spot.pane as Side, spot.line));
  };
  goTo(from);

  /** Gives the tree as it is now, if the files still are XML. */
  const refreshed = (): NodeTree | undefined => {
    const { nodes } = session.alignment;
    if (nodes && nodes !== tree.paired) outline.show((tree = new NodeTree(nodes)));
    return nodes && tree;
  };
  const spotOf = (node: XmlNode | undefined): Spot | undefined => {
    const pane = node && tree.sidesOf(node)[0]!;
    return pane && { pane, line: lineOf(tree, pane, node[pane]!.start) };
  };
  const copy = async (node: XmlNode | undefined, target: Side): Promise<void> => {
    const ids = node ? tree.idsIn(node) : [];
    if (ids.length === 0)
      throw new Trouble(node?.isCarried ? "Copy the element that this is in" : "Nothing differs here");
    await copyByPlan(session, target, ids, ui, spotOf(node));
  };
  const commands: Commands = {
    ...outline.commands,
    ...keeper.commands(
      () => [],
      (spot) => refreshed() && goTo(spot),
    ),
    open: () => outline.toggle() || leave(spotOf(outline.row?.item)),
    switchView: () => leave(spotOf(outline.row?.item)),
    showTable: () =>
      outline.row && ui.open(tableScreen({ row: outline.row, tree: refreshed, copy, session, keeper }, ui)),
    copyToRight: () => copy(outline.row?.item, "right"),
    copyToLeft: () => copy(outline.row?.item, "left"),
    copyAllToRight: () => copyAll(session, "right", ui),
    copyAllToLeft: () => copyAll(session, "left", ui),
  };
  const afterwards = (): void => {
    keeper.tellWarnings();
    if (!refreshed()) leave();
  };
  return {
    commands: wrapped(commands, afterwards),
    help: {
      open: "Open or close an element, or go to a value in the text",
      left: "Close, or go to the parent",
      right: "Open",
      fold: "Open just what differs, or close all",
    },
    hints: () => [
      ["difference", "nextDifference", "previousDifference"],
      ["copy", "copyToLeft", "copyToRight"],
      ["save", "save"],
      ["text", "switchView"],
      ["table", "showTable"],
      ["fold", "left", "right"],
      ["undo", "undo"],
      ["options", "options"],
    ],
    draw: (canvas) => ({
      title: pairedTitle({ left: titleOf(session, "left"), right: titleOf(session, "right") }, canvas),
      rows: outline.list.draw((index, isCurrent) => drawNode(tree, outline.rows[index]!, isCurrent, canvas)),
      status: statusOf(tree, outline.row?.item),
    }),
    scroll: (rows) => outline.list.scroll(rows),
    click: (_, row) => outline.list.click(row),
    idle: () => keeper.watch().finally(afterwards),
    mayClose: () => keeper.mayClose(),
    unsaved: () => keeper.unsaved(),
  };
}

function lineOf(tree: NodeTree, side: Side, offset: number): number {
  return tree.paired.operands[side].reading.document.position(offset).line - 1;
}

/** Of the nodes that reach into the line, one with a difference if there is any. An element that begins there is not entered for nothing. */
function nodeAt(tree: NodeTree, nodes: readonly XmlNode[], side: Side, line: number): XmlNode | undefined {
  const { starts } = tree.paired.operands[side].reading.document.lines;
  const [from = Infinity, to = Infinity] = [starts[line], starts[line + 1]];
  const near = nodes.filter(
    (node) => node[side] && node[side].start < to && node[side].end > from && !node.isCarried,
  );
  return (
    near.find((node) => tree.idsIn(node).length > 0) ??
    near.find((node) => !node.key.startsWith("@") && !node.key.startsWith("#text"))
  );
}

function statusOf(tree: NodeTree, node: XmlNode | undefined): string {
  const { length } = tree.paired.groups;
  const [mark] = node ? tree.marksOn(node) : [];
  const total = length === 0 ? "no differences" : counted(length, "difference");
  const parts = [
    mark ? `difference ${grouped(mark.id)} of ${grouped(length)}` : total,
    mark?.type === "moved" && "moved",
    node && tree.pathOf(node),
  ];
  return parts.filter(Boolean).join(" · ");
}
