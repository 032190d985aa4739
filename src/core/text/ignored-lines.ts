// Ignored lines are taken out before the comparison, so they can never make or break a match.
// Afterwards they are put back as changes that do not count.
import { type Change, isEmpty, type Sequence, trimmed } from "../sequence/change.ts";
import { diff } from "../sequence/diff.ts";
import { mapPair, type Pair, type Side } from "../sides.ts";
import { normalizeSpace, type Whitespace } from "./normalize.ts";
import type { Text } from "./text.ts";

export interface IgnoreOptions {
  ignoreBlankLines: boolean;
  ignoreLines: readonly RegExp[];
  whitespace: Whitespace;
}

interface SiftedLines {
  /** Unlike a blank line between two differing lines, one that matches a pattern is never in a difference. */
  matching: Uint8Array;
  /** The indexes of the counted lines, and last the number of all lines. */
  counted: number[];
}

export interface LineChange extends Change {
  /** Only ignored lines are in it, so it is no difference. */
  ignored?: boolean;
}

export function ignoresLines({ ignoreBlankLines, ignoreLines }: IgnoreOptions): boolean {
  return ignoreBlankLines || ignoreLines.length > 0;
}

export function diffCountedLines(
  texts: Pair<Text>,
  ids: Pair<Sequence>,
  options: IgnoreOptions & { minimal: boolean },
): { changes: LineChange[]; approximate: boolean } {
  const sifted = mapPair(texts, (text) => sift(text, options));
  const kept = mapPair(sifted, ({ counted }, side) =>
    Int32Array.from(counted.slice(0, -1), (line) => ids[side][line]!),
  );
  const { changes, approximate } = diff(kept.left, kept.right, { minimal: options.minimal });

  const restorer = new Restorer(sifted, ids);
  for (const change of changes) restorer.add(change);
  return { changes: restorer.finish(), approximate };
}

export function sift(text: Text, { ignoreBlankLines, ignoreLines, whitespace }: IgnoreOptions): SiftedLines {
  const matching = new Uint8Array(text.lineCount);
  const counted: number[] = [];
  const isBlank = (index: number): boolean =>
    text.contentEnd(index) === text.starts[index] ||
    (whitespace !== "exact" && normalizeSpace(text.line(index), "strip") === "");
  for (let index = 0; index < text.lineCount; index++) {
    if (ignoreLines.some((pattern) => pattern.test(text.line(index)))) matching[index] = 1;
    else if (!ignoreBlankLines || !isBlank(index)) counted.push(index);
  }
  counted.push(text.lineCount);
  return { matching, counted };
}

/** Walks down both texts, turning changes among the counted lines into changes among all lines. */
class Restorer {
  private readonly changes: LineChange[] = [];
  /** The first line of each side that is not yet accounted for. */
  private readonly line = { left: 0, right: 0 };
  /** The same place, as an index into the counted lines. */
  private readonly next = { left: 0, right: 0 };

  constructor(
    private readonly sifted: Pair<SiftedLines>,
    private readonly ids: Pair<Sequence>,
  ) {}

  add(change: Change): void {
    this.passEqualLines(change.leftStart);
    const ends = { left: change.leftEnd, right: change.rightEnd };
    while (this.next.left < ends.left || this.next.right < ends.right) {
      const hasMore = mapPair(ends, (end, side) => this.next[side] < end);
      const starts = mapPair(this.line, (line, side) => (hasMore[side] ? this.nextCounted(side) : line));
      this.passIgnoredLines(starts.left, starts.right);
      const stops = mapPair(starts, (start, side) =>
        hasMore[side] ? this.takeRun(side, ends[side]) : start,
      );
      this.changes.push({
        leftStart: starts.left,
        leftEnd: stops.left,
        rightStart: starts.right,
        rightEnd: stops.right,
      });
      Object.assign(this.line, stops);
    }
  }

  finish(): LineChange[] {
    this.passEqualLines(this.sifted.left.counted.length - 1);
    this.passIgnoredLines(this.nextCounted("left"), this.nextCounted("right"));
    return this.changes;
  }

  private nextCounted(side: Side): number {
    return this.sifted[side].counted[this.next[side]]!;
  }

  /** Takes counted lines up to the next line that matches a pattern, and says where they end. */
  private takeRun(side: Side, limit: number): number {
    const { matching } = this.sifted[side];
    let end: number;
    do {
      end = this.nextCounted(side) + 1;
      this.next[side]++;
    } while (this.next[side] < limit && !matching.subarray(end, this.nextCounted(side)).includes(1));
    return end;
  }

  private passEqualLines(leftLimit: number): void {
    for (; this.next.left < leftLimit; this.next.left++, this.next.right++) {
      this.passIgnoredLines(this.nextCounted("left"), this.nextCounted("right"));
      this.line.left++;
      this.line.right++;
    }
  }

  private passIgnoredLines(leftEnd: number, rightEnd: number): void {
    if (leftEnd === this.line.left && rightEnd === this.line.right) return;
    const region = { leftStart: this.line.left, leftEnd, rightStart: this.line.right, rightEnd };
    const unequal = trimmed(this.ids.left, this.ids.right, region);
    if (!isEmpty(unequal)) this.changes.push({ ...unequal, ignored: true });
    this.line.left = leftEnd;
    this.line.right = rightEnd;
  }
}
