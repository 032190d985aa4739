import { viewOf } from "../../bytes.ts";
import { mix, SEED } from "../../sequence/hash.ts";
import { ELEMENT, INSTRUCTION, TOP } from "../syntax/tree.ts";
import { ATTRIBUTE, attributeItem, type Item, nodeItem, TEXT } from "./item.ts";
import type { ItemList } from "./item-list.ts";
import { isNumber } from "./numbers.ts";
import type { Reading } from "./reading.ts";

const EACH_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
const AMPERSANDS = 0x26 * EACH_BYTE;
/** Tab, line feed and carriage return are the only bytes below this in XML. */
const FIRST_PRINTABLES = 0x20 * EACH_BYTE;

/**
 * A hash for each item, of what the rules see in it and beneath it. It has two 32-bit lanes,
 * since among 100,000 siblings one lane would collide.
 */
export class Digests {
  private readonly lows: Int32Array;
  private readonly highs: Int32Array;
  private readonly nameSeeds: Int32Array;
  private readonly readsBytes: boolean;
  private scratch = Buffer.allocUnsafe(1024);
  private scratchView = viewOf(this.scratch);
  /** The hash that was worked out last. */
  private low = 0;
  private high = 0;

  /** With `numbersAlike`, items that differ only in their numbers get one hash. */
  constructor(
    private readonly reading: Reading,
    private readonly numbersAlike = false,
  ) {
    const { tree, names, valuesArePlain } = reading;
    this.readsBytes = valuesArePlain && !numbersAlike;
    this.nameSeeds = Int32Array.from(names, (name) => {
      this.hashString(name, 0);
      return this.low;
    });
    this.lows = new Int32Array(tree.count);
    this.highs = new Int32Array(tree.count);
    // Children come after their parent, so going backwards needs no recursion.
    for (let node = tree.count - 1; node > TOP; node--) {
      const kind = tree.kind[node]!;
      if (kind === ELEMENT) this.hashElement(node);
      else
        this.hashValue(nodeItem(tree, node), kind === INSTRUCTION ? this.nameSeeds[tree.name[node]!]! : kind);
      this.lows[node] = this.low;
      this.highs[node] = this.high;
    }
  }

  /** A whole number of 53 bits. */
  of(item: Item): number {
    this.hashItem(item);
    return joined(this.low, this.high);
  }

  ofEach(items: ItemList): Float64Array {
    const hashes = new Float64Array(items.length);
    for (let index = 0; index < hashes.length; index++) {
      const node = items.nodeAt(index);
      hashes[index] =
        node === undefined ? this.of(items.get(index)!) : joined(this.lows[node]!, this.highs[node]!);
    }
    return hashes;
  }

  private hashItem(item: Item): void {
    const { kind, index, start, end } = item;
    if (kind === ATTRIBUTE) this.hashAttribute(index, item.parent);
    else if (kind !== TEXT) this.recall(index);
    else if (item.pieces || !this.hashPlain(start, end, TEXT)) this.hashValue(item, TEXT);
  }

  private hashElement(node: number): void {
    const { reading } = this;
    const { tree, rules } = reading;
    let low = this.nameSeeds[tree.name[node]!]!;
    let high = ~low;
    for (let each = tree.firstAttribute[node]!; each < tree.firstAttribute[node + 1]!; each++) {
      if (!reading.attributeCounts(each)) continue;
      this.hashAttribute(each, node);
      low = combine(low, this.low, rules.attributeOrderCounts);
      high = combine(high, this.high, rules.attributeOrderCounts);
    }
    if (rules.depthCounts && !reading.keepsSpace(node)) {
      for (let child = node + 1; child < tree.next[node]!; child = tree.next[child]!) {
        if (!reading.nodeCounts(child)) continue;
        low = combine(low, this.lows[child]!, rules.childOrderCounts);
        high = combine(high, this.highs[child]!, rules.childOrderCounts);
      }
    } else if (rules.depthCounts && this.hashOnlyText(node)) {
      low = combine(low, this.low, rules.childOrderCounts);
      high = combine(high, this.high, rules.childOrderCounts);
    } else {
      for (const child of reading.childrenOf(node)) {
        this.hashItem(child);
        low = combine(low, this.low, rules.childOrderCounts);
        high = combine(high, this.high, rules.childOrderCounts);
      }
    }
    this.finish(low, high);
  }

  /** Most elements hold one plain text, which needs no item. False for all others. */
  private hashOnlyText(node: number): boolean {
    const { reading } = this;
    const { tree } = reading;
    const start = tree.contentStart[node]!;
    const end = tree.contentEnd[node]!;
    return (
      end > start && !tree.hasChildren(node) && reading.textCounts(start) && this.hashPlain(start, end, TEXT)
    );
  }

  private hashAttribute(attribute: number, owner: number): void {
    const { tree } = this.reading;
    const seed = this.nameSeeds[tree.attributeName[attribute]!]!;
    if (!this.hashPlain(tree.valueStart[attribute]!, tree.valueEnd[attribute]!, seed)) {
      this.hashValue(attributeItem(tree, attribute, owner), seed);
    }
  }

  private recall(node: number): void {
    this.low = this.lows[node]!;
    this.high = this.highs[node]!;
  }

  /** Hashes a value straight from the source. False if it has to be decoded first. */
  private hashPlain(start: number, end: number, seed: number): boolean {
    return this.readsBytes && this.hashBytes(this.reading.document.view, start, end, seed);
  }

  private hashValue(item: Item, seed: number): void {
    const value = this.reading.valueOf(item);
    this.hashString(this.numbersAlike && isNumber(value) ? "0" : value, seed);
  }

  private hashString(text: string, seed: number): void {
    if (text.length * 3 > this.scratch.length) {
      this.scratch = Buffer.allocUnsafe(Math.max(Buffer.byteLength(text), this.scratch.length));
      this.scratchView = viewOf(this.scratch);
    }
    this.hashBytes(this.scratchView, 0, this.scratch.write(text), seed);
  }

  /** Four bytes at a time. Says whether none of them is an ampersand, a tab or a line end. */
  private hashBytes(view: DataView, start: number, end: number, seed: number): boolean {
    let low = SEED ^ seed;
    let high = end - start;
    let special = 0;
    for (let at = start; at < end; at += 4) {
      const word = at + 4 <= end ? view.getInt32(at, true) : lastWord(view, at, end);
      const unlike = word ^ AMPERSANDS;
      special |= ((unlike - EACH_BYTE) & ~unlike) | ((word - FIRST_PRINTABLES) & ~word);
      low = mix(low, word);
      high = (Math.imul(high, 31) + low) | 0;
    }
    this.finish(low, high);
    return (special & HIGH_BITS) === 0;
  }

  /** Lets each lane depend on both. The lanes may be alike, so one is scrambled before they meet. */
  private finish(low: number, high: number): void {
    this.low = mix(mix(high, 1), low);
    this.high = mix(high, this.low);
  }
}

function joined(low: number, high: number): number {
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** A sum is the same in any order, and unlike XOR it tells `a a b` from `b`. */
function combine(hash: number, part: number, orderCounts: boolean): number {
  return orderCounts ? mix(mix(hash, 1), part) : (hash + part) | 0;
}

/** The one to three bytes from `start`, filled up with bytes that UTF-8 does not have. */
function lastWord(view: DataView, start: number, end: number): number {
  let word = -1;
  for (let at = start; at < end; at++) word = (word << 8) | view.getUint8(at);
  return word;
}
