// A lax wildcard lets a name through unchecked only until a global declaration has that name.
import { mapPair, type Pair } from "../../sides.ts";
import type { Opening } from "../mapping/reach.ts";
import type { Member } from "../shape.ts";
import { fewOf } from "../values/describe.ts";
import type { Breakage, Local } from "./change.ts";
import type { Context } from "./context.ts";
import { wildcardItem } from "./wildcards.ts";

/** The new global declarations that check what was not checked, each with the wildcards that lead to it. */
export function newlyChecked({ mapping, reach, openness }: Context): Map<Member, Pair<Opening>> {
  const found = new Map<Member, Pair<Opening>>();
  for (const member of mapping.top.shapes.right.members) {
    if (!openness.isNewCheck(member)) continue;
    const earlier = { ...member, name: mapping.namespaces.earlierNameOf(member) };
    const [left, right] = [reach.openingFor(earlier, "left", "lax"), reach.openingFor(member, "right")];
    if (left && right) found.set(member, { left, right });
  }
  return found;
}

export function checkingBreakage({ step }: Member, { path }: Opening): Breakage {
  return { why: `the wildcard in ${path} let ${step} through with any content` };
}

/** Tells them all at the first wildcard, so that they do not bury what else breaks. */
export function checkingFinding(checked: ReadonlyMap<Member, Pair<Opening>>): Local {
  const [openings] = checked.values();
  const names = fewOf([...checked.keys()].map(({ name }) => name.local));
  return {
    type: "changed",
    items: mapPair(openings!, ({ wildcard }) => wildcardItem(wildcard)),
    changes: [
      {
        what: "wildcard",
        text: `now checks ${names}`,
        breaks: { why: "it let those names through with any content" },
      },
    ],
    at: () => ({ path: wildcardPath(openings!.left) }),
  };
}

export function wildcardPath({ path, kind }: Opening): string {
  return `${path}/${kind === "element" ? "*" : "@*"}`;
}
