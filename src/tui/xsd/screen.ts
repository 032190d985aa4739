// Two XML Schemas, each as its own tree, and the mapping between them.
import { opposite, type Side, SIDES } from "../../core/sides.ts";
import { counted, grouped } from "../../core/wording.ts";
import { itemOf } from "../../core/xsd/compare/pairing.ts";
import { stepsOf } from "../../core/xsd/mapping/paths.ts";
import { occursText } from "../../core/xsd/shape.ts";
import { LOOKS } from "../../reporters/tree/rows.ts";
import type { Action } from "../keys/actions.ts";
import { type Line, quote, span } from "../parts/line.ts";
import { branchOf, type OutlineRow } from "../parts/outline.ts";
import type { Sign } from "../parts/paired.ts";
import { readerScreen } from "../parts/reader.ts";
import { readingOf } from "../parts/script.ts";
import { besideEachOther, paneAt, paneWidths, titleBar } from "../parts/sides.ts";
import { type Canvas, type Commands, type Screen, type Ui, wrapped } from "../screen.ts";
import type { SchemaBoard } from "./board.ts";
import type { SchemaNode, SchemaTree } from "./nodes.ts";

const HELP = {
  open: "Open or close, or tell all about the declaration",
  left: "Close, or go to the parent",
  right: "Open",
  fold: "Open just what differs, or close all",
  map: "Pick this, and then its partner in the other tree",
  unmap: "Map this to nothing",
  restore: "Leave this to the automatic mapping",
  swapSides: "Turn the direction of the XSLT",
  preview: "See the XSLT",
  save: "Write the XSLT",
};
const GROUNDS = { name: "", hand: " (by hand)", parent: " (as a parent)", guess: " (a guess)" };

export function schemasScreen(board: SchemaBoard, ui: Ui): Screen {
  const active = () => board.outlines[board.focus];
  const turn = (): void => void (board.focus = opposite(board.focus));
  const preview = (): Promise<void> => {
    const script = board.stylesheet;
    const own = { save: () => board.save(script), preview: () => ui.close() };
    return ui.open(readerScreen({ ...readingOf(script), commands: own, hints: [["write", "save"]] }, ui));
  };
  const moves = (Object.keys(active().commands) as Action[]).map((action) => [
    action,
    () => active().commands[action]!(),
  ]);
  const commands: Commands = {
    ...(Object.fromEntries(moves) as Commands),
    open: () => active().toggle() || ui.say(statusOf(board)),
    nextPane: turn,
    previousPane: turn,
    map: () => board.map(),
    unmap: () => board.unmap(),
    restore: () => board.restore(),
    undo: () => board.travel("undo"),
    redo: () => board.travel("redo"),
    swapSides: () =>
      ui.say(
        `The XSLT converts documents of ${board.subject.labels[(board.source = opposite(board.source))]}`,
      ),
    preview,
    save: () => board.save(),
  };
  return {
    commands: wrapped(commands, () => board.follow()),
    help: HELP,
    hints: () =>
      board.picked
        ? [
            ["map to this", "map"],
            ["cancel", "restore"],
            ["open", "open"],
          ]
        : [
            ["difference", "nextDifference", "previousDifference"],
            ["map", "map"],
            ["unmap", "unmap"],
            ["XSLT", "preview"],
            ["write", "save"],
            ["side", "nextPane"],
            ["direction", "swapSides"],
            ["undo", "undo"],
          ],
    draw(canvas) {
      const widths = paneWidths(canvas.width, SIDES.length);
      const panes = SIDES.map((side, at) => {
        const { list, rows } = board.outlines[side];
        return list.draw((index, isCurrent) =>
          drawNode(board, side, rows[index]!, isCurrent, { ...canvas, width: widths[at]! }),
        );
      });
      const { count, breakingCount } = board.trees.left.findings;
      const titles = SIDES.map((side) => ({
        label: board.subject.labels[side],
        isActive: side === board.focus,
        details: side === board.source ? "XSLT source" : "XSLT target",
      }));
      return {
        title: titleBar(titles, widths, { left: 0, right: 0 }, canvas.ruler),
        rows: Array.from({ length: canvas.height }, (_, row) =>
          besideEachOther(panes.map((lines, at) => lines[row] ?? [span(" ".repeat(widths[at]!))])),
        ),
        status: statusOf(board),
        aside: `${counted(count, "difference")}, ${grouped(breakingCount)} breaking`,
      };
    },
    scroll: (rows) => active().list.scroll(rows),
    click(column, row) {
      board.focus = SIDES[paneAt(paneWidths(ui.canvas.width, SIDES.length), column)]!;
      active().list.click(row);
      board.follow();
    },
    async mayClose() {
      if (!board.isUnsaved) return true;
      const answer = await ui.choose({
        text: "No XSLT has been written for this mapping.",
        answers: { s: "write it and leave", d: "leave without" },
      });
      return answer === "d" || (answer === "s" && (await board.save()));
    },
  };
}

function statusOf({ node, picked, focus, trees }: SchemaBoard): string {
  if (picked) return `Map ${picked.path} to ${focus === picked.side ? "what?" : (node?.path ?? "")}`;
  if (!node) return "";
  const partners = node.partners.map(
    ({ path, by }) => (path === node.path ? "" : `${focus === "left" ? "→" : "←"} ${path}`) + GROUNDS[by],
  );
  const unmapped = node.isHolder
    ? "only what it holds is mapped"
    : node.partners.length === 0 && "not mapped";
  return [
    `${node.path} ${partners.join(", ")}`.replace(/ +/g, " ").trim(),
    trees[focus].remarkOn(node)?.text ?? unmapped,
  ]
    .filter(Boolean)
    .join(" · ");
}

function signOf(tree: SchemaTree, node: SchemaNode): Sign {
  const remark = tree.remarkOn(node);
  const look =
    node.partners.length === 0 && !node.isHolder
      ? LOOKS[`${tree.side}-only`]
      : remark
        ? LOOKS.changed
        : { sign: " " };
  return { ...look, sign: look.sign + (remark?.isBreaking ? "!" : " ") };
}

function drawNode(
  board: SchemaBoard,
  side: Side,
  row: OutlineRow<SchemaNode>,
  isCurrent: boolean,
  { width, ruler }: Canvas,
): Line {
  const { member, path, partners } = row.item;
  const { sign, role } = signOf(board.trees[side], row.item);
  const isActive = isCurrent && side === board.focus;
  const isPicked = board.picked?.side === side && board.picked.path === path;
  const isPartner =
    isCurrent && !board.picked && board.node?.partners.some((partner) => partner.path === path);
  const lead = isActive ? "►" : isPicked || isPartner ? "▷" : " ";
  const [partner] = partners;
  const name = partner && stepsOf(partner.path).at(-1)!;
  const isTelling = partner && (partner.by !== "name" || name !== member.step);
  const link = isTelling
    ? ` ${side === "left" ? "→" : "←"} ${name!}${partner.by === "guess" ? "?" : ""}`
    : "";
  const { occurs, holds = "" } = itemOf(member);
  const count =
    occurs && row.parent && (occurs.min !== 1 || occurs.max !== 1) ? ` ${occursText(occurs)}` : "";
  return ruler.fit(
    [
      span(lead, "title"),
      span(sign, role),
      ...branchOf(row, width),
      quote(member.step, isActive ? "cursor" : isPicked || isPartner ? "merged" : role),
      quote(link, "key"),
      quote(` ${count} ${holds === "elements" ? "" : holds}`.replace(/(?<=.) +/g, " "), "frame"),
    ],
    width,
  );
}
