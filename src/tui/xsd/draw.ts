// The two trees beside each other, and under them what differs in the cursor's row.
import { type Side, SIDES } from "../../core/sides.ts";
import { counted, grouped } from "../../core/wording.ts";
import { itemOf } from "../../core/xsd/compare/pairing.ts";
import { stepsOf } from "../../core/xsd/mapping/paths.ts";
import { occursText } from "../../core/xsd/shape.ts";
import { LOOKS } from "../../reporters/tree/rows.ts";
import { type Line, quote, span } from "../parts/line.ts";
import { branchOf, type OutlineRow } from "../parts/outline.ts";
import type { Sign } from "../parts/paired.ts";
import { besideEachOther, paneWidths, titleBar } from "../parts/sides.ts";
import type { Canvas, Picture } from "../screen.ts";
import { REMARK_ROWS, type SchemaBoard } from "./board.ts";
import type { SchemaNode, SchemaTree } from "./nodes.ts";

const GROUNDS = { name: "", hand: " (by hand)", parent: " (as a parent)", guess: " (a guess)" };
const ARROWS = { left: "→", right: "←" };

export function drawSchemas(board: SchemaBoard, canvas: Canvas): Picture {
  const { width, height, ruler } = canvas;
  const widths = paneWidths(width, SIDES.length);
  const panes = SIDES.map((side, at) => {
    const { list, rows } = board.outlines[side];
    return list.draw((index, isCurrent) =>
      drawNode(board, side, rows[index]!, isCurrent, { ...canvas, width: widths[at]! }),
    );
  });
  const trees = Array.from({ length: height - REMARK_ROWS }, (_, row) =>
    besideEachOther(panes.map((lines, at) => lines[row] ?? [span(" ".repeat(widths[at]!))])),
  );
  const remark = ruler.wrap([quote(remarkOf(board))], width - 1, REMARK_ROWS - 1);
  const titles = SIDES.map((side) => ({
    label: board.subject.labels[side],
    isActive: side === board.focus,
    state: side === board.source ? "[source]" : "[target]",
  }));
  const { count, breakingCount } = board.findings;
  return {
    title: titleBar(titles, widths, { left: 0, right: 0 }, ruler),
    rows: [
      ...trees,
      [span(widths.map((each) => "─".repeat(each)).join("┴"), "frame")],
      ...remark.map((line) => ruler.fit([span(" "), ...line], width)),
    ],
    status: statusOf(board),
    aside:
      count === 0 ? "no differences" : `${counted(count, "difference")}, ${grouped(breakingCount)} breaking`,
  };
}

export function statusOf({ node, picked, focus }: SchemaBoard): string {
  if (picked) return `Map ${picked.path} to ${focus === picked.side ? "what?" : (node?.path ?? "")}`;
  if (!node) return "";
  const partners = node.partners.map(
    ({ path, by }) => (path === node.path ? "" : ` ${ARROWS[focus]} ${path}`) + GROUNDS[by],
  );
  return node.path + partners.join(",");
}

export function remarkOf({ node, focus, findings }: SchemaBoard): string {
  const remark = node && findings.trees[focus].remarkOn(node);
  if (remark) return remark.text;
  if (!node || node.partners.length > 0) return "";
  return node.isHolder ? "only what it holds is mapped" : "not mapped";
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
  const { sign, role } = signOf(board.findings.trees[side], row.item);
  const isActive = isCurrent && side === board.focus;
  const isPicked = board.picked?.side === side && board.picked.path === path;
  const isPartner =
    isCurrent && !board.picked && board.node?.partners.some((partner) => partner.path === path);
  const lead = isActive ? "►" : isPicked || isPartner ? "▷" : " ";
  const [partner] = partners;
  const name = partner && stepsOf(partner.path).at(-1)!;
  const isTelling = partner && (partner.by !== "name" || name !== member.step);
  const link = isTelling ? ` ${ARROWS[side]} ${name!}${partner.by === "guess" ? "?" : ""}` : "";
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
