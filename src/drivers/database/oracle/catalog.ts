import type { Catalog, Column } from "../../../core/db/catalog.ts";
import { type Row, textsOf } from "../../../core/db/values.ts";
import { assemble, foreignKeysFrom, type Owned, type Parts, rowsByKey } from "../assemble.ts";
import { type OracleType, TYPE_FIELDS, typeOf } from "./types.ts";

/** What a connection learns when it opens. */
export interface Session {
  home: string;
  /** The encoding of the database, by iconv's name. */
  charset: string;
}

/** Not those in the recycle bin, nor those that hold parts of other objects. */
export const isOwnTable = (alias: string): string =>
  `${alias}.dropped = 'NO' AND ${alias}.nested = 'NO' AND ${alias}.secondary = 'N' AND ${alias}.iot_name IS NULL`;

const tablesIn = (
  owners: string,
): string => `SELECT t.owner, t.table_name, CASE WHEN m.mview_name IS NULL THEN 'table' ELSE 'view' END
  FROM all_tables t LEFT JOIN all_mviews m ON m.owner = t.owner AND m.mview_name = t.table_name
  WHERE t.owner IN (${owners}) AND ${isOwnTable("t")}
  UNION ALL SELECT owner, view_name, 'view' FROM all_views WHERE owner IN (${owners})`;

/** An invisible column has no number, and is a column all the same. */
const columnsIn = (
  owners: string,
): string => `SELECT c.owner, c.table_name, c.column_name, c.nullable, c.default_length, c.virtual_column,
    i.generation_type, i.sequence_name, ${TYPE_FIELDS}
  FROM all_tab_cols c LEFT JOIN all_tab_identity_cols i
    ON i.owner = c.owner AND i.table_name = c.table_name AND i.column_name = c.column_name
  WHERE c.owner IN (${owners}) AND c.user_generated = 'YES' ORDER BY c.column_id, c.internal_column_id`;

/** A unique index counts too, unless a constraint stands for it. */
const keysIn = (
  owners: string,
): string => `SELECT k.owner, k.table_name, k.constraint_name, k.constraint_type,
    CASE WHEN k.status = 'ENABLED' AND k.validated = 'VALIDATED' THEN 'whole' END, c.column_name, c.position
  FROM all_constraints k INNER JOIN all_cons_columns c ON c.owner = k.owner AND c.constraint_name = k.constraint_name
  WHERE k.owner IN (${owners}) AND k.constraint_type IN ('P', 'U')
  UNION ALL SELECT i.table_owner, i.table_name, i.index_name, 'I',
    CASE WHEN i.index_type = 'NORMAL' THEN 'whole' END, c.column_name, c.column_position
  FROM all_indexes i INNER JOIN all_ind_columns c ON c.index_owner = i.owner AND c.index_name = i.index_name
  WHERE i.table_owner IN (${owners}) AND i.uniqueness = 'UNIQUE'
    AND NOT EXISTS (SELECT 1 FROM all_constraints k WHERE k.owner = i.table_owner AND k.index_name = i.index_name)
  ORDER BY 1, 2, 3, 7`;

const foreignKeysIn = (
  owners: string,
): string => `SELECT k.owner, k.table_name, k.constraint_name, p.owner, p.table_name, k.delete_rule,
    c.column_name, p.column_name
  FROM all_constraints k INNER JOIN all_cons_columns c ON c.owner = k.owner AND c.constraint_name = k.constraint_name
  INNER JOIN all_cons_columns p ON p.owner = k.r_owner AND p.constraint_name = k.r_constraint_name AND p.position = c.position
  WHERE k.owner IN (${owners}) AND k.constraint_type = 'R' ORDER BY k.constraint_name, c.position`;

/** `owners` is a list of literals. */
export async function readCatalog(
  query: (sql: string) => Promise<Row[]>,
  { home, charset }: Session,
  owners: string,
): Promise<Catalog> {
  const texts = async (sql: string): Promise<string[][]> => (await query(sql)).map(textsOf);
  const tables = assemble({
    tables: (await texts(tablesIn(owners))).map(([schema = "", name = "", kind]) => ({
      schema,
      name,
      kind: kind === "view" ? kind : "table",
    })),
    columns: (await texts(columnsIn(owners))).map((row) => columnOf(row, charset)),
    keys: rowsByKey(await texts(keysIn(owners)), 4).map(keyOf),
    // Oracle has no action on update.
    foreignKeys: foreignKeysFrom((await texts(foreignKeysIn(owners))).map((row) => row.toSpliced(6, 0, ""))),
  });
  return { home, schemas: [home], tables };
}

function columnOf([schema = "", table = "", name = "", ...rest]: string[], charset: string): Owned<Column> {
  const [nullable, defaultLength, virtual, numbering, sequence = "", ...fields] = rest;
  const type: OracleType = { ...typeOf(fields, charset), isAlwaysNumbered: numbering === "ALWAYS" };
  const column = {
    name,
    type,
    nullable: nullable === "Y",
    hasDefault: defaultLength !== "",
    identity: sequence !== "",
    sequence: sequence || undefined,
    // The value of an XMLTYPE is kept in a hidden column.
    computed: virtual === "YES" && type.kind !== "xml",
  };
  return [{ schema, name: table }, column];
}

/** An expression stands in the index as a hidden column. Rows of only nulls never clash, but others do. */
function keyOf(rows: string[][]): Parts["keys"][number] {
  const [schema = "", table = "", name, type, cover] = rows[0]!;
  const columns = rows.map((row) => row[5]!).filter((column) => !/^SYS_NC\d+\$$/.test(column));
  const partial = cover !== "whole";
  return [
    { schema, name: table },
    { name, columns, primary: type === "P" && !partial, partial, nullsClash: rows.length > 1 },
  ];
}
