// Differences that come from how a file was saved, not from what it says.
import type { Region } from "../sequence/regions.ts";
import type { Pair, Triple } from "../sides.ts";
import { listed } from "../wording.ts";
import { internLines, type KeyOptions } from "./keys.ts";
import type { Text } from "./text.ts";

export const ENDING_NAMES = { "\n": "LF", "\r\n": "CRLF", "\r": "CR" };

export function encodingsDiffer({ left, right }: Pair<Text>): boolean {
  return left.codec.name !== right.codec.name || left.encoding.markLength !== right.encoding.markLength;
}

/** Who changed the encoding or the byte-order mark. */
export function encodingChange({ left, base, right }: Triple<Text>): Region["type"] {
  const leftChanged = encodingsDiffer({ left, right: base });
  const rightChanged = encodingsDiffer({ left: base, right });
  if (leftChanged && rightChanged) return encodingsDiffer({ left, right }) ? "conflict" : "both";
  return leftChanged ? "left" : rightChanged ? "right" : "equal";
}

export function differOnlyInLineEnds({ left, right }: Pair<Text>, options: KeyOptions): boolean {
  if (left.lineCount !== right.lineCount) return false;
  let line = 0;
  while (line < left.lineCount && left.ending(line) === right.ending(line)) line++;
  if (line === left.lineCount) return false;
  const [leftIds, rightIds] = internLines([left, right], { ...options, stripTrailingCr: true });
  return leftIds!.every((id, index) => id === rightIds![index]);
}

/** `CRLF`, or `LF and CRLF` for a mixed file. */
export function describeLineEnds(text: Text): string {
  const names = new Set<string>();
  for (let line = 0; line < text.lineCount; line++) {
    const ending = text.ending(line);
    if (ending) names.add(ENDING_NAMES[ending]);
  }
  return listed([...names], "and");
}
