// `db-data --interactive`
import { type ComparedData, type ComparedTable, numbered } from "../../core/db/data/compare.ts";
import { Findings } from "../../core/db/data/findings.ts";
import { gridsOf } from "../../core/db/data/grid.ts";
import { pairingNotes } from "../../core/db/data/report.ts";
import type { Scratch } from "../../core/db/data/spool.ts";
import type { Side } from "../../core/sides.ts";
import { FileScratch } from "../../drivers/database/scratch.ts";
import { isMarked, isPartly, type Marks } from "../../tui/db/marks.ts";
import type { Compared, Item, Merge } from "../../tui/db/session.ts";
import { loadSyntax } from "../../tui/files/syntax.ts";
import { compareRows } from "../db-data.ts";
import { type Job, merge, preview } from "../db/merge.ts";
import { inSnapshots, labelsOf, type Sources } from "../db/sources.ts";
import type { Invocation, Status } from "../invocation.ts";
import { merging, showDatabases, type Workshop } from "./databases.ts";

/** Of each table. They stay in memory once they have been looked at. */
const MOST_ROWS_SHOWN = 100_000;

export async function run(invocation: Invocation): Promise<Status> {
  let scratch = new FileScratch();
  const compare = async (workshop: Workshop): Promise<Compared> => {
    const next = new FileScratch();
    const compared = await compareFor(workshop, next).catch((error: unknown) => {
      next.close();
      throw error;
    });
    scratch.close();
    scratch = next;
    return compared;
  };
  try {
    return await showDatabases(invocation, "merge.sql", (workshop) => {
      const { live } = workshop;
      const toggles = [
        ...live.valueToggles(),
        live.toggle("nullAsEmpty"),
        live.toggle("dbCompare", "Compare values as"),
        live.toggle("fuzzyNames"),
      ];
      return { compare: () => compare(workshop), toggles: () => toggles };
    });
  } finally {
    scratch.close();
  }
}

async function compareFor(workshop: Workshop, scratch: Scratch): Promise<Compared> {
  const given = workshop.live.invocation;
  const options = {
    ...given.options,
    dbLimit: MOST_ROWS_SHOWN,
    dbShow: given.options.dbShow.filter((each) => each === "equal-rows"),
  };
  const invocation = { ...given, options };
  const [data, labels] = await workshop.connected(async (sources) => {
    const databases = await sources.openBoth(invocation);
    return [
      await inSnapshots(databases, () => compareRows(databases, scratch, invocation)),
      labelsOf(databases, invocation),
    ] as const;
  });

  const items = gridsOf(data, options)
    .grids()
    .map((grid, index): Item => {
      const findings = data.tables[index]?.findings;
      if (!findings) return { ...grid, obstacle: `Rows cannot be merged here: ${grid.remark}` };
      const rowCount =
        findings.differenceCount + (options.dbShow.length > 0 ? findings.equalCount : 0) - grid.omitted;
      return {
        ...grid,
        grid: { ...grid, rowCount },
        obstacle: grid.type === "equal" ? "The rows are equal" : undefined,
      };
    });
  const scriptFor = async (marks: Marks, side: Side): Promise<Merge> => {
    const chosen = {
      ...data,
      tables: data.tables.map((table, item) => narrowed(table, item, marks, scratch)),
    };
    const asMerge = (apply: boolean): Invocation => merging(invocation, side, markedIds(data, marks), apply);
    const jobFor = async (sources: Sources, how: Invocation): Promise<[Job, Invocation]> => [
      {
        sources,
        databases: await sources.openBoth(how),
        labels,
        side,
        compare: () => Promise.resolve(chosen),
      },
      how,
    ];
    const shown = await workshop.connected(async (sources) =>
      preview(...(await jobFor(sources, asMerge(false)))),
    );
    return {
      ...shown,
      title: `SQL for ${labels[side]}`,
      syntax: await loadSyntax("sql", false),
      run: () => workshop.applying(async (sources) => merge(...(await jobFor(sources, asMerge(true))))),
    };
  };
  return { labels, items, warnings: [...data.warnings, ...pairingNotes(data)], scriptFor };
}

function* markedIds({ tables }: ComparedData, marks: Marks): Iterable<number> {
  for (const [item, { firstId, findings }] of tables.entries()) {
    if (!marks.items.has(item)) continue;
    for (let id = firstId; id < firstId + findings.differenceCount; id++)
      if (isMarked(marks, item, id)) yield id;
  }
}

/** Where only some cells of a row are marked, the others no longer count as differing, and so are not written. */
function narrowed(table: ComparedTable, item: number, marks: Marks, scratch: Scratch): ComparedTable {
  if (!isPartly(marks, item)) return table;
  const findings = new Findings(table.findings.strategy, scratch);
  findings.counts = table.findings.counts;
  for (const [id, { left, right, changed }] of numbered(table))
    findings.add(
      left,
      right,
      isPartly(marks, item, id) ? changed.filter((at) => isMarked(marks, item, id, at)) : changed,
    );
  return { ...table, findings };
}
