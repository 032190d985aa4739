// Goes through the lined-up blocks in reading order, and numbers the differences.
import type { Line } from "../../result.ts";
import { mapPair, type Pair, type Side } from "../../sides.ts";
import type { Format, Place, Section, Story } from "../read/model.ts";
import { linesOfBlock, linesOfCells } from "../report/lines.ts";
import {
  type Finding,
  type FormatChange,
  isPaired,
  type RowEdit,
  sideOf,
  type Step,
  type StoryEdit,
  type TableEdit,
  type WholeBlock,
} from "./edit.ts";
import { styledChanges, widthChanges } from "./formatting.ts";
import { PassageJudge } from "./judge-passage.ts";
import type { Ledger } from "./ledger.ts";

const SUBJECTS = { paragraph: "text", table: "table", control: "control", foreign: "part" } as const;

export class Judge {
  private readonly passages: PassageJudge;

  constructor(private readonly ledger: Ledger) {
    this.passages = new PassageJudge(
      ledger,
      (edit) => {
        this.story(edit);
      },
      (marks) => {
        this.section(mapPair(marks, ({ paragraph }) => paragraph.section!));
      },
    );
  }

  story({ blocks }: StoryEdit): void {
    for (const edit of blocks) {
      if (edit.kind === "passage") this.passages.judge(edit);
      else if (edit.kind === "table") this.table(edit);
      else if (edit.kind === "control") this.story(edit.content);
      else this.whole(edit);
    }
  }

  section(sections: Pair<Section>): void {
    const placed = mapPair(sections, ({ format, number }) => ({
      format,
      number: 0,
      place: { path: `section ${number}` },
    }));
    this.ledger.sections.push({ ...sections, finding: this.properties("section", placed) });
  }

  private whole(edit: WholeBlock): void {
    const { ledger } = this;
    const side = sideOf(edit);
    const block = edit[side]!;
    const blocks = { left: edit.left ?? edit.twin?.left, right: edit.right ?? edit.twin?.right };
    const lines = (each: Side): Line[] => (blocks[each] ? linesOfBlock(blocks[each]) : []);
    if (isPaired(edit)) {
      ledger.addEqual(lines);
      return;
    }
    if (ledger.keys.options.ignoreBlankLines && ledger.keys.isBlank(block)) return;
    edit.finding =
      edit.twin?.finding ??
      ledger.add({
        type: edit.twin ? "moved" : `${side}-only`,
        subject: SUBJECTS[block.kind],
        places: mapPair(blocks, (each) => each?.place),
        formatting: [],
        lines,
      });
    ledger.noteOneSidedBlock(block, edit.finding);
  }

  private table(edit: TableEdit): void {
    edit.finding = this.properties("table", edit, widthChanges(edit, this.ledger.keys.options));
    for (const row of edit.rows) this.row(row);
  }

  private row(row: RowEdit): void {
    if (!isPaired(row)) {
      this.oneSided("row", row, row[sideOf(row)]!.cells);
      return;
    }
    row.finding = this.properties("row", row);
    for (const cell of row.cells) {
      if (isPaired(cell)) {
        cell.finding = this.properties("cell", cell);
        this.story(cell.content!);
      } else {
        this.oneSided("cell", cell, [cell[sideOf(cell)]!]);
      }
    }
  }

  private oneSided(subject: Finding["subject"], step: Step<{ place: Place }>, cells: readonly Story[]): void {
    const side = sideOf(step);
    step.finding = this.ledger.add({
      type: `${side}-only`,
      subject,
      places: { [side]: step[side]!.place },
      formatting: [],
      lines: (each) => (each === side ? linesOfCells(cells) : []),
    });
    this.ledger.noteOneSidedStories(cells, step.finding);
  }

  private properties(
    subject: Finding["subject"],
    sides: Pair<{ format: Format; place: Place; number: number }>,
    more: readonly FormatChange[] = [],
  ): Finding | undefined {
    const formatting = styledChanges(
      mapPair(sides, ({ format }) => format.look),
      this.ledger.keys.options,
    ).concat(more);
    if (formatting.length === 0) return undefined;
    const places = mapPair(sides, ({ place }) => place);
    return this.ledger.add({
      type: "changed",
      subject,
      places,
      formatting,
      lines: (side) => [{ number: sides[side].number, text: `[${subject}]` }],
    });
  }
}
