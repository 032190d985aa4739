import type { Sequence } from "../sequence/change.ts";
import { diff } from "../sequence/diff.ts";
import { mapPair, type Pair } from "../sides.ts";
import { naturalBoundaries } from "./boundaries.ts";
import { diffCountedLines, type IgnoreOptions, ignoresLines, type LineChange } from "./ignored-lines.ts";
import { internLines, type KeyOptions } from "./keys.ts";
import type { Text } from "./text.ts";

export interface TextOptions extends KeyOptions, IgnoreOptions {
  ignoreEncoding: boolean;
  minimal: boolean;
}

export interface TextDiff {
  texts: Pair<Text>;
  ids: Pair<Sequence>;
  /** Between two of these, both sides have the same number of equal lines. */
  changes: LineChange[];
  approximate: boolean;
}

export function diffTexts(texts: Pair<Text>, options: TextOptions): TextDiff {
  const [left, right] = internLines([texts.left, texts.right], options) as [Sequence, Sequence];
  const ids = { left, right };
  const script = ignoresLines(options)
    ? diffCountedLines(texts, ids, options)
    : diff(left, right, { minimal: options.minimal, boundaries: mapPair(texts, naturalBoundaries) });
  return { texts, ids, ...script };
}
