// A rule is given for one path, and holds wherever its declarations are used.
import { mapPair, type Pair, SIDES } from "../../sides.ts";
import type { Shape } from "../shape.ts";
import { isInside, type Pairing, type Route, type Rule } from "./links.ts";

/** `rule` from the innermost pair of shapes that holds both of its ends. */
export function innermost(rule: Rule, top: Pairing): Rule {
  if (rule.left.length === 0 || rule.right.length === 0)
    return { ...rule, left: rule.left.slice(-1), right: rule.right.slice(-1) };
  const link = top.links.find(
    ({ left, right, up }) => up === 0 && isInside(rule.left, left) && isInside(rule.right, right),
  );
  const inner = link?.inner();
  if (!link || !inner) return rule;
  return innermost(
    { ...rule, left: rule.left.slice(link.left.length), right: rule.right.slice(link.right.length) },
    inner,
  );
}

/** `rule` for other shapes: one must have the same declaration, and the other at least the same names. */
export function appliedTo(shapes: Pair<Shape>, rule: Rule): Rule | undefined {
  const routes = mapPair(shapes, (shape, side) => routeLike(rule[side], shape));
  const { left, right } = routes;
  const isSame = SIDES.some(
    (side) => rule[side].length > 0 && routes[side]?.[0]!.declaration === rule[side][0]!.declaration,
  );
  return left && right && isSame ? { ...rule, left, right } : undefined;
}

function routeLike([first, ...rest]: Route, shape: Shape): Route | undefined {
  if (!first) return [];
  const member = shape.members.find(({ step }) => step === first.step);
  const below = member && routeLike(rest, member.inside());
  return below && [member, ...below];
}

/** They say something about the same item, so only one can hold. */
export function compete(first: Rule, second: Rule): boolean {
  return SIDES.some((side) => {
    const [a, b] = [first[side], second[side]];
    return (
      a.length > 0 &&
      a.length === b.length &&
      a.every(({ step }, index) => step === b[index]!.step) &&
      (side === "right" || first.up === second.up)
    );
  });
}
