// JSON in one spelling. `JSON.parse` would round its numbers.
import { byCodeUnit } from "../../collections.ts";
import { sortableNumber } from "./numbers.ts";

const TOKEN = /[ \t\n\r]*([[\]{}:,"]|true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)/y;
// eslint-disable-next-line no-control-regex -- JSON forbids them in a string
const STRING_PIECE = /([^"\\\0-\x1f]+)|\\(["\\/bfnrt])|\\u([\da-fA-F]{4})|"/y;
const ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const DEEPEST = 2000;

class NotJson extends Error {}

/** The same for texts that differ only in spacing, escapes, the spelling of numbers and the order of keys. */
export function canonicalJson(text: string): string | undefined {
  try {
    return new Reader(text).whole();
  } catch (error) {
    if (error instanceof NotJson) return undefined;
    throw error;
  }
}

class Reader {
  private position = 0;

  constructor(private readonly text: string) {}

  whole(): string {
    const value = this.value(this.token(), 0);
    if (!/^[ \t\n\r]*$/.test(this.text.slice(this.position))) throw new NotJson();
    return value;
  }

  private value(token: string, depth: number): string {
    if (depth > DEEPEST) throw new NotJson();
    if (token === '"') return this.string();
    if (token === "[") return `[${this.list("]", (first) => this.value(first, depth + 1)).join()}]`;
    if (token === "{") {
      // The sort is stable: of two members with one name, it matters which is the last.
      const members = this.list("}", (first) => this.member(first, depth + 1));
      return `{${members.sort(([a], [b]) => byCodeUnit(a, b)).join()}}`;
    }
    if (/^[\]}:,]/.test(token)) throw new NotJson();
    return sortableNumber(token) ?? token;
  }

  private member(first: string, depth: number): [name: string, value: string] {
    const name = first === '"' ? this.string() : undefined;
    if (name === undefined || this.token() !== ":") throw new NotJson();
    return [name, this.value(this.token(), depth)];
  }

  private list<T>(closer: string, item: (first: string) => T): T[] {
    const first = this.token();
    if (first === closer) return [];
    const items = [item(first)];
    for (let token = this.token(); token !== closer; token = this.token()) {
      if (token !== ",") throw new NotJson();
      items.push(item(this.token()));
    }
    return items;
  }

  private string(): string {
    for (let content = ""; ;) {
      const [piece, plain, escape, code] = this.take(STRING_PIECE);
      if (piece === '"') return `"${content.length}:${content}`;
      content += plain ?? (escape ? (ESCAPES[escape] ?? escape) : String.fromCharCode(parseInt(code!, 16)));
    }
  }

  private token(): string {
    return this.take(TOKEN)[1]!;
  }

  private take(pattern: RegExp): RegExpExecArray {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (!match) throw new NotJson();
    this.position = pattern.lastIndex;
    return match;
  }
}
