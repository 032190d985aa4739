// How two entries of the same name compare, directories apart.
import { type Comparison, differenceCount } from "../result.ts";
import type { Pair } from "../sides.ts";
import { Trouble } from "../trouble.ts";
import type { ByteComparer } from "./content.ts";
import type { Item } from "./storage.ts";
import { compareTimes, type TimeRules } from "./times.ts";
import type { Sides, TreeNode } from "./tree.ts";

export type TreeMode = "auto" | "text" | "xml" | "binary" | "quick" | "size";

/** Looks at files as their type and the options say. */
export interface FileComparer {
  /** For files whose bytes differ. No comparison is needed where the options let no difference pass. */
  judge(files: Pair<Item>): Promise<Comparison | "every-byte-counts" | "not-xml">;
  /** A missing side is taken as empty. */
  compare(files: Sides<Item>): Promise<Comparison>;
}

export interface VerdictRules extends TimeRules {
  mode: TreeMode;
  files: FileComparer;
}

export type Judgement = Pick<TreeNode, "verdict" | "reason" | "differsInKind" | "comparison">;

export function readsContent(mode: TreeMode): boolean {
  return mode !== "quick" && mode !== "size";
}

export function notComparable(reason: string): Judgement {
  return { verdict: "not-comparable", reason };
}

/** An error that is no `Trouble` is a fault of the program, and is thrown again. */
export function markUnreadable(node: TreeNode, error: unknown): void {
  if (!(error instanceof Trouble)) throw error;
  Object.assign(node, notComparable(error.message), { unreadable: true });
}

export async function tryReading<T>(node: TreeNode, read: () => Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    markUnreadable(node, error);
    return undefined;
  }
}

/** For entries that are not both files. Pipes and devices are never opened. */
export function judgeByKind({ left, right }: Pair<Item>): Judgement {
  if (left.kind !== right.kind)
    return { ...notComparable(`a ${left.kind} against a ${right.kind}`), differsInKind: true };
  if (left.kind !== "link") return equalIf(true);
  if (left.linkTarget === undefined || right.linkTarget === undefined)
    return notComparable("the server does not tell where the link leads");
  return equalIf(left.linkTarget === right.linkTarget);
}

/** For `quick` and `size`. Where the details leave doubt, the bytes decide. */
export async function judgeByDetails(
  files: Pair<Item>,
  rules: VerdictRules,
  bytes: ByteComparer,
): Promise<Judgement> {
  const { left, right } = files;
  if (left.size !== undefined && right.size !== undefined) {
    if (left.size !== right.size) return equalIf(false);
    const times = rules.mode === "size" ? "same" : compareTimes(files, rules);
    if (times !== "unsure") return equalIf(times === "same");
  }
  return equalIf(await bytes.areEqual(left, right));
}

/** For files whose bytes differ. */
export async function judgeByContent(files: Pair<Item>, rules: VerdictRules): Promise<Judgement> {
  if (rules.mode === "binary") return equalIf(false);
  const comparison = await rules.files.judge(files);
  if (comparison === "every-byte-counts") return equalIf(false);
  if (comparison === "not-xml") return notComparable("not XML");
  return { ...equalIf(differenceCount(comparison) === 0), comparison };
}

function equalIf(isEqual: boolean): Judgement {
  return { verdict: isEqual ? "equal" : "different" };
}
