// From a file's bytes to the UTF-8 that the scanner reads, and back.
import { isAscii, isUtf8 } from "node:buffer";
import type { Claim } from "../../claim.ts";
import { type Codec, loadCodec, UTF8 } from "../../text/codec.ts";
import { type Encoding, evidentEncoding } from "../../text/encoding.ts";
import type { Content } from "../../text/read.ts";
import { Text } from "../../text/text.ts";
import { Trouble } from "../../trouble.ts";
import { Fault, UnsupportedEncoding } from "./errors.ts";

export interface Source extends Content {
  /** The file's content in UTF-8, without a byte-order mark. */
  utf8: Buffer;
  encoding: Encoding;
  /** Why the bytes cannot be read as XML, at an offset into `utf8`. */
  fault?: Fault | undefined;
  /** For what a comparison of it allocates. */
  claim?: Claim;
}

const DECLARED_ENCODING = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/;
/** A converted document passes through one string. */
const MOST_CONVERTED_BYTES = 500_000_000;
const NON_CHARACTERS = [Buffer.from("\ufffe"), Buffer.from("\uffff")];

export function declaredEncoding(bytes: Buffer): string | undefined {
  return DECLARED_ENCODING.exec(bytes.toString("latin1", 0, 1000))?.[1];
}

/**
 * What the bytes show counts before what the declaration says: editors convert a file and leave the
 * declaration as it was. `fallback` is for a file that declares nothing and is not UTF-8.
 */
export async function readSource({ name, bytes }: Content, fallback?: string): Promise<Source> {
  const declared = declaredEncoding(bytes);
  const named = /^(utf-?(16|32)|ucs|unicode)/i.test(declared ?? "") ? undefined : declared;
  const chosen = named ?? (fallback === undefined || isUtf8(bytes) ? "UTF-8" : fallback);
  const codec = await loadCodec(chosen).catch(() => undefined);
  const encoding = (await evidentEncoding(bytes)) ?? (codec && { codec, markLength: 0 });
  if (!encoding) {
    return {
      name,
      bytes,
      utf8: bytes,
      encoding: { codec: UTF8, markLength: 0 },
      fault: new UnsupportedEncoding(0, `the encoding "${chosen}" is not supported`),
    };
  }
  return { name, bytes, encoding, ...toUtf8(name, bytes.subarray(encoding.markLength), encoding.codec) };
}

function toUtf8(name: string, body: Buffer, codec: Codec): Pick<Source, "utf8" | "fault"> {
  if (codec === UTF8 && isUtf8(body)) return { utf8: body, fault: nonCharacterIn(body) };
  if (codec.unitSize === 1 && isAscii(body)) return { utf8: body };
  if (body.length > MOST_CONVERTED_BYTES)
    throw new Trouble(`${name}: over the limit of 500 MB for XML that is not valid UTF-8`);

  const isLegacy = codec !== UTF8 && codec.unitSize === 1;
  const text = isLegacy ? codec.decodeLoosely(body) : codec.decode(body);
  const damage = isLegacy ? text.indexOf("\ufffd") : text.search(/\p{Surrogate}/u);
  const utf8 = Buffer.from(text);
  if (damage < 0) return { utf8, fault: nonCharacterIn(utf8) };
  const advice = codec === UTF8 ? "; declare the encoding, or name it with --encoding" : "";
  return {
    utf8,
    fault: new Fault(
      Buffer.byteLength(text.slice(0, damage)),
      `these bytes are not valid ${codec.name}${advice}`,
    ),
  };
}

function nonCharacterIn(utf8: Buffer): Fault | undefined {
  const offset = NON_CHARACTERS.map((each) => utf8.indexOf(each)).find((at) => at >= 0);
  return offset === undefined ? undefined : new Fault(offset, "U+FFFE and U+FFFF are not allowed in XML");
}

/** Markup in which a character reference means nothing, then a tag, then text. */
const MARKUP =
  /(<!DOCTYPE(?:[^"'[>]|"[^"]*"|'[^']*')*|<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>)|(<(?:[^"'<>]|"[^"]*"|'[^']*')*>)|<|[^<]+/g;

/** Saves `utf8` the way `like` was saved. Characters that its encoding lacks become references. */
export function saveLike(like: Source, utf8: Buffer): Buffer {
  const { codec, markLength } = like.encoding;
  const mark = like.bytes.subarray(0, markLength);
  if (codec === UTF8) return Buffer.concat([mark, utf8]);

  const text = utf8.toString();
  const encodable = codec.encode(text) ? text : withReferences(text, like);
  if (codec.encode(like.utf8.toString())?.equals(like.bytes.subarray(markLength)))
    return Buffer.concat([mark, codec.encode(encodable)!]);
  return Buffer.concat([mark, ...keepingSpellings(encodable, like)]);
}

function withReferences(text: string, { name, encoding: { codec } }: Source): string {
  const replaceLacking = (part: string, replace: (character: string) => string): string =>
    part.replace(/[^\0-~]/gu, (character) => (codec.encode(character) ? character : replace(character)));
  const escape = (part: string): string =>
    replaceLacking(
      part.replace(/&[^\s&;]+;/g, refuse),
      (character) => `&#x${character.codePointAt(0)!.toString(16).toUpperCase()};`,
    );
  const refuse = (part: string): string =>
    replaceLacking(part, (character) => {
      throw new Trouble(
        `${name}: "${character}" cannot be written in ${codec.name}, and no reference can stand for it in a name, comment or CDATA section`,
      );
    });
  return text.replace(MARKUP, (part, literal?: string, tag?: string) =>
    refuse(literal ?? tag?.replace(/"[^"]*"|'[^']*'/g, escape) ?? escape(part)),
  );
}

/** Some encodings spell a character in two ways. Lines that did not change keep the way that they had. */
function keepingSpellings(text: string, { name, bytes, encoding }: Source): Buffer[] {
  const { starts, lineCount } = new Text(name, bytes, encoding);
  const lines = Array.from({ length: lineCount }, (_, line) =>
    bytes.subarray(starts[line], starts[line + 1]),
  );
  const original = new Map(lines.map((line) => [encoding.codec.decodeLoosely(line), line]));
  return text.split(/(?<=\n|\r(?!\n))/).map((line) => original.get(line) ?? encoding.codec.encode(line)!);
}
