// From operations to statements. It follows the renaming, since what comes after it has the new names.
import {
  type Column,
  type Defined,
  isDefined,
  isRelation,
  isType,
  pathOf,
  type SchemaObject,
  type Table,
  titleOf,
} from "../model.ts";
import { Renaming } from "../renaming.ts";
import type { Ddl } from "../write/ddl.ts";
import { hazardsOfAdding, hazardsOfAltering, hazardsOfDropping } from "../write/hazards.ts";
import { type Action, type Alteration, type Hazard, losesData, type Reshaping } from "../write/steps.ts";
import type { Change, Changes } from "./changes.ts";
import type { Operation, Schedule } from "./order.ts";

export interface Draft {
  title: string;
  actions: readonly Action[];
  hazards: readonly Hazard[];
}

export interface Outcome {
  object: SchemaObject;
  before: SchemaObject | undefined;
  /** The places in the list of what it needs. */
  needs: readonly number[];
}

export class Writer {
  private readonly ddl: Ddl;
  private readonly renamed: Renaming;
  /** The names that objects have by now, where they are not the ones that they began with. */
  private readonly names = new Map<Change, string>();
  private readonly done = new Set<Change>();
  private readonly gone = new Set<Change>();

  constructor(
    private readonly changes: Changes,
    private readonly schedule: Schedule,
  ) {
    this.ddl = changes.target;
    this.renamed = new Renaming(this.ddl);
  }

  write(operation: Operation): Draft[] {
    const { verb, change } = operation;
    const parts = [...operation.parts];
    const drafts = verb === "rename" ? this.rename(parts) : [this[verb](change, parts)];
    if (verb === "drop") for (const each of [change, ...parts]) this.gone.add(each);
    else if (verb === "create" || verb === "alter" || verb === "reshape")
      for (const each of [change, ...parts]) this.done.add(each);
    return drafts;
  }

  /** Is asked once all is written. */
  outcomes(): Outcome[] {
    const { changes, schedule } = this;
    const all = [...changes.source.graph.schema.objects, ...this.ddl.graph.schema.objects].map((object) =>
      changes.of(object),
    );
    const places = new Map(
      [...new Set(all)]
        .filter((change) => schedule.outcomeOf(change))
        .map((change, index) => [change, index]),
    );
    return [...places.keys()].map((change) => {
      const isTouched = schedule.choice.applied.has(change) || this.done.has(change);
      return {
        object:
          isTouched && schedule.takesSource(change)
            ? { ...change.to!, restore: change.from?.restore }
            : this.current(change),
        before: change.from,
        needs: schedule.needsOf(change).flatMap((need) => places.get(need) ?? []),
      };
    });
  }

  /** The target's object as it is by now. */
  private current(change: Change): SchemaObject {
    const object = this.asItStands(this.renamed.apply(change.from!), change);
    return this.names.has(change) ? { ...object, name: this.names.get(change)! } : object;
  }

  private outcome(change: Change): SchemaObject {
    return this.schedule.takesSource(change) ? this.asItStands(change.to!, change) : this.current(change);
  }

  /** A table leaves its parents first and joins new ones last, so in between all its parts are its own. */
  private asItStands(object: SchemaObject, change: Change): SchemaObject {
    const owner = object.inherited ? this.changes.ownerOf(change) : undefined;
    const isMoving =
      owner &&
      this.schedule.choice.applied.has(owner) &&
      !this.schedule.isRemoved(owner) &&
      owner.aspects.some((aspect) => aspect === "parents" || aspect === "bound");
    return isMoving ? { ...object, inherited: false } : object;
  }

  private drop(change: Change): Draft {
    const object = this.current(change);
    const isRemade = this.schedule.outcomeOf(change) !== undefined;
    return {
      title: `Drop ${titleOf(object)}${isRemade ? ", to make it again" : ""}`,
      actions: this.ddl.drop(object, isRemade),
      hazards: this.dropHazards(change),
    };
  }

  private dropHazards(change: Change): Hazard[] {
    const [object, outcome] = [change.from!, this.schedule.outcomeOf(change)];
    if (object.kind === "table" && this.schedule.isCarried(change)) return [];
    const stopsComputing =
      object.kind === "column" &&
      object.computed !== undefined &&
      outcome?.kind === "column" &&
      outcome.computed === undefined;
    return stopsComputing
      ? [losesData(`the computed values of ${pathOf(object)}`)]
      : hazardsOfDropping(object);
  }

  private release(change: Change): Draft {
    const from = this.current(change) as Column;
    const actions = this.ddl.alter({ from, to: { ...from, default: undefined }, aspects: ["default"] });
    return { title: `Drop the default of ${titleOf(from)}`, actions, hazards: [] };
  }

  private create(change: Change, parts: readonly Change[]): Draft {
    const object = this.outcome(change);
    const title = `Create ${titleOf(object)}${change.from ? " again" : ""}`;
    const restored = change.from?.name === object.name ? (change.from.restore ?? []) : [];
    if (object.kind !== "table") {
      const hazards = this.changes.ownerOf(change)?.from ? hazardsOfAdding(object) : [];
      return { title, actions: [...this.ddl.create(object), ...restored], hazards };
    }
    const inline = new Set(parts);
    const all = this.changes.partsOf(change).filter(({ to }) => to && this.ddl.isInline(to));
    const listed = all.filter((part) => inline.has(part)).map((part) => this.outcome(part));
    const table = listed.length === all.length ? object : { ...object, statement: undefined };
    return { title, actions: [...this.ddl.createTable(table, listed), ...restored], hazards: [] };
  }

  private refill(table: Change): Draft {
    const [from, to] = [table.from, table.to] as [Table, Table];
    const all = this.changes.partsOf(table).filter(({ match }) => match.object.kind === "column");
    const columns = all
      .filter((each) => each.from && each.to)
      .map(({ from, to, aspects }) => ({ from, to, aspects }) as Alteration<Column>);
    const sequences = this.changes.source.graph.schema.objects
      .filter(({ kind }) => kind === "sequence")
      .concat(this.ddl.graph.schema.objects.filter(({ kind }) => kind === "sequence"))
      .flatMap((sequence) => this.schedule.outcomeOf(this.changes.of(sequence)) ?? [])
      .filter(
        (each): each is Defined =>
          isDefined(each) && each.ownedBy?.table === to.name && each.schema === to.schema,
      );
    const hazards = [
      ...all.flatMap((each) =>
        !each.to ? hazardsOfDropping(each.from!) : each.from ? [] : hazardsOfAdding(each.to),
      ),
      ...columns.flatMap((column) => this.alterHazards(column)),
    ];
    const kept = columns.filter((column) => column.to.computed === undefined);
    return {
      title: `Keep the rows of ${titleOf(to)}`,
      actions: this.ddl.refill({ from, to, columns: kept, sequences: [...new Set(sequences)] }),
      hazards,
    };
  }

  private alter(change: Change): Draft {
    const alteration = this.alterationOf(change);
    return {
      title: `Alter ${titleOf(alteration.to)}`,
      actions: this.ddl.alter(alteration),
      hazards: this.alterHazards(alteration),
    };
  }

  private alterationOf(change: Change): Alteration {
    let from = this.current(change);
    const to = { ...this.outcome(change), name: from.name };
    const aspects = new Set(this.schedule.takesSource(change) ? change.aspects : []);
    if (from.kind !== "column" || to.kind !== "column")
      return { from, to, original: change.from, aspects: [...aspects] };
    if (this.schedule.releases.has(change)) {
      from = { ...from, default: undefined };
      aspects[to.default === undefined ? "delete" : "add"]("default");
    }
    const { remade } = this.schedule.choice;
    if (
      this.ddl.graph.needsOf(change.from!).some((need) => isType(need) && remade.has(this.changes.of(need)))
    )
      aspects.add("type");
    return { from, to, original: change.from, aspects: [...aspects] };
  }

  private alterHazards({ from, to, aspects }: Alteration): Hazard[] {
    if (from.kind !== "column" || to.kind !== "column") return [];
    const isConverted = aspects.includes("type") && to.computed === undefined;
    return [...(isConverted ? this.ddl.conversionHazards(from, to) : []), ...hazardsOfAltering(from, to)];
  }

  private reshape(table: Change, chosen: readonly Change[]): Draft {
    const { schedule } = this;
    const parts = this.changes.partsOf(table).filter((part) => chosen.includes(part));
    const dropped = parts.filter((part) => schedule.isRemoved(part) && !this.gone.has(part));
    const added = parts.filter(
      (part) => schedule.outcomeOf(part) && (!part.from || schedule.isRemoved(part)),
    );
    const altered = parts
      .filter((part) => !dropped.includes(part) && !added.includes(part))
      .map((part) => this.alterationOf(part));
    const from = this.current(table) as Table;
    const aspects = chosen.includes(table) ? table.aspects : [];

    const present = this.changes
      .partsOf(table)
      .filter((part) =>
        parts.includes(part)
          ? schedule.outcomeOf(part)
          : this.done.has(part) || (part.from && !this.gone.has(part)),
      );
    const shapeOf = (part: Change): SchemaObject =>
      parts.includes(part) || this.done.has(part) ? this.outcome(part) : this.current(part);
    const columns = this.inOrder(
      table,
      present.filter(({ match }) => match.object.kind === "column"),
      aspects,
    );

    const isInSourceOrder = columns.every(
      (column, index) => column === present.filter(({ match }) => match.object.kind === "column")[index],
    );
    const reshaping: Reshaping = {
      from,
      to: {
        ...(aspects.length > 0 ? (this.outcome(table) as Table) : from),
        statement: isInSourceOrder && this.becomesLikeSource(table) ? table.to?.statement : undefined,
      },
      aspects,
      dropped: dropped.map((part) => this.current(part)),
      added: added.map((part) => this.outcome(part)),
      altered,
      columns: columns.map(shapeOf) as Column[],
      others: present.filter(({ match }) => match.object.kind !== "column").map(shapeOf),
    };
    const hazards = [
      ...dropped.flatMap((part) => this.dropHazards(part)),
      ...altered.flatMap((alteration) => this.alterHazards(alteration)),
      ...reshaping.added.flatMap(hazardsOfAdding),
    ];
    return { title: `Alter ${titleOf(from)}`, actions: this.ddl.reshape(reshaping), hazards };
  }

  /** Then the source's own statement does for it, provided that all that it refers to has the source's names. */
  private becomesLikeSource(table: Change): boolean {
    const { changes, schedule } = this;
    const hasItsName = (change: Change): boolean =>
      !change.match.aspects.includes("name") || schedule.choice.applied.has(change);
    return [table, ...changes.partsOf(table)]
      .filter(({ match }) => this.ddl.isReshaped(match.object))
      .every((part) => schedule.takesSource(part) && changes.needsOf(part).every(hasItsName));
  }

  /** Columns keep their order unless that is the difference. A new one follows what it follows in the source. */
  private inOrder(
    table: Change,
    inSourceOrder: readonly Change[],
    aspects: readonly string[],
  ): readonly Change[] {
    if (aspects.includes("column order")) return inSourceOrder;
    const existing = this.ddl.graph.columnsOf(table.from!).map((column) => this.changes.of(column));
    const columns = existing.filter((column) => inSourceOrder.includes(column));
    inSourceOrder.forEach((column, index) => {
      if (!column.from)
        columns.splice(index === 0 ? 0 : columns.indexOf(inSourceOrder[index - 1]!) + 1, 0, column);
    });
    return columns;
  }

  /** Whatever has a wanted name stands aside first, so that names can also be swapped. */
  private rename(changes: readonly Change[]): Draft[] {
    const rivals = changes
      .flatMap((change) => this.changes.rivalOf(change) ?? [])
      .filter((rival) => !this.gone.has(rival));
    const tablesFirst = changes.toSorted((a, b) => Number(isRelation(b.from!)) - Number(isRelation(a.from!)));
    return [
      ...rivals.map((rival) =>
        this.renameOne(rival, { ...this.current(rival), name: this.changes.names.temporary(rival.from!) }),
      ),
      ...tablesFirst.map((change) => this.renameOne(change, change.to!)),
    ];
  }

  private renameOne(change: Change, to: SchemaObject): Draft {
    const from = this.current(change);
    this.renamed.add(change.from!, to);
    this.names.set(change, to.name);
    return {
      title: `Rename ${titleOf(from)} to ${to.table === undefined ? pathOf(to) : to.name}`,
      actions: this.ddl.rename(from, to),
      hazards: [],
    };
  }
}
