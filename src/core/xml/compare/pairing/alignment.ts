import { longestIncreasing } from "../../../sequence/anchors.ts";
import type { Pair, Side } from "../../../sides.ts";
import type { ItemList } from "../item-list.ts";

export const UNPAIRED = -1;

const NONE: ReadonlySet<number> = new Set();

/** The children or the attributes of two elements, and which belong together. */
export class Alignment {
  /** The left items that changed places, where order counts. */
  readonly moved: ReadonlySet<number>;
  private knownPartnersBefore: Partial<Pair<Int32Array>> | undefined;

  /** `partners` has for each item the index of its partner on the other side, or `UNPAIRED`. */
  constructor(
    readonly parents: Pair<number>,
    readonly items: Pair<ItemList>,
    readonly partners: Pair<Int32Array>,
    orderCounts: boolean,
    readonly approximate = false,
  ) {
    this.moved = orderCounts ? outOfOrder(partners.left) : NONE;
  }

  /** It has a partner, and the two are in the same place. */
  stays(side: Side, index: number): boolean {
    const partner = this.partners[side][index]!;
    return partner !== UNPAIRED && !this.moved.has(side === "left" ? index : partner);
  }

  /** The partner of the nearest item before this one that stays, or `UNPAIRED`. */
  partnerBefore(side: Side, index: number): number {
    const known = (this.knownPartnersBefore ??= {});
    let latest = UNPAIRED;
    known[side] ??= this.partners[side].map((partner, each) => {
      const before = latest;
      if (this.stays(side, each)) latest = partner;
      return before;
    });
    return known[side][index]!;
  }
}

/** The fewest indexes without which the partners are in order. */
export function outOfOrder(partners: Int32Array): ReadonlySet<number> {
  if (isInOrder(partners)) return NONE;
  const paired = [...partners.keys()].filter((index) => partners[index] !== UNPAIRED);
  const moved = new Set(paired);
  for (const at of longestIncreasing(paired.map((index) => partners[index]!))) moved.delete(paired[at]!);
  return moved;
}

function isInOrder(partners: Int32Array): boolean {
  let highest = UNPAIRED;
  for (let index = 0; index < partners.length; index++) {
    const partner = partners[index]!;
    if (partner !== UNPAIRED && partner < highest) return false;
    highest = Math.max(highest, partner);
  }
  return true;
}
