// Compares the rows of two databases. Both must be in their snapshots.
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { listed } from "../../wording.ts";
import type { Catalog, Column } from "../catalog.ts";
import { onBothSides } from "../collections.ts";
import { atPlace, type Database } from "../database.ts";
import { mapCatalogs, type TablePair } from "../mapping/columns.ts";
import { type LabelledTable, schemasNamedIn } from "../mapping/tables.ts";
import { Chooser } from "./choose.ts";
import type { Finding, Findings } from "./findings.ts";
import type { DataOptions } from "./options.ts";
import type { Scratch } from "./spool.ts";
import { compareTable } from "./strategies.ts";
import type { Subject } from "./subject.ts";

export interface ComparedTable {
  subject: Subject;
  findings: Findings;
  /** Its differences are numbered from here on. */
  firstId: number;
  /** The columns without a partner that the options do not leave out. */
  unmapped: Pair<readonly Column[]>;
}

/** A table whose rows have nothing to be compared with. It is one difference. */
export interface StrayTable {
  id: number;
  type: "left-only" | "right-only" | "changed";
  label: string;
  reason: string;
}

export interface ComparedData {
  catalogs: Pair<Catalog>;
  tables: readonly ComparedTable[];
  strays: readonly StrayTable[];
  warnings: string[];
}

export interface Progress {
  tablesDone: number;
  tableCount: number;
  rowsRead: number;
  label: string;
}

export interface DataSetup {
  options: DataOptions;
  /** The side that a merge will change; `either` if that is yet to be decided. */
  target?: Side | "either" | undefined;
  /** Holds the findings; the caller closes it when it has no more use for them. */
  scratch: Scratch;
  newScratch: () => Scratch;
  /** Is called only if an XML column is compared. */
  loadXmlComparer: () => Promise<DataOptions["isSameXml"]>;
  onProgress?: ((progress: Progress) => void) | undefined;
}

export async function compareData(databases: Pair<Database>, setup: DataSetup): Promise<ComparedData> {
  const catalogs = await onBothSides(databases, (database) =>
    database.readCatalog(schemasNamedIn(setup.options)),
  );
  const { pairs, unmapped } = mapCatalogs(catalogs, setup.options);
  const hasXml = pairs.some(({ columns }) =>
    columns.some((each) => SIDES.some((side) => each[side].type.kind === "xml")),
  );
  const options = { ...setup.options, isSameXml: hasXml ? await setup.loadXmlComparer() : undefined };
  const chooser = new Chooser(pairs, databases, options);
  const all = await chooser.subjects(setup.target);
  const subjects = all.filter(({ meanings }) => meanings.length > 0);
  const found = await compareAll(subjects, databases, setup);

  let nextId = 1;
  const tables = subjects.map((subject, index): ComparedTable => {
    const { pair } = subject;
    const table = {
      subject,
      findings: found[index]!,
      firstId: nextId,
      unmapped: mapPair(pair.unmapped, (columns, side) =>
        columns.filter((each) => chooser.isCompared({ [side]: each }, pair)),
      ),
    };
    nextId += table.findings.differenceCount;
    return table;
  });
  const strays = straysOf(pairs, unmapped).map((stray) => ({ ...stray, id: nextId++ }));
  const warnings = [
    ...chooser.unused(options.ignoreColumn).map((rule) => `--ignore-column: no compared table has ${rule}`),
    ...tables.flatMap(unmappedColumns),
    ...all
      .filter(({ meanings, pair }) => meanings.length === 0 && pair.columns.length > 0)
      .map(({ pair }) => `${pair.left.label}: the options leave no column to compare`),
    ...(tables.length + strays.length === 0 ? ["there are no tables to compare"] : []),
  ];
  return { catalogs, tables, strays, warnings };
}

/** Each finding that is a difference, with its id. */
export function* numbered({ findings, firstId }: ComparedTable): Iterable<[id: number, finding: Finding]> {
  let id = firstId;
  for (const finding of findings.rows) if (finding.type !== "equal") yield [id++, finding];
}

/** Each pair of connections takes the next table when it has finished one. */
async function compareAll(
  subjects: readonly Subject[],
  databases: Pair<Database>,
  setup: DataSetup,
): Promise<Findings[]> {
  const found: Findings[] = [];
  const queue = subjects.entries();
  const progress = { tablesDone: 0, tableCount: subjects.length, rowsRead: 0 };
  const sieve = databases.left.connection.sieveWith?.(databases.right.connection);
  const work = async (lane: Pair<Database>): Promise<void> => {
    for (const [index, subject] of queue) {
      const { label } = subject.pair.left;
      const onRows = (count: number): void => {
        progress.rowsRead += count;
        setup.onProgress?.({ ...progress, label });
      };
      onRows(0);
      found[index] = await atPlace(label, () =>
        compareTable(subject, { ...setup, databases: lane, sieve, onRows }),
      );
      progress.tablesDone++;
    }
  };

  const canJoin = SIDES.every((side) => databases[side].connection.joinSnapshot !== undefined);
  const laneCount = canJoin ? Math.min(setup.options.dbJobs, subjects.length) : 1;
  const joined = await Promise.all(
    Array.from({ length: laneCount - 1 }, () =>
      onBothSides(databases, (database) => database.joinSnapshot()),
    ),
  );
  try {
    await Promise.all(
      [databases, ...joined.flatMap(({ left, right }) => (left && right ? { left, right } : []))].map(work),
    );
    return found;
  } finally {
    await Promise.all(joined.flatMap((lane) => SIDES.flatMap((side) => lane[side]?.close() ?? [])));
  }
}

function straysOf(pairs: readonly TablePair[], unmapped: Pair<LabelledTable[]>): Omit<StrayTable, "id">[] {
  return [
    ...pairs
      .filter(({ columns }) => columns.length === 0)
      .map(({ left }) => ({
        type: "changed" as const,
        label: left.label,
        reason: "no column has a partner",
      })),
    ...SIDES.flatMap((side) =>
      unmapped[side].map(({ label, table }) => ({
        type: `${side}-only` as const,
        label,
        reason: `the ${table.kind === "view" ? "view" : "table"} is only on the ${side}`,
      })),
    ),
  ];
}

function unmappedColumns({ subject, unmapped }: ComparedTable): string[] {
  return SIDES.filter((side) => unmapped[side].length > 0).map((side) => {
    const names = listed(
      unmapped[side].map(({ name }) => name),
      "and",
    );
    return `${subject.pair[side].label}: only the ${side} side has ${names}, which ${unmapped[side].length > 1 ? "are" : "is"} not compared`;
  });
}
