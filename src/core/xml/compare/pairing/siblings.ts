import { isText } from "../item.ts";
import type { ItemList } from "../item-list.ts";
import { UNPAIRED } from "./alignment.ts";
import type { Identity, Operand } from "./operand.ts";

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
    const keys = this.operand.keysOf(indexes.map((index) => this.items.get(index)!));
    for (const [at, index] of indexes.entries()) {
      this.identities.set(index, keys[at] ?? this.operand.signatureOf(this.items.get(index)!));
    }
  }

  identityOf(index: number): Identity | undefined {
    return this.identities.get(index);
  }

  /** The same for items that can be versions of each other without a renaming. */
  sortOf(index: number): string {
    const item = this.items.get(index)!;
    return (this.sorts[index] ??= isText(item)
      ? "text"
      : `${item.kind} ${this.operand.reading.nameOf(item)}`);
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
