import { closingOf, type Token } from "./tokens.ts";

/** Walks through a statement that an engine has accepted already. */
export class Cursor {
  private position = 0;

  constructor(
    private readonly sql: string,
    readonly tokens: readonly Token[],
  ) {}

  get isDone(): boolean {
    return this.position >= this.tokens.length;
  }

  /** Whether one of these keywords or symbols is next. */
  sees(...choices: string[]): boolean {
    return choices.includes(this.tokens[this.position]?.text.toUpperCase() ?? "");
  }

  /** Passes these keywords, if they are next. */
  take(...words: string[]): boolean {
    const fits = words.every(
      (word, index) => this.tokens[this.position + index]?.text.toUpperCase() === word,
    );
    if (fits) this.position += words.length;
    return fits;
  }

  next(): Token {
    const token = this.tokens[this.position++];
    if (!token) throw this.puzzled();
    return token;
  }

  /** Passes all up to one of `ends` outside parentheses, and gives it. */
  until(...ends: string[]): Cursor {
    const start = this.position;
    while (!this.isDone && !this.sees(...ends))
      this.position = (this.sees("(") ? closingOf(this.tokens, this.position) : this.position) + 1;
    return this.over(this.tokens.slice(start, this.position));
  }

  /** Passes a pair of parentheses, and gives what is between them. */
  inside(): Cursor {
    if (!this.sees("(")) throw this.puzzled();
    const [open, close] = [this.position, closingOf(this.tokens, this.position)];
    this.position = close + 1;
    return this.over(this.tokens.slice(open + 1, close));
  }

  over(tokens: readonly Token[]): Cursor {
    return new Cursor(this.sql, tokens);
  }

  /** What stands between the commas. */
  items(): Cursor[] {
    const items = [this.until(",")];
    while (this.take(",")) items.push(this.until(","));
    return items;
  }

  /** All of it, as it was written. */
  get text(): string {
    return this.sql.slice(this.tokens[0]?.start ?? 0, this.tokens.at(-1)?.end ?? 0);
  }

  puzzled(): Error {
    const near = this.tokens[this.position]?.text ?? "its end";
    return new Error(`cannot make out ${this.sql.split(/[(\n]/)[0]!.trim()} near ${near}`);
  }
}
