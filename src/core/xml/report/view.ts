// Two XML sources side by side, a hunk for each difference.
import type { Block, Detail, Hunk, LinesView, Row } from "../../result.ts";
import { diff } from "../../sequence/diff.ts";
import { Interner } from "../../sequence/intern.ts";
import { mapPair, type Pair, SIDES } from "../../sides.ts";
import { type Edit, vacancyFor } from "../compare/edit.ts";
import type { Operand } from "../compare/pairing/operand.ts";
import type { XmlDocument } from "../syntax/document.ts";
import { blocksOf, type ShownEdit, shownEdit } from "./blocks.ts";
import { LONG_LINE, sourceLine } from "./excerpt.ts";
import { type EditGroup, typeOfGroup, whereIs } from "./facts.ts";

export function xmlView(groups: readonly EditGroup[], operands: Pair<Operand>): LinesView {
  return {
    get highestLineNumber() {
      return Math.max(...SIDES.map((side) => operands[side].reading.document.lines.lineCount));
    },
    hunks: (detail) => new Viewer(groups, operands, detail).hunks(),
  };
}

class Viewer {
  private readonly documents: Pair<XmlDocument>;
  /** The lines that belong to some difference, or were already shown. Neither can be context. */
  private readonly taken: Pair<Uint8Array>;
  /** With all lines shown: how far that has come. */
  private readonly position = { left: 0, right: 0 };

  constructor(
    private readonly groups: readonly EditGroup[],
    private readonly operands: Pair<Operand>,
    private readonly detail: Detail,
  ) {
    this.documents = mapPair(operands, ({ reading }) => reading.document);
    this.taken = mapPair(this.documents, ({ lines }) => new Uint8Array(lines.lineCount));
    for (const edit of groups.flat()) {
      const { excerpts, shows } = shownEdit(edit, operands);
      for (const side of SIDES)
        if (shows[side]) this.taken[side].fill(1, excerpts[side].first, excerpts[side].last + 1);
    }
  }

  *hunks(): Iterable<Hunk> {
    for (const [index, group] of this.groups.entries()) {
      const heading = `${index + 1} ${typeOfGroup(group)} ${whereIs(group[0], this.operands)}`;
      const blocks = group.flatMap((edit) => this.blocksAround(shownEdit(edit, this.operands)));
      const isLast = index === this.groups.length - 1 && this.detail.context === Infinity;
      yield {
        heading,
        blocks: isLast ? [...blocks, ...this.allUpTo(mapPair(this.taken, ({ length }) => length))] : blocks,
      };
    }
  }

  private blocksAround(shown: ShownEdit): Block[] {
    const { edit, excerpts, shows } = shown;
    const own = [...blocksOf(shown, this.operands.left.reading.rules, this.detail)];
    // Where a side has nothing to show, the lines would go after the line that its empty span is on.
    const starts = mapPair(excerpts, ({ first, span }, side) =>
      shows[side] || span.start === 0 ? first : first + 1,
    );
    const ends = mapPair(excerpts, ({ last }, side) => (shows[side] ? last + 1 : starts[side]));
    if (this.detail.context === Infinity)
      return [
        ...this.allUpTo(edit.type === "moved" ? { ...starts, right: this.lineLeft(edit) } : starts),
        ...own,
      ];
    if (edit.type === "moved") return own;
    return [
      this.context(
        mapPair(starts, (start) => start - 1),
        -1,
      ),
      ...own,
      this.context(ends, 1),
    ];
  }

  /** The right's line before which a moved item would stand, had it stayed. */
  private lineLeft(edit: Edit): number {
    const { lines, tree } = this.documents.right;
    return lines.lineAt(vacancyFor(edit, "right", tree).start) + 1;
  }

  /** The lines from `from` on that read the same on both sides. */
  private context(from: Pair<number>, step: 1 | -1): Block {
    const rows: Row[] = [];
    for (let distance = 0; distance < this.detail.context; distance++) {
      const at = mapPair(from, (line) => line + step * distance);
      if (!this.isFree("left", at.left) || !this.isFree("right", at.right)) break;
      const row = mapPair(this.documents, (document, side) => sourceLine(document, at[side]));
      if (row.left.text.trim() !== row.right.text.trim()) break;
      for (const side of SIDES) this.taken[side][at[side]] = 1;
      rows.push(row);
    }
    return { type: "equal", rows: () => (step === 1 ? rows : rows.toReversed()) };
  }

  private isFree(side: keyof Pair<number>, line: number): boolean {
    const { starts } = this.documents[side].lines;
    return this.taken[side][line] === 0 && starts[line + 1]! - starts[line]! <= LONG_LINE;
  }

  /** Every line that no difference has. Those that read otherwise on the other side differ only in layout. */
  private allUpTo(ends: Pair<number>): Block[] {
    const lines = mapPair(this.documents, (document, side) => {
      const free = [];
      for (; this.position[side] < ends[side]; this.position[side]++) {
        if (this.taken[side][this.position[side]] === 0) free.push(sourceLine(document, this.position[side]));
      }
      return free;
    });
    const interner = new Interner<string>();
    const ids = mapPair(lines, (all) => interner.sequence(all.map(({ text }) => text.trim())));
    const block = (type: Block["type"], from: Pair<number>, to: Pair<number>): Block => {
      const { left, right } = mapPair(lines, (all, side) => all.slice(from[side], to[side]));
      return {
        type,
        rows: () =>
          Array.from({ length: Math.max(left.length, right.length) }, (_, row) => ({
            left: left[row],
            right: right[row],
          })),
      };
    };

    const blocks: Block[] = [];
    let done = { left: 0, right: 0 };
    for (const { leftStart, leftEnd, rightStart, rightEnd } of diff(ids.left, ids.right).changes) {
      const start = { left: leftStart, right: rightStart };
      blocks.push(
        block("equal", done, start),
        block("ignored", start, (done = { left: leftEnd, right: rightEnd })),
      );
    }
    return [
      ...blocks,
      block(
        "equal",
        done,
        mapPair(lines, ({ length }) => length),
      ),
    ];
  }
}
