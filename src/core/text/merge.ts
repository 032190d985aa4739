import { type Change, flipped } from "../sequence/change.ts";
import { opposite, type Pair, type Side } from "../sides.ts";
import { TextBuilder } from "./builder.ts";
import { diffTexts, type TextOptions } from "./diff.ts";
import type { Encoding } from "./encoding.ts";
import { ignoresLines } from "./ignored-lines.ts";
import type { KeyOptions } from "./keys.ts";
import type { Text } from "./text.ts";

/** The `target` side in `encoding`, with the other side's lines wherever `changes` are. */
export function copyChanges(
  texts: Pair<Text>,
  changes: readonly Change[],
  { target: targetSide, encoding, options }: { target: Side; encoding: Encoding; options: KeyOptions },
): Buffer {
  const target = texts[targetSide];
  const source = texts[opposite(targetSide)];
  const ignoresLineEnds = options.stripTrailingCr || options.whitespace !== "exact";
  const result = new TextBuilder(encoding, target.usualEnding() || source.usualEnding() || "\n");
  let position = 0;
  for (const change of changes) {
    const {
      leftStart: from,
      leftEnd: to,
      rightStart,
      rightEnd,
    } = targetSide === "right" ? change : flipped(change);
    result.copy(target, position, rightStart);
    if (ignoresLineEnds) result.adopt(source, from, to);
    else result.copy(source, from, to);
    position = rightEnd;
  }
  result.copy(target, position, target.lineCount);
  return result.bytes();
}

/**
 * What still differs after every change was copied. Only ignored lines can stand in the way: a last
 * line that lacks its line end must get one if they follow it.
 */
export function leftOver(texts: Pair<Text>, merged: Side, options: TextOptions): string[] {
  if (!ignoresLines(options)) return [];
  return diffTexts(texts, options)
    .changes.filter(({ ignored }) => !ignored)
    .map((change) => {
      const line = (merged === "left" ? change.leftStart : change.rightStart) + 1;
      return `${texts[merged].name}:${line}: the line end still differs, because of an ignored line beside it`;
    });
}
