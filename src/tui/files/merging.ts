// The commands that copy differences and settle conflicts.
import { opposite, type Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import type { Commands, Ui } from "../screen.ts";
import { type Choice, indexOf, isDifference, type Pane, type Spot } from "./blocks.ts";
import type { Desk } from "./desk.ts";
import { afterCopying, afterTaking, withBytes } from "./draft.ts";
import { spotOf } from "./rows.ts";
import type { Session } from "./session.ts";

export function mergingCommands(desk: Desk): Commands {
  // Keys go by where the panes are on the screen.
  const at = (side: Side): Side => (desk.view.isSwapped ? opposite(side) : side);
  if (!desk.session.isMerge) {
    return {
      copyToRight: () => copy(desk, at("right")),
      copyToLeft: () => copy(desk, at("left")),
      copyAllToRight: () => copyAll(desk.session, at("right"), desk.ui),
      copyAllToLeft: () => copyAll(desk.session, at("left"), desk.ui),
    };
  }
  return {
    copyToRight: () => take(desk, at("left")),
    copyToLeft: () => take(desk, at("right")),
    copyAllToRight: () => takeAll(desk, at("left")),
    copyAllToLeft: () => takeAll(desk, at("right")),
    takeLeft: () => take(desk, at("left")),
    takeRight: () => take(desk, at("right")),
    takeBoth: () => take(desk, desk.view.isSwapped ? "reversed" : "both"),
    takeBothReversed: () => take(desk, desk.view.isSwapped ? "both" : "reversed"),
    takeBase: () => take(desk, "base"),
  };
}

export function checkWritable(session: Session, pane: Pane): void {
  const refusal = session.refusal(pane);
  if (refusal !== undefined) throw new Trouble(refusal);
}

/** Copies differences by the plan of `--merge`; without `ids`, all. */
export async function copyByPlan(
  session: Session,
  target: Side,
  ids: readonly number[] | undefined,
  ui: Ui,
  spot?: Spot,
): Promise<void> {
  checkWritable(session, target);
  ui.working("Copying");
  const { alignment } = session.alignment.lineRules ? await session.comparedWhole() : session;
  if (!alignment.merge) throw new Trouble("These files cannot be merged");
  const chosen = ids && new Set(ids);
  const { bytes, leftOut } = alignment.merge(target, (id) => chosen?.has(id) ?? true);
  if (!bytes.equals(session.bytesOf(target)))
    await session.commit(withBytes(session.draft, target, bytes), spot, [target]);
  if (leftOut.length > 0) ui.warn(leftOut.join("; "));
}

export async function copyAll(session: Session, target: Side, ui: Ui): Promise<void> {
  const { draft } = session;
  await copyByPlan(session, target, undefined, ui);
  if (session.draft === draft && !session.differs) ui.say("There is nothing to copy");
}

function checkDifference(desk: Desk): number {
  if (!isDifference(desk.block)) throw new Trouble("The cursor is not on a difference");
  return desk.cursor.block;
}

async function copy(desk: Desk, target: Side): Promise<void> {
  const { session } = desk;
  const block = checkDifference(desk);
  checkWritable(session, target);
  const spot = spotOf(desk.blocks, { block, row: 0 }, opposite(target));
  if (session.alignment.lineRules) {
    await session.commit(afterCopying(session.draft, block, target), spot);
    desk.follow(desk.blocks[block]?.type === "copied" ? { block, row: 0 } : spot);
    return;
  }
  const { ids } = desk.block;
  if (!ids) throw new Trouble("These files can be copied only as a whole");
  // The source does not change, so its line before the difference is a place that lasts.
  const before = {
    pane: opposite(target),
    line:
      indexOf(desk.blocks).starts[opposite(target)][block]! -
      Number(desk.block.lines[opposite(target)].length === 0),
  };
  await copyByPlan(session, target, ids, desk.ui, spot);
  desk.follow(before);
}

async function take(desk: Desk, choice: Choice): Promise<void> {
  const block = checkDifference(desk);
  const draft = afterTaking(desk.session.draft, [block], choice);
  if (!draft)
    throw new Trouble("Both sides changed these lines without a conflict, so their base is not at hand");
  await desk.session.commit(draft, spotOf(desk.blocks, { block, row: 0 }, "left"));
  desk.follow({ block, row: 0 });
}

async function takeAll(desk: Desk, side: Side): Promise<void> {
  const { openConflicts } = indexOf(desk.blocks);
  if (openConflicts.length === 0) throw new Trouble("No conflicts are open");
  await desk.session.commit(afterTaking(desk.session.draft, openConflicts, side)!, desk.spot);
}
