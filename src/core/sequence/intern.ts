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
  return sides.map((_, side) => (side === 0 ? table.internFirst() : table.internLater(side)));
}

/** The same for hashes: whole numbers whose lowest bits are already well spread. */
export function internHashes(sides: readonly Float64Array[]): Sequence[] {
  const total = sides.reduce((sum, { length }) => sum + length, 0);
  const slots = freeSlots(slotCountFor(total));
  const mask = slots.length - 1;
  const known = new Float64Array(total);
  let idCount = 0;
  const idOf = (hash: number): number => {
    let slot = hash & mask;
    while (slots[slot] !== FREE && known[slots[slot]!] !== hash) slot = (slot + 1) & mask;
    if (slots[slot] === FREE) known[(slots[slot] = idCount++)] = hash;
    return slots[slot]!;
  };
  return sides.map((hashes) => {
    const ids = new Int32Array(hashes.length);
    for (let index = 0; index < ids.length; index++) ids[index] = idOf(hashes[index]!);
    return ids;
  });
}

const HIGHEST_LOAD = 0.75;
const FREE = -1;
const BATCH = 256;

/** An open hash table. A position counts items through all sides. */
class SpanTable {
  private readonly views: DataView[];
  private readonly firstPositions: number[] = [];
  /** The id at each position. */
  private readonly ids: Int32Array;
  private idCount = 0;
  /** A slot has the position of an id's first item in these bits, and some of its hash in the others. */
  private readonly positionMask: number;
  private slots: Int32Array;
  private readonly hashes: Int32Array;
  private readonly prefetched: Int32Array;

  constructor(private readonly sides: readonly Spans[]) {
    this.views = sides.map(({ bytes }) => viewOf(bytes));
    let total = 0;
    for (const { starts } of sides) {
      this.firstPositions.push(total);
      total += starts.length - 1;
    }
    this.ids = new Int32Array(total);
    this.positionMask = -1 >>> Math.clz32(total | 1);
    // Room for one side is enough when the others resemble it.
    this.slots = freeSlots(slotCountFor(sides[0]!.starts.length - 1));
    this.hashes = new Int32Array(Math.min(BATCH, total));
    this.prefetched = new Int32Array(this.hashes.length);
  }

  internFirst(): Sequence {
    const count = this.sides[0]!.starts.length - 1;
    for (let start = 0; start < count; start += BATCH)
      this.internBatch(start, Math.min(BATCH, count - start));
    return this.ids.subarray(0, count);
  }

  /** A later side mostly goes on as the first one does. Trying that saves the hashes. */
  internLater(side: number): Sequence {
    const first = this.firstPositions[side]!;
    const count = this.sides[side]!.starts.length - 1;
    const ids = this.ids.subarray(first, first + count);
    const knownCount = this.firstPositions[1]!;
    for (let index = 0, guess = 0; index < count; index++, guess++) {
      if (guess < knownCount && this.holds(guess, side, index)) {
        ids[index] = this.ids[guess]!;
      } else {
        const position = this.intern(side, index, this.hashOf(side, index));
        if (position < knownCount) guess = position;
      }
    }
    return ids;
  }

  /** Reads all the slots before it needs one, so that the waits for memory overlap. */
  private internBatch(start: number, count: number): void {
    const { hashes, prefetched, slots } = this;
    const { starts } = this.sides[0]!;
    const view = this.views[0]!;
    for (let at = 0; at < count; at++)
      hashes[at] = hashBytes(view, starts[start + at]!, starts[start + at + 1]!);
    for (let at = 0; at < count; at++) prefetched[at] = slots[hashes[at]! & (slots.length - 1)]!;
    for (let at = 0; at < count; at++) this.intern(0, start + at, hashes[at]!);
  }

  /** Gives the item its id, and says where the first item with that id is. */
  private intern(side: number, index: number, hash: number): number {
    const { slots, ids, positionMask } = this;
    const position = this.firstPositions[side]! + index;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot]!;
      if (entry === FREE) {
        slots[slot] = (hash & ~positionMask) | position;
        ids[position] = this.idCount++;
        if (this.idCount > slots.length * HIGHEST_LOAD) this.grow();
        return position;
      }
      if (((entry ^ hash) & ~positionMask) === 0 && this.holds(entry & positionMask, side, index)) {
        ids[position] = ids[entry & positionMask]!;
        return entry & positionMask;
      }
    }
  }

  /** Ids are given out in order, so an id's first item is where the ids reach a new height. */
  private grow(): void {
    const slots = (this.slots = freeSlots(2 * this.slots.length));
    const mask = slots.length - 1;
    for (let position = 0, id = 0; id < this.idCount; position++) {
      if (this.ids[position] !== id) continue;
      const side = this.sideAt(position);
      const hash = this.hashOf(side, position - this.firstPositions[side]!);
      let slot = hash & mask;
      while (slots[slot] !== FREE) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~this.positionMask) | position;
      id++;
    }
  }

  private hashOf(side: number, index: number): number {
    const { starts } = this.sides[side]!;
    return hashBytes(this.views[side]!, starts[index]!, starts[index + 1]!);
  }

  /** Whether the item at `position` has the bytes of an item of `side`. */
  private holds(position: number, side: number, index: number): boolean {
    const otherSide = this.sideAt(position);
    const otherIndex = position - this.firstPositions[otherSide]!;
    const { starts } = this.sides[side]!;
    const otherStarts = this.sides[otherSide]!.starts;
    const length = starts[index + 1]! - starts[index]!;
    return (
      length === otherStarts[otherIndex + 1]! - otherStarts[otherIndex]! &&
      sameBytes(this.views[otherSide]!, otherStarts[otherIndex]!, this.views[side]!, starts[index]!, length)
    );
  }

  private sideAt(position: number): number {
    let side = this.sides.length - 1;
    while (this.firstPositions[side]! > position) side--;
    return side;
  }
}

function slotCountFor(itemCount: number): number {
  return 2 ** Math.ceil(Math.log2((itemCount + 1) / HIGHEST_LOAD));
}

function freeSlots(count: number): Int32Array {
  return new Int32Array(count).fill(FREE);
}
