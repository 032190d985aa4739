import { type Change, flipped } from "../sequence/change.ts";
import { opposite, type Pair, type Side } from "../sides.ts";
import { TextBuilder } from "./builder.ts";
import type { Encoding } from "./encoding.ts";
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
