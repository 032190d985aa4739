// The plans for all that documents can hold, and which of them come to no more than copying.
import { Trouble } from "../../trouble.ts";
import type { Context } from "../compare/context.ts";
import { endsOf, isDirect, type Link, type Pairing } from "../mapping/links.ts";
import { pathsOf } from "../mapping/reach.ts";
import { groupedBy } from "../memo.ts";
import { elementOf } from "../shape.ts";
import { admits } from "../wildcards.ts";
import type { Fills } from "./fills.ts";
import { Plan } from "./plan.ts";

export class Plans {
  /** Its links are the global elements. */
  readonly top: Plan;
  private readonly plans = new Map<Pairing, Plan>();
  private readonly changed = new Set<Pairing>();
  private readonly nillable = new Set<Pairing | undefined>();

  constructor(context: Context, fills: Fills) {
    const [top, ...visits] = context.reach.visits;
    for (const { pairing, paths } of context.reach.visits) {
      const stray = pairing.links.find(
        (link) => !isDirect(link) && [...link.left, ...link.right].some(({ kind }) => kind === "type"),
      );
      if (stray)
        throw new Trouble(
          `--map: ${pathsOf(stray, paths[0]!).left} cannot be moved into or out of a derived type`,
        );
    }
    const isElement = (route: Link["left"]): boolean =>
      route[0]!.kind === "element" && !elementOf(route[0]!)!.abstract;
    const { links, unpaired, holders } = top!.pairing;
    const roots = links.filter(({ left }) => isElement(left));
    this.top = new Plan(
      {
        ...top!.pairing,
        links: roots,
        holders,
        unpaired: { ...unpaired, left: unpaired.left.filter(isElement) },
      },
      context,
      fills,
    );
    for (const { pairing } of visits) this.plans.set(pairing, new Plan(pairing, context, fills));
    this.findChanges();
    for (const { links: all } of [this.top, ...this.plans.values()])
      for (const link of all) if (elementOf(endsOf(link).left)?.nillable) this.nillable.add(link.inner());
    for (const pairing of this.nillable)
      for (const link of pairing?.links ?? [])
        if (link.left[0]!.kind === "type") this.nillable.add(link.inner());
  }

  of(pairing: Pairing): Plan {
    return this.plans.get(pairing)!;
  }

  isCopied(pairing: Pairing | undefined): boolean {
    return !pairing || !this.changed.has(pairing);
  }

  /** The node and all inside it. */
  copies(link: Link): boolean {
    return this.top.keepsLooks(link) && this.isCopied(link.inner());
  }

  mayBeNil(pairing: Pairing): boolean {
    return this.nillable.has(pairing);
  }

  /** The global elements that are converted also where a wildcard lets them in. */
  get convertedGlobals(): Link[] {
    return this.top.links.filter((link) => isDirect(link) && !this.copies(link));
  }

  /** A change spreads to whatever holds it. */
  private findChanges(): void {
    const edges = [...this.plans.values()].flatMap((plan) => {
      const { pairing } = plan;
      const checked = pairing.shapes.left.wildcards.filter(({ wildcard }) => wildcard.process !== "skip");
      const admitted =
        checked.length + plan.kept.length === 0
          ? []
          : this.top.links.filter(
              ({ left: [member] }) =>
                checked.some(({ wildcard }) => admits(wildcard, member!.name.uri)) ||
                plan.kept.some(({ declaration }) => declaration === member!.declaration),
            );
      if (!plan.isCopy || admitted.some((link) => !this.top.keepsLooks(link))) this.changed.add(pairing);
      return [...pairing.links, ...admitted].map((link) => ({ outer: pairing, inner: link.inner() }));
    });
    const holders = groupedBy(edges, ({ inner }) => inner);
    for (const pairing of this.changed)
      for (const { outer } of holders.get(pairing) ?? []) this.changed.add(outer);
  }
}
