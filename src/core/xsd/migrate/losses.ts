// The instructions that report, while a document is converted, what of it has no target.
import type { Route } from "../mapping/links.ts";
import type { Workshop } from "./nodes.ts";
import type { Plan } from "./plan.ts";
import type { Node } from "./tags.ts";
import type { XPaths } from "./xpath.ts";

export function lossesOf({ dropped, pairing }: Plan, { xpaths, helpers }: Workshop): Node[] {
  const selects = [
    ...dropped.flatMap((route) => selectOf(route, xpaths)),
    ...pairing.holders.left.flatMap((route) => undeclaredIn(route, xpaths)),
  ];
  return selects.length === 0 ? [] : [helpers.apply(selects.join(" | "), "dropped")];
}

function selectOf(route: Route, xpaths: XPaths): string[] {
  const { kind } = route.at(-1)!;
  const select = xpaths.select({ left: route, up: 0 });
  if (kind === "type") return route.length > 1 ? [`${select}/@xsi:type`] : [];
  return [kind === "text" ? `${select}/text()[normalize-space()]` : select];
}

/** What the wildcards of a dissolved element let in. */
function undeclaredIn(route: Route, xpaths: XPaths): string[] {
  const shape = route.at(-1)!.inside();
  return [
    ...(shape.wildcards.length > 0 ? [xpaths.undeclared("element", shape)] : []),
    ...(shape.anyAttribute ? [xpaths.undeclared("attribute", shape)] : []),
  ].map((step) => `${xpaths.select({ left: route, up: 0 })}/${step}`);
}
