// Changing lines. Only the blocks around an edit are made anew, so its cost does not grow with the file.
import { type Block, type Blocks, heightOf, type LineEdit, mapPanes, type Pane } from "./blocks.ts";
import { joined, type Lines, sliceOf } from "./lines.ts";

/** Gives the blocks with the edits made, and which of them are new. `edits` are in order. */
export function withEdits(
  blocks: Blocks,
  pane: Pane,
  edits: readonly LineEdit[],
): { blocks: Blocks; edited: Set<Block> } {
  const edited = new Set<Block>();
  const result: Block[] = [];
  let next = 0;
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at]!;
    const first = next;
    while (edits[next]?.block === at) next++;
    if (next === first) {
      result.push(block);
      continue;
    }
    const own = edits.slice(first, next);
    const parts = isLevel(block) ? cutAround(block, pane, own) : [rewritten(block, pane, own)];
    for (const part of parts) {
      result.push(part);
      if (part.taken === "edit") edited.add(part);
    }
  }
  return { blocks: result, edited };
}

/** Each line stands beside one that is equal to it. */
function isLevel({ type }: Block): boolean {
  return type === "equal" || type === "copied";
}

function rewritten(block: Block, pane: Pane, edits: readonly LineEdit[]): Block {
  const parts: Lines[] = [];
  let position = 0;
  for (const { offset, count, lines } of edits) {
    parts.push(sliceOf(block.lines[pane], position, offset), lines);
    position = offset + count;
  }
  const lines = joined([...parts, sliceOf(block.lines[pane], position)]);
  return { ...block, lines: { ...block.lines, [pane]: lines }, taken: "edit" };
}

function cutAround(block: Block, pane: Pane, edits: readonly LineEdit[]): Block[] {
  const rows = (from: number, to: number): Block["lines"] =>
    mapPanes((each) => sliceOf(block.lines[each], from, to));
  const parts: Block[] = [];
  let position = 0;
  const keepUpTo = (end: number): void => {
    if (end > position) parts.push({ type: block.type, lines: rows(position, end) });
  };
  for (const { offset, count, lines } of edits) {
    keepUpTo(offset);
    position = offset + count;
    parts.push({ type: "changed", lines: { ...rows(offset, position), [pane]: lines }, taken: "edit" });
  }
  keepUpTo(heightOf(block));
  return parts;
}
