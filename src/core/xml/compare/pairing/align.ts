// Pairs the children of two elements: by equal subtree, then by key, then by likeness.
import type { Sequence } from "../../../sequence/change.ts";
import { diff } from "../../../sequence/diff.ts";
import { internHashes } from "../../../sequence/intern.ts";
import { type Link, pairInOrder } from "../../../sequence/pairing.ts";
import { mapPair, type Pair, pairOf, SIDES } from "../../../sides.ts";
import { isText, type Item } from "../item.ts";
import { ItemList } from "../item-list.ts";
import type { Rules } from "../rules.ts";
import { Alignment, outOfOrder, UNPAIRED } from "./alignment.ts";
import { partnersAsFields } from "./fields.ts";
import { ANYWHERE, type Caution, IN_PLACE, likeness } from "./likeness.ts";
import type { Operand } from "./operand.ts";
import { Siblings } from "./siblings.ts";
import { closeAtEnds, closeInAnyOrder } from "./tolerance.ts";
import { votedPairs } from "./votes.ts";

/** Up to this many pairs, each one is tried when order does not count. */
const MOST_PAIRS_TRIED = 40_000;

export interface Hints {
  /** Items for which this gives the same, and no others, belong together whatever is in them. */
  label?: ((item: Item, operand: Operand) => string | undefined) | undefined;
  caution?: Caution | undefined;
  /** Order counts in mixed content that differs, even if the rules ignore it. */
  ordersText?: boolean | undefined;
}

type Grouping = (siblings: Siblings, index: number) => string | number | undefined;

const byHash: Grouping = ({ hashes }, index) => hashes[index];
/** The same few words in two places are chance, not a move. */
const byHashUnlessText: Grouping = ({ hashes, items }, index) =>
  isText(items.get(index)!) ? undefined : hashes[index];
const bySort: Grouping = (siblings, index) => siblings.sortOf(index);
const byIdentity: Grouping = (siblings, index) => siblings.identityOf(index)?.value;

export function alignChildren(
  operands: Pair<Operand>,
  parents: Pair<number>,
  items: Pair<ItemList>,
  hints: Hints,
): Alignment {
  const { rules } = operands.left.reading;
  const orderCounts =
    rules.childOrderCounts ||
    (hints.ordersText === true && SIDES.some((side) => items[side].all().some(isText)));
  const { label } = hints;
  const partners = label ? undefined : partnersAsFields(operands, items);
  if (partners) return new Alignment(parents, items, partners, orderCounts);

  const aligner = new Aligner(operands, items, hints.caution ?? (orderCounts ? IN_PLACE : ANYWHERE));
  if (label) aligner.linkUnique((siblings, index) => label(siblings.items.get(index)!, siblings.operand));
  if (orderCounts) aligner.pairInOrder(rules);
  else aligner.pairInAnyOrder(rules);
  return aligner.result(parents, orderCounts);
}

export function alignAttributes(operands: Pair<Operand>, parents: Pair<number>): Alignment {
  const items = mapPair(
    operands,
    ({ reading }, side) => new ItemList(reading.tree, reading.attributesOf(parents[side])),
  );
  const aligner = new Aligner(operands, items, IN_PLACE);
  // Two have one name only if namespaces or case are ignored.
  aligner.linkAll(byHash);
  aligner.linkAll(bySort);
  return aligner.result(parents, operands.left.reading.rules.attributeOrderCounts);
}

class Aligner {
  private readonly siblings: Pair<Siblings>;
  private linkCount = 0;
  private approximate = false;

  constructor(
    operands: Pair<Operand>,
    private readonly items: Pair<ItemList>,
    private readonly caution: Caution,
  ) {
    this.siblings = mapPair(operands, (operand, side) => new Siblings(operand, items[side]));
  }

  pairInOrder({ tolerance }: Rules): void {
    if (tolerance) this.linkEach(closeAtEnds(this.siblings));
    this.linkEqualHead();
    this.linkCommonSubsequence();
    this.linkUnique(byHashUnlessText);
    this.linkByIdentity();
    this.linkByVotes();
    this.linkInGaps();
    this.linkAll(byHashUnlessText);
  }

  pairInAnyOrder({ tolerance }: Rules): void {
    if (tolerance) this.linkEach(closeInAnyOrder(this.siblings));
    this.linkEqualHead();
    this.linkEqualInAnyOrder();
    this.linkByIdentity();
    this.linkByVotes();
    for (const grouping of [byIdentity, bySort, () => "renamed"]) {
      for (const group of this.groups(grouping)) this.linkLikeliest(group);
    }
  }

  linkAll(grouping: Grouping): void {
    for (const { left, right } of this.groups(grouping)) {
      for (let at = 0; at < left.length && at < right.length; at++) this.link(left[at]!, right[at]!);
    }
  }

  linkUnique(grouping: Grouping): void {
    for (const { left, right } of this.groups(grouping))
      if (left.length === 1 && right.length === 1) this.link(left[0]!, right[0]!);
  }

  result(parents: Pair<number>, orderCounts: boolean): Alignment {
    const partners = mapPair(this.siblings, (each) => each.partners);
    return new Alignment(parents, this.items, partners, orderCounts, this.approximate);
  }

  private get isDone(): boolean {
    return this.linkCount === Math.min(this.items.left.length, this.items.right.length);
  }

  /** In documents that differ only in layout, this is all that there is to do. */
  private linkEqualHead(): void {
    const { left, right } = this.siblings;
    for (let head = 0; head < left.hashes.length && left.hashes[head] === right.hashes[head]; head++)
      this.link(head, head);
  }

  private hashIds(): Pair<Sequence> {
    return pairOf(internHashes(SIDES.map((side) => this.siblings[side].hashes)));
  }

  /** Like `linkAll(byHash)`, without an object for each of what may be a million groups. */
  private linkEqualInAnyOrder(): void {
    if (this.isDone) return;
    const { left, right } = this.hashIds();
    const firstWithId = new Int32Array(left.length + right.length).fill(UNPAIRED);
    const nextAlike = new Int32Array(right.length);
    for (const index of this.siblings.right.unpaired().reverse()) {
      nextAlike[index] = firstWithId[right[index]!]!;
      firstWithId[right[index]!] = index;
    }
    for (const index of this.siblings.left.unpaired()) {
      const partner = firstWithId[left[index]!]!;
      if (partner === UNPAIRED) continue;
      this.link(index, partner);
      firstWithId[left[index]!] = nextAlike[partner]!;
    }
  }

  private linkCommonSubsequence(): void {
    if (this.isDone) return;
    const { left, right } = this.hashIds();
    const { changes, approximate } = diff(left, right);
    this.approximate = approximate;
    let a = 0;
    let b = 0;
    for (const { leftStart, leftEnd, rightEnd } of changes) {
      this.linkRun(a, b, leftStart - a);
      [a, b] = [leftEnd, rightEnd];
    }
    this.linkRun(a, b, left.length - a);
  }

  private linkRun(left: number, right: number, length: number): void {
    for (let step = 0; step < length; step++) this.link(left + step, right + step);
  }

  private linkByIdentity(): void {
    if (this.isDone) return;
    this.siblings.left.identifyUnpaired();
    this.siblings.right.identifyUnpaired();
    this.linkUnique(byIdentity);
  }

  private linkByVotes(): void {
    if (!this.isDone)
      this.linkEach(votedPairs(this.siblings).filter(([left, right]) => this.likeness(left, right) > 0));
  }

  /** Pairs what lies between the same two pairs. */
  private linkInGaps(): void {
    if (this.isDone) return;
    const { left, right } = this.siblings;
    const moved = outOfOrder(left.partners);
    let leftStart = 0;
    let rightStart = 0;
    for (let leftEnd = 0; leftEnd <= left.items.length; leftEnd++) {
      const rightEnd = left.partners[leftEnd] ?? right.items.length;
      if (rightEnd === UNPAIRED || moved.has(leftEnd)) continue;
      if (leftEnd > leftStart && rightEnd > rightStart) {
        this.linkKeepingOrder({
          left: left.unpaired(leftStart, leftEnd),
          right: right.unpaired(rightStart, rightEnd),
        });
      }
      leftStart = leftEnd + 1;
      rightStart = rightEnd + 1;
    }
  }

  private linkKeepingOrder({ left, right }: Pair<number[]>): void {
    const links = pairInOrder(left.length, right.length, (a, b) => this.likeness(left[a]!, right[b]!));
    for (const [a, b] of links) this.link(left[a]!, right[b]!);
  }

  private linkLikeliest(group: Pair<number[]>): void {
    if (group.left.length * group.right.length > MOST_PAIRS_TRIED) {
      this.approximate = true;
      this.linkKeepingOrder(group);
      return;
    }
    const pairs = group.left.flatMap((left) =>
      group.right.map((right) => ({ link: [left, right] as const, score: this.likeness(left, right) })),
    );
    this.linkEach(
      pairs
        .filter(({ score }) => score > 0)
        .sort((a, b) => b.score - a.score)
        .map(({ link }) => link),
    );
  }

  /** The unpaired items of both sides, sorted into groups that have some of each. */
  private groups(grouping: Grouping): Iterable<Pair<number[]>> {
    const groups = new Map<string | number | undefined, Pair<number[]>>();
    if (this.isDone) return [];
    const { left, right } = this.siblings;
    for (const index of left.unpaired()) {
      const name = grouping(left, index);
      const group = groups.get(name);
      if (group) group.left.push(index);
      else if (name !== undefined) groups.set(name, { left: [index], right: [] });
    }
    for (const index of right.unpaired()) groups.get(grouping(right, index))?.right.push(index);
    return groups.values();
  }

  private likeness(left: number, right: number): number {
    return likeness(this.siblings, left, right, this.caution);
  }

  private linkEach(links: readonly Link[]): void {
    for (const [left, right] of links) this.link(left, right);
  }

  /** The first link that an item gets stays. */
  private link(left: number, right: number): void {
    const { siblings } = this;
    if (siblings.left.partners[left] !== UNPAIRED || siblings.right.partners[right] !== UNPAIRED) return;
    siblings.left.partners[left] = right;
    siblings.right.partners[right] = left;
    this.linkCount++;
  }
}
