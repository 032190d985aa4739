// What the server prints does not always read back as the same. These mend that.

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
