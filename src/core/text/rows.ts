import type { Line, Row } from "../result.ts";
import { type Link, overlap, pairInOrder } from "../sequence/pairing.ts";
import { mapPair, type Pair } from "../sides.ts";
import { differingRanges, type WordOptions } from "./within-lines.ts";

/** Lines that share less than this are not versions of each other, and get no highlights. */
const LEAST_LIKENESS = 0.4;
const SAMPLE_LENGTH = 200;
/** Any two lines of a small block may be versions of each other; in a larger one, only those side by side. */
const LARGEST_SEARCHED_BLOCK = 400;

/** Consecutive lines, made on demand because there may be millions. */
export interface LineRun {
  count: number;
  at(index: number): Line;
}

/** Sets the lines of a differing block beside each other, each next to the one it most resembles. */
export function* alignLines(runs: Pair<LineRun>, highlight: WordOptions | undefined): Iterable<Row> {
  const small = runs.left.count + runs.right.count <= LARGEST_SEARCHED_BLOCK;
  const single = runs.left.count === 1 && runs.right.count === 1;
  const links = small && !single ? resemblingLines(runs) : [];
  let left = 0;
  let right = 0;
  for (const [leftStop, rightStop] of [...links, [runs.left.count, runs.right.count] as const]) {
    while (left < leftStop || right < rightStop) {
      yield rowOf(
        left < leftStop ? runs.left.at(left++) : undefined,
        right < rightStop ? runs.right.at(right++) : undefined,
        highlight,
      );
    }
    if (leftStop < runs.left.count) yield rowOf(runs.left.at(left++), runs.right.at(right++), highlight);
  }
}

function resemblingLines(runs: Pair<LineRun>): Link[] {
  if (runs.left.count === 0 || runs.right.count === 0) return [];
  const { left, right } = mapPair(runs, (run) =>
    Array.from({ length: run.count }, (_, index) => letterPairs(run.at(index).text)),
  );
  return pairInOrder(left.length, right.length, (row, column) => {
    const likeness = overlap(left[row]!, right[column]!);
    return likeness >= LEAST_LIKENESS ? likeness : 0;
  });
}

/** The sorted pairs of neighbouring characters near the start of `text`: a cheap likeness to compare by. */
function letterPairs(text: string): Int32Array {
  const sample = ` ${text.slice(0, SAMPLE_LENGTH).trim().toLowerCase()} `;
  const pairs = new Int32Array(sample.length - 1);
  for (let at = 0; at < pairs.length; at++)
    pairs[at] = (sample.charCodeAt(at) << 16) | sample.charCodeAt(at + 1);
  return pairs.sort();
}

function rowOf(left: Line | undefined, right: Line | undefined, highlight: WordOptions | undefined): Row {
  if (!left || !right || !highlight || left.moved || right.moved) return { left, right };
  if (overlap(letterPairs(left.text), letterPairs(right.text)) < LEAST_LIKENESS) return { left, right };
  const ranges = differingRanges({ left: left.text, right: right.text }, highlight);
  return { left: { ...left, highlights: ranges.left }, right: { ...right, highlights: ranges.right } };
}
