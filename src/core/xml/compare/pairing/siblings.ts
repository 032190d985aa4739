import type { ItemList } from "../item-list.ts";
import { UNPAIRED } from "./alignment.ts";
import type { Identity, Operand } from "./operand.ts";

/** Roughly what its identity and its features take. */
const BYTES_TO_PAIR_ONE = 600;

/** The children of one element, while partners are found for them. */
export class Siblings {
  readonly hashes: Float64Array;
  readonly partners: Int32Array;
  private readonly identities = new Map<number, Identity | undefined>();
  private readonly features = new Map<number, Int32Array>();
  private readonly numbers = new Map<number, string[]>();
  private readonly sorts: string[] = [];
  private sortCounts: Map<string, number> | undefined;

  constructor(
    readonly operand: Operand,
    readonly items: ItemList,
  ) {
    this.hashes = operand.digests.ofEach(items);
    this.partners = new Int32Array(items.length).fill(UNPAIRED);
  }

  /** The indexes of the items without a partner. */
  unpaired(start = 0, endExclusive = this.items.length): number[] {
    const indexes: number[] = [];
    for (let index = start; index < endExclusive; index++)
      if (this.partners[index] === UNPAIRED) indexes.push(index);
    return indexes;
  }

  /** Works out the identities of the items that are still unpaired. The others cannot be mistaken for them. */
  identifyUnpaired(): void {
    const indexes = this.unpaired();
    this.operand.claim(indexes.length * BYTES_TO_PAIR_ONE);
    const keys = this.operand.keysOf(indexes.map((index) => this.items.get(index)!));
    for (const [at, index] of indexes.entries()) {
      this.identities.set(index, keys[at] ?? this.operand.signatureOf(this.items.get(index)!));
    }
  }

  identityOf(index: number): Identity | undefined {
    return this.identities.get(index);
  }

  sortOf(index: number): string {
    return (this.sorts[index] ??= this.operand.reading.sortOf(this.items.get(index)!));
  }

  /** Only for elements. */
  localNameOf(index: number): string {
    return this.operand.reading.tree.nameOf(this.items.get(index)!.index).local;
  }

  hasJustOne(sort: string): boolean {
    if (!this.sortCounts) {
      this.sortCounts = new Map();
      for (let each = 0; each < this.items.length; each++)
        this.sortCounts.set(this.sortOf(each), (this.sortCounts.get(this.sortOf(each)) ?? 0) + 1);
    }
    return this.sortCounts.get(sort) === 1;
  }

  shapeOf(index: number): number {
    return this.operand.shapes.of(this.items.get(index)!);
  }

  numbersOf(index: number): string[] {
    let numbers = this.numbers.get(index);
    if (!numbers) this.numbers.set(index, (numbers = this.operand.numbersOf(this.items.get(index)!)));
    return numbers;
  }

  featuresOf(index: number): Int32Array {
    let features = this.features.get(index);
    if (!features) this.features.set(index, (features = this.operand.featuresOf(this.items.get(index)!)));
    return features;
  }
}
