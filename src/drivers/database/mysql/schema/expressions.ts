import { isUtf8 } from "node:buffer";
import { type Token, unquoted, withTokensReplaced } from "../../../../core/db/schema/tokens.ts";
import { LEXICON } from "./reading.ts";

/** The character sets that a client commonly has, and in which ASCII is ASCII. */
const USUAL_INTRODUCER = /^_(utf8(mb[34])?|latin1|ascii)$/;

const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

/**
 * An expression as it can be written again. MySQL's `information_schema` shows each of its bytes as a character,
 * escapes it once more, and puts the character set of the session that wrote it before each string.
 */
export function expressionFrom(shown: string): string {
  const bytewise = unquoted(`'${shown}'`, true);
  if (/[^\0-\xff]/.test(bytewise)) return bytewise;
  return withTokensReplaced(bytewise, LEXICON, (token, index, tokens) => {
    const { type, text, value } = token;
    if (type === "word" && tokens[index + 1]?.type === "string" && isNeedless(tokens.slice(index, index + 3)))
      return "";
    if (isAscii(text)) return undefined;
    const bytes = Buffer.from(text, "latin1");
    const isForeign = type === "string" && /^_(?!utf8)/.test(tokens[index - 1]?.text ?? "");
    if (isForeign) return ` 0x${Buffer.from(value, "latin1").toString("hex")}`;
    return isUtf8(bytes) ? bytes.toString() : undefined;
  });
}

/** Our sessions are in utf8mb4, and a collation belongs to one character set. */
function isNeedless([introducer, string, next]: readonly Token[]): boolean {
  if (introducer!.text === "_utf8mb4") return true;
  return USUAL_INTRODUCER.test(introducer!.text) && isAscii(string!.text) && next?.text !== "collate";
}
