// A stylesheet as a tree, and as indented text.
import { escapeValue } from "../../xml/syntax/references.ts";
import type { Name } from "../model.ts";

export type Node = Tag | { comment: string } | { text: string };

export interface Tag {
  name: string;
  /** For an element of the result, which is always written without a prefix. */
  uri?: string;
  attributes: Readonly<Record<string, string | undefined>>;
  children: readonly Node[];
}

const INDENT = "  ";
const WIDTH = 110;
/** Where a long XPath may go on to the next line. */
const BREAKS = / (?=\| |or )(?=(?:[^']*'[^']*')*[^']*$)/;

export function xsl(name: string, attributes: Tag["attributes"] = {}, children: readonly Node[] = []): Tag {
  return { name: `xsl:${name}`, attributes, children };
}

export function literal({ uri, local }: Name, children: readonly Node[]): Tag {
  return { name: local, uri, attributes: {}, children };
}

export function constant(text: string): Node {
  return xsl("text", {}, [{ text }]);
}

export const template = (attributes: Tag["attributes"], children: readonly Node[]): Tag =>
  xsl("template", attributes, children);
export const attribute = (name: string, children: readonly Node[]): Tag =>
  xsl("attribute", { name }, children);
export const variable = (name: string, select: string): Tag => xsl("variable", { name, select });
export const copyOf = (select: string): Tag => xsl("copy-of", { select });
export const call = (name: string): Tag => xsl("call-template", { name });
export const valueOf = (select: string): Tag => xsl("value-of", { select });
export const apply = (select: string, mode?: string): Tag => xsl("apply-templates", { select, mode });

export function when(test: string, children: readonly Node[]): Node[] {
  return children.length === 0 ? [] : [xsl("if", { test }, children)];
}

export function forEach(select: string, children: readonly Node[]): readonly Node[] {
  return select === "." ? children : [xsl("for-each", { select }, children)];
}

export function choose(
  cases: readonly (readonly [test: string, body: readonly Node[]])[],
  otherwise: readonly Node[],
): readonly Node[] {
  if (cases.length === 0) return otherwise;
  const branches = cases.map(([test, body]) => xsl("when", { test }, body));
  return [
    xsl("choose", {}, otherwise.length > 0 ? [...branches, xsl("otherwise", {}, otherwise)] : branches),
  ];
}

/** The root's children have empty lines between them, except after a comment. */
export function documentText(heading: readonly string[], root: Tag, defaultUri: string): string {
  const parts = root.children.map(
    (node) => linesOf(node, INDENT, defaultUri).join("\n") + ("comment" in node ? "" : "\n"),
  );
  const attributes = Object.entries({ ...root.attributes, xmlns: defaultUri || undefined }).flatMap(
    ([name, value]) => (value ? `\n${INDENT.repeat(2)}${name}="${escapeValue(value, '"')}"` : []),
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<!--\n${heading.map((line) => line && INDENT + commentText(line)).join("\n")}\n-->`,
    `<${root.name}${attributes.join("")}>\n`,
    ...parts,
    `</${root.name}>\n`,
  ].join("\n");
}

function linesOf(node: Node, indent: string, defaultUri: string): string[] {
  if ("comment" in node) return [`${indent}<!-- ${commentText(node.comment)} -->`];
  if ("text" in node) return [indent + escapeValue(node.text)];
  const { name, uri = defaultUri, children } = node;
  const attributes = Object.entries({
    xmlns: uri === defaultUri ? undefined : uri,
    ...node.attributes,
  }).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${wrapped(escapeValue(value, '"'), indent)}"`,
  );
  const start = `${indent}<${name}${attributes.join("")}`;
  const [first] = children;
  if (!first) return [`${start}/>`];
  const inner = children.flatMap((child) => linesOf(child, indent + INDENT, uri));
  const oneLine = `${start}>${inner[0]!.slice(indent.length + INDENT.length)}</${name}>`;
  const fits =
    inner.length === 1 && oneLine.length <= WIDTH && !("comment" in first) && name !== "xsl:template";
  return "text" in first || fits ? [oneLine] : [`${start}>`, ...inner, `${indent}</${name}>`];
}

function wrapped(value: string, indent: string): string {
  if (value.length < WIDTH / 2 || value.includes("&quot;")) return value;
  const lines = [""];
  for (const piece of value.includes("'") ? value.split(BREAKS) : value.split(/ (?=\| |or )/)) {
    const last = lines.pop()!;
    if (last && indent.length + last.length + piece.length > WIDTH - 30) lines.push(last, piece);
    else lines.push(last ? `${last} ${piece}` : piece);
  }
  return lines.join(`\n${indent}${INDENT.repeat(2)}`);
}

/** A comment can hold neither two hyphens in a row nor control characters. */
function commentText(text: string): string {
  return text.replace(/-(?=-)/g, "- ").replace(/[\p{Cc}\ufffe\uffff]/gu, " ");
}
