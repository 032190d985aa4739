import type { Catalog, Column } from "../../../core/db/catalog.ts";
import { type Row, textsOf } from "../../../core/db/values.ts";
import { actionOf, assemble, foreignKeysFrom, type Owned, type Parts, rowsByKey } from "../assemble.ts";
import { TYPE_FIELDS, typeOf } from "./types.ts";

export interface FirebirdColumn extends Column {
  /** `GENERATED ALWAYS AS IDENTITY`, from Firebird 4 on. */
  isAlwaysNumbered?: boolean;
}

const OWN =
  "JOIN RDB$RELATIONS r ON r.RDB$RELATION_NAME = x.RDB$RELATION_NAME AND COALESCE(r.RDB$SYSTEM_FLAG, 0) = 0";

const TABLES = `SELECT r.RDB$RELATION_NAME, r.RDB$RELATION_TYPE, r.RDB$VIEW_BLR IS NOT NULL FROM RDB$RELATIONS r
  WHERE COALESCE(r.RDB$SYSTEM_FLAG, 0) = 0`;

const COLUMNS = `SELECT x.RDB$RELATION_NAME, x.RDB$FIELD_NAME, COALESCE(x.RDB$NULL_FLAG, 0) + COALESCE(f.RDB$NULL_FLAG, 0),
    x.RDB$DEFAULT_VALUE IS NOT NULL OR f.RDB$DEFAULT_VALUE IS NOT NULL, f.RDB$COMPUTED_BLR IS NOT NULL,
    x.RDB$GENERATOR_NAME, x.RDB$IDENTITY_TYPE, ${TYPE_FIELDS}
  FROM RDB$RELATION_FIELDS x ${OWN} JOIN RDB$FIELDS f ON f.RDB$FIELD_NAME = x.RDB$FIELD_SOURCE
  ORDER BY x.RDB$FIELD_POSITION`;

/** An index on an expression has no segments. */
const keysWith = (
  condition: string,
): string => `SELECT x.RDB$RELATION_NAME, COALESCE(c.RDB$CONSTRAINT_NAME, x.RDB$INDEX_NAME), c.RDB$CONSTRAINT_TYPE,
    x.RDB$INDEX_INACTIVE = 1 OR ${condition} IS NOT NULL, s.RDB$FIELD_NAME
  FROM RDB$INDICES x ${OWN} LEFT JOIN RDB$INDEX_SEGMENTS s ON s.RDB$INDEX_NAME = x.RDB$INDEX_NAME
  LEFT JOIN RDB$RELATION_CONSTRAINTS c ON c.RDB$INDEX_NAME = x.RDB$INDEX_NAME
  WHERE x.RDB$UNIQUE_FLAG = 1 ORDER BY x.RDB$INDEX_ID, s.RDB$FIELD_POSITION`;

const FOREIGN_KEYS = `SELECT x.RDB$RELATION_NAME, x.RDB$CONSTRAINT_NAME, p.RDB$RELATION_NAME, k.RDB$DELETE_RULE, k.RDB$UPDATE_RULE,
    s.RDB$FIELD_NAME, ps.RDB$FIELD_NAME
  FROM RDB$RELATION_CONSTRAINTS x JOIN RDB$REF_CONSTRAINTS k ON k.RDB$CONSTRAINT_NAME = x.RDB$CONSTRAINT_NAME
  JOIN RDB$RELATION_CONSTRAINTS p ON p.RDB$CONSTRAINT_NAME = k.RDB$CONST_NAME_UQ
  JOIN RDB$INDEX_SEGMENTS s ON s.RDB$INDEX_NAME = x.RDB$INDEX_NAME
  JOIN RDB$INDEX_SEGMENTS ps ON ps.RDB$INDEX_NAME = p.RDB$INDEX_NAME AND ps.RDB$FIELD_POSITION = s.RDB$FIELD_POSITION
  ORDER BY x.RDB$CONSTRAINT_NAME, s.RDB$FIELD_POSITION`;

const EXTERNAL = "2";

/** Names in the catalogue are filled up with spaces. */
export function trimmedTexts(row: Row): string[] {
  return textsOf(row).map((text) => text.replace(/(?<! ) +$/, ""));
}

/** The condition of a partial index `x`. Firebird has them from version 5 on. */
export async function indexCondition(texts: (sql: string) => Promise<string[][]>): Promise<string> {
  const found = await texts(
    "SELECT 1 FROM RDB$RELATION_FIELDS WHERE RDB$FIELD_NAME = 'RDB$CONDITION_SOURCE'",
  );
  return found.length > 0 ? "x.RDB$CONDITION_SOURCE" : "CAST(NULL AS CHAR(1))";
}

export async function readCatalog(query: (sql: string) => Promise<Row[]>): Promise<Catalog> {
  const texts = async (sql: string): Promise<string[][]> => (await query(sql)).map(trimmedTexts);
  const tables = assemble({
    tables: (await texts(TABLES)).map(tableOf),
    columns: (await texts(COLUMNS)).map(columnOf),
    keys: rowsByKey(await texts(keysWith(await indexCondition(texts))), 2).map(keyOf),
    foreignKeys: foreignKeysFrom(
      (await texts(FOREIGN_KEYS)).map(([table = "", name = "", ...rest]) => ["", table, name, "", ...rest]),
      // The catalogue says RESTRICT where nothing was declared, and Firebird has no such action.
      (rule) => actionOf(rule === "RESTRICT" ? undefined : rule),
    ),
  });
  return { home: "", schemas: [""], tables };
}

function tableOf([name = "", type, isView]: string[]): Parts["tables"][number] {
  const withoutRollback = type === EXTERNAL ? "it is an external file" : undefined;
  return { schema: "", name, kind: isView === "true" ? "view" : "table", withoutRollback };
}

function columnOf([table = "", name = "", ...rest]: string[]): Owned<FirebirdColumn> {
  const [required, hasDefault, computed, generator = "", numbering, ...type] = rest;
  const identity = generator !== "";
  const column = {
    name,
    type: typeOf(type),
    nullable: required === "0",
    hasDefault: hasDefault === "true" || identity,
    identity,
    sequence: identity ? generator : undefined,
    isAlwaysNumbered: numbering === "0",
    computed: computed === "true",
  };
  return [{ schema: "", name: table }, column];
}

function keyOf(rows: string[][]): Parts["keys"][number] {
  const [table = "", name, constraint, isNarrow] = rows[0]!;
  const columns = rows.map((row) => row[4]!).filter(Boolean);
  const partial = columns.length === 0 || isNarrow === "true";
  // Rows of only nulls never clash, but a null beside equal values does.
  const key = {
    name,
    columns,
    primary: constraint === "PRIMARY KEY",
    partial,
    nullsClash: columns.length > 1,
  };
  return [{ schema: "", name: table }, key];
}
