// The steps that make entries alike whose content is the same already.
import { nameKey } from "../dirs/names.ts";
import type { Plan, Step } from "../dirs/plan.ts";
import { type Details, type Item, PERMISSIONS, splitPath } from "../dirs/storage.ts";
import { compareTimes, type TimeRules } from "../dirs/times.ts";
import type { TreeNode } from "../dirs/tree.ts";
import { opposite, type Side } from "../sides.ts";

export interface DetailRules extends TimeRules {
  /** Whether each side is to keep the mode that it has. */
  keepsModes(node: TreeNode): boolean;
  /** Their times stay as they are. */
  looselyEqual: ReadonlySet<TreeNode>;
}

const OWNER_MAY_WRITE = 0o200;
/** In milliseconds. */
const EXFAT_TIME_STEP = 10;

/** The mode and the time that `side` lacks, if it lacks any. The time of a directory is no difference. */
export function missingDetails(node: TreeNode, side: Side, rules: DetailRules): Details | undefined {
  const { kind, mode, modified, storage } = node[opposite(side)]!;
  const target = node[side]!;
  if (kind !== "file" && kind !== "directory") return undefined;
  const areModesKept = storage.abilities.modes && target.storage.abilities.modes;
  const hasModes = areModesKept && mode !== undefined && target.mode !== undefined && !rules.keepsModes(node);
  const needsMode = hasModes && ((mode ^ target.mode!) & PERMISSIONS) !== 0;
  const hasTimes = kind === "file" && modified !== undefined && !rules.looselyEqual.has(node);
  const needsTime = hasTimes && compareTimes(node, rules) !== "same" && !isRounded(target, modified);
  if (!needsMode && !needsTime) return undefined;
  const wanted = kind === "file" ? mode! & PERMISSIONS : mode;
  return { kind, mode: needsMode ? wanted : undefined, modified: needsTime ? modified : undefined };
}

/** Such a time would be set again in every run. */
function isRounded({ modified = NaN }: Details, exact: number): boolean {
  return modified % EXFAT_TIME_STEP === 0 && Math.abs(modified - exact) < EXFAT_TIME_STEP;
}

/** Accents are left as they are: some file systems would turn them back. */
export function renaming(node: TreeNode, side: Side): Step | undefined {
  const target = node[side]!;
  const [name, oldName] = [node[opposite(side)]!, target].map(({ path }) => splitPath(path)[1]) as [
    string,
    string,
  ];
  if (name === oldName || nameKey(name, false) === nameKey(oldName, false)) return undefined;
  return { action: "rename", node, side, target, replaces: target, name, hazards: [] };
}

/**
 * For a directory that stays or is about to be emptied. `model` is the one that it mirrors.
 * One that is read-only is opened up only if the other side is no different: it was copied so.
 */
export function touchUpOf(
  node: TreeNode,
  side: Side,
  { model, isWrittenIn }: { model: Item | undefined; isWrittenIn: boolean },
  rules: TimeRules,
): NonNullable<Plan["touchUps"]>[number] | undefined {
  const target = node[side]!;
  const other = node[opposite(side)];
  const isClosed = ({ mode = PERMISSIONS }: Item): boolean => (mode & OWNER_MAY_WRITE) === 0;
  const isDue = model
    ? isWrittenIn || (model.modified !== undefined && compareTimes(node, rules) !== "same")
    : isWrittenIn && isClosed(target) && (other?.kind !== "directory" || isClosed(other));
  return isDue ? { target, like: { kind: "directory", modified: model?.modified } } : undefined;
}
