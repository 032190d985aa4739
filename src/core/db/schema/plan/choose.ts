// From the differences that the user chose to all that has to happen for them.
import { addTo } from "../../collections.ts";
import { differs, isOneSided } from "../compare/match.ts";
import { isDefined, isIndex, isType, type Table, titleOf } from "../model.ts";
import { hazardsOfDropping } from "../write/hazards.ts";
import type { Change, Changes } from "./changes.ts";

export interface Choice {
  /** Those whose difference is removed. */
  applied: ReadonlySet<Change>;
  /** Those that are dropped and made again, or for a stored column, fitted to what was. */
  remade: ReadonlySet<Change>;
  leftOut: ReadonlyMap<Change, string>;
}

interface Task {
  change: Change;
  verb: "apply" | "remake";
  requires: Task[];
  /** The parts of a table that comes or goes. It does so without those that cannot. */
  brings: Task[];
  obstacle?: string | undefined;
}

export function choose(changes: Changes, chosen: readonly Change[]): Choice {
  const tasks = new Tasks(changes);
  const roots = chosen.map((change) => tasks.get(change, "apply"));
  tasks.explore();

  const choice = {
    applied: new Set<Change>(),
    remade: new Set<Change>(),
    leftOut: new Map<Change, string>(),
  };
  const reached = new Set(roots);
  for (const task of reached) {
    if (task.obstacle !== undefined) {
      choice.leftOut.set(task.change, task.obstacle);
      continue;
    }
    choice[task.verb === "apply" ? "applied" : "remade"].add(task.change);
    for (const next of [...task.requires, ...task.brings]) reached.add(next);
  }
  return choice;
}

/** A column whose values are kept: it is never dropped just to be made again. */
export function isRefitted({ from, isReplaced }: Change): boolean {
  return from?.kind === "column" && from.computed === undefined && !isReplaced;
}

class Tasks {
  private readonly byChange = { apply: new Map<Change, Task>(), remake: new Map<Change, Task>() };
  private readonly all: Task[] = [];

  constructor(private readonly changes: Changes) {}

  get(change: Change, verb: Task["verb"]): Task {
    let task = this.byChange[verb].get(change);
    if (!task) {
      task = { change, verb, requires: [], brings: [] };
      this.byChange[verb].set(change, task);
      this.all.push(task);
    }
    return task;
  }

  /** Finds what each task requires, and hands each obstacle on to the tasks that it holds up. */
  explore(): void {
    const waiting = new Map<Task, Task[]>();
    for (const task of this.all) {
      const { change, verb } = task;
      task.obstacle = verb === "apply" ? this.obstacleTo(change) : obstacleToRemaking(change);
      if (task.obstacle !== undefined) continue;
      task.requires =
        verb === "apply"
          ? [...this.forMaking(change), ...this.forChanging(change)]
          : this.forRemaking(change);
      if (verb === "apply" && isOneSided(change.match)) task.brings = this.partsComingWith(change);
      for (const required of task.requires) addTo(waiting, required, task);
    }
    const blocked = this.all.filter(({ obstacle }) => obstacle !== undefined);
    for (const task of blocked) block(task, waiting);
  }

  private obstacleTo(change: Change): string | undefined {
    const { match, to, obstacle } = change;
    const owner = this.changes.ownerOf(change);
    if (!to && owner?.to && this.changes.dependentsOf(change).some((heir) => this.outlives(heir)))
      return "a child table keeps that column, and would lose it along with its parent";
    if (match.scope === "inside" || (owner && !owner.to)) return obstacle;
    const isHarmless =
      to !== undefined || (owner !== undefined && match.object.kind !== "column") || match.object.implied;
    return match.scope === "outside" && isHarmless ? obstacle : "the options leave that out";
  }

  private outlives(heir: Change): boolean {
    const { from, to } = heir;
    return (
      from?.kind === "column" &&
      from.inherited === true &&
      to !== undefined &&
      !this.changes.ownerOf(heir)!.aspects.includes("parents")
    );
  }

  private partsComingWith(table: Change): Task[] {
    const isTaken = ({ match }: Change): boolean =>
      match.object.kind === "column" ||
      match.scope === "inside" ||
      (match.scope === "outside" && table.match.scope === "outside" && !match.object.implied);
    const helpers = this.changes.isAcross ? this.changes.helpersOf(table).filter(({ to }) => !to) : [];
    const parts = [...this.changes.partsOf(table).filter(isTaken), ...helpers];
    return parts.map((part) => this.get(part, "apply"));
  }

  /** What the source's object needs, and the name that it needs. */
  private forMaking(change: Change): Task[] {
    const { to } = change;
    if (!to) return [];
    const columns =
      to.kind === "table" && !change.from
        ? this.changes.partsOf(change).filter((part) => part.to?.kind === "column" && !part.obstacle)
        : [];
    const needs = [change, ...columns]
      .flatMap((each) => this.changes.needsOf(each))
      .filter((need) => need !== change && this.mustPrecede(need, change));
    const rival = !change.from || change.isRenamed ? this.changes.rivalOf(change) : undefined;
    const related = [...needs, ...(rival ? [rival] : []), ...this.boundTo(change)];
    // An index that the engine once added by itself would take a new foreign key's name.
    const leftOver =
      to.kind === "foreign-key" && !change.from
        ? this.changes
            .needsOf(change)
            .filter((need) => need.to?.implied && need.to.table === to.table && need.from?.madeUpName)
        : [];
    return [
      ...related.filter(({ match }) => differs(match)).map((each) => this.get(each, "apply")),
      ...leftOver.map((index) => this.get(index, "remake")),
    ];
  }

  private mustPrecede(need: Change, { to }: Change): boolean {
    const { from, aspects, isRenamed, match } = need;
    if (!from || isRenamed) return true;
    if (from.kind === "table" && to!.kind === "table") return need.isReplaced;
    if (match.scope === "excluded" || from.kind === "table" || from.kind === "schema") return false;
    if (from.kind === "column") return to!.inherited === true || (aspects.includes("type") && !isIndex(to!));
    return (match.scope === "inside" || isType(from)) && aspects.some((aspect) => aspect !== "comment");
  }

  /** A sequence cannot belong to a column that is not there. */
  private boundTo(change: Change): Change[] {
    const original = this.changes.originalOf(change)!;
    const owner = isDefined(original) ? original.ownedBy : undefined;
    const column =
      owner && this.changes.source.graph.column({ schema: original.schema, name: owner.table }, owner.column);
    return column ? [this.changes.of(column)].filter(({ from, isRenamed }) => !from || isRenamed) : [];
  }

  /** It is made as the source has it, with its whole family: the rows of partitions are kept through their parent. */
  private forRemakingTable(table: Change): Task[] {
    const { changes } = this;
    const [original, from] = [changes.originalOf(table), table.from as Table];
    const own = [table, ...changes.partsOf(table)];
    const children = (original ? changes.source.graph.dependentsOf(original) : []).filter(
      (each) => each.kind === "table" && each.bound,
    );
    const parents = changes.target.graph.needsOf(from).filter(({ kind }) => kind === "table" && from.bound);
    const family = [...own, ...children.map((child) => changes.of(child))];
    const touched = [
      ...own.flatMap((each) => changes.dependentsOf(each)),
      ...parents.map((parent) => changes.of(parent)),
    ];
    return [
      ...family.filter(({ match }) => differs(match)).map((each) => this.get(each, "apply")),
      ...touched.map((each) => this.get(each, "remake")),
    ];
  }

  /** What becomes of those that depend on the target's object. */
  private forChanging(change: Change): Task[] {
    const { from, to, aspects, isRenamed } = change;
    if (!from) return [];
    if (change.isReplaced) return [this.get(change, "remake")];
    return this.changes.dependentsOf(change).flatMap((dependent) => {
      const object = dependent.from!;
      const applied = differs(dependent.match) ? [this.get(dependent, "apply")] : [];
      if (!to)
        return applied.length > 0 || object.kind === "table" ? applied : [this.get(dependent, "remake")];
      if (object.inherited && from.kind === "column" && object.kind === "column") return applied;
      if (isRenamed && from.kind === "column" && this.changes.target.blocksRenaming(object))
        return [this.get(dependent, "remake")];
      if (isRenamed && dependent.isRenamed && !differs(dependent.match))
        return [this.get(dependent, "apply")];
      // The text of a view or a trigger has the old name in it.
      const isStale =
        isRenamed && isDefined(object) && !this.changes.isAcross && dependent.match.scope === "inside";
      const isDisturbed = aspects.length > 0 && this.changes.target.disturbs({ from, to, aspects }, object);
      return isStale || isDisturbed ? [this.get(dependent, "remake")] : [];
    });
  }

  private forRemaking(change: Change): Task[] {
    const { match, obstacle } = change;
    if (match.object.kind === "table") return this.forRemakingTable(change);
    const isApplied =
      differs(match) &&
      match.scope === "inside" &&
      obstacle === undefined &&
      (change.to !== undefined || (!this.changes.isAcross && hazardsOfDropping(change.from!).length === 0));
    const keepsType =
      isRefitted(change) &&
      !this.changes.target.graph
        .needsOf(change.from!)
        .some((need) => isType(need) && this.byChange.remake.has(this.changes.of(need)));
    const dependents = keepsType
      ? []
      : this.changes.dependentsOf(change).filter(({ from }) => from!.kind !== "table");
    return [
      ...(isApplied ? [this.get(change, "apply")] : differs(match) ? [] : this.forMaking(change)),
      // The engine would put another index in place of the one that it added for the old key.
      ...[...dependents, ...this.changes.helpersOf(change)].map((each) => this.get(each, "remake")),
    ];
  }
}

function obstacleToRemaking({ from, aspects }: Change): string | undefined {
  const isLeaving = from?.kind === "table" && from.bound !== undefined && aspects.includes("parents");
  return isLeaving ? "a partition cannot leave a table while that is made anew" : undefined;
}

function block(cause: Task, waiting: ReadonlyMap<Task, Task[]>): void {
  const reason = `it needs a change to ${titleOf(cause.change.match.object)}, but ${cause.obstacle!}`;
  const queue = [cause];
  for (const task of queue) {
    for (const next of waiting.get(task) ?? []) {
      if (next.obstacle !== undefined) continue;
      next.obstacle = reason;
      queue.push(next);
    }
  }
}
