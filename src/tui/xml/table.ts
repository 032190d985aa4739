// Sibling elements of one name as a table: a row for each, and a column for each attribute and child.
import { mapPair, type Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { counted, grouped } from "../../core/wording.ts";
import { LOOKS } from "../../reporters/tree/rows.ts";
import type { Keeper } from "../files/keeping.ts";
import { titleOf } from "../files/picture.ts";
import type { Session } from "../files/session.ts";
import { Grid, type Table } from "../parts/grid.ts";
import { type Line, span } from "../parts/line.ts";
import type { OutlineRow } from "../parts/outline.ts";
import { pairedTitle } from "../parts/paired.ts";
import { changedCell, valueCell } from "../parts/values.ts";
import { type Screen, type Ui, wrapped } from "../screen.ts";
import { signOf } from "./draw.ts";
import type { NodeTree, XmlNode } from "./nodes.ts";

/** Columns are named by the first rows, and by the first of those that differ. */
const ROWS_SAMPLED = 500;
const MOST_COLUMNS = 100;
const OWN_TEXT = "#text[1]";

/** Which elements: the keys down to their parent, and their name. */
interface Repeated {
  parent: readonly string[];
  name: string;
}

export interface ElementTable extends Table {
  rows: readonly XmlNode[];
  /** The first column stands for the whole row. */
  nodeAt(row: number, column: number): XmlNode | undefined;
}

interface Setup {
  row: OutlineRow<XmlNode>;
  /** The tree as it is now; nothing once the files are no longer XML. */
  tree(): NodeTree | undefined;
  copy(node: XmlNode | undefined, target: Side): Promise<void>;
  session: Session;
  keeper: Keeper;
}

const nameIn = ({ key }: XmlNode): string => key.slice(0, key.lastIndexOf("["));
const isElement = ({ key }: XmlNode): boolean => !/^[@#?]/.test(key);

/** The nearest repetition: the row among its siblings, else among its children, else further up. */
function repeatedAt(tree: NodeTree, start: OutlineRow<XmlNode>): Repeated | undefined {
  const keysTo = (row: OutlineRow<XmlNode> | undefined): string[] =>
    row ? [...keysTo(row.parent), row.item.key] : [];
  const secondOf = (row: OutlineRow<XmlNode> | undefined, name?: string): Repeated | undefined => {
    const children = !row ? tree.roots : tree.hasChildren(row.item) ? tree.childrenOf(row.item) : [];
    const second = children.find((node) => isElement(node) && node.key === `${name ?? nameIn(node)}[2]`);
    return second && { parent: keysTo(row), name: nameIn(second) };
  };
  let found = secondOf(start.parent, nameIn(start.item)) ?? secondOf(start);
  for (let row = start.parent; row && !found; row = row.parent)
    found = secondOf(row.parent, nameIn(row.item));
  return found;
}

function tableOf(tree: NodeTree, { parent, name }: Repeated): ElementTable {
  const partsOf = (node: XmlNode | undefined): readonly XmlNode[] =>
    node && tree.hasChildren(node) ? tree.childrenOf(node) : [];
  const siblings = parent.reduce((nodes, key) => partsOf(nodes.find((node) => node.key === key)), tree.roots);
  const rows = siblings.filter((node) => nameIn(node) === name);
  const differing = rows.filter((node) => tree.holdsDifferences(node)).slice(0, ROWS_SAMPLED);
  const sample = [...rows.slice(0, ROWS_SAMPLED), ...differing];
  const keysIn = (node: XmlNode): string[] =>
    tree.hasChildren(node) ? partsOf(node).map(({ key }) => key) : [OWN_TEXT];
  const keys = [...new Set(sample.flatMap(keysIn))].slice(0, MOST_COLUMNS);
  const nodeAt = (row: number, column: number): XmlNode | undefined => {
    const node = rows[row];
    const isOwn = column === 0 || (node && keys[column - 1] === OWN_TEXT && !tree.hasChildren(node));
    return isOwn ? node : partsOf(node).find(({ key }) => key === keys[column - 1]);
  };
  return {
    rows,
    nodeAt,
    columns: [name, ...keys.map((key) => key.replace(/\[1\]$/, ""))],
    fixed: 1,
    rowCount: rows.length,
    signOf: (row) =>
      tree.holdsDifferences(rows[row]!) && !tree.isDifference(rows[row]!)
        ? LOOKS.changed
        : signOf(tree, rows[row]!),
    cellAt: (row, column) =>
      column === 0 ? [span(String(row + 1), "frame")] : cellOf(tree, nodeAt(row, column)),
  };
}

function cellOf(tree: NodeTree, node: XmlNode | undefined): Line {
  if (!node) return [];
  const values = mapPair({ left: node.left, right: node.right }, (item, side) =>
    item ? (tree.valueOf(node, side) ?? `${tree.summaryOf(item, side)} ‹…›`.trim()) : "(none)",
  );
  if (node.isCarried) return node.left ? valueCell(values.left, "removed") : valueCell(values.right, "added");
  if (tree.idsIn(node).length === 0) return valueCell(values.left);
  return values.left === values.right ? valueCell(`~ ${values.left}`, "conflict") : changedCell(values);
}

export function tableScreen(setup: Setup, ui: Ui): Screen {
  const { session, keeper } = setup;
  let tree = setup.tree()!;
  const repeated = repeatedAt(tree, setup.row);
  if (!repeated) throw new Trouble("No element is repeated here");
  let table = tableOf(tree, repeated);
  const grid = new Grid(
    () => table,
    () => ui.canvas.height,
  );
  for (let row: Setup["row"] | undefined = setup.row; row; row = row.parent)
    if (table.rows.includes(row.item)) grid.goTo(table.rows.indexOf(row.item), 0);

  const differs = (node: XmlNode | undefined): boolean => node !== undefined && tree.idsIn(node).length > 0;
  const seek = (step: 1 | -1): void => {
    for (let row = grid.list.index + step; row >= 0 && row < table.rowCount; row += step) {
      if (!differs(table.rows[row])) continue;
      grid.goTo(
        row,
        Math.max(
          0,
          table.columns.findIndex((_, column) => column > 0 && differs(table.nodeAt(row, column))),
        ),
      );
      return;
    }
    ui.say(`No ${step > 0 ? "later" : "earlier"} row differs`);
  };
  const current = (): XmlNode | undefined => {
    const node = table.nodeAt(grid.list.index, grid.column);
    return node?.isCarried ? table.rows[grid.list.index] : node;
  };
  const afterwards = (): void => {
    const now = setup.tree();
    if (!now) ui.close();
    else if (now !== tree) table = tableOf((tree = now), repeated);
  };
  const commands = {
    ...grid.commands,
    ...keeper.commands(() => [], afterwards),
    nextDifference: () => seek(1),
    previousDifference: () => seek(-1),
    copyToRight: () => setup.copy(current(), "right"),
    copyToLeft: () => setup.copy(current(), "left"),
    showTable: () => ui.close(),
  };
  return {
    commands: wrapped(commands, afterwards),
    help: {
      copyToRight: "Copy the cell, or from the first column the row, to the right",
      copyToLeft: "The same, to the left",
      showTable: "Back to the tree",
    },
    hints: () => [
      ["difference", "nextDifference", "previousDifference"],
      ["copy", "copyToLeft", "copyToRight"],
      ["save", "save"],
      ["undo", "undo"],
    ],
    draw(canvas) {
      const node = current();
      return {
        title: pairedTitle({ left: titleOf(session, "left"), right: titleOf(session, "right") }, canvas),
        rows: grid.draw(canvas),
        status: node ? tree.pathOf(node) : counted(table.rowCount, "row"),
        aside: `row ${grouped(Math.min(table.rowCount, grid.list.index + 1))} of ${grouped(table.rowCount)}`,
      };
    },
    scroll: (rows) => grid.list.scroll(rows),
    click: (column, row) => grid.click(column, row),
    idle: () => keeper.watch().finally(afterwards),
  };
}
