// The instructions that write one target node from the current source node, or from nothing.
import type { Context } from "../compare/context.ts";
import { replacementIn } from "../compare/values.ts";
import { endsOf, type Link, type Pairing, valuesOf } from "../mapping/links.ts";
import { isSameName } from "../model.ts";
import { elementOf, type Member } from "../shape.ts";
import type { Helpers } from "./helpers.ts";
import type { Plans } from "./plans.ts";
import type { Fill } from "./fills.ts";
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
  const declaration =
    !inner && right.kind === "attribute" && shop.plans.top.holdsName(link)
      ? [shop.helpers.call("declare")]
      : [];
  // Copying keeps the prefix, but would also keep the declarations of namespaces that move.
  const isSame =
    isWhole && isSameName(left.name, right.name) && shop.context.mapping.namespaces.moves.size === 0;
  return [...declaration, ...(isSame ? [xsl("copy", {}, content)] : around(right, content, shop.xpaths))];
}

/** The value of a link between two attributes or texts. */
function valueFor(link: Link, { plans, helpers }: Workshop): readonly Node[] {
  const values = valuesOf(link)!;
  const replacement = replacementIn(values);
  if (replacement !== undefined) return [constant(replacement)];
  const value = plans.top.holdsName(link) ? helpers.call("qname") : valueOf(".");
  const preset = endsOf(link).left.kind === "text" && values.left.preset;
  return preset ? choose([[". = ''", [constant(preset.value)]]], [value]) : [value];
}

export function filled({ member, value, parts }: Fill, xpaths: XPaths): Node[] {
  const content = [...parts.flatMap((part) => filled(part, xpaths)), ...(value ? [constant(value)] : [])];
  return Array.from({ length: Math.max(1, member.occurs.min) }, () => around(member, content, xpaths)).flat();
}

export function around({ kind, name }: Member, content: readonly Node[], xpaths: XPaths): readonly Node[] {
  if (kind === "element") return [literal(name, content)];
  return kind === "attribute" ? [attribute(xpaths.name(name), content)] : content;
}
