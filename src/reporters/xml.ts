import type { Comparison, Fact, Facts } from "../core/result.ts";
import { documentOf, fieldsOf, isList } from "./document.ts";
import type { Style } from "./reporter.ts";
import { visible } from "./visible.ts";

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};

export function render(comparison: Comparison, style: Style): Iterable<string> {
  return spellOut(documentOf(comparison, style));
}

/** Single values become attributes; a list `lines` becomes `<lines>` with a `<line>` for each item. */
export function* spellOut(document: Facts): Iterable<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield* element("report", document, "");
}

function* element(name: string, fact: Fact, indent: string): Iterable<string> {
  if (typeof fact !== "object") {
    yield `${indent}<${name}>${escaped(String(fact ?? ""))}</${name}>\n`;
    return;
  }
  let startTag = `${indent}<${name}${isList(fact) ? "" : attributes(fact)}`;
  for (const [childName, child] of children(name, fact)) {
    if (startTag) yield `${startTag}>\n`;
    startTag = "";
    yield* element(childName, child, `${indent}  `);
  }
  yield startTag ? `${startTag}/>\n` : `${indent}</${name}>\n`;
}

function attributes(facts: Facts): string {
  return fieldsOf(facts)
    .map(([name, value]) => (typeof value === "object" ? "" : ` ${name}="${escaped(String(value))}"`))
    .join("");
}

function* children(name: string, parent: Facts | Iterable<Fact>): Iterable<[string, Fact]> {
  if (isList(parent)) for (const item of parent) yield [name.replace(/s$/, ""), item];
  else yield* fieldsOf(parent).filter(([, value]) => typeof value === "object");
}

export function escaped(text: string): string {
  return text.replace(/([&<>"\t\n\r])|[^&<>"\t\n\r]+/g, (run, special?: string) =>
    special ? ESCAPES[special]! : visible(run).replaceAll("<", "&lt;").replaceAll(">", "&gt;"),
  );
}
