import { mapPair, type Pair, SIDES } from "../sides.ts";
import {
  addMarks,
  type Change,
  changesOf,
  isEmpty,
  type Sequence,
  trimmed,
  unmarked,
  whole,
  within,
} from "./change.ts";
import { markUnmatched } from "./myers.ts";
import { markHopeless } from "./prune.ts";
import { type BoundaryChooser, slide } from "./slide.ts";

export interface DiffOptions {
  /** Find the shortest script, however long that takes. */
  minimal?: boolean;
  /** Decides where a block goes that fits in several places. Without it, the block goes last. */
  boundaries?: Pair<BoundaryChooser>;
}

export interface EditScript {
  changes: Change[];
  /** The search was cut short. The changes are still correct, but fewer might have done. */
  approximate: boolean;
}

/** The changes that turn `left` into `right`. */
export function diff(left: Sequence, right: Sequence, options: DiffOptions = {}): EditScript {
  const { minimal = false, boundaries } = options;
  const middle = trimmed(left, right, whole(left, right));
  if (isEmpty(middle)) return { changes: [], approximate: false };

  const sides = { left, right };
  const hopeless = markHopeless(sides, middle, { keepFiller: minimal });
  const candidates = mapPair(within(sides, middle), (items, side) => unmarked(items, hopeless[side]));
  const found = markUnmatched(candidates, { minimal });
  for (const side of SIDES) addMarks(hopeless[side], found[side]);
  const marks = mapPair(sides, ({ length }) => new Uint8Array(length));
  marks.left.set(hopeless.left, middle.leftStart);
  marks.right.set(hopeless.right, middle.rightStart);

  slide(left, marks.left, marks.right, boundaries?.left);
  slide(right, marks.right, marks.left, boundaries?.right);
  return { changes: changesOf(marks.left, marks.right), approximate: found.approximate };
}
