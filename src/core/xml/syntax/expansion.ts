// An entity that holds elements has no place of its own in the source. To compare what is in it,
// the references are replaced in a copy of the source, which is then scanned as usual.
import { ByteBuilder, CR } from "../../bytes.ts";
import { firstIndexWhere } from "../../sequence/search.ts";
import { AMPERSAND, CLOSING_BRACKET } from "./characters.ts";
import type { EntityResolver } from "./references.ts";
import { ELEMENT, type Tree } from "./tree.ts";

export interface ExpandedSource {
  bytes: Buffer;
  /** The offset in the original. Anything inside an expansion is at its reference. */
  origin: (offset: number) => number;
}

/** Markup, a reference, or a character that would be read otherwise in the copy: as part of `]]>`, or as a line end. */
const SPECIAL_IN_CONTENT =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(?:[^"'>]|"[^"]*"|'[^']*')*>|&([^#;]+);|[\]\r]/g;

/** For the same reason, what is written for the source's last character before an expansion. */
const BEFORE_EXPANSION = new Map([
  [CLOSING_BRACKET, "&#93;"],
  [CR, "\n"],
]);

export function expandReferences(bytes: Buffer, tree: Tree, resolve: EntityResolver): ExpandedSource {
  const expand = (name: string): string | undefined =>
    resolve(name)?.replace(SPECIAL_IN_CONTENT, (part, inner?: string) => {
      if (inner !== undefined) return expand(inner) ?? part;
      if (part === "]" || part === "\r") return `&#${part.charCodeAt(0)};`;
      return /^<[!?]/.test(part) ? part : part.replaceAll("\r", " ");
    });

  const out = new ByteBuilder(bytes.length);
  const expansions = [{ start: 0, end: 0, reference: 0, referenceEnd: 0 }];
  for (const reference of referencesInContent(bytes, tree)) {
    const referenceEnd = bytes.indexOf(";", reference) + 1;
    const text = expand(bytes.toString("utf8", reference + 1, referenceEnd - 1));
    if (text === undefined) continue;
    const before = BEFORE_EXPANSION.get(bytes[reference - 1]!);
    out.append(bytes, expansions.at(-1)!.referenceEnd, before ? reference - 1 : reference);
    const start = out.length;
    out.write((before ?? "") + text);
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
