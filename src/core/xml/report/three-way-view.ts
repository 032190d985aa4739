// Three XML sources side by side, a hunk for each change.
import type { Block, Detail, Hunk, Line, LinesView, Row } from "../../result.ts";
import { mapPair, mapTriple, opposite, type Side, type Triple } from "../../sides.ts";
import { Counterparts } from "../compare/counterparts.ts";
import { type Edit, itemOf, spanOf } from "../compare/edit.ts";
import type { Span } from "../compare/item.ts";
import type { Operand } from "../compare/pairing/operand.ts";
import type { Clash } from "../merge/three-way/pieces.ts";
import { blocksOf, shownEdit } from "./blocks.ts";
import { Excerpt } from "./excerpt.ts";

export interface Change {
  side: Side;
  /** From the base, as its left, to `side`. */
  edit: Edit;
  /** The same edit on the right, if both sides made it. */
  twin?: Edit;
}

export type Finding = Change | Clash;

export function threeWayView(
  findings: readonly Finding[],
  operands: Triple<Operand>,
  describe: (finding: Finding) => string,
): LinesView {
  const counterparts = mapPair(
    operands,
    (operand) => new Counterparts({ left: operands.base, right: operand }),
  );
  const linesOf = (version: keyof Row, span: Span | undefined): Line[] => {
    const excerpt = span && new Excerpt(operands[version].reading.document, span);
    return Array.from({ length: excerpt?.count ?? 0 }, (_, offset) => ({
      ...excerpt!.at(offset).line,
      highlights: [],
    }));
  };

  function* conflictRows({ items }: Clash): Iterable<Row> {
    const lines = mapTriple(items, (run, version) =>
      linesOf(version, run[0] && { start: run[0].start, end: run.at(-1)!.end }),
    );
    for (let row = 0; Object.values(lines).some(({ length }) => row < length); row++)
      yield mapTriple(lines, (all) => all[row]);
  }

  /** The third pane has the lines of the twin beside the changed side's, or its own lines beside the base's. */
  function* changeBlocks({ side, edit, twin }: Change, detail: Detail): Iterable<Block> {
    const third = opposite(side);
    const pair = { left: operands.base, right: operands[side] };
    const shown = shownEdit(edit, pair);
    const old = itemOf(edit, "left");
    const thirdLines = linesOf(
      third,
      twin ? spanOf(twin, "right", operands.right.reading.tree) : old && counterparts[third].of(old),
    );
    const beside = twin ? "right" : "left";
    for (const block of blocksOf(shown, operands.base.reading.rules, detail)) {
      const rows = function* (): Iterable<Row> {
        for (const row of block.rows()) {
          const line = row[beside] && thirdLines[row[beside].number - shown.excerpts[beside].first - 1];
          yield { base: row.left, [side]: row.right, [third]: line };
        }
      };
      yield block.type === "equal"
        ? { type: "equal", rows }
        : { type: "changed", changedBy: twin ? "both" : side, rows };
    }
  }

  function* hunks(detail: Detail): Iterable<Hunk> {
    for (const [index, finding] of findings.entries()) {
      const blocks: Iterable<Block> =
        "edit" in finding
          ? changeBlocks(finding, detail)
          : [{ type: "conflict", changedBy: "both", rows: () => conflictRows(finding) }];
      yield { heading: `${index + 1} ${describe(finding)}`, blocks };
    }
  }
  return {
    highestLineNumber: Math.max(
      ...Object.values(operands).map(({ reading }) => reading.document.lines.lineCount),
    ),
    hunks,
  };
}
