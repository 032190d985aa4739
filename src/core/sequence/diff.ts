import type { Pair } from "../sides.ts";
import { type Change, changesOf, isEmpty, type Marks, type Sequence, trimmed, whole } from "./change.ts";
import { markUnmatched } from "./myers.ts";
import { type Candidates, candidatesOf } from "./prune.ts";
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

  const candidates = candidatesOf({ left, right }, middle, { keepFiller: minimal });
  const found = markUnmatched(candidates.left.items, candidates.right.items, { minimal });
  const leftMarks = restore(candidates.left, found.left);
  const rightMarks = restore(candidates.right, found.right);

  slide(left, leftMarks, rightMarks, boundaries?.left);
  slide(right, rightMarks, leftMarks, boundaries?.right);
  return { changes: changesOf(leftMarks, rightMarks), approximate: found.approximate };
}

/** Adds the marks found among the candidates to those of the items that were set aside. */
function restore({ setAside, positions }: Candidates, found: Marks): Marks {
  for (let index = 0; index < found.length; index++) if (found[index]) setAside[positions[index]!] = 1;
  return setAside;
}
