import type { Block, LinesView, Row } from "../../core/result.ts";
import { VERSIONS } from "../../core/sides.ts";
import type { Budget } from "./budget.ts";

interface EqualRow {
  type: Block["type"];
  row: Row;
}

/** The lines between a view's hunks, for a reader to unfold. There are none if they would crowd the page. */
export class Folds {
  private readonly hidden: readonly EqualRow[];
  private next = 0;
  private readonly shown = new Set<string>();

  constructor(view: LinesView, budget: Budget) {
    this.hidden = budget.takeFolded(view.highestLineNumber, equalRowsOf(view), ({ row }) =>
      VERSIONS.reduce((sum, version) => sum + (row[version]?.text.length ?? 0), 0),
    );
  }

  /** What comes before the hunk that shows `rows`, and was not given yet. */
  before(rows: readonly Row[]): Block[] {
    for (const name of rows.flatMap(namesOf)) this.shown.add(name);
    const firsts = VERSIONS.map((version) => rows.find((row) => row[version])?.[version]?.number);
    return this.takeWhile((row) =>
      VERSIONS.every((version, index) => (row[version]?.number ?? 0) < (firsts[index] ?? Infinity)),
    );
  }

  rest(): Block[] {
    return this.takeWhile(() => true);
  }

  private takeWhile(belongs: (row: Row) => boolean): Block[] {
    const runs: { type: Block["type"]; rows: Row[] }[] = [];
    for (; this.next < this.hidden.length; this.next++) {
      const { type, row } = this.hidden[this.next]!;
      if (namesOf(row).some((name) => this.shown.has(name))) continue;
      if (!belongs(row)) break;
      if (runs.at(-1)?.type === type) runs.at(-1)!.rows.push(row);
      else runs.push({ type, rows: [row] });
    }
    return runs.map(({ type, rows }) => ({ type, rows: () => rows }));
  }
}

function* equalRowsOf(view: LinesView): Iterable<EqualRow> {
  for (const { blocks } of view.hunks({ context: Infinity, withinLines: false })) {
    for (const block of blocks) {
      const { type } = block;
      if (type === "equal" || type === "ignored") for (const row of block.rows()) yield { type, row };
    }
  }
}

function namesOf(row: Row): string[] {
  return VERSIONS.flatMap((version) => (row[version] ? `${version} ${row[version].number}` : []));
}
