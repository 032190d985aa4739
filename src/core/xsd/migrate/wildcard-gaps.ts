// Where what a wildcard lets in, on either side, is lost or may not suit the target.
import type { Pair } from "../../sides.ts";
import type { Breakage, Change } from "../compare/change.ts";
import type { Context } from "../compare/context.ts";
import { newlyChecked, wildcardPath } from "../compare/globals.ts";
import { PairingComparison } from "../compare/pairing.ts";
import { isWildcard } from "../content/expression.ts";
import { ancestorsOf } from "../derivation.ts";
import { pathOf } from "../mapping/paths.ts";
import { groupedBy } from "../memo.ts";
import type { Type } from "../model.ts";
import { fewOf } from "../values/describe.ts";
import { admits } from "../wildcards.ts";
import type { Plan } from "./plan.ts";
import type { Plans } from "./plans.ts";

export class WildcardGaps {
  constructor(
    private readonly plan: Plan,
    private readonly base: Pair<string>,
    private readonly context: Context,
    private readonly plans: Plans,
  ) {}

  all(): string[] {
    return this.plan.pairing.shapes.left.type
      ? [...this.ofWildcards(), ...this.ofAdopted()]
      : [...this.ofNewGlobals(), ...this.ofCopiedGlobals()];
  }

  private ofWildcards(): string[] {
    const { plan, base } = this;
    const { left, right } = plan.pairing.shapes;
    const { openness } = this.context;
    const pairs = [
      ...left.wildcards.map((use) => ({
        step: "*",
        source: use.wildcard,
        target: plan.homeOf(use)?.wildcard,
      })),
      ...(left.anyAttribute ? [{ step: "@*", source: left.anyAttribute, target: right.anyAttribute }] : []),
    ];
    return [
      ...pairs.flatMap(({ step, source, target }) => {
        const path = `${base.left}/${step}`;
        if (!target || !plan.takesSome(target, source)) return `${path} has no target, and is dropped`;
        if (!plan.takesAll(target, source))
          return `${path} has no target for some namespaces, and their content is dropped`;
        return doubt(path, openness.betweenWildcards({ left: source, right: target }));
      }),
      ...plan.kept.flatMap((member) =>
        doubt(pathOf(base.left, [member]), openness.intoWildcard(member, plan.takerOf(member)!)),
      ),
    ];
  }

  /** What a wildcard let through unchecked now meets a declaration of the same element. */
  private ofAdopted(): string[] {
    const { plan, base } = this;
    const { left, right } = plan.pairing.shapes;
    const { openness } = this.context;
    const children = plan.layouts.get(plan.body)!.fit.crossings.flatMap(([{ term }, taker]) => {
      const member = right.members.find(({ leaf }) => leaf === taker);
      return isWildcard(term) && member ? doubt(`${base.left}/*`, openness.outOfWildcard(term, member)) : [];
    });
    const attributes = plan.adopted.flatMap((member) =>
      doubt(`${base.left}/@*`, right.anyAttribute && openness.outOfWildcard(left.anyAttribute!, member)),
    );
    return [...attributes, ...children];
  }

  /** Only for the names that a wildcard admits itself. Else no schema with one for other namespaces could grow. */
  private ofNewGlobals(): string[] {
    const { namespaces } = this.context.mapping;
    const admitted = [...newlyChecked(this.context)].filter(
      ([member, { left }]) =>
        left.kind === member.kind && admits(left.wildcard, namespaces.earlierNameOf(member).uri),
    );
    return [...groupedBy(admitted, ([, { left }]) => left)].flatMap(([opening, all]) =>
      doubt(wildcardPath(opening), { why: `it now checks ${fewOf(all.map(([{ name }]) => name.local))}` }),
    );
  }

  /** Under a wildcard, a global attribute is only copied, and so is an element whose `xsi:type` names a type. */
  private ofCopiedGlobals(): string[] {
    const { reach } = this.context;
    const { pairing } = reach.visits[0]!;
    const isWideOpen = reach.openings.left.some(
      ({ kind, wildcard }) => kind === "element" && wildcard.excludes && wildcard.uris.length === 0,
    );
    // A derived type is there to stand for its base, where it is converted.
    const standsAlone = (type: Type): boolean => ancestorsOf(type).every(({ kind }) => kind === "simple");
    const types = pairing.shapes.left.members.filter(
      ({ kind, declaration }) => isWideOpen && kind === "type" && standsAlone(declaration as Type),
    );
    const copied = new Set<object | undefined>(types.map(({ declaration }) => declaration));
    const changed = new PairingComparison(pairing, this.context)
      .findings()
      .filter(({ items: { left } }) => left?.kind === "attribute" || copied.has(left?.identity))
      .flatMap((finding) =>
        finding.changes.flatMap((change) => doubtAbout(finding.at(this.base).path, change)),
      );
    const unconverted = pairing.links
      .filter((link) => copied.has(link.left[0]!.declaration) && !this.plans.isCopied(link.inner()))
      .flatMap(({ left }) => doubt(pathOf("", left), { why: "it is not converted under a wildcard" }));
    return [...changed, ...unconverted];
  }
}

export function doubtAbout(path: string, { text, breaks }: Change): string[] {
  return doubt(path, breaks && { why: `${text}; ${breaks.why}` });
}

function doubt(path: string, breakage: Breakage | undefined): string[] {
  return breakage ? [`${path} is copied, but may not suit the target: ${breakage.why}`] : [];
}
