// Two trees laid over each other. Reports, renames and plans all start from this.
import type { Comparison } from "../result.ts";
import { type Pair, type Side, SIDES } from "../sides.ts";
import type { EntryKind, Item, Place } from "./storage.ts";

/** Something for each side that has it. */
export type Sides<T> = Partial<Pair<T | undefined>>;

export type Verdict =
  | "equal"
  | "different"
  | "left-only"
  | "right-only"
  | "not-comparable"
  /** Both sides are directories, or archives that were opened. The children tell how they compare. */
  | "directories";

export interface TreeNode extends Sides<Item> {
  name: string;
  /** From the roots, through archives too, in the left side's spelling. */
  path: string;
  verdict: Verdict;
  /** Why it is not comparable. */
  reason?: string;
  /** That is the reason: a file against a directory, say. */
  differsInKind?: true;
  /** It could not be read, so nothing is known of it or of what is beneath it. */
  unreadable?: true;
  /** Both sides changed it since they were last synchronised. */
  inConflict?: true;
  contents?: Contents;
  /** The file with the same content that only the other side has. */
  movedPartner?: TreeNode;
  /** The file's own differences, if they were asked for. */
  comparison?: Comparison;
}

export interface Contents {
  /** Where the children are. For an archive, that is the top of another storage. */
  places: Sides<Place>;
  /** In order of name. */
  children: TreeNode[];
  /** Equal entries that are not among the children. */
  equalCount: number;
  /** Entries that a filter left out. */
  excludedCount: number;
}

export function present<T>(sides: Sides<T>): T[] {
  return SIDES.map((side) => sides[side]).filter((each) => each !== undefined);
}

export function hasDirectory({ left, right }: Sides<{ kind: EntryKind }>): boolean {
  return left?.kind === "directory" || right?.kind === "directory";
}

export function isOneSided({ verdict }: TreeNode): boolean {
  return verdict === "left-only" || verdict === "right-only";
}

/** The side that alone has the entry. */
export function loneSide({ left, right }: TreeNode): Side | undefined {
  if (left && right) return undefined;
  return left ? "left" : "right";
}

export function isPairOfFiles(node: TreeNode): node is TreeNode & Pair<Item> {
  return node.left?.kind === "file" && node.right?.kind === "file" && node.verdict !== "not-comparable";
}

export function childrenOf({ contents }: TreeNode): TreeNode[] {
  return contents?.children ?? [];
}

/** Each directory comes before its children. */
export function descendants({ children }: Contents, found: TreeNode[] = []): TreeNode[] {
  for (const child of children) {
    found.push(child);
    if (child.contents) descendants(child.contents, found);
  }
  return found;
}

export function holdsFiles({ equalCount, children }: Contents): boolean {
  return equalCount > 0 || children.some((child) => !child.contents || holdsFiles(child.contents));
}
