import { viewOf } from "../bytes.ts";
import type { Sequence } from "./change.ts";
import { hashBytes, sameBytes } from "./hash.ts";

/** Items as bytes: item `i` reaches from `starts[i]` to `starts[i + 1]`. */
export interface Spans {
  bytes: Uint8Array;
  starts: Uint32Array;
}

/** Gives equal values the same number. For short lists; `internSpans` is for whole files. */
export class Interner<T> {
  private readonly ids = new Map<T, number>();

  id(value: T): number {
    let id = this.ids.get(value);
    if (id === undefined) this.ids.set(value, (id = this.ids.size));
    return id;
  }

  sequence(values: readonly T[]): Sequence {
    const ids = new Int32Array(values.length);
    for (let index = 0; index < ids.length; index++) ids[index] = this.id(values[index]!);
    return ids;
  }
}

/** Gives items with the same bytes the same number, across all `sides`. */
export function internSpans(sides: readonly Spans[]): Sequence[] {
  const table = new SpanTable(sides);
  return sides.map((_, side) => table.intern(side));
}

const HIGHEST_LOAD = 0.75;

/** An open hash table. An item's id is the position of its first occurrence, counting through all sides. */
class SpanTable {
  private readonly views: DataView[];
  private readonly firstPositions: number[] = [];
  /** The id at each position. */
  private readonly ids: Int32Array;
  /** Pairs of a hash and an id plus one, so that zero means free. */
  private slots: Int32Array;
  private slotsInUse = 0;

  constructor(private readonly sides: readonly Spans[]) {
    this.views = sides.map(({ bytes }) => viewOf(bytes));
    let total = 0;
    for (const { starts } of sides) {
      this.firstPositions.push(total);
      total += starts.length - 1;
    }
    this.ids = new Int32Array(total);
    // Room for one side is enough when the others resemble it.
    this.slots = new Int32Array(2 * 2 ** Math.ceil(Math.log2(sides[0]!.starts.length / HIGHEST_LOAD)));
  }

  intern(side: number): Sequence {
    const { starts } = this.sides[side]!;
    const view = this.views[side]!;
    const first = this.firstPositions[side]!;
    const { ids } = this;
    // A later side mostly goes on as the first one does. Trying that saves the hash and its cache miss.
    let guess = 0;
    for (let index = 0; index < starts.length - 1; index++, guess++) {
      const start = starts[index]!;
      const end = starts[index + 1]!;
      if (guess >= first || !this.holds(guess, view, start, end)) {
        const id = this.findOrAdd(first + index, view, start, end);
        ids[first + index] = id;
        if (id < first) guess = id;
      } else {
        ids[first + index] = ids[guess]!;
      }
    }
    return ids.subarray(first, first + starts.length - 1);
  }

  private findOrAdd(position: number, view: DataView, start: number, end: number): number {
    const { slots } = this;
    const hash = hashBytes(view, start, end);
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1]! - 1;
      if (id < 0) {
        slots[slot] = hash;
        slots[slot + 1] = position + 1;
        if (++this.slotsInUse > (slots.length / 2) * HIGHEST_LOAD) this.grow();
        return position;
      }
      if (slots[slot] === hash && this.holds(id, view, start, end)) return id;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }

  /** Whether the item at `position` has the given bytes. */
  private holds(position: number, view: DataView, start: number, end: number): boolean {
    let side = this.sides.length - 1;
    while (this.firstPositions[side]! > position) side--;
    const { starts } = this.sides[side]!;
    const index = position - this.firstPositions[side]!;
    const length = end - start;
    return (
      length === starts[index + 1]! - starts[index]! &&
      sameBytes(this.views[side]!, starts[index]!, view, start, length)
    );
  }
}
