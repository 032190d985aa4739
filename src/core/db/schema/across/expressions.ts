// The expressions that mean the same in every engine: comparisons, sums and a few functions of columns and literals.
import type { Token } from "../tokens.ts";

export interface Vocabulary {
  /** What to write for the column that a token names, if it names one. */
  column(token: Token): string | undefined;
  text(text: string): string;
  /** How to write `TRUE` and `FALSE`. */
  truth(value: boolean): string;
}

/** The weakest first. */
const OPERATORS = [["OR"], ["AND"], [], ["=", "<>", "<", "<=", ">", ">="], ["+", "-"], ["*"]];
const [NEGATION, COMPARISON] = [2, 3];
const SYNONYMS: Partial<Record<string, string>> = {
  "!=": "<>",
  "==": "=",
  LCASE: "LOWER",
  UCASE: "UPPER",
  IFNULL: "COALESCE",
  NOW: "CURRENT_TIMESTAMP",
  GETDATE: "CURRENT_TIMESTAMP",
  CURDATE: "CURRENT_DATE",
  CURTIME: "CURRENT_TIME",
};
const FUNCTIONS = ["LOWER", "UPPER", "ABS", "COALESCE", "NULLIF"];
const CLOCKS = ["CURRENT_TIMESTAMP", "CURRENT_DATE", "CURRENT_TIME"];
const SQLITE_CLOCKS: Record<string, string> = {
  DATETIME: "CURRENT_TIMESTAMP",
  DATE: "CURRENT_DATE",
  TIME: "CURRENT_TIME",
};
const TYPE_WORDS = ["VARYING", "PRECISION", "WITH", "WITHOUT", "TIME", "ZONE"];
const NUMBER_TYPE = /^(SMALLINT|INTEGER|BIGINT|NUMERIC|REAL|DOUBLE)$/;
/** PostgreSQL prints these casts of columns by itself; any other was written, and may change the value. */
const WIDENING = /^(TEXT|NUMERIC|DOUBLE|BPCHAR)$/;

class NotPortable extends Error {}

/** In one spelling, whichever engine printed it; nothing if it has anything that engines do not share. */
export function portableExpression(tokens: readonly Token[], vocabulary: Vocabulary): string | undefined {
  try {
    return new Parser(tokens, vocabulary).whole();
  } catch (error) {
    if (error instanceof NotPortable) return undefined;
    throw error;
  }
}

interface Phrase {
  sql: string;
  /** The place in `OPERATORS` of its outermost operator. */
  level: number;
  /** The value of a string. */
  literal?: string;
}

const atom = (sql: string): Phrase => ({ sql, level: OPERATORS.length });
const within = ({ sql, level }: Phrase, least: number): string => (level < least ? `(${sql})` : sql);

function joined(left: Phrase, operator: string, right: Phrase): Phrase {
  const level = OPERATORS.findIndex((operators) => operators.includes(operator));
  const [before, after] = [level === COMPARISON ? level + 1 : level, level < NEGATION ? level : level + 1];
  return { sql: `${within(left, before)} ${operator} ${within(right, after)}`, level };
}

class Parser {
  private position = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly vocabulary: Vocabulary,
  ) {}

  whole(): string {
    const { sql } = this.phrase(0);
    if (this.position < this.tokens.length) throw new NotPortable();
    return sql;
  }

  private get next(): string {
    const text = this.tokens[this.position]?.text.toUpperCase() ?? "";
    return SYNONYMS[text] ?? text;
  }

  private take(...choices: string[]): string | undefined {
    const { next } = this;
    if (!choices.includes(next)) return undefined;
    this.position++;
    return next;
  }

  private expect(...words: string[]): void {
    for (const word of words) if (!this.take(word)) throw new NotPortable();
  }

  private phrase(level: number): Phrase {
    if (level === OPERATORS.length) return this.withCasts(this.operand());
    if (level === NEGATION && this.take("NOT"))
      return { sql: `NOT ${within(this.phrase(level), OPERATORS.length)}`, level };
    let left = this.phrase(level + 1);
    if (level === COMPARISON) return this.comparison(left);
    for (let operator; (operator = this.take(...OPERATORS[level]!));)
      left = joined(left, operator, this.phrase(level + 1));
    return left;
  }

  private comparison(left: Phrase): Phrase {
    const operand = (): Phrase => this.phrase(COMPARISON + 1);
    const test = (words: string): Phrase => ({
      sql: `${within(left, COMPARISON + 1)} ${words}`,
      level: COMPARISON,
    });
    const among = (not: boolean, items: Phrase[]): Phrase =>
      items.length === 1
        ? joined(left, not ? "<>" : "=", items[0]!)
        : test(`${not ? "NOT " : ""}IN (${items.map(({ sql }) => sql).join(", ")})`);

    const operator = this.take(...OPERATORS[COMPARISON]!);
    if ((operator === "=" && this.take("ANY")) || (operator === "<>" && this.take("ALL"))) {
      this.expect("(", "ARRAY");
      const items = this.list("[", "]");
      this.expect(")");
      return among(operator === "<>", items);
    }
    if (operator) return joined(left, operator, operand());
    if (this.take("IS")) {
      const words = this.take("NOT") ? "IS NOT NULL" : "IS NULL";
      this.expect("NULL");
      return test(words);
    }
    const not = this.take("NOT") !== undefined;
    if (this.take("IN")) return among(not, this.list("(", ")"));
    if (!not && this.next !== "BETWEEN") return left;
    this.expect("BETWEEN");
    const low = joined(left, not ? "<" : ">=", operand());
    this.expect("AND");
    return joined(low, not ? "OR" : "AND", joined(left, not ? ">" : "<=", operand()));
  }

  private list(open: string, close: string): Phrase[] {
    this.expect(open);
    const items = [this.phrase(0)];
    while (this.take(",")) items.push(this.phrase(0));
    this.expect(close);
    return items;
  }

  private operand(): Phrase {
    const [token, word] = [this.tokens[this.position], this.next];
    if (word === "(") {
      const [inner, another] = this.list("(", ")");
      if (another) throw new NotPortable();
      return inner!;
    }
    if (!token) throw new NotPortable();
    this.position++;
    if (token.type === "string") return { ...atom(this.vocabulary.text(token.value)), literal: token.value };
    if (word === "-" && /^[\d.]+$/.test(this.next)) return atom(`-${this.operand().sql}`);
    if (word === "-" && this.next === "(") return atom(numeral(`-${this.operand().sql}`));
    if (/^[\d.]+$/.test(word)) return atom(numeral(word));
    if (word === "TRUE" || word === "FALSE") return atom(this.vocabulary.truth(word === "TRUE"));
    if (word === "NULL") return atom(word);
    if (word in SQLITE_CLOCKS && this.next === "(") return this.sqliteClock(word);
    if (FUNCTIONS.includes(word) && this.next === "(")
      return atom(
        `${word}(${this.list("(", ")")
          .map(({ sql }) => sql)
          .join(", ")})`,
      );
    const column = this.next === "(" ? undefined : this.vocabulary.column(token);
    if (column !== undefined) return atom(column);
    if (!CLOCKS.includes(word)) throw new NotPortable();
    this.skipSizes();
    return atom(word);
  }

  private sqliteClock(name: string): Phrase {
    this.expect("(", "'NOW'", ")");
    return atom(SQLITE_CLOCKS[name]!);
  }

  private withCasts(phrase: Phrase): Phrase {
    if (!this.take("::")) return phrase;
    const type = this.next;
    this.position++;
    while (this.take(...TYPE_WORDS));
    const { literal } = phrase;
    // Words like 'now' are times only to PostgreSQL.
    if (/^(DATE|TIME)/.test(type) && !/^\d/.test(literal ?? "0")) throw new NotPortable();
    if (literal === undefined && phrase.sql !== "NULL" && !WIDENING.test(type)) throw new NotPortable();
    return this.withCasts(literal !== undefined && NUMBER_TYPE.test(type) ? atom(numeral(literal)) : phrase);
  }

  private skipSizes(): void {
    if (!this.take("(")) return;
    if (/^\d$/.test(this.next)) this.position++;
    this.expect(")");
  }
}

/** `1.50` is `1.5`, since engines print a default with the column's scale. */
function numeral(text: string): string {
  if (!/^-?(\d+\.?\d*|\.\d+)$/.test(text)) throw new NotPortable();
  return (text.includes(".") ? text.replace(/\.?0*$/, "") : text).replace(/^(?=\.|$)/, "0");
}
