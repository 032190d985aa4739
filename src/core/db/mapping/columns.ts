import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { Trouble } from "../../trouble.ts";
import { type Catalog, type Column, familyOf } from "../catalog.ts";
import { cutsOf, type MappingOptions, type Match, Matcher, named } from "./names.ts";
import { type LabelledTable, mapTables } from "./tables.ts";

export interface TablePair extends Match<LabelledTable> {
  /** In the left table's order. */
  columns: Match<Column>[];
  unmapped: Pair<Column[]>;
}

export interface Mapping {
  pairs: TablePair[];
  unmapped: Pair<LabelledTable[]>;
}

/** Pairs the tables that the options choose, and their columns. */
export function mapCatalogs(catalogs: Pair<Catalog>, options: MappingOptions): Mapping {
  const { pairs, unmapped } = mapTables(catalogs, options);
  const unused = new Set(options.dbMap);
  const mapped = pairs.map((tables) => {
    const byHand = options.dbMap.flatMap((rule) => {
      const pair = pairNamed(rule, tables, options);
      if (pair) unused.delete(rule);
      return pair ?? [];
    });
    return { ...tables, ...mapColumns(tables, byHand, options) };
  });
  for (const rule of unused)
    throw new Trouble(`--map: ${rule} names no left and right column of tables that are compared`);
  return { pairs: mapped, unmapped };
}

/** Whether `word` names either table of a pair. */
export function namesPair(word: string, tables: Pair<LabelledTable>, options: MappingOptions): boolean {
  return named(word, [tables.left, tables.right], ({ names }) => names, options).length > 0;
}

export function columnsNamed(
  word: string,
  columns: readonly Column[],
  options: Pick<MappingOptions, "exactNames">,
): Column[] {
  return named(word, columns, ({ name }) => [name], options);
}

function pairNamed(
  rule: string,
  tables: Pair<LabelledTable>,
  options: MappingOptions,
): Pair<Column> | undefined {
  const find = (word: string, side: Side): Column[] =>
    columnsNamed(word, tables[side].table.columns, options);
  for (const [path, rightName] of cutsOf(rule, "=")) {
    for (const [table, leftName] of cutsOf(path, ".")) {
      const found = mapPair({ left: leftName, right: rightName }, find);
      if (namesPair(table, tables, options) && SIDES.every((side) => found[side].length === 1))
        return mapPair(found, ([column]) => column!);
    }
  }
  return undefined;
}

function mapColumns(
  tables: Pair<LabelledTable>,
  byHand: readonly Pair<Column>[],
  options: MappingOptions,
): Pick<TablePair, "columns" | "unmapped"> {
  const columns = { left: tables.left.table.columns, right: tables.right.table.columns };
  const matcher = new Matcher(columns, ({ name }) => name);
  for (const pair of byHand) {
    const taken = SIDES.find((side) => !matcher.unmatched[side].includes(pair[side]));
    if (taken) throw new Trouble(`--map: ${tables[taken].label}.${pair[taken].name} is mapped twice`);
    matcher.pair(pair.left, pair.right, "hand");
  }
  const family = ({ type }: Column): string => familyOf(type);
  const { mapBy } = options;
  if (mapBy === "position") matcher.inOrder(mapBy, () => "");
  else matcher.byName(options, mapBy === "name" ? undefined : family);
  if (mapBy === "type") {
    matcher.inOrder(mapBy, ({ type }) => type.kind);
    matcher.inOrder(mapBy, family);
  }
  return {
    columns: matcher.matches.sort((a, b) => columns.left.indexOf(a.left) - columns.left.indexOf(b.left)),
    unmapped: matcher.unmatched,
  };
}
