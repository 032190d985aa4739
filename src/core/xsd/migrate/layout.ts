// Lays the children of one target element out, and checks what comes out against the target's model.
import {
  EMPTY,
  type Expression,
  type Expressions,
  isWildcard,
  type Leaf,
  leavesOf,
  NOTHING,
  occurrencesIn,
  partsOf,
} from "../content/expression.ts";
import { type Inclusion, inclusionOf } from "../content/inclusion.ts";
import { type Link, type Pairing, type Route, startsWith } from "../mapping/links.ts";
import { groupedBy } from "../memo.ts";
import { isWithin, type Occurs } from "../model.ts";
import { ONCE, OPTIONAL, type Shape, type WildcardUse } from "../shape.ts";
import type { Fill } from "./fills.ts";
import { type Rounds, roundsOf } from "./rounds.ts";
import { only, type Run, runsOf, sequenceAround, writtenAs } from "./runs.ts";
import { type Body, type Slot, supplyOf } from "./slots.ts";

/** Source children that are written as they come: a link's, or those that a wildcard of the target takes. */
export interface Stream {
  /** Empty for what a wildcard of the source let in. */
  from: Route;
  link?: Link;
  slot?: Slot;
  use?: WildcardUse;
  /** Written beside each of the children, which another stream writes. */
  fill?: Fill;
  /** What it writes, and the leaf of the target that takes that. */
  writes: Leaf;
  home: Leaf;
}

export interface Passage {
  streams: readonly Stream[];
  /** Written after the streams, each as a whole. */
  slots: readonly Slot[];
  rounds?: Rounds<Stream> | undefined;
}

export class Layout {
  readonly passages: readonly Passage[];
  /** Whether the target allows all that comes out. */
  readonly fit: Inclusion;
  /** How often each child comes out. */
  readonly counts: ReadonlyMap<Leaf, Occurs>;
  private readonly streams: Stream[];
  private readonly slots: Slot[] = [];

  /** `kept` is what falls to wildcards. */
  constructor(
    private readonly expressions: Expressions,
    private readonly pairing: Pairing,
    private readonly body: Body,
    kept: readonly Stream[],
  ) {
    this.streams = [...kept];
    for (const slot of body.slots.filter(({ member }) => member.kind === "element")) this.sort(slot);
    for (const slot of body.slots) this.accompany(slot);
    const model = expressions.replaced(body.shape.model, (leaf) =>
      isWildcard(leaf.term) ? leaf : expressions.element(leaf.term),
    );
    const isAllStreamed =
      this.slots.length === 0 &&
      body.slots.every(({ member, links }) => member.kind === "element" || links.length === 0);
    const target =
      body.isConditional && !body.each && isAllStreamed ? expressions.repeat(model, OPTIONAL) : model;

    let written = this.streamed(this.streams);
    const keepsOrder = this.slots.length === 0 && inclusionOf(expressions, target, written).holds === true;
    const runs = keepsOrder ? [{ leaves: new Set(leavesOf(model)), model: undefined }] : runsOf(model);
    const passages = runs.map((run) => this.passageOf(run));
    if (!keepsOrder) written = this.writtenIn(passages);
    this.passages = passages.filter(({ streams, slots }) => streams.length + slots.length > 0);
    this.fit = inclusionOf(expressions, target, written);
    this.counts = occurrencesIn(written);
  }

  private sort(slot: Slot): void {
    const { member, links, wrapper, fallback, shelter } = slot;
    const isStreamed =
      !fallback &&
      !shelter &&
      !this.body.each &&
      (!wrapper || wrapper.each) &&
      links.every((link) => this.isInModel(link));
    if (isStreamed)
      this.streams.push(
        ...links.map((link) => ({ from: link.left, link, slot, writes: member.leaf!, home: member.leaf! })),
      );
    else if (links.length > 0 || fallback) this.slots.push(slot);
  }

  /** In a group that is optional or repeated, a value is filled in wherever a required neighbour is written. */
  private accompany(slot: Slot): void {
    const { member, spare } = slot;
    if (!spare || isWithin(member.occurs, ONCE)) return;
    const isOnce = (leaf: Leaf): boolean =>
      occurrencesIn(this.body.shape.model).get(leaf)!.max === member.occurs.max;
    const group = sequenceAround(this.body.shape.model, member.leaf!);
    const anchor = this.streams.find(({ link, home }) => link && group.includes(home) && isOnce(home));
    if (!anchor || this.streams.some((each) => each !== anchor && each.home === anchor.home)) return;
    const isBefore = group.indexOf(member.leaf!) < group.indexOf(anchor.home);
    const stream = { from: anchor.from, fill: spare, writes: member.leaf!, home: member.leaf! };
    this.streams.splice(isBefore ? this.streams.indexOf(anchor) : this.streams.length, 0, stream);
    if (this.slots.includes(slot)) this.slots.splice(this.slots.indexOf(slot), 1);
  }

  /** The source's own model tells where its nodes stand among the others. */
  private isInModel({ left, up }: Link): boolean {
    const isDissolved =
      left.length === 1 ||
      this.pairing.holders.left.some((route) => route.length === left.length - 1 && startsWith(left, route));
    return up === 0 && isDissolved && left.every(({ leaf }) => leaf);
  }

  private passageOf({ leaves, model }: Run): Passage {
    const streams = this.streams.filter(({ home }) => leaves.has(home));
    const slots = this.slots.filter(({ member }) => leaves.has(member.leaf!));
    return {
      streams,
      slots,
      rounds:
        model && streams.length > 1
          ? roundsOf(this.expressions, streams, { left: this.streamed(streams), right: model })
          : undefined,
    };
  }

  private writtenIn(passages: readonly Passage[]): Expression {
    const { expressions } = this;
    const leavesIn = (streams: readonly Stream[]): Leaf[] => streams.map(({ writes }) => writes);
    const stand = passages.flatMap(({ streams, slots }) =>
      streams.length === 0 && slots.length === 1 ? this.standIn(slots[0]!) : [],
    );
    const loose = this.slots.filter((slot) => !stand.some((each) => each.slot === slot));
    const model = expressions.sequence([
      this.streamed([...this.streams, ...stand]),
      ...loose.map((slot) => expressions.repeat(slot.member.leaf!, this.countOf(slot))),
    ]);
    const groups = passages
      .flatMap(({ streams, slots }) => [leavesIn(streams), ...slots.map(({ member }) => [member.leaf!])])
      .filter(({ length }) => length > 0);
    if (!passages.some(({ rounds }) => rounds)) return writtenAs(expressions, model, groups);
    return expressions.sequence(
      groups.map((leaves) => {
        const part = only(expressions, model, leaves);
        const rounds = passages.find(({ streams }) => streams[0]?.writes === leaves[0])?.rounds;
        return rounds && part.kind === "repeat"
          ? expressions.repeat(writtenAs(expressions, partsOf(part)[0]!, rounds.order.map(leavesIn)), part)
          : part;
      }),
    );
  }

  /** A wrapper comes exactly when a single child does that is there whenever any of its others is. */
  private standIn(slot: Slot): Stream[] {
    const { links, wrapper, member } = slot;
    if (
      !wrapper?.isConditional ||
      wrapper.each ||
      this.body.each ||
      !links.every(({ left, up }) => up === 0 && left.length === 1 && left[0]!.leaf)
    )
      return [];
    const leaves = links.map(({ left }) => left[0]!.leaf!);
    const without = (leaf: Leaf): Leaf[] =>
      leavesOf(
        this.expressions.replaced(this.pairing.shapes.left.model, (each) => (each === leaf ? NOTHING : each)),
      );
    const link = links.find(
      ({ left: [child] }) =>
        child!.occurs.max === 1 && !without(child!.leaf!).some((each) => leaves.includes(each)),
    );
    return link ? [{ from: link.left, slot, writes: member.leaf!, home: member.leaf! }] : [];
  }

  private countOf(slot: Slot): Occurs {
    const { wrapper, fallback, member } = slot;
    const { min, max } = supplyOf(slot, this.body);
    if (wrapper && !wrapper.each) return { min: wrapper.isConditional ? Math.min(min, 1) : 1, max: 1 };
    const filled = Math.max(1, member.occurs.min);
    return fallback ? { min: max === 0 ? filled : 1, max: Math.max(max, filled) } : { min, max };
  }

  /** The source's model, with what `streams` write in place of its leaves. */
  private streamed(
    streams: readonly Stream[],
    shape: Shape = this.pairing.shapes.left,
    depth = 0,
  ): Expression {
    const { expressions } = this;
    const byLeaf = groupedBy(streams, ({ from, use }) => (use ?? from[depth])?.leaf);
    return expressions.replaced(shape.model, (leaf) => {
      const found = byLeaf.get(isWildcard(leaf.term) ? leaf : expressions.element(leaf.term)) ?? [];
      const [inner, own] = [
        found.filter(({ from }) => from.length > depth + 1),
        found.filter(({ from }) => from.length <= depth + 1),
      ];
      return expressions.sequence([
        ...own.map(({ writes }) => writes),
        inner[0] ? this.streamed(inner, inner[0].from[depth]!.inside(), depth + 1) : EMPTY,
      ]);
    });
  }
}
