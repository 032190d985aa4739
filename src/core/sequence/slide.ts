import type { Marks, Sequence } from "./change.ts";

/** Picks the exclusive end for a block of `length` items, from `earliestEnd` to `latestEnd`. */
export type BoundaryChooser = (length: number, earliestEnd: number, latestEnd: number) => number;

/**
 * A block that begins with the item that follows it can move without changing what it means:
 *
 *     a [b c] b d   =   a b [c b] d
 *
 * Slides each block of one side: first to join other blocks, then to face a block of the other
 * side, which makes one change out of two, and otherwise to where `chooseEnd` wants it.
 */
export function slide(items: Sequence, marks: Marks, otherMarks: Marks, chooseEnd?: BoundaryChooser): void {
  const block = new SlidingBlock(items, marks, otherMarks);
  do {
    if (block.length > 0) settle(block, chooseEnd);
  } while (block.next());
}

function settle(block: SlidingBlock, chooseEnd: BoundaryChooser | undefined): void {
  let length: number;
  let earliestEnd: number;
  let lastFacingEnd: number | undefined;
  do {
    length = block.length;
    while (block.slideUp());
    earliestEnd = block.end;
    lastFacingEnd = undefined;
    do {
      if (block.facesAnother) lastFacingEnd = block.end;
    } while (block.slideDown());
  } while (block.length !== length);

  if (block.end === earliestEnd) return;
  const end = lastFacingEnd ?? chooseEnd?.(length, earliestEnd, block.end) ?? block.end;
  while (block.end > end) block.slideUp();
}

/** The marked items, often none, between two unmarked ones. */
class Run {
  start = 0;
  end = 0;

  constructor(private readonly marks: Marks) {
    this.extendDown();
  }

  next(): void {
    this.start = ++this.end;
    this.extendDown();
  }

  previous(): void {
    this.end = --this.start;
    this.extendUp();
  }

  extendUp(): void {
    while (this.start > 0 && this.marks[this.start - 1]) this.start--;
  }

  extendDown(): void {
    while (this.end < this.marks.length && this.marks[this.end]) this.end++;
  }
}

/** A run on one side, kept in step with the run at the same place on the other. */
class SlidingBlock {
  private readonly own: Run;
  private readonly facing: Run;

  constructor(
    private readonly items: Sequence,
    private readonly marks: Marks,
    otherMarks: Marks,
  ) {
    this.own = new Run(marks);
    this.facing = new Run(otherMarks);
  }

  get end(): number {
    return this.own.end;
  }

  get length(): number {
    return this.own.end - this.own.start;
  }

  get facesAnother(): boolean {
    return this.facing.end > this.facing.start;
  }

  next(): boolean {
    if (this.own.end === this.items.length) return false;
    this.own.next();
    this.facing.next();
    return true;
  }

  slideUp(): boolean {
    const { own, items, marks } = this;
    if (own.start === 0 || items[own.start - 1] !== items[own.end - 1]) return false;
    marks[--own.start] = 1;
    marks[--own.end] = 0;
    own.extendUp();
    this.facing.previous();
    return true;
  }

  slideDown(): boolean {
    const { own, items, marks } = this;
    if (own.end === items.length || items[own.start] !== items[own.end]) return false;
    marks[own.start++] = 0;
    marks[own.end++] = 1;
    own.extendDown();
    this.facing.next();
    return true;
  }
}
