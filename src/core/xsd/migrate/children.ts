// The instructions that write the children of one target element.
import { groupedBy } from "../memo.ts";
import type { Member, WildcardUse } from "../shape.ts";
import type { Passage, Stream } from "./layout.ts";
import { childrenIn } from "./leads.ts";
import { converted, filled, type Workshop } from "./nodes.ts";
import type { Plan } from "./plan.ts";
import type { Rounds } from "./rounds.ts";
import type { Slot } from "./slots.ts";
import { apply, choose, forEach, type Node } from "./tags.ts";
import { isTaken } from "./xpath.ts";

export interface Surroundings {
  plan: Plan;
  /** Whether what precedes a source child is written before it. */
  leads(stream: Stream): boolean;
  /** Writes a slot as a whole. */
  slot(slot: Slot): readonly Node[];
  /** Writes a wrapper around the current node. */
  wrapped(slot: Slot): readonly Node[];
}

export class ChildWriter {
  private readonly declared: readonly Member[];

  constructor(
    private readonly shop: Workshop,
    private readonly around: Surroundings,
  ) {
    this.declared = childrenIn(around.plan.pairing);
  }

  /** `passing` children are not written, but the text before them is. */
  passage({ streams, slots, rounds }: Passage, passing: readonly Member[]): Node[] {
    const own = rounds ? [...this.loop([], passing), ...this.rounds(rounds)] : this.loop(streams, passing);
    return [...own, ...slots.flatMap((slot) => this.around.slot(slot))];
  }

  private rounds({ anchor, earlier, order }: Rounds<Stream>): readonly Node[] {
    const select = ({ from }: Stream): string => this.shop.xpaths.select({ left: from, up: 0 });
    const inRound = (stream: Stream): string => {
      const use = `generate-id(${earlier.includes(stream) ? "following" : "preceding"}-sibling::${select(anchor)}[1])`;
      return stream === anchor ? "." : `key('${this.shop.keyFor(select(stream), use)}', generate-id())`;
    };
    return forEach(
      select(anchor),
      order.flatMap((streams) => this.loop(streams, [], streams.map(inRound).join(" | "))),
    );
  }

  private loop(
    streams: readonly Stream[],
    passing: readonly Member[],
    select = this.selection(streams, passing),
  ): readonly Node[] {
    if (streams.length + passing.length === 0) return [];
    const { helpers, xpaths } = this.shop;
    const isAllLed = streams.every((stream) => this.around.leads(stream));
    const lead = (isWanted: boolean): Node[] => (isWanted ? [helpers.call("lead")] : []);
    const branches = [...groupedBy(streams, (stream) => this.testFor(stream))].map(([test, same]) => ({
      test,
      isCopy: same.length === 1 && this.isCopy(same[0]!) && (isAllLed || !this.around.leads(same[0]!)),
      body: [...lead(!isAllLed && same.some((each) => this.around.leads(each))), ...this.bodyOf(same)],
    }));
    if (passing.length > 0)
      branches.unshift({ test: xpaths.isOneOf(passing), isCopy: false, body: lead(!isAllLed) });
    const special = branches.filter(({ test, isCopy }) => test && !isCopy);
    if (branches.every(({ isCopy }) => isCopy))
      return [isAllLed ? helpers.apply(select, "keep") : apply(select)];

    const open = branches.find(({ test, isCopy }) => !test && !isCopy);
    const copies = branches.filter(({ isCopy }) => isCopy);
    if (open && copies.length > 0)
      special.push({ ...copies[0]!, test: copies.map(({ test }) => test).join(" or ") });
    const otherwise = open ?? copies[0] ?? (special.length === 1 ? special.pop() : undefined);
    return forEach(select, [
      ...lead(isAllLed),
      ...choose(
        special.map(({ test, body }) => [test, body]),
        otherwise?.body ?? [],
      ),
    ]);
  }

  /** Empty for a wildcard's content, which is whatever remains. */
  private testFor({ from }: Stream): string {
    const steps = from
      .toReversed()
      .map(({ name }, index) => `${index === 0 ? "self" : "parent"}::${this.shop.xpaths.name(name)}`);
    return steps.join("/");
  }

  private isCopy(stream: Stream): boolean {
    return stream.link
      ? this.shop.plans.copies(stream.link)
      : !stream.fill && this.modeFor(stream) === undefined;
  }

  private bodyOf(streams: readonly Stream[]): readonly Node[] {
    if (!streams.some(({ link, fill }) => link ?? fill))
      return [apply(".", streams.map((each) => this.modeFor(each)).find(Boolean))];
    return streams.flatMap(({ fill, slot, link }) => {
      if (fill) return filled(fill, this.shop);
      return slot!.wrapper ? this.around.wrapped(slot!) : converted(link!, this.shop);
    });
  }

  /** Global elements are converted where the source checked them. */
  private modeFor({ use, from: [member] }: Stream): string | undefined {
    const isGlobal = this.shop.plans.top.links.some(
      ({ left }) => left[0]!.declaration === member?.declaration,
    );
    return (use ? use.wildcard.process !== "skip" : isGlobal) ? this.shop.openMode : undefined;
  }

  /** By the children that it takes or by those that it leaves, whichever are fewer. */
  private selection(streams: readonly Stream[], passing: readonly Member[]): string {
    const { xpaths } = this.shop;
    const direct = new Set([...streams.flatMap(({ from }) => (from.length === 1 ? from : [])), ...passing]);
    const deeper = streams
      .filter(({ from }) => from.length > 1)
      .map(({ from }) => xpaths.select({ left: from, up: 0 }));
    const others = this.declared.filter((member) => !direct.has(member));
    const open = this.openTest(streams);
    const isClosed = this.around.plan.pairing.shapes.left.wildcards.length === 0;
    const takesTheRest = open === "" || (isClosed && direct.size > Math.max(1, others.length));
    const own = takesTheRest ? `*${xpaths.without(others)}` : direct.size > 0 && xpaths.anyOf([...direct]);
    const undeclared = open && `*${xpaths.without(this.declared)}[${open}]`;
    return [...new Set([own, undeclared, ...deeper].filter(Boolean))].join(" | ");
  }

  /** Which undeclared children `streams` take: nothing for none, and an empty test for all. */
  private openTest(streams: readonly Stream[]): string | undefined {
    const { plan } = this.around;
    const uses = streams.flatMap(({ use }) => use ?? []);
    if (uses.length === 0) return undefined;
    const isWhole = uses.every((use) => plan.takesAll(plan.homeOf(use)!.wildcard, use.wildcard));
    if (isWhole && uses.length === plan.pairing.shapes.left.wildcards.length) return "";
    return uses.map((use) => `(${this.takenBy(use)})`).join(" or ");
  }

  private takenBy(use: WildcardUse): string {
    return isTaken(
      use.wildcard,
      this.around.plan.homeOf(use)!.wildcard,
      this.shop.context.mapping.namespaces.moves,
    );
  }

  /** Selects the undeclared children that no wildcard of the target takes. */
  strays(): string | undefined {
    const { plan } = this.around;
    const { wildcards } = plan.pairing.shapes.left;
    if (wildcards.every((use) => plan.takesAll(plan.homeOf(use)?.wildcard, use.wildcard))) return undefined;
    const taken = wildcards.flatMap((use) => (plan.homeOf(use) ? `[not(${this.takenBy(use)})]` : []));
    return `*${this.shop.xpaths.without(this.declared)}${taken.join("")}`;
  }
}
