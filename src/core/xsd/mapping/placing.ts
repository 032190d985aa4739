// Sorts the rules of one pair of shapes into its own links and the rules for the pairs inside those.
import { mapPair, type Pair, type Side } from "../../sides.ts";
import { groupedBy } from "../memo.ts";
import type { Shape } from "../shape.ts";
import { isInside, type Pairing, type Route, type Rule } from "./links.ts";

export interface Placed {
  rule: Rule;
  inner: Rule[];
}

export function placeRules(rules: readonly Rule[]): Placed[] {
  const placed: Placed[] = [];
  const homes = new Map<Rule, Placed>();
  const isWhole = ({ left, right }: Rule): boolean => left.length > 0 && right.length > 0;
  const around = (route: Route, side: Side, up?: number): Placed[] =>
    route.length < 2
      ? []
      : placed.filter(({ rule }) => isInside(route, rule[side]) && (up === undefined || rule.up === up));

  for (const rule of rules.filter(isWhole).sort((a, b) => a.right.length - b.right.length)) {
    const home = around(rule.right, "right").findLast((each) => each.rule.up <= rule.up);
    home?.inner.push(seenFrom(home.rule, rule));
    if (home) homes.set(rule, home);
    else placed.push({ rule, inner: [] });
  }
  for (const rule of rules) {
    const isTaken = isWhole(rule) || rule.isTaken;
    for (const outer of around(rule.left, "left", rule.up).filter((each) => each !== homes.get(rule)))
      outer.inner.push({
        left: rule.left.slice(outer.rule.left.length),
        right: [],
        up: 0,
        by: rule.by,
        isTaken,
      });
    for (const outer of isWhole(rule) ? [] : around(rule.right, "right"))
      outer.inner.push({ ...rule, right: rule.right.slice(outer.rule.right.length) });
  }
  return placed;
}

/** `rule`, for the pair of shapes inside `outer`. */
function seenFrom(outer: Rule, rule: Rule): Rule {
  let shared = 0;
  while (rule.up === outer.up && shared < rule.left.length - 1 && rule.left[shared] === outer.left[shared])
    shared++;
  const climbed = outer.left.slice(shared).filter(({ kind }) => kind === "element" || kind === "attribute");
  return {
    left: rule.left.slice(shared),
    right: rule.right.slice(outer.right.length),
    up: rule.up - outer.up + climbed.length,
    by: rule.by,
  };
}

export function leftoversOf(
  shapes: Pair<Shape>,
  rules: readonly Rule[],
): Pick<Pairing, "unpaired" | "holders" | "refused"> {
  const isPaired = ({ left, right, isTaken }: Rule): boolean =>
    isTaken === true || (left.length > 0 && right.length > 0);
  const paired = rules.filter(isPaired);
  const found = mapPair(shapes, (shape, side) => {
    const [unpaired, holders]: [Route[], Route[]] = [[], []];
    const visit = (outer: Route, inside: Shape, routes: readonly Route[]): void => {
      const byMember = groupedBy(routes, (route) => route[outer.length]);
      for (const member of inside.members) {
        const [route, through] = [[...outer, member], byMember.get(member)];
        if (!through) unpaired.push(route);
        else if (through.every(({ length }) => length > route.length)) {
          holders.push(route);
          visit(route, member.inside(), through);
        }
      }
    };
    visit(
      [],
      shape,
      paired.filter(({ up }) => side === "right" || up === 0).map((rule) => rule[side]),
    );
    return { unpaired, holders };
  });
  return {
    unpaired: mapPair(found, ({ unpaired }) => unpaired),
    holders: mapPair(found, ({ holders }) => holders),
    refused: new Set(
      rules.filter((rule) => !isPaired(rule)).map(({ left, right }) => left.at(-1) ?? right.at(-1)!),
    ),
  };
}
