// Writes tables by row and cell.
import type { Pair, Side } from "../../sides.ts";
import { type CellEdit, isPaired, type RowEdit, sideOf, type Step, type TableEdit } from "../compare/edit.ts";
import { widthChanges } from "../compare/formatting.ts";
import { counts } from "../options.ts";
import {
  child,
  childrenExcept,
  childrenNamed,
  descendants,
  element,
  type Element,
  replacing,
  valueOf,
  withChildren,
} from "../package/element.ts";
import type { Row, Table } from "../read/model.ts";
import type { StoryWriting } from "./inlines.ts";
import type { Job } from "./job.ts";
import type { Route } from "./parts.ts";
import { isRemoval, type Revision } from "./tracker.ts";

/** A wild span must not make the grid huge. */
const MOST_COLUMNS = 1000;

export class TableWriter {
  constructor(
    private readonly job: Job,
    private readonly route: Route,
    private readonly stories: StoryWriting,
  ) {}

  /** Nothing if a merge leaves no row. */
  edited(edit: TableEdit): Element | undefined {
    const { job } = this;
    const own = edit[job.target].element;
    const isResized = job.isChosen(edit) && widthChanges(edit, job.diff.options).length > 0;
    const [left, right] = [edit.left.format.look, edit.right.format.look];
    const isRedefined =
      left.get("w:tblStyle") === right.get("w:tblStyle") &&
      left.get("w:tblStylePr") !== right.get("w:tblStylePr");
    if (job.tracker && isRedefined && counts("style", job.diff.options))
      job.leftOut.push(`the style's definition for ${edit.left.place.path}`);
    const table = this.spliced(own, edit.rows, (row) => this.row(row, isResized));
    if (descendants(table, "w:tr").length === 0) return undefined;
    const gridded = table === own && !isResized ? table : this.withGrid(table, edit, isResized);
    return job.isChosen(edit) ? this.withTheirProperties(gridded, "w:tblPr", edit) : gridded;
  }

  whole({ element: table, rows, format }: Table, side: Side, revision: Revision | undefined): Element {
    const written = rows.map((row) => [row.element, [this.wholeRow(row, side, revision)]] as const);
    const replacements = new Map<Element, readonly Element[]>(written);
    if (side === this.job.source && format.properties)
      replacements.set(format.properties, [this.job.restyler.table(format.properties, this.route)]);
    return this.job.adopt(table, side, this.route, replacements);
  }

  private row(edit: RowEdit, isResized: boolean): Element | undefined {
    const { job } = this;
    if (!isPaired(edit)) {
      const side = sideOf(edit);
      const fate = job.fateOf(edit, side);
      return fate && this.wholeRow(edit[side]!, side, fate.revision);
    }
    const isReshaped = isResized || edit.cells.some((cell) => !isPaired(cell) && job.isChosen(cell));
    const row = this.spliced(edit[job.target].element, edit.cells, (cell) => this.cell(cell, isReshaped));
    if (!job.isChosen(edit)) return row;
    return this.withTheirProperties(this.withTheirProperties(row, "w:tblPrEx", edit), "w:trPr", edit);
  }

  /** Where a column comes, goes or is resized, the cells take the source's widths. */
  private cell(edit: CellEdit, isReshaped: boolean): Element | undefined {
    const { job } = this;
    if (isPaired(edit)) {
      const cell = this.stories.edited(edit.content!);
      return job.isChosen(edit) || (isReshaped && !edit.finding)
        ? this.withTheirProperties(cell, "w:tcPr", edit)
        : cell;
    }
    const side = sideOf(edit);
    const fate = job.fateOf(edit, side);
    const cell = fate && this.stories.whole(edit[side]!, side, fate.revision);
    return cell && fate.revision
      ? this.marked(cell, "w:tcPr", isRemoval(fate.revision) ? "w:cellDel" : "w:cellIns")
      : cell;
  }

  private wholeRow(row: Row, side: Side, revision: Revision | undefined): Element {
    if (side === this.job.target && !revision) return row.element;
    const cells = row.cells.map(
      (cell) => [cell.element, [this.stories.whole(cell, side, revision)]] as const,
    );
    const written = this.job.adopt(row.element, side, this.route, new Map(cells));
    return revision ? this.marked(written, "w:trPr", `w:${revision}`) : written;
  }

  /** Rows and cells may be inside content controls, so each is replaced where it stands. */
  private spliced<T extends Step<{ element: Element }>>(
    parent: Element,
    steps: readonly T[],
    write: (step: T) => Element | undefined,
  ): Element {
    const replacements = new Map<Element, Element[]>();
    let list: Element[] = [];
    for (const step of steps) {
      const own = step[this.job.target]?.element;
      if (own) replacements.set(own, (list = replacements.size === 0 ? list : []));
      const written = write(step);
      if (written) list.push(written);
    }
    if (replacements.size === 0) return withChildren(parent, [...parent.children, ...list]);
    return replacing(parent, (each) => replacements.get(each));
  }

  private withTheirProperties(parent: Element, name: string, sides: Pair<{ element: Element }>): Element {
    const { job, route } = this;
    const written = child(sides[job.source].element, name);
    const theirs =
      name === "w:tblPr" ? job.restyler.table(written, route) : written && job.importer.copy(written, route);
    return withProperties(parent, name, job.changed(name, child(parent, name), theirs));
  }

  private marked(parent: Element, name: string, mark: string): Element {
    const properties = child(parent, name)?.children ?? [];
    return withProperties(parent, name, element(name, {}, [...properties, this.job.tracker!.mark(mark)]));
  }

  /** The grid must have a column for each cell of the widest row. */
  private withGrid(table: Element, edit: TableEdit, isResized: boolean): Element {
    const { tracker, target, source } = this.job;
    const [own, theirs] = [target, source].map((side) =>
      childrenNamed(child(edit[side].element, "w:tblGrid"), "w:gridCol"),
    ) as [Element[], Element[]];
    const needed = columnCountOf(table);
    const fits = own.length === needed && (!tracker || theirs.length === needed);
    if (own.length === 0 || (fits && !isResized)) return table;
    const padded = Array.from(
      { length: Math.max(needed, own.length) },
      (_, index) => own[index] ?? own.at(-1)!,
    );
    const columns = theirs.length === needed && !(tracker && isResized) ? theirs : padded;
    const record =
      tracker &&
      element("w:tblGridChange", { "w:id": this.job.ids.next() }, [element("w:tblGrid", {}, theirs)]);
    const grid = element("w:tblGrid", {}, [...columns, record]);
    return withChildren(
      table,
      table.children.map((each) => (each.name === "w:tblGrid" ? grid : each)),
    );
  }
}

function withProperties(parent: Element, name: string, properties: Element | undefined): Element {
  return withChildren(parent, [
    name === "w:tblPrEx" ? undefined : child(parent, "w:tblPrEx"),
    properties,
    ...childrenExcept(parent, name, "w:tblPrEx"),
  ]);
}

/** Of the widest row. */
function columnCountOf(table: Element): number {
  const widest = descendants(table, "w:tr").reduce((most, row) => Math.max(most, columnsIn(row)), 0);
  return Math.min(widest, MOST_COLUMNS);
}

function columnsIn(row: Element): number {
  const skipped = ["w:gridBefore", "w:gridAfter"].map(
    (name) => Number(valueOf(child(row, "w:trPr"), name)) || 0,
  );
  const spans = descendants(row, "w:tc").map(
    (cell) => Number(valueOf(child(cell, "w:tcPr"), "w:gridSpan")) || 1,
  );
  return [...skipped, ...spans].reduce((sum, count) => sum + count);
}
