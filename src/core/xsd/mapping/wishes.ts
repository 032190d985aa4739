// What the user says about the mapping, checked against the schemas.
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { Trouble } from "../../trouble.ts";
import type { Member, Outline } from "../shape.ts";
import type { Route, Rule } from "./links.ts";
import { followPath } from "./paths.ts";

export interface Wishes {
  /** A root has one name for both sides, or one for each. */
  roots: readonly (string | Pair<string>)[];
  maps: readonly Pair<string>[];
  unmaps: readonly string[];
  mapParents: boolean;
}

export function reversed(wishes: Wishes): Wishes {
  const swapped = ({ left, right }: Pair<string>): Pair<string> => ({ left: right, right: left });
  return {
    ...wishes,
    roots: wishes.roots.map((root) => (typeof root === "string" ? root : swapped(root))),
    maps: wishes.maps.map(swapped),
  };
}

/** The rules from the top, and the chosen roots of both sides. */
export function resolveWishes(
  outlines: Pair<Outline>,
  wishes: Wishes,
): { rules: Rule[]; roots: Set<Member> } {
  const onBoth = (flag: string, paths: Pair<string>): Rule => {
    const rule = mapPair(paths, (path, side) => find(flag, path, outlines, [side])[side]);
    if (
      SIDES.some((side) => rule[side].at(-1)!.kind === "type") &&
      rule.left.at(-1)!.kind !== rule.right.at(-1)!.kind
    )
      throw new Trouble(
        `${flag}: a type can be mapped only to a type, which ${paths.left}=${paths.right} does not do`,
      );
    return { ...rule, up: 0, by: "hand" };
  };
  const roots = wishes.roots.map((root) =>
    typeof root === "string" ? find("--root", root, outlines, SIDES) : onBoth("--root", root),
  );
  if (roots.some(({ left, right }) => left.length > 1 || right.length > 1))
    throw new Trouble("--root: a root is the name of a global element, and not a path");
  const maps = wishes.maps.map((paths) => onBoth("--map", paths));
  const unmaps = wishes.unmaps.flatMap((path) => {
    const { left, right } = find("--unmap", path, outlines, SIDES);
    return [
      { left, right: [] },
      { left: [], right },
    ].filter((each) => each.left.length + each.right.length > 0);
  });
  return {
    rules: [
      ...roots.filter((root): root is Rule => "by" in root),
      ...maps,
      ...(wishes.mapParents ? maps.flatMap(parentsOf) : []),
      ...unmaps.map((routes): Rule => ({ ...routes, up: 0, by: "hand" })),
    ],
    roots: new Set(roots.flatMap(({ left, right }) => [...left, ...right])),
  };
}

/** A side that lacks the path gets an empty route. One of `sides` must have it. */
export function find(
  flag: string,
  path: string,
  outlines: Pair<Outline>,
  sides: readonly Side[],
): Pair<Route> {
  const found = mapPair(outlines, ({ top }) => followPath(top, path));
  const misses = sides.flatMap((side) => ("nearest" in found[side] ? { ...found[side], side } : []));
  if (misses.length < sides.length) return mapPair(found, (each) => ("members" in each ? each.members : []));
  const { nearest } = misses.sort((a, b) => b.depth - a.depth)[0]!;
  const files = [...new Set(sides.map((side) => outlines[side].schema.file))];
  throw new Trouble(`${flag}: there is no ${path} in ${files.join(" or ")}; the nearest is ${nearest}`);
}

/** From the innermost outwards, while both sides have one. A root is paired only with a root. */
function parentsOf({ left, right }: Rule): Rule[] {
  const parents: Rule[] = [];
  for (let [a, b] = [left.length - 1, right.length - 1]; a > 1 && b > 1; a--, b--)
    parents.push({ left: left.slice(0, a), right: right.slice(0, b), up: 0, by: "parent" });
  if (left.length > 1 && right.length > 1)
    parents.push({ left: [left[0]!], right: [right[0]!], up: 0, by: "parent" });
  return parents.filter((rule) => rule.left.at(-1)!.kind === rule.right.at(-1)!.kind);
}
