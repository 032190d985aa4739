import type { Change } from "../sequence/change.ts";
import type { LineChange } from "./ignored-lines.ts";

export interface ChangeGroup {
  /** The lines to show: the changes and their context. */
  extent: Change;
  changes: LineChange[];
}

/** Groups the changes whose contexts touch. Ignored ones appear only between two that count. */
export function* groupChanges(
  all: readonly LineChange[],
  leftCount: number,
  context: number,
): Iterable<ChangeGroup> {
  for (let first = 0; first < all.length; first++) {
    if (all[first]!.ignored) continue;
    let last = first;
    for (
      let next = first + 1;
      next < all.length && all[next]!.leftStart - all[last]!.leftEnd <= 2 * context;
      next++
    ) {
      if (!all[next]!.ignored) last = next;
    }
    const { leftStart, rightStart } = all[first]!;
    const { leftEnd, rightEnd } = all[last]!;
    const before = Math.min(context, leftStart - (all[first - 1]?.leftEnd ?? 0));
    const after = Math.min(context, (all[last + 1]?.leftStart ?? leftCount) - leftEnd);
    yield {
      extent: {
        leftStart: leftStart - before,
        leftEnd: leftEnd + after,
        rightStart: rightStart - before,
        rightEnd: rightEnd + after,
      },
      changes: all.slice(first, last + 1),
    };
    first = last;
  }
}
