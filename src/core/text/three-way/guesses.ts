// The encoding of a file without a mark is a guess, and a merge converts lines on the strength of it.
import { isAscii } from "node:buffer";
import { internSpans } from "../../sequence/intern.ts";
import { mapTriple, opposite, type Triple } from "../../sides.ts";
import { UTF8 } from "../codec.ts";
import { encodingChange } from "../saved-form.ts";
import { Text } from "../text.ts";

/**
 * A few stray bytes can make one version of a UTF-8 file look like a code page. A line beyond ASCII
 * that has the same bytes in both shows that nobody converted it, so all are read alike.
 */
export function withoutSeemingConversion(texts: Triple<Text>): Triple<Text> {
  const guessed = Object.values(texts).filter(
    ({ codec, encoding }) => codec.unitSize === 1 && encoding.markLength === 0,
  );
  const legacy = guessed.filter(isLegacy);
  const unicode = guessed.filter((text) => !isLegacy(text));
  if (!legacy.some((one) => unicode.some((other) => shareLineBeyondAscii(one, other)))) return texts;
  return mapTriple(texts, (text) =>
    legacy.includes(text)
      ? new Text(text.name, text.bytes, { codec: UTF8, markLength: 0 }, text.starts)
      : text,
  );
}

/** A warning if one side's changes are taken out of a code page, which may have been the wrong one. */
export function conversionWarnings(texts: Triple<Text>): string[] {
  const converter = encodingChange(texts);
  if (converter !== "left" && converter !== "right") return [];
  const converted = texts[opposite(converter)];
  if (!isLegacy(converted) || isAscii(converted.bytes) || converted.bytes.equals(texts.base.bytes)) return [];
  return [
    `${converted.name} was read as ${converted.codec.name}, and its changes are written in ${texts[converter].codec.name}; --encoding names another code page`,
  ];
}

function isLegacy({ codec }: Text): boolean {
  return codec.unitSize === 1 && codec !== UTF8;
}

function shareLineBeyondAscii(one: Text, other: Text): boolean {
  const [ids, otherIds] = internSpans([one, other]);
  const inOther = new Set(otherIds);
  return ids!.some(
    (id, line) => inOther.has(id) && !isAscii(one.bytes.subarray(one.starts[line], one.starts[line + 1])),
  );
}
