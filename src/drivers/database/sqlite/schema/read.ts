import type { ColumnType } from "../../../../core/db/catalog.ts";
import type { Database } from "../../../../core/db/database.ts";
import { portableOf } from "../../../../core/db/schema/across/types.ts";
import { withMentionsAsNeeds } from "../../../../core/db/schema/mentions.ts";
import type { Defined, ForeignKey, Schema, SchemaObject } from "../../../../core/db/schema/model.ts";
import { textsOf } from "../../../../core/db/values.ts";
import { kindOf } from "../catalog.ts";
import { cursorOn, folded, LEXICON } from "./syntax.ts";
import { parseIndex, parseTable } from "./parse.ts";

/** The tables in which a virtual table keeps its content come and go with it. */
const STATEMENTS = `SELECT type, name, tbl_name, sql FROM main.sqlite_schema
  WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\'
  AND name NOT IN (SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'shadow') ORDER BY rowid`;

const INTEGER_BITS: readonly (readonly [RegExp, number])[] = [
  [/BIG|INT8/i, 64],
  [/TINY/i, 8],
  [/SMALL|INT2/i, 16],
  [/MEDIUM/i, 24],
];

export async function readSchema(database: Database): Promise<Schema> {
  const rows = (await database.query(STATEMENTS)).map(textsOf);
  const objects = await database.attempt(() => Promise.resolve(objectsIn(rows)));
  return {
    engine: "sqlite",
    product: "sqlite",
    home: "",
    objects: withMentionsAsNeeds(objects, LEXICON),
    unread: [],
  };
}

function objectsIn(rows: readonly string[][]): SchemaObject[] {
  /** Each table or view, followed by what its statement has in it. */
  const relations = new Map<string, SchemaObject[]>();
  for (const [type, name = "", , sql = ""] of rows) {
    if (type === "view") relations.set(folded(name), [defined("view", name, sql)]);
    else if (/^CREATE VIRTUAL/i.test(sql))
      relations.set(folded(name), [{ ...defined("virtual-table", name, sql), holdsData: true }]);
    else if (type === "table") relations.set(folded(name), parseTable(name, sql));
  }
  const others = rows.flatMap(([type, name = "", owner = "", sql = ""]): SchemaObject[] => {
    const [relation, ...parts] = relations.get(folded(owner)) ?? [];
    const table = relation?.name ?? owner;
    if (type === "trigger") return [{ ...defined("trigger", name, sql), table }];
    const columns = parts.filter(({ kind }) => kind === "column").map((column) => column.name);
    return type === "index" ? [parseIndex(name, table, columns, cursorOn(sql).text)] : [];
  });
  const completed = [...relations.values()].flat().map((object): SchemaObject => {
    if (object.kind === "column") return { ...object, portable: portableOf(declaredType(object.type)) };
    return object.kind === "foreign-key" ? resolved(object, relations) : object;
  });
  return [...completed, ...others];
}

/** Without a comment at the end, which would swallow the terminator. */
function defined(kind: Defined["kind"], name: string, sql: string): Defined {
  return { kind, schema: "", name, definition: cursorOn(sql).text };
}

/** SQLite enforces no size, but another engine should get the one that was declared. */
function declaredType(name: string): ColumnType {
  const type = { name, kind: kindOf(name) };
  const [first, second] = name.match(/(?<=[(,] ?)\d+/g)?.map(Number) ?? [];
  if (type.kind === "integer")
    return { ...type, bits: INTEGER_BITS.find(([pattern]) => pattern.test(name))?.[1] };
  if (type.kind === "decimal") return { ...type, precision: first, scale: second };
  if (type.kind === "timestamp") return { ...type, zoned: /TZ|WITH TIME/i.test(name) };
  return type.kind === "text" ? { ...type, length: first, padded: !/VAR/i.test(name) } : type;
}

/** A reference may spell names in another case, or leave out the columns of a primary key. */
function resolved(key: ForeignKey, relations: ReadonlyMap<string, SchemaObject[]>): ForeignKey {
  const [parent, ...parts] = relations.get(folded(key.parent.name)) ?? [];
  if (!parent) return key;
  const primary = parts.flatMap((part) =>
    part.kind === "primary-key" ? part.terms.map(({ column = "" }) => column) : [],
  );
  const named = key.parentColumns.map(
    (name) =>
      parts.find((part) => part.kind === "column" && folded(part.name) === folded(name))?.name ?? name,
  );
  return {
    ...key,
    parent: { schema: "", name: parent.name },
    parentColumns: named.length > 0 ? named : primary,
  };
}
