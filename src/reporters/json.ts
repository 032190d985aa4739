import type { Comparison, Fact, Facts } from "../core/result.ts";
import { documentOf, fieldsOf, isList } from "./document.ts";
import type { Style } from "./reporter.ts";
import { escapeUnsafe, hex, withVisibleRawBytes } from "./visible.ts";

export function render(comparison: Comparison, style: Style): Iterable<string> {
  return spellOut(documentOf(comparison, style));
}

/** A field of the report on each line, and a difference on each line, so that `grep` and `head` work too. */
export function* spellOut(document: Facts): Iterable<string> {
  let separator = "{";
  for (const [name, value] of fieldsOf(document)) {
    yield `${separator}\n  "${name}": `;
    yield* isList(value) ? listOnLines(value) : inline(value);
    separator = ",";
  }
  yield "\n}\n";
}

/** For logs. */
export function jsonLine(fact: Fact): string {
  return `${[...inline(fact)].join("")}\n`;
}

function* listOnLines(items: Iterable<Fact>): Iterable<string> {
  let separator = "[";
  for (const item of items) {
    yield `${separator}\n    `;
    yield* inline(item);
    separator = ",";
  }
  yield separator === "[" ? "[]" : "\n  ]";
}

function* inline(fact: Fact): Iterable<string> {
  if (typeof fact !== "object") {
    yield scalar(fact);
    return;
  }
  const list = isList(fact);
  let separator = "";
  yield list ? "[" : "{";
  for (const [prefix, value] of isList(fact)
    ? unnamed(fact)
    : fieldsOf(fact).map(([name, each]) => [`"${name}": `, each] as const)) {
    if (typeof value === "object") {
      yield separator + prefix;
      yield* inline(value);
    } else {
      yield separator + prefix + scalar(value);
    }
    separator = ", ";
  }
  yield list ? "]" : "}";
}

function* unnamed(items: Iterable<Fact>): Iterable<readonly [string, Fact]> {
  for (const item of items) yield ["", item];
}

function scalar(value: string | number | boolean | undefined): string {
  if (typeof value !== "string") return String(value ?? null);
  return escapeUnsafe(JSON.stringify(withVisibleRawBytes(value)), (code) => `\\u${hex(code, 4)}`);
}
