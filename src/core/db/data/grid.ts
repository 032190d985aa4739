// Compared rows as grids.
import type { Grid, GridCell, GridRow, GridsView } from "../../result.ts";
import { mapPair } from "../../sides.ts";
import { counted, grouped } from "../../wording.ts";
import type { ColumnType } from "../catalog.ts";
import type { Value } from "../values.ts";
import type { ComparedData, ComparedTable } from "./compare.ts";
import type { Finding } from "./findings.ts";
import type { DataOptions } from "./options.ts";
import type { Subject } from "./subject.ts";
import { shownText } from "./values/meaning.ts";

type GridOptions = Pick<DataOptions, "dbShow" | "dbLimit">;

export function gridsOf({ tables, strays }: ComparedData, options: GridOptions): GridsView {
  const equalRows = tables.reduce((sum, { findings }) => sum + findings.equalCount, 0);
  return {
    closing: `${counted(equalRows, "equal row")} in ${counted(tables.length, "table")}`,
    grids: () => [
      ...tables.map((table) => gridOf(table, options)),
      ...strays.map(({ id, type, label, reason }) => ({
        id,
        type,
        title: label,
        remark: reason,
        columns: [],
        rows: () => [],
        omitted: 0,
      })),
    ],
  };
}

function gridOf(table: ComparedTable, { dbShow, dbLimit }: GridOptions): Grid {
  const { subject, findings } = table;
  const { left, right } = subject.pair;
  function* shown(): Iterable<Finding> {
    let count = 0;
    for (const finding of findings.rows) {
      if (count++ === dbLimit) return;
      yield finding;
    }
  }
  const changed = new Set<number>();
  for (const finding of shown()) for (const position of finding.changed) changed.add(position);
  const rowCount = findings.differenceCount + (dbShow.includes("equal-rows") ? findings.equalCount : 0);
  return {
    id: undefined,
    type: findings.differenceCount > 0 ? "changed" : "equal",
    title: left.label === right.label ? left.label : `${left.label} = ${right.label}`,
    remark: remarkOn(table),
    columns: subject.meanings.map(({ kind }, at) => ({
      names: mapPair(subject.columns, (columns) => columns[at]!.name),
      role: subject.key.positions.includes(at)
        ? "key"
        : changed.has(at) || dbShow.includes("equal-columns")
          ? "shown"
          : "equal",
      isNumeric: kind === "decimal",
    })),
    *rows() {
      let id = table.firstId;
      for (const finding of shown())
        yield rowOf(finding.type === "equal" ? undefined : id++, finding, subject);
    },
    omitted: Math.max(0, rowCount - dbLimit),
  };
}

/** `57 equal, 2 changed, 1 left only` */
function remarkOn({ findings, subject }: ComparedTable): string {
  const { summary, equalCount } = findings;
  const counts = {
    equal: equalCount,
    changed: summary.changed,
    "left only": summary["left-only"],
    "right only": summary["right-only"],
  };
  const parts = Object.entries(counts).flatMap(([what, count]) =>
    count > 0 ? `${grouped(count)} ${what}` : [],
  );
  return parts.length === 0 ? "no rows" : `${parts.join(", ")}${subject.hasKey ? "" : " (no key)"}`;
}

function rowOf(id: number | undefined, { type, left, right, changed }: Finding, subject: Subject): GridRow {
  const cells = mapPair({ left, right }, (row, side) =>
    row
      ? subject.meanings.map(({ types }, at) => cellOf(row[at] as Value, types[side], changed.includes(at)))
      : undefined,
  );
  // The number 1 and the text 1 must not look alike where they differ.
  for (const at of changed.filter(
    (position) => cells.left![position]!.text === cells.right![position]!.text,
  )) {
    const cell = cells[typeof left![at] === "string" ? "left" : "right"]![at]!;
    cell.text = `'${cell.text}'`;
  }
  return { id, type, cells };
}

/** Text is in quotes where it would otherwise mislead. */
function cellOf(value: Value, type: ColumnType, changed: boolean): GridCell {
  if (value === null) return { text: "NULL", changed, isNull: true };
  const text = shownText(value, type);
  return { text: /^$|^NULL$|^[\s']|\s$/.test(text) ? `'${text}'` : text, changed, isNull: false };
}
