import { byCodeUnit, groupBy } from "../../../../core/db/collections.ts";
import { portableOf } from "../../../../core/db/schema/across/types.ts";
import type { Check, Column, Table } from "../../../../core/db/schema/model.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { unlessEmpty } from "../../spelling.ts";
import { typeOf } from "../catalog.ts";
import { expressionFrom } from "./expressions.ts";
import type { Reading } from "./reading.ts";

const TABLE_FIELDS = [
  "table_name",
  "table_type",
  "engine",
  "table_collation",
  "table_comment",
  "create_options",
] as const;
const TYPE_FIELDS = [
  "column_type",
  "data_type",
  "character_maximum_length",
  "character_octet_length",
  "numeric_precision",
] as const;
const COLUMN_FIELDS = [
  "table_name",
  "column_name",
  ...TYPE_FIELDS,
  "numeric_scale",
  "datetime_precision",
  "character_set_name",
  "collation_name",
  "is_nullable",
  "column_default",
  "extra",
  "generation_expression",
  "column_comment",
  "srs_id",
  "ordinal_position",
] as const;

type FoundColumn = Partial<Record<(typeof COLUMN_FIELDS)[number], string>>;

export async function readTables(
  reading: Reading,
): Promise<{ tables: Map<string, Table>; sequences: string[] }> {
  const partitionings = await readPartitionings(reading);
  const rows = (await reading.rows("tables", TABLE_FIELDS)).sort((a, b) =>
    byCodeUnit(a.table_name!, b.table_name!),
  );
  const found = { tables: new Map<string, Table>(), sequences: [] as string[] };
  for (const { table_name: name = "", table_type: type = "", ...row } of rows) {
    reading.names.add(name);
    if (type === "SEQUENCE") found.sequences.push(name);
    if (type !== "BASE TABLE" && type !== "SYSTEM VERSIONED") continue;
    const options = Array.from(
      row.create_options?.matchAll(/`?(\w+)`?=('[^']*'|\S+)/g) ?? [],
      ([, option, value]) => [option!.toLowerCase(), value!] as const,
    );
    const properties = {
      engine: row.engine,
      collation: row.table_collation,
      ...Object.fromEntries(options),
      "system versioning": type === "BASE TABLE" ? undefined : "yes",
      partitioning: partitionings.get(name),
    };
    found.tables.set(name, {
      kind: "table",
      schema: "",
      name,
      comment: unlessEmpty(row.table_comment),
      properties,
    });
  }
  return found;
}

async function readPartitionings(reading: Reading): Promise<Map<string, string>> {
  const fields = [
    "table_name",
    "partition_name",
    "subpartition_name",
    "partition_method",
    "partition_expression",
    "partition_description",
    "partition_ordinal_position",
  ] as const;
  const all = (await reading.rows("partitions", fields)).filter(
    ({ partition_name }) => partition_name !== undefined,
  );
  if (all.some(({ subpartition_name }) => subpartition_name !== undefined))
    reading.unread.add("subpartitions");
  const tables = [...groupBy(all, ({ table_name = "" }) => table_name)].map(
    ([table, rows]): [string, string] => {
      const { partition_method: method = "", partition_expression: expression = "" } = rows[0]!;
      const partitions = new Map(
        rows.map(({ partition_name = "", partition_description }) => [partition_name, partition_description]),
      );
      const lines = [...partitions].map(([name, values]) =>
        phrase(
          `PARTITION ${reading.database.dialect.name(name)}`,
          values !== undefined && boundOf(method, values),
        ),
      );
      const isUsual = [...partitions].every(
        ([name, values], index) => name === `p${index}` && values === undefined,
      );
      return [
        table,
        `${method} (${expression}) ${isUsual ? `PARTITIONS ${partitions.size}` : `(\n  ${lines.join(",\n  ")}\n)`}`,
      ];
    },
  );
  return new Map(tables);
}

function boundOf(method: string, values: string): string {
  if (method.startsWith("LIST")) return values === "DEFAULT" ? values : `VALUES IN (${values})`;
  return `VALUES LESS THAN ${values === "MAXVALUE" && method === "RANGE" ? values : `(${values})`}`;
}

export async function readChecks(reading: Reading): Promise<Check[]> {
  const rows = await reading.rows("check_constraints", [
    "table_name",
    "constraint_name",
    "check_clause",
    "level",
  ]);
  // MySQL tells the table elsewhere, where a check's name is unique in the database.
  const isMysql = reading.database.product === "mysql";
  const owners = isMysql
    ? await reading.rows("table_constraints", [
        "constraint_name",
        "table_name",
        "constraint_type",
        "enforced",
      ])
    : [];
  const byName = new Map(
    owners.filter((row) => row.constraint_type === "CHECK").map((row) => [row.constraint_name, row]),
  );
  const checks = new Map<string, Check>();
  for (const { constraint_name: given = "", check_clause = "", level, table_name } of rows) {
    const [owner, column] = [byName.get(given), level === "Column" ? given : undefined];
    const table = table_name ?? owner?.table_name ?? "";
    const name = column === undefined ? given : `${column}_check`;
    checks.set(`${table}\0${name}`, {
      kind: "check",
      schema: "",
      table,
      name,
      expression: isMysql ? expressionFrom(check_clause) : check_clause,
      column,
      madeUpName: column !== undefined || /^CONSTRAINT_\d+$|_chk_\d+$/.test(name),
      implied:
        column !== undefined && check_clause === `json_valid(${reading.database.dialect.name(column)})`,
      properties: { "not enforced": owner?.enforced === "NO" ? "yes" : undefined },
    });
  }
  return [...checks.values()];
}

export async function readColumns(
  reading: Reading,
  tables: ReadonlyMap<string, Table>,
  checks: readonly Check[],
): Promise<Column[]> {
  const json = new Set(
    checks.filter(({ implied }) => implied).map(({ table, column }) => `${table}\0${column!}`),
  );
  const rows = (await reading.rows("columns", COLUMN_FIELDS)).filter(({ table_name = "" }) =>
    tables.has(table_name),
  );
  if (rows.some(({ generation_expression }) => generation_expression === "ROW START"))
    reading.unread.add("periods");
  const exact = new Map<FoundColumn, string | undefined>();
  for (const row of rows)
    if (reading.database.product === "mysql" && isDefaultMangled(row))
      exact.set(
        row,
        (await reading.shownAfter(row.table_name!, [row.column_name!], "DEFAULT"))?.replace(
          /^\(_utf8mb4'/,
          "('",
        ),
      );
  return rows.map((row): Column => {
    const { table_name: table = "", column_name: name = "", extra = "" } = row;
    const computed = /(VIRTUAL|STORED) GENERATED/.test(extra) ? row.generation_expression : undefined;
    return {
      kind: "column",
      schema: "",
      table,
      name,
      type: row.column_type!,
      portable: json.has(`${table}\0${name}`) ? "json" : portableTypeOf(row),
      nullable: row.is_nullable === "YES",
      default: exact.get(row) ?? defaultOf(row, reading),
      identity: extra.includes("auto_increment") ? "by default" : undefined,
      computed: computed && reading.database.product === "mysql" ? expressionFrom(computed) : computed,
      stored: extra.includes("STORED GENERATED"),
      collation: row.collation_name,
      comment: unlessEmpty(row.column_comment),
      properties: {
        "on update": /on update (\w+(\(\d?\))?)/i.exec(extra)?.[1],
        invisible: extra.includes("INVISIBLE") ? "yes" : undefined,
        srid: row.srs_id,
      },
    };
  });
}

function portableTypeOf(row: FoundColumn): string | undefined {
  const { data_type: base = "" } = row;
  if (row.column_type === "tinyint(1)" || row.column_type === "bit(1)") return "boolean";
  if (/text$|^set$/.test(base)) return "text";
  if (base.endsWith("blob")) return "blob";
  const type = typeOf(
    [
      ...TYPE_FIELDS.map((field) => row[field]),
      row.numeric_scale ?? row.datetime_precision,
      row.character_set_name,
    ].map((text = "") => text),
  );
  return type.kind === "binary" && !base.endsWith("binary") ? undefined : portableOf(type);
}

/** MySQL cuts bytes off at the first NUL and shows an emoji as a question mark. Early versions of 8 hide some expressions. */
function isDefaultMangled({ column_default: value, extra = "", data_type: base = "" }: FoundColumn): boolean {
  if (extra.includes("DEFAULT_GENERATED")) return value === undefined;
  return value !== undefined && (base.endsWith("binary") || value.includes("?"));
}

/** MariaDB shows an expression; MySQL shows a value bare, and marks an expression in `extra`. */
function defaultOf(
  { column_default: value, extra = "", data_type: base = "" }: FoundColumn,
  reading: Reading,
): string | undefined {
  if (value === undefined) return undefined;
  if (reading.database.product === "mariadb") return value === "NULL" ? undefined : reading.local(value);
  if (/^CURRENT_TIMESTAMP(\(\d\))?$/.test(value) && /^(datetime|timestamp)$/.test(base)) return value;
  if (extra.includes("DEFAULT_GENERATED")) return `(${expressionFrom(value)})`;
  return /int$|^(decimal|float|double|bit|year)$/.test(base) ? value : reading.database.dialect.text(value);
}
