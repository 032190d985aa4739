// An entity that holds elements has no place of its own in the source. To compare what is in it,
// the references are replaced in a copy of the source, which is then scanned as usual.
import { ByteBuilder } from "../../bytes.ts";
import { firstIndexWhere } from "../../sequence/search.ts";
import { AMPERSAND } from "./characters.ts";
import type { EntityResolver } from "./references.ts";
import { ELEMENT, type Tree } from "./tree.ts";

export interface ExpandedSource {
  bytes: Buffer;
  /** The offset in the original. Anything inside an expansion is at its reference. */
  origin: (offset: number) => number;
}

const REFERENCE_IN_CONTENT =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(?:[^"'>]|"[^"]*"|'[^']*')*>|&([^#;]+);/g;

export function expandReferences(bytes: Buffer, tree: Tree, resolve: EntityResolver): ExpandedSource {
  const expand = (name: string): string | undefined =>
    resolve(name)?.replace(REFERENCE_IN_CONTENT, (part, inner?: string) =>
      inner === undefined ? part : (expand(inner) ?? part),
    );

  const out = new ByteBuilder(bytes.length);
  const expansions = [{ start: 0, end: 0, reference: 0, referenceEnd: 0 }];
  for (const reference of referencesInContent(bytes, tree)) {
    const referenceEnd = bytes.indexOf(";", reference) + 1;
    const text = expand(bytes.toString("utf8", reference + 1, referenceEnd - 1));
    if (text === undefined) continue;
    out.append(bytes, expansions.at(-1)!.referenceEnd, reference);
    const start = out.length;
    out.write(text);
    expansions.push({ start, end: out.length, reference, referenceEnd });
  }
  out.append(bytes, expansions.at(-1)!.referenceEnd);

  const origin = (offset: number): number => {
    const { end, reference, referenceEnd } =
      expansions[firstIndexWhere(expansions.length, (index) => expansions[index]!.start > offset) - 1]!;
    return offset < end ? reference : referenceEnd + offset - end;
  };
  return { bytes: out.bytes(), origin };
}

function* referencesInContent(bytes: Buffer, tree: Tree): Iterable<number> {
  for (let at = bytes.indexOf(AMPERSAND); at >= 0; at = bytes.indexOf(AMPERSAND, at + 1)) {
    const latest = firstIndexWhere(tree.count, (node) => tree.start[node]! > at) - 1;
    if (at >= (tree.kind[latest] === ELEMENT ? tree.contentStart : tree.end)[latest]!) yield at;
  }
}
