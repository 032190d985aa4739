import { groupBy } from "../../../../core/db/collections.ts";
import { type ForeignKey, type Index, keyOf, type Table } from "../../../../core/db/schema/model.ts";
import { actionOf } from "../../assemble.ts";
import { unlessEmpty } from "../../spelling.ts";
import { expressionFrom } from "./expressions.ts";
import type { Reading } from "./reading.ts";

const INDEX_FIELDS = [
  "table_name",
  "index_name",
  "non_unique",
  "index_type",
  "index_comment",
  "ignored",
  "is_visible",
  "column_name",
  "expression",
  "sub_part",
  "collation",
  "seq_in_index",
] as const;
const REFERENCE_FIELDS = [
  "table_name",
  "constraint_name",
  "column_name",
  "referenced_table_schema",
  "referenced_table_name",
  "referenced_column_name",
  "ordinal_position",
] as const;

export async function readIndexes(reading: Reading, tables: ReadonlyMap<string, Table>): Promise<Index[]> {
  const rows = (await reading.rows("statistics", INDEX_FIELDS)).filter(({ table_name = "" }) =>
    tables.has(table_name),
  );
  const parsers = new Map<(typeof rows)[number], string | undefined>();
  for (const row of rows) {
    if (row.index_type !== "FULLTEXT" || row.seq_in_index !== "1") continue;
    const parser = await reading.shownAfter(row.table_name!, ["FULLTEXT", "KEY", row.index_name!], "PARSER");
    parsers.set(row, parser?.replaceAll("`", ""));
  }
  return [...groupBy(rows, (row) => `${row.table_name!}\0${row.index_name!}`).values()].map(
    (parts): Index => {
      const {
        table_name: table = "",
        index_name: name = "",
        index_type: method,
        column_name: first = "functional_index",
        ...row
      } = parts[0]!;
      return {
        kind: name === "PRIMARY" ? "primary-key" : row.non_unique === "0" ? "unique" : "index",
        schema: "",
        table,
        name,
        madeUpName:
          name === "PRIMARY" || (name.startsWith(first) && /^(_?\d+)?$/.test(name.slice(first.length))),
        method:
          method === (tables.get(table)!.properties?.engine === "MEMORY" ? "HASH" : "BTREE")
            ? undefined
            : method,
        terms: parts.map(({ column_name, expression, sub_part, collation }) => ({
          column: column_name,
          expression: expression && expressionFrom(expression),
          options: sub_part && method !== "SPATIAL" ? `(${sub_part})` : undefined,
          descending: collation === "D",
        })),
        comment: unlessEmpty(row.index_comment),
        properties: {
          ignored: row.ignored === "YES" || row.is_visible === "NO" ? "yes" : undefined,
          parser: parsers.get(parts[0]!),
        },
      };
    },
  );
}

/** A foreign key needs an index at each end, and the server adds one at its own end if there is none. */
export async function readForeignKeys(reading: Reading, indexes: readonly Index[]): Promise<ForeignKey[]> {
  const idOf = (row: { table_name?: string; constraint_name?: string }): string =>
    `${row.table_name!}\0${row.constraint_name!}`;
  const rules = new Map(
    (
      await reading.rows("referential_constraints", [
        "table_name",
        "constraint_name",
        "delete_rule",
        "update_rule",
      ])
    ).map((row) => [idOf(row), row]),
  );
  const rows = (await reading.rows("key_column_usage", REFERENCE_FIELDS)).filter(
    (row) => row.referenced_table_name !== undefined,
  );
  const byTable = groupBy(indexes, ({ table }) => table);
  const serving = (table: string, columns: readonly string[]): Index[] =>
    (byTable.get(table) ?? []).filter(({ terms }) =>
      columns.every((column, index) => terms[index]?.column === column),
    );

  return [...groupBy(rows, idOf)].map(([id, parts]): ForeignKey => {
    const {
      table_name: table = "",
      constraint_name: name = "",
      referenced_table_schema: schema = "",
      referenced_table_name: parent = "",
    } = parts[0]!;
    const [columns, parentColumns] = [
      parts.map((row) => row.column_name!),
      parts.map((row) => row.referenced_column_name!),
    ];
    const own = serving(table, columns);
    for (const index of own)
      if (index.kind === "index" && index.terms.length === columns.length) index.implied = true;
    return {
      kind: "foreign-key",
      schema: "",
      table,
      name,
      madeUpName: /_ibfk_\d+$|^\d+$/.test(name),
      columns,
      parent: { schema: schema === reading.schema ? "" : schema, name: parent },
      parentColumns,
      onDelete: actionOf(rules.get(id)?.delete_rule),
      onUpdate: actionOf(rules.get(id)?.update_rule),
      needs: [...own, ...(schema === reading.schema ? serving(parent, parentColumns) : [])].map(keyOf),
    };
  });
}
