// Changes to different parts of one element that still cannot both hold.
import { opposite, type Side, SIDES, type Triple } from "../../../sides.ts";
import type { Item } from "../../compare/item.ts";
import { prefixesIn } from "../../compare/prefixes.ts";
import type { Version } from "./pieces.ts";
import type { Versions } from "./versions.ts";

/** Why the element must be a conflict as a whole, if it must. */
export function clashWithin(versions: Versions, elements: Triple<Item>): string | undefined {
  for (const side of SIDES) {
    if (isEditOfWhatWasReplaced(versions, elements, side))
      return `replaced on the ${opposite(side)} and changed on the ${side}`;
    const prefix = prefixInUseAndRemoved(versions, elements, side);
    if (prefix !== undefined)
      return `the prefix "${prefix}" is removed on the ${opposite(side)} and used on the ${side}`;
  }
  return undefined;
}

/** A new version of the package Foo says nothing about Bar, which the other side put in its place. */
function isEditOfWhatWasReplaced(versions: Versions, elements: Triple<Item>, editor: Side): boolean {
  const keyOf = (version: Version) => versions.operands[version].firstKeyOf(elements[version]);
  const old = keyOf("base");
  if (
    !old?.namesAnother ||
    keyOf(editor)?.value !== old.value ||
    keyOf(opposite(editor))?.value === old.value
  )
    return false;
  return versions.hashOf(editor, elements[editor]) !== versions.hashOf("base", elements.base);
}

/** A parser would miss it in a value like `xsi:type="p:T"`. */
function prefixInUseAndRemoved(
  { documents }: Versions,
  elements: Triple<Item>,
  user: Side,
): string | undefined {
  const remover = opposite(user);
  const declared = documents.base.tree.declarations.get(elements.base.index)?.keys() ?? [];
  const removed = [...declared].filter(
    (prefix) => documents[remover].tree.namespaceAt(elements[remover].index, prefix) === undefined,
  );
  const uses = (version: Version, prefix: string): boolean =>
    prefixesIn(documents[version].slice(elements[version].start, elements[version].end)).has(prefix);
  return removed.find((prefix) => uses(user, prefix) && !uses("base", prefix));
}
