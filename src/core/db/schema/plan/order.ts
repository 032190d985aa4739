// The chosen changes as operations, in an order that their dependencies allow.
import { differs } from "../compare/match.ts";
import { OBJECT_KINDS } from "../kinds.ts";
import { isDefined, isType, type SchemaObject } from "../model.ts";
import type { Change, Changes } from "./changes.ts";
import { type Choice, isRefitted } from "./choose.ts";

export interface Operation {
  /** To `release` a column is to drop its default, so that what the default uses can go. */
  verb: "drop" | "release" | "rename" | "create" | "alter" | "reshape" | "refill";
  /** For `rename`, which does all renaming, it is just the first. */
  change: Change;
  /** The parts that come, go or change with a table. */
  parts: Set<Change>;
  after: Set<Operation>;
}

/** These go when all else is done, so that a failure on the way has lost nothing. */
const DROPPED_LAST = [
  "column",
  "table",
  "virtual-table",
  "enum",
  "domain",
  "composite-type",
  "extension",
  "schema",
];

export class Schedule {
  private readonly all: Operation[] = [];
  /** For each change, the operation that does away with the old, and the one that brings the new. */
  private readonly removals = new Map<Change, Operation>();
  private readonly makings = new Map<Change, Operation>();
  readonly releases = new Map<Change, Operation>();
  private renaming: Operation | undefined;

  constructor(
    private readonly changes: Changes,
    readonly choice: Choice,
  ) {
    const chosen = [...new Set([...choice.applied, ...choice.remade])];
    // Tables come first, since their parts may join their operations.
    for (const change of chosen) if (!change.match.owner) this.add(change);
    for (const change of chosen) if (change.match.owner) this.add(change);
    for (const change of chosen) this.link(change);
    for (const change of choice.remade)
      if (change.from?.kind === "table" && !change.from.bound && change.to) this.addRefill(change);
  }

  /** What the object is once the migration has run. */
  outcomeOf(change: Change): SchemaObject | undefined {
    return this.takesSource(change) ? change.to : change.from;
  }

  takesSource(change: Change): boolean {
    return this.choice.applied.has(change) || (!differs(change.match) && !this.changes.isAcross);
  }

  /** What its outcome needs. */
  needsOf(change: Change): Change[] {
    if (this.takesSource(change)) return this.changes.needsOf(change);
    return this.changes.target.graph.needsOf(change.from!).map((need) => this.changes.of(need));
  }

  isRemoved(change: Change): boolean {
    if (!change.from) return false;
    if (this.choice.applied.has(change) && !change.to) return true;
    return this.choice.remade.has(change) && (!isRefitted(change) || this.isCarried(change));
  }

  /** Whether it is, or belongs to, a table that is made anew and gets its rows back. */
  isCarried(change: Change): boolean {
    const table = this.changes.ownerOf(change) ?? change;
    if (table.from?.kind !== "table" || !this.choice.remade.has(table)) return false;
    return table.to !== undefined || table.from.bound !== undefined;
  }

  /** Each in its usual place, unless an earlier one needs it. A cycle is cut where it closes. */
  inOrder(): Operation[] {
    const places = new Map(
      [this.changes.target, this.changes.source].flatMap(({ graph }) =>
        graph.schema.objects.map((object, index) => [object, index] as const),
      ),
    );
    const placeOf = ({ change }: Operation): number =>
      places.get(this.changes.originalOf(change) ?? change.from!)!;
    const usual = (a: Operation, b: Operation): number =>
      this.rankOf(a) - this.rankOf(b) || placeOf(a) - placeOf(b);
    const [seen, ordered]: [Set<Operation>, Operation[]] = [new Set(), []];
    const visit = (operation: Operation): void => {
      if (seen.has(operation)) return;
      seen.add(operation);
      [...operation.after].sort(usual).forEach(visit);
      ordered.push(operation);
    };
    this.all.toSorted(usual).forEach(visit);
    return ordered;
  }

  private rankOf({ verb, change }: Operation): number {
    const { object } = change.match;
    const [place, count] = [OBJECT_KINDS.indexOf(object.kind), OBJECT_KINDS.length];
    if (verb === "rename") return 0;
    if (verb === "refill") return 2 + place;
    if (verb !== "drop" && verb !== "release") return 1 + place;
    // A partition has to make room for those that take over its range.
    const isLast =
      verb === "drop" &&
      DROPPED_LAST.includes(object.kind) &&
      !change.to &&
      !("bound" in object && object.bound);
    return isLast ? 2 * count - place : -1 - place;
  }

  private start(verb: Operation["verb"], change: Change): Operation {
    const operation: Operation = { verb, change, parts: new Set(), after: new Set() };
    this.all.push(operation);
    return operation;
  }

  private add(change: Change): void {
    const { target } = this.changes;
    const { from } = change;
    const [isRemoved, outcome] = [this.isRemoved(change), this.outcomeOf(change)];
    const owner = this.changes.ownerOf(change);
    const join = (operation: Operation): Operation => (operation.parts.add(change), operation);
    const reshaping = (object: SchemaObject): Operation | undefined => {
      const table = owner ?? change;
      if (!target.isReshaped(object) || table.from?.kind !== "table" || this.isRemoved(table))
        return undefined;
      if (!this.makings.has(table)) this.makings.set(table, this.start("reshape", table));
      return join(this.makings.get(table)!);
    };

    if (from && isRemoved) {
      const withOwner = owner && !this.reachesOut(change) ? this.removals.get(owner) : undefined;
      this.removals.set(
        change,
        withOwner
          ? join(withOwner)
          : ((this.holdsUpRenaming(change) ? undefined : reshaping(from)) ?? this.start("drop", change)),
      );
    }
    if (!outcome) return;
    if (!from || isRemoved) {
      const withOwner =
        owner && (!owner.from || this.isCarried(owner)) && this.isInline(change)
          ? this.makings.get(owner)
          : undefined;
      this.makings.set(
        change,
        withOwner ? join(withOwner) : (reshaping(outcome) ?? this.start("create", change)),
      );
      return;
    }
    if (change.isRenamed && this.choice.applied.has(change))
      join((this.renaming ??= this.start("rename", change)));
    if (change.aspects.length === 0 && !this.choice.remade.has(change)) return;
    const making = reshaping(outcome) ?? this.start("alter", change);
    this.makings.set(change, making);
    if (
      (making.verb === "alter" && this.losesItsDefault(change)) ||
      (from.kind === "column" && this.holdsUpRenaming(change))
    )
      this.releases.set(change, this.start("release", change));
  }

  /** After the partitions that take the rows, and before what checks the rows or is set off by them. */
  private addRefill(table: Change): void {
    const refill = this.start("refill", table);
    const family = new Set([table]);
    for (const member of family) {
      const making = this.makings.get(member);
      if (making) refill.after.add(making);
      for (const dependent of this.changes.source.graph.dependentsOf(this.changes.originalOf(member)!)) {
        if (dependent.kind === "table") family.add(this.changes.of(dependent));
        else if (["foreign-key", "trigger", "rule"].includes(dependent.kind) && !dependent.inherited)
          this.makings.get(this.changes.of(dependent))?.after.add(refill);
      }
    }
  }

  private isInline(part: Change): boolean {
    const needsMore = this.changes.needsOf(part).some(({ match }) => isDefined(match.object));
    return this.changes.target.isInline(part.to!) && (part.to!.kind === "column" || !needsMore);
  }

  /** Such a part goes by itself before its table, since foreign keys, rules and triggers may run in a circle. */
  private reachesOut(part: Change): boolean {
    const { target } = this.changes;
    if (part.from!.kind === "column" || part.from!.inherited || target.isReshaped(part.from!)) return false;
    const owner = part.match.owner;
    const isOutside = ({ match }: Change): boolean => match !== owner && match.owner !== owner;
    return target.graph.needsOf(part.from!).some((need) => isOutside(this.changes.of(need)));
  }

  /** Such a part cannot wait for its table's other changes, which come after the renaming. */
  private holdsUpRenaming({ from }: Change): boolean {
    const { target } = this.changes;
    return target.graph.needsOf(from!).some((column) => {
      if (column.kind !== "column") return false;
      const need = this.changes.of(column);
      if (this.isRemoved(need)) return this.holdsUpRenaming(need);
      return need.isRenamed && this.choice.applied.has(need) && target.blocksRenaming(from!);
    });
  }

  private losesItsDefault({ from }: Change): boolean {
    if (from?.kind !== "column" || from.default === undefined) return false;
    return this.changes.target.graph.needsOf(from).some((need) => this.isRemoved(this.changes.of(need)));
  }

  private link(change: Change): void {
    const [removal, making] = [this.removals.get(change), this.makings.get(change)];
    const follow = (operation: Operation | undefined, earlier: Operation | undefined): void => {
      if (earlier && earlier !== operation) operation?.after.add(earlier);
    };
    for (const dependent of this.changes.dependentsOf(change)) {
      const release = this.releases.get(dependent);
      const isStillUsed = change.to === undefined && (!release || isType(change.from!));
      follow(removal, this.removals.get(dependent) ?? (isStillUsed ? this.makings.get(dependent) : release));
      if (
        change.from!.kind !== "table" &&
        change.from!.kind !== "schema" &&
        !dependent.from!.inherited &&
        this.isInTheWay(dependent)
      )
        follow(making, this.removals.get(dependent));
    }
    if (!making) return;
    const rival = this.changes.rivalOf(change);
    for (const earlier of [removal, this.releases.get(change), rival && this.removals.get(rival)])
      follow(making, earlier);
    if (change.match.object.kind !== "schema") follow(making, this.renaming);
    // A foreign key that is part of its table's statement may refer to what is not there yet.
    const isLoose = change.to?.kind === "foreign-key" && this.changes.target.isInline(change.to);
    for (const need of this.needsOf(change))
      if (!isLoose || need.to?.kind === "table") follow(making, this.makings.get(need));
    if (change.to?.kind === "schema") follow(this.renaming, making);
  }

  /** A stored column or a table that is going does not keep what it uses from being altered. */
  private isInTheWay({ from }: Change): boolean {
    return from!.kind !== "table" && (from!.kind !== "column" || from!.computed !== undefined);
  }
}
