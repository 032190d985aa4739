import type { Catalog, Column, ForeignKey, Kind, Table, UniqueKey } from "../../../core/db/catalog.ts";
import { groupBy } from "../../../core/db/collections.ts";
import { type Row, textsOf } from "../../../core/db/values.ts";
import { actionOf, rowsByKey } from "../assemble.ts";

type Query = (sql: string, parameters?: readonly string[]) => Row[];

/** No pragma tells a column's collation, or a constraint's `ON CONFLICT`. */
const TABLES = `SELECT name, t.type, wr, strict, t.type <> 'table' OR sql LIKE '%COLLATE%', sql LIKE '%ON%CONFLICT%'
  FROM pragma_table_list t JOIN main.sqlite_schema s USING (name)
  WHERE schema = 'main' AND s.type IN ('table', 'view') AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\'`;

const COLUMNS = `SELECT name, type, "notnull", dflt_value IS NOT NULL, pk, hidden
  FROM pragma_table_xinfo(?, 'main') WHERE hidden <> 1 ORDER BY cid`;

const KEYS = `SELECT t.name, i.name, i.origin, i.partial, c.name, s.sql
  FROM main.sqlite_schema t JOIN pragma_index_list(t.name, 'main') i JOIN pragma_index_info(i.name, 'main') c
  LEFT JOIN main.sqlite_schema s ON (c.name IS NULL OR i.partial) AND s.type = 'index' AND s.name = i.name
  WHERE t.type = 'table' AND t.rootpage > 0 AND i."unique" ORDER BY t.name, i.seq DESC, c.seqno`;

const FOREIGN_KEYS = `SELECT t.name, f.id, f."table", f."from", f."to", f.on_delete, f.on_update
  FROM main.sqlite_schema t JOIN pragma_foreign_key_list(t.name, 'main') f
  WHERE t.type = 'table' AND t.rootpage > 0 ORDER BY t.name, f.id DESC, f.seq`;

/** The first match counts. SQLite itself goes only by `INT`, `CHAR`, `CLOB`, `TEXT`, `BLOB`, `REAL`, `FLOA` and `DOUB`. */
const KINDS: readonly (readonly [RegExp, Kind])[] = [
  [/^(ANY)?$/, "any"],
  [/^(BOOL|BIT$)/, "boolean"],
  [/^(SMALL)?DATETIME|^TIMESTAMP/, "timestamp"],
  [/^DATE$/, "date"],
  [/^TIME/, "time"],
  [/^JSON/, "json"],
  [/^XML/, "xml"],
  [/^(UUID|GUID|UNIQUEIDENTIFIER)/, "uuid"],
  [/^(INTERVAL|POINT)/, "other"],
  [/INT/, "integer"],
  [/CHAR|CLOB|TEXT/, "text"],
  [/BLOB|BINARY|BYTEA|IMAGE/, "binary"],
  [/REAL|FLOA|DOUB/, "float"],
  [/^(DEC|NUM|MONEY)/, "decimal"],
];

const QUOTED = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[^]*?\*\//g;

export function readCatalog(query: Query): Catalog {
  const keys = groupBy(rowsByKey(query(KEYS).map(textsOf), 2), ([first]) => first![0]);
  const bare = query(TABLES)
    .map(textsOf)
    .map((row) => tableOf(row, keys.get(row[0]) ?? [], query));

  const byName = new Map(bare.map((table) => [asciiLower(table.name), table]));
  const references = groupBy(rowsByKey(query(FOREIGN_KEYS).map(textsOf), 2), ([first]) => first![0]);
  const tables = bare.map((table) => ({
    ...table,
    foreignKeys: (references.get(table.name) ?? []).flatMap((rows) => foreignKeyOf(rows, byName) ?? []),
  }));
  return { home: "", schemas: [""], tables };
}

function tableOf(
  [name = "", type = "", withoutRowid, strict, collated, settlesClashes]: string[],
  keys: string[][][],
  query: Query,
): Table {
  const rows = columnRows(name, type, query);
  const primary = rows.filter((row) => row[4] !== "0").sort((a, b) => Number(a[4]) - Number(b[4]));
  // A primary key without an index of its own is the row's id.
  const isRowid = primary.length === 1 && withoutRowid === "0" && !keys.some(([first]) => first![2] === "pk");
  const columns = rows.map(([column = "", declared = "", notNull, hasDefault, place, hidden]): Column => {
    const identity = isRowid && place !== "0";
    const loose = !identity && strict === "0";
    return {
      name: column,
      type: {
        name: declared,
        kind: kindOf(declared),
        loose,
        bits: loose ? undefined : 64,
        collated: collated === "1",
      },
      nullable: notNull === "0" && !identity,
      hasDefault: hasDefault === "1" || identity,
      identity,
      computed: hidden !== "0",
    };
  });
  return {
    schema: "",
    name,
    kind: type === "view" ? "view" : type === "shadow" ? "part" : "table",
    columns,
    primaryKey: primary.length > 0 ? { columns: primary.map(([column]) => column!) } : undefined,
    uniqueKeys: keys.filter(([first]) => first![2] !== "pk").map((key) => uniqueKeyOf(key, columns)),
    foreignKeys: [],
    settlesClashes: settlesClashes === "1",
  };
}

/** A view of a table that is gone, or a virtual table without its module, must not hide the other tables. */
function columnRows(name: string, type: string, query: Query): string[][] {
  try {
    return query(COLUMNS, [name]).map(textsOf);
  } catch (error) {
    if (type === "view" || type === "virtual") return [];
    throw error;
  }
}

export function kindOf(declared: string): Kind {
  return KINDS.find(([pattern]) => pattern.test(declared.toUpperCase()))?.[1] ?? "other";
}

function uniqueKeyOf(rows: string[][], columns: readonly Column[]): UniqueKey {
  const [, name, , partial] = rows[0]!;
  const definition = rows.find((row) => row[5])?.[5] ?? "";
  // With quoted text and comments blanked, the first WHERE is the index's own: it can hold no subquery.
  const blanked = definition.replace(QUOTED, (text) => " ".repeat(text.length));
  const end = partial === "1" ? blanked.search(/\bWHERE\b/i) : definition.length;
  const condition = partial === "1" ? definition.slice(end + "WHERE".length) : undefined;
  if (rows.every((row) => row[4]))
    return { name, columns: rows.map((row) => row[4]!), partial: partial === "1", condition };
  const words = asciiLower(definition.slice(blanked.indexOf("("), end)).split(/[^\p{L}\p{N}_$]+/u);
  const mentioned = columns.map((column) => column.name).filter((each) => words.includes(asciiLower(each)));
  return { name, columns: mentioned, partial: true, condition };
}

/** A reference may spell names in another case, name no columns, or lead nowhere. */
function foreignKeyOf(rows: string[][], tables: ReadonlyMap<string, Table>): ForeignKey | undefined {
  const [, , parentName = "", , , onDelete, onUpdate] = rows[0]!;
  const parent = tables.get(asciiLower(parentName));
  const parentColumns = rows.flatMap(([, , , , to], index) => {
    const wanted = asciiLower(to === "" ? (parent?.primaryKey?.columns[index] ?? "") : to!);
    return parent?.columns.find(({ name }) => asciiLower(name) === wanted)?.name ?? [];
  });
  if (!parent || parentColumns.length < rows.length) return undefined;
  return {
    columns: rows.map((row) => row[3]!),
    parent: { schema: "", name: parent.name },
    parentColumns,
    onDelete: actionOf(onDelete),
    onUpdate: actionOf(onUpdate),
  };
}

function asciiLower(name: string): string {
  return name.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}
