// Where a block of lines could stand in several places, picks the one a person would:
//
//       /**                    + /**
//     +  * New.                +  * New.
//     +  */           ->       +  */
//     + /**                      /**
//        * Old.                   * Old.
//
// The method and the weights are those of Git's indent heuristic, which were fitted to real diffs.
import { CR, SPACE, TAB } from "../bytes.ts";
import type { BoundaryChooser } from "../sequence/slide.ts";
import type { Text } from "./text.ts";

const PENALTY = {
  startOfFile: 1,
  endOfFile: 21,
  perBlankLine: -30,
  perBlankLineAfter: 6,
  indent: { plain: -4, nearBlank: 10 },
  /** Less indented than the line before and the line after, like `else`. */
  outdent: { plain: 24, nearBlank: 17 },
  /** Less indented than the line before only, like a closing brace. */
  dedent: { plain: 23, nearBlank: 17 },
  deeperThanRival: 60,
};

const FURTHEST_SLIDE = 100;
const DEEPEST_INDENT = 200;
const MOST_BLANK_LINES = 20;
const TAB_STOP = 8;
/** The indentation of a blank line, and of one beyond either end of the file. */
const NONE = -1;

interface Cost {
  indent: number;
  penalty: number;
}

export function naturalBoundaries(text: Text): BoundaryChooser {
  return (length, earliestEnd, latestEnd) => {
    let best: (Cost & { end: number }) | undefined;
    for (
      let end = Math.max(earliestEnd, latestEnd - length - 1, latestEnd - FURTHEST_SLIDE);
      end <= latestEnd;
      end++
    ) {
      const above = costOfCutBefore(text, end - length);
      const below = costOfCutBefore(text, end);
      const cost = { end, indent: above.indent + below.indent, penalty: above.penalty + below.penalty };
      if (!best || excess(cost, best) <= 0) best = cost;
    }
    return best?.end ?? latestEnd;
  };
}

function excess(cost: Cost, rival: Cost): number {
  return PENALTY.deeperThanRival * Math.sign(cost.indent - rival.indent) + cost.penalty - rival.penalty;
}

function costOfCutBefore(text: Text, line: number): Cost {
  const before = nearestContent(text, line - 1, -1);
  const after = nearestContent(text, line + 1, 1);
  const ownIndent = indentOf(text, line);
  const indent = ownIndent === NONE ? after.indent : ownIndent;
  const blanksAfter = ownIndent === NONE ? 1 + after.blanks : 0;
  const blanks = before.blanks + blanksAfter;

  let penalty = PENALTY.perBlankLine * blanks + PENALTY.perBlankLineAfter * blanksAfter;
  if (line === 0) penalty += PENALTY.startOfFile;
  if (line === text.lineCount) penalty += PENALTY.endOfFile;
  if (indent !== NONE && before.indent !== NONE && indent !== before.indent) {
    const step =
      indent > before.indent ? PENALTY.indent : after.indent > indent ? PENALTY.outdent : PENALTY.dedent;
    penalty += blanks > 0 ? step.nearBlank : step.plain;
  }
  return { indent, penalty };
}

function nearestContent(text: Text, from: number, step: 1 | -1): { blanks: number; indent: number } {
  for (let blanks = 0; blanks < MOST_BLANK_LINES; blanks++) {
    const line = from + step * blanks;
    if (line < 0 || line >= text.lineCount) return { blanks, indent: NONE };
    const indent = indentOf(text, line);
    if (indent !== NONE) return { blanks, indent };
  }
  return { blanks: MOST_BLANK_LINES, indent: 0 };
}

function indentOf(text: Text, line: number): number {
  if (line >= text.lineCount) return NONE;
  const { unitSize } = text.codec;
  let indent = 0;
  for (let at = text.starts[line]!; at + unitSize <= text.starts[line + 1]!; at += unitSize) {
    const unit = text.unitAt(at);
    if (unit === SPACE) indent++;
    else if (unit === TAB) indent += TAB_STOP - (indent % TAB_STOP);
    else if (unit < TAB || unit > CR) return indent;
    if (indent >= DEEPEST_INDENT) return DEEPEST_INDENT;
  }
  return NONE;
}
