import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { Trouble } from "../../trouble.ts";
import { type Catalog, familyOf, labelOf, type Table } from "../catalog.ts";
import { byCodeUnit } from "../collections.ts";
import { cutsOf, type MappingOptions, type Match, Matcher, named } from "./names.ts";

/** A table, and what reports call it. */
export interface LabelledTable {
  table: Table;
  label: string;
  /** What options may call it. */
  names: readonly string[];
}

export interface TableMapping {
  pairs: Match<LabelledTable>[];
  unmapped: Pair<LabelledTable[]>;
}

/** The schemas that the options may mean, for `readCatalog`. */
export function schemasNamedIn({ table, dbSchema }: Pick<MappingOptions, "table" | "dbSchema">): string[] {
  const parts = (word: string): string[] => [word, ...cutsOf(word, "=").flat()];
  const prefixes = table.flatMap(parts).flatMap((name) => cutsOf(name, ".").map(([schema]) => schema));
  return [...new Set([...(dbSchema === undefined ? [] : parts(dbSchema)), ...prefixes])];
}

/** With `--schema`, that schema is all of the database, and its tables go by their bare names. */
export function narrowed(catalog: Catalog, side: Side | undefined, options: MappingOptions): Catalog {
  if (options.dbSchema === undefined) return catalog;
  const word = cutsOf(options.dbSchema, "=")[0]?.[side === "right" ? 1 : 0] ?? options.dbSchema;
  const known = [...new Set([...catalog.schemas, ...catalog.tables.map(({ schema }) => schema)])];
  // An engine without schemas has just one place for tables.
  if (known.every((schema) => schema === "")) return catalog;
  const [home, another] = named(word, known, (schema) => [schema], options);
  if (home === undefined || another !== undefined)
    throw new Trouble(
      `--schema: the ${side ? `${side} side` : "database"} has ${another ? "more than one" : "no"} schema ${word}`,
    );
  return { ...catalog, home, schemas: [home] };
}

export function labelled(catalog: Catalog): LabelledTable[] {
  return catalog.tables
    .map((table) => {
      const label = labelOf(table, catalog);
      return { table, label, names: [label, labelOf(table, { home: "" })] };
    })
    .sort((a, b) => byCodeUnit(a.label, b.label));
}

export function mapTables(whole: Pair<Catalog>, options: MappingOptions): TableMapping {
  const catalogs = mapPair(whole, (catalog, side) => narrowed(catalog, side, options));
  const all = mapPair(catalogs, labelled);
  const find = (word: string, side: Side): LabelledTable[] =>
    named(word, all[side], ({ names }) => names, options);
  const findOnBothSides = (word: string): LabelledTable[] => SIDES.flatMap((side) => find(word, side));

  const asked = new Set<LabelledTable>();
  const byHand: Pair<LabelledTable>[] = [];
  for (const word of options.table) {
    const found = findOnBothSides(word);
    if (found.length === 0) byHand.push(pairNamed(word, find));
    for (const each of found) asked.add(each);
  }
  const isInside = ({ table }: LabelledTable, side: Side): boolean =>
    catalogs[side].schemas.includes(table.schema);
  const candidates = mapPair(all, (list, side) =>
    list.filter((each) => asked.has(each) || isInside(each, side)),
  );
  const matcher = new Matcher(candidates, ({ label }) => label);
  for (const { left, right } of byHand) matcher.pair(left, right, "hand");
  matcher.byName(options);
  pairTheRest(matcher, options);

  const excluded = new Set(options.excludeTable.flatMap(findOnBothSides));
  const isWanted = (each: LabelledTable): boolean =>
    options.table.length > 0
      ? asked.has(each)
      : each.table.kind === "table" || (each.table.kind === "view" && options.views);
  return {
    pairs: matcher.matches
      .filter(({ left, right, by }) => by === "hand" || isWanted(left) || isWanted(right))
      .filter(({ left, right }) => !excluded.has(left) && !excluded.has(right))
      .sort((a, b) => byCodeUnit(a.left.label, b.left.label)),
    unmapped: mapPair(matcher.unmatched, (list) =>
      list.filter((each) => isWanted(each) && !excluded.has(each)),
    ),
  };
}

function pairNamed(word: string, find: (word: string, side: Side) => LabelledTable[]): Pair<LabelledTable> {
  const readings = cutsOf(word, "=").map(([left, right]) => ({ left, right }));
  const faultOf = (names: Pair<string>): Side | undefined =>
    SIDES.find((side) => find(names[side], side).length !== 1);
  const good = readings.find((names) => !faultOf(names));
  if (good) return mapPair(good, (name, side) => find(name, side)[0]!);

  const [first] = readings;
  if (!first) throw new Trouble(`--table: neither side has a table ${word}`);
  const side = faultOf(first)!;
  const count = find(first[side], side).length === 0 ? "no" : "more than one";
  throw new Trouble(`--table: the ${side} side has ${count} table ${first[side]}`);
}

/** Tables have no type or position of their own, so those that names leave over go by their columns'. */
function pairTheRest(matcher: Matcher<LabelledTable>, { mapBy }: MappingOptions): void {
  if (mapBy === "type")
    matcher.whereUnique(mapBy, ({ table }) =>
      [table.kind, ...table.columns.map(({ type }) => familyOf(type)).sort()].join(),
    );
  if (mapBy === "position") matcher.inOrder(mapBy, ({ table }) => `${table.kind} ${table.columns.length}`);
}
