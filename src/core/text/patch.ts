import { CR, LF } from "../bytes.ts";
import type { Patch } from "../result.ts";
import { mapPair, type Pair } from "../sides.ts";
import { UTF8 } from "./codec.ts";
import { diffTexts, type TextDiff, type TextOptions } from "./diff.ts";
import type { Encoding } from "./encoding.ts";
import { groupChanges } from "./hunks.ts";
import { ignoresLines } from "./ignored-lines.ts";
import { EXACT, isExact } from "./keys.ts";
import { byteLineStarts } from "./lines.ts";
import { copyChanges } from "./merge.ts";
import { Text } from "./text.ts";

const PLAIN_UTF8 = { codec: UTF8, markLength: 0 };

/**
 * `patch` knows only bytes, and only LF as a line end. Where our lines are not its lines, or some
 * differences are ignored, the patch is a second comparison: of the left file's bytes with what
 * they are to become.
 */
export function patchOf(found: TextDiff, options: TextOptions, context: number): Patch {
  const { left, right } = found.texts;
  const ignoresContent = !isExact(options) || ignoresLines(options);
  const usable =
    !ignoresContent && left.codec.name === right.codec.name && hasByteLines(left) && hasByteLines(right);
  const { texts, changes } = usable ? found : diffBytes(endpoints(found, options, ignoresContent), options);
  return { ...texts, hunks: groupChanges(changes, texts.left.lineCount, context) };
}

function hasByteLines({ bytes, codec, encoding }: Text): boolean {
  if (codec.unitSize > 1 || encoding.markLength > 0) return false;
  for (let at = bytes.indexOf(CR); at >= 0; at = bytes.indexOf(CR, at + 1))
    if (bytes[at + 1] !== LF) return false;
  return true;
}

/** The bytes that the patch starts from, and those that it leads to. */
function endpoints(
  { texts, changes }: TextDiff,
  options: TextOptions,
  ignoresContent: boolean,
): Pair<Buffer> {
  const { left, right } = texts;
  if (!ignoresContent && !options.ignoreEncoding) return { left: left.bytes, right: right.bytes };

  const counted = changes.filter(({ ignored }) => !ignored);
  const rewritten = (copied: typeof counted, encoding: Encoding): Buffer =>
    copyChanges(texts, copied, { target: "left", encoding, options });
  if (!options.ignoreEncoding) return { left: left.bytes, right: rewritten(counted, right.encoding) };
  const sharesCodePage = left.codec.name === right.codec.name && left.codec.unitSize === 1;
  if (sharesCodePage) return { left: left.bytes, right: rewritten(counted, left.encoding) };
  return { left: rewritten([], PLAIN_UTF8), right: rewritten(counted, PLAIN_UTF8) };
}

function diffBytes(contents: Pair<Buffer>, options: TextOptions): TextDiff {
  const texts = mapPair(contents, (bytes, side) => new Text(side, bytes, PLAIN_UTF8, byteLineStarts(bytes)));
  return diffTexts(texts, { ...options, ...EXACT, ignoreBlankLines: false, ignoreLines: [] });
}
