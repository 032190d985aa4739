// The instructions for `xsi:type`.
import { keyOf } from "../model.ts";
import type { Member } from "../shape.ts";
import { LOCAL_PART } from "./helpers.ts";
import type { Workshop } from "./nodes.ts";
import type { Plan } from "./plan.ts";
import { apply, choose, constant, forEach, type Node, valueOf, when, xsl } from "./tags.ts";
import { stringOf } from "./xpath.ts";

/** Converts by the derived type that the element names, and else by `declared`. */
export function byInstanceType(plan: Plan, declared: readonly Node[], shop: Workshop): readonly Node[] {
  const { helpers, plans, xpaths } = shop;
  const isType = ({ name }: Member): string => `$type = ${stringOf(keyOf(name))}`;
  const cases = plan.links
    .filter(({ left }) => left[0]!.kind === "type")
    .map((link): [string, readonly Node[]] => {
      const inner = link.inner()!;
      return [
        isType(link.left[0]!),
        plans.isCopied(inner) ? [helpers.call("content")] : shop.contentOf(inner, true),
      ];
    });
  const lost = lostTypesOf(plan).map(isType).join(" or ");
  if (cases.length === 0 && !lost) return declared;
  const name = [constant("{"), helpers.call("namespace"), valueOf(`concat('}', ${LOCAL_PART})`)];
  // What a lost type adds to its base counts as a wildcard's content, if the base has one.
  const base = plan.pairing.shapes.left;
  const added = (): string[] => [
    ...(base.anyAttribute ? [] : [xpaths.undeclared("attribute", base)]),
    ...(base.wildcards.length > 0 ? [] : [xpaths.undeclared("element", base)]),
  ];
  const report = lost ? when(lost, [helpers.apply(["@xsi:type", ...added()].join(" | "), "dropped")]) : [];
  return [
    xsl("variable", { name: "type" }, forEach("@xsi:type", name)),
    ...choose(cases, [...declared, ...report]),
  ];
}

/** A document may also name the declared type itself. */
export function typeAttribute(plan: Plan, { helpers }: Workshop): readonly Node[] {
  const { left, right } = plan.pairing.shapes;
  if (!left.type?.name) return [];
  if (plan.keepsTypeName && lostTypesOf(plan).length === 0) return [apply("@xsi:type")];
  const name = right.type?.kind === "complex" && right.type.place && right.type.name;
  return name ? when("@xsi:type", helpers.typeAttribute(name)) : [];
}

function lostTypesOf({ dropped }: Plan): Member[] {
  return dropped.flatMap(([member]) => (member!.kind === "type" ? member! : []));
}
