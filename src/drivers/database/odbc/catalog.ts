// The catalogue from SQLTables, SQLColumns, SQLPrimaryKeys and SQLForeignKeys, whose columns ODBC lays down.
import type odbc from "odbc";
import type { Catalog, Column, ForeignKey, Table, TableName } from "../../../core/db/catalog.ts";
import { groupBy } from "../../../core/db/collections.ts";
import { type Row, textsOf } from "../../../core/db/values.ts";
import { rowsByKey } from "../assemble.ts";
import { unlessEmpty } from "../spelling.ts";
import type { Link } from "./link.ts";
import { typeOf } from "./types.ts";

type Ask = (call: (client: odbc.Connection) => Promise<Row[]>) => Promise<string[][]>;

const KINDS: Partial<Record<string, Table["kind"]>> = {
  TABLE: "table",
  "BASE TABLE": "table",
  "PARTITIONED TABLE": "table",
  VIEW: "view",
  "MATERIALIZED VIEW": "view",
  MATVIEW: "view",
  "MATERIALIZED QUERY TABLE": "view",
  "FOREIGN TABLE": "view",
};
const ACTIONS = ["cascade", "restrict", "set null", "no action", "set default"] as const;
const NO_NULLS = "0";

/** The package has no SQLStatistics, so these come from the standard's views. */
const UNIQUE_KEYS = `SELECT c.TABLE_SCHEMA, c.TABLE_NAME, c.CONSTRAINT_NAME, k.COLUMN_NAME
  FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS c JOIN INFORMATION_SCHEMA.KEY_COLUMN_USAGE k
    ON k.TABLE_SCHEMA = c.TABLE_SCHEMA AND k.TABLE_NAME = c.TABLE_NAME AND k.CONSTRAINT_NAME = c.CONSTRAINT_NAME
  WHERE c.CONSTRAINT_TYPE = 'UNIQUE'`;

interface Request {
  /** Where it is empty, every schema counts. */
  home: string;
  others: readonly string[];
  withUniqueKeys: boolean;
}

/** Is asked outside a transaction, which a failed query might end. */
export function hasInformationSchema(link: Link): Promise<boolean> {
  return link.query(`${UNIQUE_KEYS} AND 1 = 0`).then(
    () => true,
    () => false,
  );
}

export async function readCatalog(link: Link, { home, others, withUniqueKeys }: Request): Promise<Catalog> {
  const ask: Ask = async (call) => Array.from(await link.call(call), textsOf);
  const found = (await ask((client) => client.tables(null, "%", "%", null))).filter((row) => KINDS[row[3]!]);
  if (new Set(found.map(([catalog]) => catalog)).size > 1)
    throw new Error("the ODBC driver lists the tables of several databases, which cannot be told apart");
  const all = [...new Set(found.map(([, schema]) => schema!))];
  // Some products keep a user's name in another case than they say it.
  const own =
    all.find((schema) => schema === home) ??
    all.find((schema) => schema.toLowerCase() === home.toLowerCase());
  const schemas = home === "" ? all : [own ?? home];
  const wanted = found.filter(([, schema]) => schemas.includes(schema!) || others.includes(schema!));

  const columns = new Map<string, string[][]>();
  for (const [schema, [first]] of groupBy(wanted, (row) => row[1]!)) {
    const rows = await ask((client) => client.columns(orNull(first![0]), orNull(schema), "%", "%"));
    for (const [id, group] of groupBy(rows, (row) => `${row[1]!}\0${row[2]!}`)) columns.set(id, group);
  }
  const keyRows = withUniqueKeys ? await link.query(`${UNIQUE_KEYS} ORDER BY k.ORDINAL_POSITION`) : [];
  const keys = groupBy(rowsByKey(keyRows.map(textsOf), 3), ([first]) => first!.slice(0, 2).join("\0"));
  const tables: Table[] = [];
  for (const row of wanted) {
    const id = `${row[1]!}\0${row[2]!}`;
    const uniqueKeys = (keys.get(id) ?? []).map((rows) => ({
      name: rows[0]![2],
      columns: rows.map((each) => each[3]!),
    }));
    tables.push({ ...(await tableOf(row, columns.get(id) ?? [], ask)), uniqueKeys });
  }
  return { home: schemas.length === 1 ? schemas[0]! : home, schemas, tables };
}

/** Keys can only be asked for table by table. */
async function tableOf(
  [catalog, schema = "", name = "", type = ""]: string[],
  columns: string[][],
  ask: Ask,
): Promise<Table> {
  const kind = KINDS[type]!;
  const table = {
    schema,
    name,
    kind,
    columns: inOrder(columns, 16).map(columnOf),
    uniqueKeys: [],
    foreignKeys: [],
  };
  if (kind === "view") return table;
  const place = [orNull(catalog), orNull(schema), name] as const;
  const primary = inOrder(await ask((client) => client.primaryKeys(...place)), 4);
  const references = await ask((client) => client.foreignKeys(null, null, null, ...place));
  return {
    ...table,
    primaryKey: primary[0] && { name: unlessEmpty(primary[0][5]), columns: primary.map((row) => row[3]!) },
    foreignKeys: byReference(references).map(foreignKeyOf),
  };
}

/** To ODBC an empty name is not the same as none. */
function orNull(name: string | undefined): string | null {
  return unlessEmpty(name) ?? null;
}

function inOrder(rows: string[][], position: number): string[][] {
  return rows.toSorted((a, b) => Number(a[position]) - Number(b[position]));
}

function columnOf(row: string[]): Column {
  const [, , , name = "", code, typeName = "", size, , digits, , nullable, , standard = ""] = row;
  const identity = /identity|serial/i.test(typeName) || standard.startsWith("nextval(");
  return {
    name,
    type: typeOf(
      Number(code),
      typeName.replace(/ identity$/i, ""),
      Number(size),
      digits ? Number(digits) : undefined,
    ),
    nullable: nullable !== NO_NULLS,
    hasDefault: identity || !["", "NULL"].includes(standard),
    identity,
  };
}

/** Where references have no names, each begins at its first column. */
function byReference(rows: string[][]): string[][][] {
  let unnamed = 0;
  const groups = groupBy(rows, (row) => unlessEmpty(row[11]) ?? (row[8] === "1" ? ++unnamed : unnamed));
  return Array.from(groups.values(), (group) => inOrder(group, 8));
}

function foreignKeyOf(rows: string[][]): ForeignKey {
  const [, schema = "", name = "", , , , , , , onUpdate = "", onDelete = "", constraint] = rows[0]!;
  const parent: TableName = { schema, name };
  return {
    name: unlessEmpty(constraint),
    columns: rows.map((row) => row[7]!),
    parent,
    parentColumns: rows.map((row) => row[3]!),
    onDelete: ACTIONS[parseInt(onDelete)] ?? "no action",
    onUpdate: ACTIONS[parseInt(onUpdate)] ?? "no action",
  };
}
