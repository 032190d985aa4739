import type { TableName } from "../../../../core/db/catalog.ts";
import { tokensOf } from "../../../../core/db/schema/tokens.ts";
import { bareExpression } from "../../schema-parts.ts";
import { MssqlDialect } from "../dialect.ts";

export const LEXICON = { brackets: true };

/** A procedure takes only a plain literal, and a default is kept as it was written. */
class PlainDialect extends MssqlDialect {
  override text(text: string): string {
    return `N'${text.replaceAll("'", "''")}'`;
  }
}

export const dialect = new PlainDialect();

/** The server prints an expression in parentheses, and a number in two pairs. */
export function expressionIn(source: string): string | undefined {
  return bareExpression(source, LEXICON);
}

/** A module is kept as it was typed: perhaps with `OR ALTER`, and with the name that it had before `sp_rename`. */
export function withUsualHead(source: string, name: TableName): string {
  const tokens = tokensOf(source, LEXICON);
  const kind = tokens.findIndex(({ text }) => /^(VIEW|PROC|PROCEDURE|FUNCTION|TRIGGER)$/i.test(text));
  let last = kind + 1;
  while (tokens[last + 1]?.text === ".") last += 2;
  if (kind < 0 || last >= tokens.length) return source.trim();
  const keyword = tokens[kind]!.text.toUpperCase().replace(/^PROC$/, "PROCEDURE");
  return `CREATE ${keyword} ${dialect.tableName(name)}${source.slice(tokens[last]!.end)}`
    .trim()
    .replace(/;$/, "");
}
