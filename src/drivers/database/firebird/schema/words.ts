// Pieces of Firebird's catalogue, as SQL.
import { Dialect } from "../../../../core/db/dialect.ts";
import { bareExpression } from "../../schema-parts.ts";

export const dialect = new Dialect();

export const isOwn = (alias: string): string => `COALESCE(${alias}.RDB$SYSTEM_FLAG, 0) = 0`;

/** The name of the collation of a field `f`, unless it is the usual one of its character set. */
export const collationOf = (id: string): string => `(SELECT o.RDB$COLLATION_NAME FROM RDB$COLLATIONS o
  JOIN RDB$CHARACTER_SETS h ON h.RDB$CHARACTER_SET_ID = o.RDB$CHARACTER_SET_ID
  WHERE o.RDB$CHARACTER_SET_ID = f.RDB$CHARACTER_SET_ID AND o.RDB$COLLATION_ID = ${id}
    AND o.RDB$COLLATION_NAME <> h.RDB$DEFAULT_COLLATE_NAME)`;

/** A column without a domain gets one of its own, with such a name. */
export function isMadeUp(name: string): boolean {
  return /^(RDB\$|INTEG_\d+$)/.test(name);
}

/** What a source like `DEFAULT 1`, `= 1` or `CHECK (a > 0)` has after its keyword, outside its parentheses. */
export function expressionIn(source: string): string | undefined {
  return bareExpression(source.replace(/^\s*(DEFAULT\b|CHECK\b|WHERE\b|=)/i, ""));
}
