// Documents that are not text, as the lines that their comparison shows of them.
import type { Comparison, Line } from "../../core/result.ts";
import { mapPair, type Pair, SIDES } from "../../core/sides.ts";
import { type Block, blockOf, type Blocks, tidied } from "./blocks.ts";
import { type Listing, runOf } from "./lines.ts";

const WHOLE = { context: Infinity, withinLines: false };

/** The view has a block for each difference, in the order of their ids. */
export function alignProse(comparison: Comparison): Blocks {
  const differences = [...comparison.differences(WHOLE)];
  const lines: Pair<Line[]> = { left: [], right: [] };
  const listings = mapPair(lines, (all) => listingOf(all, comparison.view?.highestLineNumber ?? 0));
  const blocks: Block[] = [];
  for (const hunk of comparison.view?.hunks(WHOLE) ?? []) {
    for (const shown of hunk.blocks) {
      const starts = mapPair(lines, ({ length }) => length);
      for (const row of shown.rows()) for (const side of SIDES) if (row[side]) lines[side].push(row[side]);
      const runs = mapPair(listings, (listing, side) => runOf(listing, starts[side], lines[side].length));
      const difference = shown.type === "equal" || shown.type === "ignored" ? undefined : differences.shift();
      const block = blockOf(difference ? "changed" : shown.type === "ignored" ? "ignored" : "equal", runs);
      blocks.push(
        difference ? { ...block, ids: [difference.id], describe: () => difference.description } : block,
      );
    }
  }
  return tidied(blocks);
}

/** For documents without a difference, of which a comparison shows nothing. */
export function equalProse(texts: Pair<string>): Blocks {
  const runs = mapPair(texts, (whole) => {
    const lines = whole
      .split("\n")
      .slice(0, -1)
      .map((text, index) => ({ text, number: index + 1 }));
    return runOf(listingOf(lines, lines.length), 0, lines.length);
  });
  return tidied([blockOf("equal", runs)]);
}

/** A paragraph's number stands only at its first sentence. */
function listingOf(lines: readonly Line[], highestNumber: number): Listing {
  return {
    line: (index) => lines[index]!.text,
    label(index) {
      const { number } = lines[index]!;
      return number === 0 || number === lines[index - 1]?.number ? "" : String(number);
    },
    lastLabel: String(highestNumber),
  };
}
