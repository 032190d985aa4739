// What one database holds.
import type { Facts } from "../result.ts";
import { Trouble } from "../trouble.ts";
import { type Catalog, type Column, type ForeignKey, idOf, labelOf, type UniqueKey } from "./catalog.ts";
import { atPlace, type Database } from "./database.ts";
import { componentsOf } from "./graph.ts";
import { type MappingOptions, named } from "./mapping/names.ts";
import { labelled, type LabelledTable, narrowed, schemasNamedIn } from "./mapping/tables.ts";

export interface ListOptions extends MappingOptions {
  byDependency: boolean;
  rowCounts: boolean;
}

export interface ListedTable extends LabelledTable {
  rows: number | undefined;
  /** The labels of the tables that it refers to. */
  parents: string[];
}

export interface Listing {
  label: string;
  product: string;
  catalog: Catalog;
  tables: ListedTable[];
}

/** The database must be in its snapshot. */
export async function listDatabase(database: Database, options: ListOptions): Promise<Listing> {
  const catalog = narrowed(await database.readCatalog(schemasNamedIn(options)), undefined, options);
  const chosen = choose(catalog, database.label, options);
  const tables: ListedTable[] = [];
  for (const each of options.byDependency ? parentsFirst(chosen) : chosen) {
    const { table, label } = each;
    // A view's rows can take any time to count.
    const isCounted = options.rowCounts && (table.kind !== "view" || options.table.length > 0);
    const rows = isCounted ? await countRows(database, each) : undefined;
    const parents = table.foreignKeys
      .map(({ parent }) => labelOf(parent, catalog))
      .filter((name) => name !== label);
    tables.push({ ...each, rows, parents: [...new Set(parents)].sort() });
  }
  return { label: database.label, product: database.product, catalog, tables };
}

function choose(catalog: Catalog, source: string, options: ListOptions): LabelledTable[] {
  const all = labelled(catalog);
  const find = (word: string): LabelledTable[] => named(word, all, ({ names }) => names, options);
  const unknown = options.table.find((word) => find(word).length === 0);
  if (unknown !== undefined) throw new Trouble(`${source}: no table matches ${unknown}`);
  const [asked, excluded] = [
    new Set(options.table.flatMap(find)),
    new Set(options.excludeTable.flatMap(find)),
  ];
  const isUsual = ({ table }: LabelledTable): boolean =>
    table.kind !== "part" && catalog.schemas.includes(table.schema);
  return all.filter((each) => (asked.size > 0 ? asked.has(each) : isUsual(each)) && !excluded.has(each));
}

/** Views come last. */
function parentsFirst(tables: readonly LabelledTable[]): LabelledTable[] {
  const byId = new Map(tables.map((each) => [idOf(each.table), each]));
  const sorted = componentsOf(tables, ({ table }) =>
    table.foreignKeys.flatMap(({ parent }) => byId.get(idOf(parent)) ?? []),
  );
  return sorted.flat().sort((a, b) => Number(a.table.kind === "view") - Number(b.table.kind === "view"));
}

async function countRows(database: Database, { table, label }: LabelledTable): Promise<number> {
  return atPlace(label, () => database.count(`SELECT count(*) FROM ${database.dialect.rowsOf(table)}`));
}

export function factsOf({ label, product, catalog, tables }: Listing): Facts {
  const columnFacts = ({ name, type, nullable, identity, computed }: Column): Facts => ({
    name,
    type: type.name,
    nullable,
    identity: identity === true || undefined,
    computed: computed === true || undefined,
  });
  const keyFacts = ({ name, columns, partial }: UniqueKey): Facts => ({
    name,
    columns,
    partial: partial === true || undefined,
  });
  const referenceFacts = ({
    name,
    columns,
    parent,
    parentColumns,
    onDelete,
    onUpdate,
  }: ForeignKey): Facts => ({
    name,
    columns,
    parent: labelOf(parent, catalog),
    parentColumns,
    onDelete,
    onUpdate,
  });
  return {
    version: 1,
    kind: "db-list",
    source: label,
    engine: product,
    schemas: catalog.schemas.filter(Boolean),
    tables: tables.map(({ table, rows }) => ({
      schema: table.schema || undefined,
      name: table.name,
      kind: table.kind,
      rows,
      columns: table.columns.map(columnFacts),
      primaryKey: table.primaryKey && keyFacts(table.primaryKey),
      uniqueKeys: table.uniqueKeys.map(keyFacts),
      foreignKeys: table.foreignKeys.map(referenceFacts),
    })),
  };
}
