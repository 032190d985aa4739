// What the server prints does not always read back as the same. These mend that.
import { closingOf, type Token, tokensOf, withTokensReplaced } from "../../../../core/db/schema/tokens.ts";

const VARCHAR = "'(?:[^']|'')*'::character varying";
const CAST_AS_A_WHOLE = new RegExp(
  `(?<= (?:ANY|ALL) \\()\\(?(ARRAY\\[(?:${VARCHAR}(?:, )?)+\\])\\)?::text\\[\\](?=\\))`,
  "g",
);
const CAST_ONE_BY_ONE = new RegExp(
  `(?<= (?:ANY|ALL) \\(ARRAY\\[)(?:\\(?${VARCHAR}\\)?::text(?:, )?)+(?=\\]\\))`,
  "g",
);
const CAST = new RegExp(`\\(?(${VARCHAR})\\)?::text`, "g");

/**
 * `code IN ('a', 'b')` is printed with a cast of the list, which reads back as a cast of each item, so a restored
 * dump would differ from its original. Without the cast, it reads back as it was.
 */
export function stable(sql: string): string {
  return sql.replace(CAST_AS_A_WHOLE, "$1").replace(CAST_ONE_BY_ONE, (items) => items.replace(CAST, "$1"));
}

const VALUE = /(?:\(?[\w."'-]+\)?(?:::[\w ]+)?)/.source;
const LEADING_RANGE = new RegExp(
  `\\(\\((${VALUE}) >= (${VALUE})\\) AND \\(\\1 <= (${VALUE})\\)\\)(?= AND )`,
  "g",
);

/**
 * The readable form of an expression drops the parentheses in `a AND (b AND c)`. That means the same but dumps
 * otherwise, so where the `plain` form may have such, this gives it for writing. The parser flattens
 * `(a AND b) AND c` too, unless the first two come from a BETWEEN.
 */
export function exactly(plain: string | undefined): string | undefined {
  if (plain === undefined || !/(AND|OR) \(\(|\)\) AND /.test(plain)) return undefined;
  return stable(plain).replace(LEADING_RANGE, "($1 BETWEEN $2 AND $3)");
}

/** The server prints keywords in capitals. */
const isName = ({ type, text }: Token): boolean =>
  type === "name" || (type === "word" && !/^[A-Z]/.test(text));

/**
 * From version 16 on, a view of one table has `a` where it had `t.a`. Other columns are always qualified, apart
 * from those of `USING`, so leaving out the first table's name makes no two queries alike that are not.
 */
export function withoutSoleQualifier(sql: string): string {
  if (!/^CREATE (MATERIALIZED )?VIEW /.test(sql) || sql.includes(" USING (")) return sql;
  const alias = firstAliasIn(tokensOf(sql, {}));
  const qualifies = (tokens: readonly Token[], at: number): boolean =>
    tokens[at]?.text === alias &&
    tokens[at + 1]?.text === "." &&
    // A schema may have the same name.
    tokens[at + 3]?.text !== "(" &&
    !/^(::|AS|COLLATE|FROM|JOIN|ONLY|VIEW)$/.test(tokens[at - 1]?.text ?? "");
  if (alias === undefined) return sql;
  return withTokensReplaced(sql, {}, (_, at, tokens) =>
    qualifies(tokens, at) || qualifies(tokens, at - 1) ? "" : undefined,
  );
}

function firstAliasIn(tokens: readonly Token[]): string | undefined {
  let [alias, isInFrom]: [string | undefined, boolean] = [undefined, false];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    if (token.text === "(") at = closingOf(tokens, at);
    else if (!isInFrom) isInFrom = token.text === "FROM" && tokens[at - 1]?.text !== "DISTINCT";
    else if (isName(token)) alias = token.text;
    else if (token.text !== "." && token.text !== "ONLY") break;
  }
  return alias;
}
