// Catalogue queries give flat rows for all tables at once; this puts them together.
import {
  type Column,
  type ForeignKey,
  idOf,
  type ReferentialAction,
  type Table,
  type TableName,
  type UniqueKey,
} from "../../core/db/catalog.ts";
import { groupBy } from "../../core/db/collections.ts";

/** A part, and the table that it belongs to. */
export type Owned<T> = readonly [table: TableName, part: T];

export interface Parts {
  tables: readonly Omit<Table, "columns" | "primaryKey" | "uniqueKeys" | "foreignKeys">[];
  /** Each table's in their order. */
  columns: readonly Owned<Column>[];
  keys: readonly Owned<UniqueKey & { primary: boolean }>[];
  foreignKeys: readonly Owned<ForeignKey>[];
}

export function assemble(parts: Parts): Table[] {
  const [columnsOf, keysOf, foreignKeysOf] = [
    byTable(parts.columns),
    byTable(parts.keys),
    byTable(parts.foreignKeys),
  ];
  return parts.tables.map((table) => ({
    ...table,
    columns: columnsOf(table),
    primaryKey: keysOf(table).find(({ primary }) => primary),
    uniqueKeys: keysOf(table).filter(({ primary }) => !primary),
    foreignKeys: foreignKeysOf(table),
  }));
}

function byTable<T>(parts: readonly Owned<T>[]): (table: TableName) => T[] {
  const groups = groupBy(parts, ([table]) => idOf(table));
  return (table) => groups.get(idOf(table))?.map(([, part]) => part) ?? [];
}

/** The rows of each key, where a key has a row for each column and the first `width` fields name it. */
export function rowsByKey(rows: readonly string[][], width: number): string[][][] {
  return [...groupBy(rows, (row) => row.slice(0, width).join("\0")).values()];
}

/**
 * Each row is one pair of columns: schema, table, name, the parent's schema and name, the actions on delete and on
 * update, the column, and the parent's column.
 */
export function foreignKeysFrom(rows: readonly string[][], action = actionOf): Owned<ForeignKey>[] {
  return rowsByKey(rows, 3).map((pairs) => {
    const [schema = "", table = "", name, parentSchema = "", parent = "", onDelete = "", onUpdate = ""] =
      pairs[0]!;
    const key = {
      name,
      columns: pairs.map((row) => row[7]!),
      parent: { schema: parentSchema, name: parent },
      parentColumns: pairs.map((row) => row[8]!),
      onDelete: action(onDelete),
      onUpdate: action(onUpdate),
    };
    return [{ schema, name: table }, key];
  });
}

/** From the standard's words, like `SET NULL` or `SET_NULL`. */
export function actionOf(words: string | undefined): ReferentialAction {
  const actions = ["restrict", "cascade", "set null", "set default"] as const;
  return actions.find((action) => action === words?.toLowerCase().replace("_", " ")) ?? "no action";
}
