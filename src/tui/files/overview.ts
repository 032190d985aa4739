// The bar at the right edge, which shows the whole of the files.
import { SIDES } from "../../core/sides.ts";
import type { Role } from "../../reporters/palette.ts";
import { type Line, span } from "../parts/line.ts";
import { type Block, type Blocks, countBelow, indexOf } from "./blocks.ts";
import type { Position } from "./rows.ts";

/** The row that a cell of the overview bar begins with. */
export function overviewPosition(blocks: Blocks, cell: number, height: number): Position {
  const { tops, differences } = indexOf(blocks);
  const [from, to] = rowsOfCell(tops.at(-1)!, cell, height);
  const block = Math.min(blocks.length, countBelow(tops, from + 1)) - 1;
  const difference = differences[countBelow(differences, block)];
  const isInCell = difference !== undefined && difference > block && tops[difference]! < to;
  return isInCell ? { block: difference, row: 0 } : { block, row: from - tops[block]! };
}

/** Files that fit the screen are not stretched, so that each mark stands beside its row. */
function rowsOfCell(total: number, cell: number, height: number): [from: number, to: number] {
  const scale = Math.max(1, total / height);
  return [Math.floor(cell * scale), Math.floor((cell + 1) * scale)];
}

/** The whole of the files in the height of the screen: where they differ, and which part is in sight. */
export function overview(blocks: Blocks, first: Position, last: Position, height: number): Line[] {
  const { tops, differences, openConflicts } = indexOf(blocks);
  const rowOf = ({ block, row }: Position): number => Math.min(tops[block]! + row, tops[block + 1]! - 1);
  return Array.from({ length: height }, (_, cell) => {
    const [from, to] = rowsOfCell(tops.at(-1)!, cell, height);
    const firstBlock = countBelow(tops, from + 1) - 1;
    const firstAmong = (indexes: readonly number[]): Block | undefined => {
      const at = indexes[countBelow(indexes, firstBlock)];
      return at !== undefined && tops[at]! < to ? blocks[at] : undefined;
    };
    const block = firstAmong(openConflicts) ?? firstAmong(differences);
    const isInSight = to > rowOf(first) && from <= rowOf(last);
    return [
      isInSight ? span("┃", "key") : span("│", "frame"),
      span(...(block ? markOf(block) : ([" "] as const))),
    ];
  });
}

function markOf({ type, lines, changedBy, taken }: Block): readonly [sign: string, role?: Role] {
  if (type === "conflict") return ["!", "conflictWord"];
  if (changedBy ?? taken) return ["✓", "merged"];
  const lacking = SIDES.find((side) => lines[side].length === 0);
  return lacking === undefined ? ["~", "conflict"] : lacking === "left" ? ["+", "added"] : ["-", "removed"];
}
