// Content models and lists of children, in words.
import { type Expression, folded, isWildcard, type Leaf } from "./expression.ts";
import { LONGEST_EXAMPLE } from "./inclusion.ts";

const LONGEST_MODEL = 70;
const SEPARATORS = { pair: ", ", choice: " | ", all: " & " };
const SIGNS: Readonly<Record<string, string>> = { "0,1": "?", "0,Infinity": "*", "1,Infinity": "+" };

function leafText({ term }: Leaf): string {
  return isWildcard(term) ? "any" : term.local;
}

/** As in a DTD, with `&` for any order. Nothing if it is too long to take in. */
export function modelText(model: Expression): string | undefined {
  const text = folded<string>(model, (each, parts) => {
    if (each.kind === "leaf") return leafText(each);
    if (each.kind === "empty") return "()";
    if (each.kind !== "repeat") return `(${parts.join(SEPARATORS[each.kind])})`.slice(0, LONGEST_MODEL + 1);
    return (
      parts[0]! +
      (SIGNS[`${each.min},${each.max}`] ?? `{${each.min},${each.max === Infinity ? "" : each.max}}`)
    );
  });
  return text.length > LONGEST_MODEL ? undefined : text;
}

export function exampleText(leaves: readonly Leaf[]): string {
  if (leaves.length === 0) return "having no children";
  const names = leaves.slice(0, LONGEST_EXAMPLE).map(leafText);
  return `having the children (${[...names, ...(leaves.length > LONGEST_EXAMPLE ? ["…"] : [])].join(", ")})`;
}
