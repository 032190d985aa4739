// Writes a source's value in the way that the target writes its own.
import { ATTRIBUTE, type Item, TEXT } from "../../compare/item.ts";
import type { XmlDocument } from "../../syntax/document.ts";
import { decodeAttribute, decodeText, escapeValue } from "../../syntax/references.ts";
import { selfContained } from "../transplant.ts";

const UNIT = /&[^;]+;|\r\n|[^]/gu;
const ENCODING = /\s+encoding\s*=\s*(?:"[^"]*"|'[^']*')/;
const LONGEST_RESPELLED = 100_000;

export function writtenText(document: XmlDocument, item: Item): string {
  const { kind, start, end, pieces } = item;
  if (pieces) return pieces.map((piece) => writtenText(document, piece)).join("");
  return kind === TEXT ? selfContained(document, start, end) : document.slice(start, end);
}

export function quoteOf(document: XmlDocument, attribute: Item): string {
  return document.slice(attribute.end - 1, attribute.end);
}

/** The attribute's value, fit to stand between `quote`s. */
export function writtenValue(document: XmlDocument, { index }: Item, quote: string): string {
  return selfContained(document, document.tree.valueStart[index]!, document.tree.valueEnd[index]!).replaceAll(
    quote,
    escapeValue(quote, quote),
  );
}

/** `wanted`, with the escapes of `old` where the two begin and end alike. */
export function keepingEscapes(old: string, wanted: string, kind: number): string {
  if (old.length + wanted.length > LONGEST_RESPELLED) return wanted;
  const decode = kind === ATTRIBUTE ? decodeAttribute : decodeText;
  const oldUnits: string[] = old.match(UNIT) ?? [];
  const newUnits: string[] = wanted.match(UNIT) ?? [];
  const shorter = Math.min(oldUnits.length, newUnits.length);
  const areAlike = (at: number): boolean => decode(oldUnits.at(at)!) === decode(newUnits.at(at)!);
  let head = 0;
  while (head < shorter && areAlike(head)) head++;
  let tail = 0;
  while (tail < shorter - head && areAlike(-1 - tail)) tail++;
  const units = [
    oldUnits.slice(0, head),
    newUnits.slice(head, newUnits.length - tail),
    oldUnits.slice(oldUnits.length - tail),
  ];
  const result = units.flat().join("");
  return result.includes("]]>") || decode(result) !== decode(wanted) ? wanted : result;
}

/** The source's XML declaration, naming the encoding that the target has. */
export function declarationFor(target: XmlDocument, written: string): string {
  const own = /^<\?xml\s[^>]*>/.exec(target.slice(0, 1000))?.[0];
  const name = target.source.encoding.codec.name.replace(/^(UTF-\d+)[LB]E$/, "$1");
  const needed = ENCODING.test(written) || !name.startsWith("UTF") ? ` encoding="${name}"` : "";
  const encoding = own === undefined ? needed : (ENCODING.exec(own)?.[0] ?? "");
  return written.replace(ENCODING, "").replace(/version\s*=\s*\S[\d.]+\S/, (version) => version + encoding);
}
