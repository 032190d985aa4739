// The instructions that write one target node from the current source node, or from nothing.
import type { Context } from "../compare/context.ts";
import { replacementIn } from "../compare/values.ts";
import { endsOf, isBetweenTexts, type Link, type Pairing, textLinkIn, valuesOf } from "../mapping/links.ts";
import { isSameName } from "../model.ts";
import { elementOf, type Member, type Value, valueIn } from "../shape.ts";
import type { Fill } from "./fills.ts";
import type { Helpers } from "./helpers.ts";
import { areNames, nameIn } from "./names.ts";
import type { Plans } from "./plans.ts";
import { apply, attribute, choose, constant, copyOf, literal, type Node, valueOf, xsl } from "./tags.ts";
import type { XPaths } from "./xpath.ts";

/** What the parts of a stylesheet share while it is written. */
export interface Workshop {
  context: Context;
  plans: Plans;
  xpaths: XPaths;
  helpers: Helpers;
  /** Writes the content for a pairing. `isWhole` if both source and target are elements. */
  contentOf(pairing: Pairing, isWhole: boolean): readonly Node[];
  /** The name of an `xsl:key` with these attributes. */
  keyFor(match: string, use: string): string;
  /** Converts the global elements in a wildcard's content. */
  openMode: string | undefined;
}

export function converted(link: Link, shop: Workshop): readonly Node[] {
  const { left, right } = endsOf(link);
  const isNode = left.kind !== "text";
  if (isNode && shop.plans.copies(link)) return [apply(".")];
  const inner = link.inner();
  const isWhole = left.kind === "element" && right.kind === "element";
  const nil = isWhole && elementOf(left)!.nillable && elementOf(right)!.nillable ? [copyOf("@xsi:nil")] : [];
  const losesNil = elementOf(left)?.nillable && nil.length === 0;
  const contentOf = (pairing: Pairing): readonly Node[] =>
    isWhole && shop.plans.isCopied(pairing) && !losesNil
      ? [shop.helpers.call("content")]
      : [...nil, ...shop.contentOf(pairing, isWhole)];
  const content = inner ? contentOf(inner) : valueFor(link, shop);
  // Copying keeps the prefix, but would also keep the declarations of namespaces that move.
  const isSame =
    isWhole && isSameName(left.name, right.name) && shop.context.mapping.namespaces.moves.size === 0;
  const declarations = declarationsFor(link, shop);
  return isSame
    ? [xsl("copy", {}, [...declarations, ...content])]
    : around(right, content, shop.xpaths, declarations);
}

/** For the prefixes in a value. Those of an element's text are declared with the element. */
function declarationsFor(link: Link, { helpers }: Workshop): Node[] {
  const values = valuesOf(textLinkIn(link.inner()) ?? link);
  if (!values || !areNames(values) || isBetweenTexts(link)) return [];
  const replacement = replacementIn(values);
  const given = nameIn(replacement ?? values.left.preset?.value ?? "", values.right);
  return [
    ...(given ? helpers.declaration(given.uri) : []),
    ...(replacement === undefined ? [helpers.call("declare")] : []),
  ];
}

/** The value of a link between two attributes or texts. */
function valueFor(link: Link, { helpers, xpaths, context }: Workshop): readonly Node[] {
  const values = valuesOf(link)!;
  const replacement = replacementIn(values);
  if (replacement !== undefined) return [givenValue(replacement, values.right, xpaths)];
  const mayMove = areNames(values) && context.mapping.namespaces.moves.size > 0;
  const value = mayMove ? helpers.call("qname") : valueOf(".");
  const preset = endsOf(link).left.kind === "text" && values.left.preset;
  return preset ? choose([[". = ''", [givenValue(preset.value, values.right, xpaths)]]], [value]) : [value];
}

function givenValue(text: string, value: Value | undefined, xpaths: XPaths): Node {
  const name = nameIn(text, value);
  return constant(name ? xpaths.name(name) : text);
}

export function filled({ member, value, parts }: Fill, shop: Workshop): Node[] {
  const { xpaths, helpers } = shop;
  const own = value ? [givenValue(value, valueIn(member), xpaths)] : [];
  const name = nameIn(value ?? "", valueIn(member));
  const content = [...parts.flatMap((part) => filled(part, shop)), ...own];
  const written = around(member, content, xpaths, name && helpers.declaration(name.uri));
  return Array.from({ length: Math.max(1, member.occurs.min) }, () => written).flat();
}

/** An attribute cannot hold `declarations`, so they go to its element. */
export function around(
  { kind, name }: Member,
  content: readonly Node[],
  xpaths: XPaths,
  declarations: readonly Node[] = [],
): readonly Node[] {
  if (kind === "element") return [literal(name, [...declarations, ...content])];
  return [...declarations, ...(kind === "attribute" ? [attribute(xpaths.name(name), content)] : content)];
}
