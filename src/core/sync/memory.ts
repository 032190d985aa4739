// How the two sides were when they last agreed. It tells a deletion from a creation, and an edit from a stale copy.
import { isSameVersion } from "../dirs/gate.ts";
import { type Details, type Item, type Place, splitPath } from "../dirs/storage.ts";
import { HOUR, type TimeRules } from "../dirs/times.ts";
import { childrenOf, loneSide, type TreeNode } from "../dirs/tree.ts";
import { mapPair, opposite, type Pair, type Side, SIDES } from "../sides.ts";
import { type Choice, NONE, type Strategy } from "./strategy.ts";

/** One side of an entry, with its path from the root as that side spells it. */
export type Version = Pick<
  Details,
  "kind" | "size" | "modified" | "statusChanged" | "mode" | "linkTarget"
> & {
  path: string;
};

/** An entry on which the sides agreed. */
export type Agreement = Pair<Version>;

export class Memory implements Strategy {
  readonly targets = SIDES;
  private readonly byPath: Pair<Map<string, Agreement>>;

  constructor(
    readonly agreements: readonly Agreement[],
    private readonly roots: Pair<Place>,
    private readonly rules: TimeRules,
  ) {
    this.byPath = mapPair(roots, (_, side) => new Map(agreements.map((each) => [each[side].path, each])));
  }

  choose(node: TreeNode): Choice {
    const agreement = this.agreementOn(node);
    const holder = loneSide(node);
    if (holder) {
      if (!agreement) return { action: "copy", side: opposite(holder) };
      if (this.isUnchanged(node, holder)) return { action: "delete", sides: [holder] };
      return conflict(`changed on the ${holder} and deleted on the ${opposite(holder)}`);
    }
    const areEqual = node.verdict === "equal" || node.verdict === "directories";
    const changed = SIDES.filter((side) =>
      areEqual ? this.hasNewDetails(node, side) : !this.isUnchangedThroughout(node, side),
    );
    if (changed.length === 1) return { action: "copy", side: opposite(changed[0]!) };
    if (areEqual) return NONE;
    if (!agreement) return conflict("new on both sides, and different");
    return conflict(
      changed.length === 0 ? "different, though neither side shows a change" : "changed on both sides",
    );
  }

  agreementOn({ left, right }: TreeNode): Agreement | undefined {
    const find = (item: Item | undefined, side: Side): Agreement | undefined =>
      item && this.byPath[side].get(this.pathOf(item, side));
    return find(left, "left") ?? find(right, "right");
  }

  /** Only such a version is ever overwritten or deleted, since only of it does the other side know. */
  isUnchanged(node: TreeNode, side: Side): boolean {
    const known = this.agreementOn(node)?.[side];
    const item = node[side]!;
    if (!known || node.unreadable) return false;
    const isShifted = this.rules.allowHourShift && Math.abs(item.modified! - known.modified!) === HOUR;
    return isSameVersion(isShifted ? { ...item, modified: known.modified } : item, known);
  }

  /** The sides had different modes all along, as where one is FAT, and neither has changed its own. */
  hasOwnModes(node: TreeNode): boolean {
    const agreement = this.agreementOn(node);
    const isAsItWas = (side: Side): boolean => agreement?.[side].mode === node[side]?.mode;
    return agreement?.left.mode !== agreement?.right.mode && SIDES.every(isAsItWas);
  }

  private pathOf({ path }: Place, side: Side): string {
    const root = this.roots[side].path;
    return root === "" ? path : path.slice(root.length + 1);
  }

  private isUnchangedThroughout(node: TreeNode, side: Side): boolean {
    const holds = (child: TreeNode): boolean => !child[side] || this.isUnchangedThroughout(child, side);
    return this.isUnchanged(node, side) && childrenOf(node).every(holds);
  }

  private hasNewDetails(node: TreeNode, side: Side): boolean {
    const known = this.agreementOn(node)?.[side];
    const item = node[side]!;
    if (!known) return false;
    const isRespelled = splitPath(known.path)[1] !== splitPath(item.path)[1];
    return (
      isRespelled || known.mode !== item.mode || (item.kind === "file" && known.modified !== item.modified)
    );
  }
}

function conflict(reason: string): Choice {
  return { action: "leave-out", reason, isConflict: true };
}

export function versionOf(path: string, details: Details): Version {
  const { kind, size, modified, statusChanged, mode, linkTarget } = details;
  return kind === "file"
    ? { path, kind, size, modified, statusChanged, mode }
    : { path, kind, mode, linkTarget };
}
