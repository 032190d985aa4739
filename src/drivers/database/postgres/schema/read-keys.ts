import type { TableName } from "../../../../core/db/catalog.ts";
import { Cursor } from "../../../../core/db/schema/cursor.ts";
import { columnsIn, type Index, type SchemaObject, type Term } from "../../../../core/db/schema/model.ts";
import { tokensOf } from "../../../../core/db/schema/tokens.ts";
import { actionFrom } from "../catalog.ts";
import { exactly, stable } from "./expressions.ts";
import { FIRST_USER_OID, flag, type Reading } from "./reading.ts";

const LONGEST_NAME = 63;
const SUFFIXES: Partial<Record<string, string>> = {
  "primary-key": "pkey",
  unique: "key",
  "foreign-key": "fkey",
  check: "check",
  exclusion: "excl",
  index: "idx",
};

interface FoundKey {
  oid: string;
  name: string;
  table: string;
  definition: string;
  inherited: boolean;
  valid: boolean;
  clustered?: boolean;
  replica?: boolean;
}

interface FoundConstraint extends FoundKey {
  type: "p" | "u" | "f" | "c" | "x";
  deferrable?: string;
  noInherit: boolean;
  enforced: boolean;
  /** Its last column is a range of time. */
  temporal: boolean;
  plain?: string;
  columns?: number[];
  parent?: TableName &
    Record<"onDelete" | "onUpdate" | "match", string> & { columns: string[]; cleared?: number[] };
}

export async function readConstraintsAndIndexes(reading: Reading): Promise<void> {
  // A reference to a partitioned table has a hidden copy for each partition.
  const constraints =
    await reading.rows<FoundConstraint>(`SELECT c.oid, conname AS name, conrelid AS table, contype AS type, conkey AS columns,
      CASE contype WHEN 'c' THEN pg_get_expr(conbin, conrelid, true) WHEN 'x' THEN pg_get_constraintdef(c.oid, true) WHEN 'f' THEN ''
        ELSE pg_get_indexdef(conindid, 0, true) END AS definition, ${reading.isForWriting ? "pg_get_expr(conbin, conrelid)" : "NULL"} AS plain,
      NOT conislocal OR conparentid <> 0 AS inherited, convalidated AS valid, connoinherit AS "noInherit", indisclustered AS clustered, indisreplident AS replica,
      ${reading.since(18, "conenforced", "true")} AS enforced, ${reading.since(18, "conperiod", "false")} AS temporal,
      CASE WHEN condeferred THEN 'DEFERRABLE INITIALLY DEFERRED' WHEN condeferrable THEN 'DEFERRABLE' END AS deferrable,
      (SELECT json_build_object('schema', nspname, 'name', relname, 'onDelete', confdeltype, 'onUpdate', confupdtype, 'match', confmatchtype,
          'cleared', ${reading.since(15, "confdelsetcols")}, 'columns', array(
            SELECT attname FROM unnest(confkey) WITH ORDINALITY k (number, place) JOIN pg_attribute ON attrelid = confrelid AND attnum = number ORDER BY place))
        FROM pg_class p JOIN pg_namespace n ON n.oid = relnamespace WHERE contype = 'f' AND p.oid = confrelid) AS parent
    FROM pg_constraint c LEFT JOIN pg_index ON indexrelid = conindid AND contype <> 'f'
    WHERE conrelid >= ${FIRST_USER_OID} AND contype IN ('p', 'u', 'f', 'c', 'x')
      AND (conparentid = 0 OR confrelid = (SELECT p.confrelid FROM pg_constraint p WHERE p.oid = c.conparentid)) ORDER BY 3, 2`);
  for (const found of constraints) {
    const table = reading.at("pg_class", found.table);
    if (table) reading.add(withNameJudged(constraintOf(found, table, reading)), "pg_constraint", found.oid);
  }

  const indexes =
    await reading.rows<FoundKey>(`SELECT c.oid, relname AS name, indrelid AS table, pg_get_indexdef(c.oid, 0, true) AS definition,
      relispartition AS inherited, indisvalid AS valid, indisclustered AS clustered, indisreplident AS replica
    FROM pg_index JOIN pg_class c ON c.oid = indexrelid JOIN pg_namespace n ON n.oid = relnamespace
    WHERE ${reading.isWanted} AND NOT EXISTS (SELECT FROM pg_constraint WHERE conindid = c.oid AND contype IN ('p', 'u', 'x')) ORDER BY 3, 2`);
  for (const found of indexes) {
    const table = reading.at("pg_class", found.table);
    if (table) reading.add(withNameJudged(indexOf("index", found, table)), "pg_class", found.oid);
  }
}

function constraintOf(found: FoundConstraint, table: SchemaObject, reading: Reading): SchemaObject {
  const { name, type, inherited, deferrable, parent } = found;
  const common = { schema: table.schema, table: table.name, name, inherited };
  const unchecked = found.enforced ? { "not valid": flag(!found.valid) } : { "not enforced": "yes" };
  if (type === "x") return { kind: "exclusion", ...common, definition: stable(found.definition) };
  if (type === "c")
    return {
      kind: "check",
      ...common,
      expression: stable(found.definition),
      statement: exactly(found.plain),
      properties: { ...unchecked, "no inherit": flag(found.noInherit) },
    };
  if (!parent) return indexOf(type === "p" ? "primary-key" : "unique", found, table);
  const namesOf = (numbers: readonly number[] = []): string[] =>
    numbers.map((number) => reading.at("pg_class", found.table, number)!.name);
  const cleared = parent.cleared
    ? namesOf(parent.cleared)
        .map((column) => reading.database.dialect.name(column))
        .join(", ")
    : undefined;
  return {
    kind: "foreign-key",
    ...common,
    columns: namesOf(found.columns),
    parent: reading.local(parent),
    parentColumns: parent.columns,
    onDelete: actionFrom(parent.onDelete),
    onUpdate: actionFrom(parent.onUpdate),
    properties: {
      ...unchecked,
      deferrable,
      period: flag(found.temporal),
      "match full": flag(parent.match === "f"),
      "cleared columns": cleared,
    },
  };
}

function indexOf(
  kind: Index["kind"],
  found: FoundKey & Partial<FoundConstraint>,
  table: SchemaObject,
): Index {
  const sql = stable(found.definition);
  const cursor = new Cursor(sql, tokensOf(sql, {}));
  const unique = cursor.take("CREATE", "UNIQUE") && kind === "index";
  cursor.until("USING");
  cursor.next();
  const method = cursor.next().text;
  const terms = cursor.inside().items().map(termOf);
  const include = cursor.take("INCLUDE")
    ? cursor
        .inside()
        .items()
        .map((item) => item.next().value)
    : undefined;
  const properties = {
    "nulls not distinct": flag(cursor.take("NULLS", "NOT", "DISTINCT")),
    options: cursor.take("WITH") ? cursor.inside().text : undefined,
    deferrable: found.deferrable,
    "without overlaps": flag(found.temporal === true),
    invalid: flag(!found.valid),
    clustered: flag(found.clustered === true),
    "replica identity": flag(found.replica === true),
  };
  const where = cursor.take("WHERE") ? cursor.until().text : undefined;
  if (!cursor.isDone) throw cursor.puzzled();
  const { name, inherited } = found;
  return {
    kind,
    schema: table.schema,
    table: table.name,
    name,
    inherited,
    unique,
    method: method === "btree" ? undefined : method,
    terms,
    include,
    where,
    properties,
  };
}

function termOf(item: Cursor): Term {
  const second = item.tokens[1]?.text;
  let subject: Term;
  if (item.sees("(")) subject = { expression: item.inside().text };
  else if (second === "(" || second === ".")
    subject = { expression: `${item.until("(").text}(${item.inside().text})` };
  else subject = { column: item.next().value };
  return {
    ...subject,
    options: item.until("DESC", "NULLS").text || undefined,
    descending: item.take("DESC"),
    nulls: item.take("NULLS") ? (item.take("FIRST") ? "first" : "last") : undefined,
  };
}

/** The server makes a name of the table's, the columns' and a suffix. A renaming may have changed either since. */
function withNameJudged(part: SchemaObject): SchemaObject {
  const { kind, name, table = "" } = part;
  const [, stem] = new RegExp(`^(.*)_${SUFFIXES[kind]!}\\d*$`, "s").exec(name) ?? [];
  const columns = columnsIn(part).join("_");
  const isCut = Buffer.byteLength(name) >= LONGEST_NAME - 1;
  const isOfTable =
    `${stem}_`.startsWith(`${table}_`) &&
    (kind !== "index" || ("terms" in part && part.terms.some(({ expression }) => expression)));
  part.madeUpName =
    stem !== undefined &&
    (kind === "primary-key" || isCut || isOfTable || (columns !== "" && stem.endsWith(`_${columns}`)));
  if (part.inherited && kind !== "check") part.madeUpName = true;
  return part;
}
