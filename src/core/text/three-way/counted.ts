import type { Range } from "../../result.ts";
import type { Sequence } from "../../sequence/change.ts";
import { lengthOf } from "../../sequence/regions.ts";
import { type IgnoreOptions, ignoresLines, sift } from "../ignored-lines.ts";
import type { LineRun } from "../rows.ts";
import type { Text } from "../text.ts";
import { lineOf } from "../view.ts";

/** The lines of a text that the options do not leave out. Regions are ranges of these. */
export class CountedLines {
  readonly ids: Sequence;
  /** Nothing if every line counts. */
  private readonly indexes: readonly number[] | undefined;

  constructor(
    readonly text: Text,
    allIds: Sequence,
    options: IgnoreOptions,
  ) {
    this.indexes = ignoresLines(options) ? sift(text, options).counted.slice(0, -1) : undefined;
    this.ids = this.indexes ? Int32Array.from(this.indexes, (index) => allIds[index]!) : allIds;
  }

  run(range: Range): LineRun {
    return { count: lengthOf(range), at: (offset) => lineOf(this.text, this.indexOf(range[0] + offset)) };
  }

  /** The same stretch among all lines of the text. */
  inText([start, end]: Range): Range {
    const endInText = end === 0 ? 0 : this.indexOf(end - 1) + 1;
    return [start === end ? endInText : this.indexOf(start), endInText];
  }

  private indexOf(position: number): number {
    return this.indexes?.[position] ?? position;
  }
}
