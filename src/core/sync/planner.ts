// From a choice for each entry to steps, in an order in which a run may stop anywhere.
import { type Copy, copyObstacle, type Deletion, hazardsOf, type Plan, type Step } from "../dirs/plan.ts";
import { type Place, within } from "../dirs/storage.ts";
import { childrenOf, type Contents, hasDirectory, loneSide, present, type TreeNode } from "../dirs/tree.ts";
import { mapPair, opposite, type Pair, type Side, SIDES } from "../sides.ts";
import { type DetailRules, missingDetails, renaming, touchUpOf } from "./details.ts";
import type { Choice, Overrides, Strategy } from "./strategy.ts";

interface PlanRules extends DetailRules {
  strategy: Strategy;
  overrideFor: Overrides;
  followLinks: boolean;
  /** Where one side is a directory, the filters judged the entry as that. */
  excludesAsFile(path: string): boolean;
}

export interface SyncPlan extends Required<Plan> {
  /** The directories that would be deleted, were it not for what is left in them. */
  spared: Set<TreeNode>;
}

/** For each side, whether the entry is there once the plan is done. */
type Presence = Pair<boolean>;

export function planSteps(tree: Contents, rules: PlanRules): SyncPlan {
  const planner = new Planner(rules);
  const { copies, swaps, deletions, renames, leftOut, touchUps, spared } = planner;
  planner.visitAll(tree, tree.places as Pair<Place>, copies);
  // With all directories made, the files can be copied in any order.
  const isDirectory = ({ action }: Step): boolean => action === "make-directory";
  const early = [...copies.filter(isDirectory), ...copies.filter((step) => !isDirectory(step))];
  return { steps: [...early, ...swaps, ...deletions, ...renames], leftOut, touchUps, spared };
}

class Planner {
  readonly copies: Step[] = [];
  /** Files and directories that take each other's places. They delete too, so they wait for the plain copies. */
  readonly swaps: Step[] = [];
  readonly deletions: Step[] = [];
  /** They come last, so that every other step finds its entry where it was seen. */
  readonly renames: Step[] = [];
  readonly leftOut: SyncPlan["leftOut"] = [];
  readonly touchUps: SyncPlan["touchUps"] = [];
  readonly spared = new Set<TreeNode>();
  private readonly stepCounts = { left: 0, right: 0 };

  constructor(private readonly rules: PlanRules) {}

  /** Tells for each side whether the directory will hold anything. Its copies join `phase`. */
  visitAll(contents: Contents, directories: Pair<Place>, phase: Step[]): Presence {
    const hasOthers = contents.equalCount + contents.excludedCount > 0;
    const holds = mapPair(directories, (_, side) => hasOthers && contents.places[side] !== undefined);
    for (const node of contents.children) {
      const places = mapPair(directories, (directory, side) => node[side] ?? within(directory, node.name));
      const { left, right } = this.visit(node, places, phase);
      holds.left ||= left;
      holds.right ||= right;
    }
    return holds;
  }

  private visit(node: TreeNode, places: Pair<Place>, phase: Step[]): Presence {
    const choice = this.choiceFor(node);
    const after = { left: node.left !== undefined, right: node.right !== undefined };
    if (choice.action === "leave-out") {
      this.leftOut.push({ node, reason: choice.reason });
      if (choice.isConflict) node.inConflict = true;
    } else if (present(node).every(({ kind }) => kind === "directory")) {
      return this.visitDirectory(node, choice, places, phase);
    } else if (choice.action === "copy") {
      after[choice.side] = this.copy(node, choice.side, places, phase) || after[choice.side];
    } else if (choice.action === "delete") {
      for (const side of choice.sides) after[side] &&= !this.delete(node, side, places);
    }
    return after;
  }

  private choiceFor(node: TreeNode): Choice {
    const override = this.rules.overrideFor(node);
    if (override?.action === "none") return override;
    if (isUncertain(node)) return { action: "leave-out", reason: node.reason! };
    const choice = override ?? this.rules.strategy.choose(node);
    if (choice.action === "copy" && !node[opposite(choice.side)]) return { action: "none" };
    if (node.differsInKind && choice.action !== "none" && this.rules.excludesAsFile(node.path))
      return { action: "leave-out", reason: `${node.reason!}, and such a file is excluded` };
    return choice;
  }

  private visitDirectory(node: TreeNode, choice: Choice, places: Pair<Place>, phase: Step[]): Presence {
    const holder = loneSide(node);
    const lacking = holder && opposite(holder);
    const start = phase.length;
    if (lacking) phase.push(this.copyStep(node, lacking, places));
    const after = { left: node.left !== undefined, right: node.right !== undefined };
    const holds = this.enter(node, choice, places, phase) ?? after;

    if (lacking) {
      const isWanted = choice.action === "copy" || holds[lacking];
      after[lacking] =
        isWanted && !this.isRefused(node, copyObstacle(node, lacking, node[holder]!, places[lacking]));
      if (after[lacking]) this.stepCounts[lacking]++;
      else phase.length = start;
    } else if (choice.action === "copy") {
      this.adjust(node, choice.side, places, phase);
    }
    for (const side of choice.action === "delete" ? choice.sides.filter((each) => node[each]) : []) {
      if (holds[side]) this.spared.add(node);
      else this.add(this.deletions, this.deletion(node, side, places));
      after[side] = holds[side];
    }
    return after;
  }

  private enter(node: TreeNode, choice: Choice, places: Pair<Place>, phase: Step[]): Presence | undefined {
    const before = { ...this.stepCounts };
    const holds = node.contents && this.visitAll(node.contents, places, phase);
    for (const side of SIDES.filter((each) => node[each]?.kind === "directory")) {
      const model = choice.action === "copy" && choice.side === side ? node[opposite(side)] : undefined;
      this.touchUp(node, side, { model, isWrittenIn: this.stepCounts[side] > before[side] });
    }
    return holds;
  }

  /** For anything but two directories. Tells whether it can be done. */
  private copy(node: TreeNode, side: Side, places: Pair<Place>, phase: Step[]): boolean {
    if (node.verdict === "equal") return this.adjust(node, side, places, phase);
    const step = this.copyStep(node, side, places);
    const { source, replaces, target } = step;
    // It may lead to a disk that is not mounted.
    const isDangling = this.rules.followLinks && source.kind === "link" && node.differsInKind;
    if (
      this.isRefused(
        node,
        isDangling ? "the link cannot be followed" : copyObstacle(node, side, source, target),
      )
    )
      return false;

    if (replaces?.kind === "directory") {
      if (this.isRefused(node, this.obstacleWithin(node))) return false;
      const clears = this.clearing(node, side);
      for (const each of [{ ...step, clears }, ...clears]) this.add(this.swaps, each);
    } else if (source.kind === "directory") {
      this.add(this.swaps, step);
      if (node.contents) this.visitAll(node.contents, places, this.swaps);
    } else {
      this.add(phase, step);
    }
    if (replaces) this.add(this.renames, renaming(node, side));
    return true;
  }

  private adjust(node: TreeNode, side: Side, places: Pair<Place>, phase: Step[]): true {
    const like = missingDetails(node, side, this.rules);
    const target = node[side]!;
    // Its other names may be in an older snapshot, which must stay as it is.
    if (like && target.isShared) this.add(phase, this.copyStep(node, side, places));
    else if (like)
      this.add(phase, { action: "set-details", node, side, target, replaces: target, like, hazards: [] });
    this.add(this.renames, renaming(node, side));
    return true;
  }

  /** For anything but two directories. Tells whether it can be done. */
  private delete(node: TreeNode, side: Side, places: Pair<Place>): boolean {
    if (node[side]!.kind === "directory") {
      if (this.isRefused(node, this.obstacleWithin(node))) return false;
      for (const step of this.clearing(node, side)) this.add(this.deletions, step);
    }
    this.add(this.deletions, this.deletion(node, side, places));
    return true;
  }

  /** Why a directory cannot go as a whole. */
  private obstacleWithin({ contents }: TreeNode): string | undefined {
    if (!contents) return "the directory in the way was not entered";
    if (contents.excludedCount > 0) return "the directory in the way holds excluded entries";
    for (const child of contents.children) {
      if (isUncertain(child) || this.rules.overrideFor(child)?.action === "none")
        return `${child.path} is in the way`;
      const obstacle = hasDirectory(child) ? this.obstacleWithin(child) : undefined;
      if (obstacle !== undefined) return obstacle;
    }
    return undefined;
  }

  /** The steps that empty a directory. */
  private clearing(node: TreeNode, side: Side): Step[] {
    if (node.contents) this.touchUp(node, side, { model: undefined, isWrittenIn: true });
    return childrenOf(node).flatMap((child) => [...this.clearing(child, side), this.deletion(child, side)]);
  }

  private copyStep(node: TreeNode, side: Side, places: Pair<Place>): Copy {
    const { [opposite(side)]: original, [side]: replaces } = node;
    const keepsMode = replaces?.kind === original!.kind && this.rules.keepsModes(node);
    const source = keepsMode ? { ...original!, mode: undefined } : original!;
    const action = source.kind === "directory" ? "make-directory" : "copy";
    const hazards = hazardsOf(node, side, this.rules);
    return { action, node, side, source, target: places[side], replaces, hazards };
  }

  private deletion(node: TreeNode, side: Side, places?: Pair<Place>): Deletion {
    const target = node[side]!;
    const vacancy = node[opposite(side)] ? undefined : places?.[opposite(side)];
    return { action: "delete", node, side, target, replaces: target, vacancy, hazards: ["deletes"] };
  }

  private touchUp(node: TreeNode, side: Side, how: Parameters<typeof touchUpOf>[2]): void {
    const touchUp = touchUpOf(node, side, how, this.rules);
    if (touchUp) this.touchUps.push(touchUp);
  }

  private add(phase: Step[], step: Step | undefined): void {
    if (!step) return;
    phase.push(step);
    this.stepCounts[step.side]++;
  }

  private isRefused(node: TreeNode, reason: string | undefined): boolean {
    if (reason !== undefined) this.leftOut.push({ node, reason });
    return reason !== undefined;
  }
}

/** It could not be read, or it is not known what it pairs with. Nothing is done to it or beneath it. */
function isUncertain({ verdict, differsInKind, unreadable }: TreeNode): boolean {
  return verdict === "not-comparable" && (unreadable === true || !differsInKind);
}
