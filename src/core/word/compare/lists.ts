import type { Pair } from "../../sides.ts";
import type { ListItem } from "../read/model.ts";
import type { List } from "../read/numbering.ts";

/**
 * Tells a number that was changed from one that only moved on because an item came or went above it.
 * The second kind is no difference of its own: it would bury the real one, and cannot be merged by itself.
 */
export class ListMatcher {
  /** From a list's family to the other side's list that has the same items. */
  readonly partners: Pair<Map<string, List>> = { left: new Map(), right: new Map() };
  private isShifted = false;

  /** An item is on one side only, so later numbers may have moved on. */
  shift(): void {
    this.isShifted = true;
  }

  /** For the items of two paragraphs that belong together, in reading order. */
  differ({ left, right }: Partial<Pair<ListItem | undefined>>): boolean {
    if (!left && !right) return false;
    const looksSame = (left?.label ?? "") === (right?.label ?? "");
    const isDefinedSame = left?.definition === right?.definition;
    const isLinked = left && right && (looksSame || isDefinedSame) && this.link(left.list, right.list);
    const isAlike = isLinked === true && isDefinedSame;
    const differs = !looksSame && !(isAlike && this.isShifted);
    if (differs || !isAlike) this.shift();
    return differs;
  }

  private link(left: List, right: List): boolean {
    const { partners } = this;
    if (!partners.left.has(left.family) && !partners.right.has(right.family)) {
      partners.left.set(left.family, right);
      partners.right.set(right.family, left);
    }
    return partners.left.get(left.family)?.family === right.family;
  }
}
