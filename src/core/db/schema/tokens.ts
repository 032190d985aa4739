// SQL as a list of tokens: enough to find names in it, and to compare it without its layout.

/** How an engine's SQL departs from the standard's. */
export interface Lexicon {
  /** `[name]` is a name. */
  brackets?: boolean;
  /** As in MySQL: a backslash escapes in a string, `"..."` is a string, and `#` begins a comment. */
  backslashes?: boolean;
}

export interface Token {
  /** A `word` is a keyword or a bare name; a `name` is quoted. */
  type: "word" | "name" | "string" | "number" | "symbol";
  text: string;
  /** Without quotes and escapes. */
  value: string;
  start: number;
  end: number;
}

const WORD = /[A-Za-z_\x80-\uffff][\w$\x80-\uffff]*/;
const NUMBER = /0[xX][\da-fA-F]+|[xXbB]'[\da-fA-F]*'|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?/;
const SYMBOL = /<=>|->>|::|<=|>=|<>|!=|==|\|\||<<|>>|->|:=|[^]/;

function patternFor(comment: RegExp, name: RegExp, string: RegExp): RegExp {
  const groups = [name, string, NUMBER, WORD, SYMBOL].map(({ source }) => `(${source})`);
  return new RegExp([/[ \t-\r]+/.source, comment.source, ...groups].join("|"), "g");
}

const COMMENT = /--[^\n]*|\/\*[^]*?(?:\*\/|$)/;
const STRING = /N?'[^']*(?:''[^']*)*'/;
const STANDARD = patternFor(COMMENT, /"[^"]*(?:""[^"]*)*"/, STRING);
const WITH_BRACKETS = patternFor(COMMENT, /"[^"]*(?:""[^"]*)*"|`[^`]*(?:``[^`]*)*`|\[[^\]]*\]/, STRING);
// What stands in `/*! ... */` is run, so it is no comment.
const WITH_BACKSLASHES = patternFor(
  /(?:--(?=\s|$)|#)[^\n]*|\/\*(?!M?!)[^]*?\*\//,
  /`[^`]*(?:``[^`]*)*`/,
  /'[^'\\]*(?:(?:''|\\[^])[^'\\]*)*'|"[^"\\]*(?:(?:""|\\[^])[^"\\]*)*"/,
);
const TYPES = ["name", "string", "number", "word", "symbol"] as const;
const ESCAPES: Record<string, string> = {
  0: "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  "%": "\\%",
  _: "\\_",
};

/** Without spaces and comments. */
export function tokensOf(sql: string, { brackets, backslashes }: Lexicon): Token[] {
  const tokens: Token[] = [];
  for (const match of sql.matchAll(backslashes ? WITH_BACKSLASHES : brackets ? WITH_BRACKETS : STANDARD)) {
    const type = TYPES.find((_, index) => match[index + 1] !== undefined);
    if (!type) continue;
    const [text] = match;
    const value =
      type === "name" || type === "string"
        ? unquoted(text.replace(/^N/, ""), type === "string" && backslashes)
        : text;
    tokens.push({ type, text, value, start: match.index, end: match.index + text.length });
  }
  return tokens;
}

export function unquoted(text: string, backslashes = false): string {
  const [quote, inside] = [text[0]!, text.slice(1, -1)];
  if (quote === "[") return inside;
  if (!backslashes) return inside.replaceAll(quote + quote, quote);
  return inside.replace(new RegExp(`${quote}${quote}|\\\\([^])`, "g"), (_, letter?: string) =>
    letter === undefined ? quote : (ESCAPES[letter] ?? letter),
  );
}

export function isIdentifier({ type }: Token): boolean {
  return type === "word" || type === "name";
}

/** `sql` with the tokens replaced for which `replacement` gives something. */
export function withTokensReplaced(
  sql: string,
  lexicon: Lexicon,
  replacement: (token: Token, index: number, tokens: readonly Token[]) => string | undefined,
): string {
  let [result, position] = ["", 0];
  tokensOf(sql, lexicon).forEach((token, index, tokens) => {
    result += sql.slice(position, token.start) + (replacement(token, index, tokens) ?? token.text);
    position = token.end;
  });
  return result + sql.slice(position);
}

/** The index of the parenthesis that closes the one at `open`. */
export function closingOf(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const { text } = tokens[index]!;
    if (text === "(") depth++;
    else if (text === ")" && --depth === 0) return index;
  }
  return tokens.length;
}

export function withoutOuterParentheses(tokens: readonly Token[]): readonly Token[] {
  const isWrapped = tokens[0]?.text === "(" && closingOf(tokens, 0) === tokens.length - 1;
  return isWrapped ? withoutOuterParentheses(tokens.slice(1, -1)) : tokens;
}
