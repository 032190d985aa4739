// Which object of one side is which of the other.
import { mapPair, type Pair, type Side, SIDES } from "../../../sides.ts";
import { type Catalog, idOf, type Kind, type Table } from "../../catalog.ts";
import { addTo } from "../../collections.ts";
import { mapCatalogs } from "../../mapping/columns.ts";
import { type MappingOptions, Matcher } from "../../mapping/names.ts";
import { mapTables } from "../../mapping/tables.ts";
import { kindOf } from "../across/types.ts";
import type { SchemaGraph } from "../graph.ts";
import { isDefined, isIndex, isRelation, relationOf, type SchemaObject } from "../model.ts";
import type { Judge } from "./judge.ts";

export class Pairing {
  readonly pairs: Pair<SchemaObject>[] = [];
  /** Those of `pairs` that only `--fuzzy-names` or `--map-by` made. */
  readonly loose: Pair<SchemaObject>[] = [];
  private readonly catalogs: Pair<Catalog>;
  /** What the tables and columns of `catalogs` stand for. */
  private readonly originals = new Map<object, SchemaObject>();

  constructor(
    private readonly graphs: Pair<SchemaGraph>,
    private readonly judge: Judge,
    private readonly options: MappingOptions,
  ) {
    this.catalogs = mapPair(graphs, (graph) => this.catalogOf(graph));
    this.pairRelations();
    this.findSiblings();
    for (const group of this.groups()) this.pairWithin(group);
  }

  /** The tables and views that `--table` and `--exclude-table` take, if given as here. */
  relationsChosenBy(choice: Pick<MappingOptions, "table" | "excludeTable">): Set<SchemaObject> {
    const { pairs, unmapped } = mapTables(this.catalogs, {
      ...this.options,
      ...choice,
      dbSchema: undefined,
      views: true,
    });
    const chosen = SIDES.flatMap((side) => [...pairs.map((pair) => pair[side]), ...unmapped[side]]);
    return new Set(chosen.map(({ table }) => this.originals.get(table)!));
  }

  /** As much of a catalogue as mapping looks at. */
  private catalogOf(graph: SchemaGraph): Catalog {
    const { home, objects } = graph.schema;
    const standingFor = <T extends object>(original: SchemaObject, standIn: T): T => {
      this.originals.set(standIn, original);
      return standIn;
    };
    const tables = objects.filter(isRelation).map((relation) => {
      const columns = graph.columnsOf(relation).map((column) => {
        const kind: Kind = kindOf(column.portable);
        return standingFor(column, {
          name: column.name,
          nullable: column.nullable,
          type: { name: column.type, kind },
        });
      });
      const kind = relation.kind === "table" ? "table" : "view";
      return standingFor<Table>(relation, {
        schema: relation.schema || home,
        name: relation.name,
        kind,
        columns,
        uniqueKeys: [],
        foreignKeys: [],
      });
    });
    return { home, schemas: [...new Set(tables.map(({ schema }) => schema))], tables };
  }

  /** All are paired, chosen or not: a migration has to know what else is there. */
  private pairRelations(): void {
    const table = this.options.table.length > 0 ? [...this.options.table, "*"] : [];
    const everything = { ...this.options, table, excludeTable: [], dbSchema: undefined, views: true };
    const add = (standIns: Pair<object>, by: string): void => {
      const pair = mapPair(standIns, (standIn) => this.originals.get(standIn)!);
      if (pair.left.kind !== pair.right.kind) return;
      this.pairs.push(pair);
      if (by !== "name" && by !== "hand" && pair.left.name !== pair.right.name) this.loose.push(pair);
      this.judge.asOnLeft.add(pair.right, pair.left);
    };
    for (const tables of mapCatalogs(this.catalogs, everything).pairs) {
      add(
        mapPair(tables, ({ table }) => table),
        tables.by,
      );
      for (const columns of tables.columns) add(columns, columns.by);
    }
  }

  /** With `--table a=b`, where each side has both and nothing takes their places, no renaming is meant. */
  private findSiblings(): void {
    const renamed = this.pairs.filter(
      ({ left, right }) => left.kind === "table" && idOf(left) !== idOf(right),
    );
    const isSpare = (name: SchemaObject, side: Side): boolean => {
      const table = this.graphs[side].relation(name);
      return table !== undefined && !renamed.some((pair) => pair[side] === table);
    };
    for (const { left, right } of renamed)
      if (isSpare(right, "left") && isSpare(left, "right")) this.judge.siblings.add(idOf(left));
  }

  /** The other objects, by kind and place. Parts pair only within tables that do. */
  private groups(): Iterable<Pair<SchemaObject[]>> {
    const paired = new Set(this.pairs.flatMap(({ left, right }) => [left, right]));
    const members = mapPair(this.graphs, (graph, side) => {
      const groups = new Map<string, SchemaObject[]>();
      for (const object of graph.schema.objects) {
        if (object.kind === "column" || isRelation(object)) continue;
        const owner = graph.ownerOf(object);
        if (!owner || paired.has(owner)) addTo(groups, this.groupOf(object, side), object);
      }
      return groups;
    });
    return [...members.left].map(([key, left]) => ({ left, right: members.right.get(key) ?? [] }));
  }

  private groupOf(object: SchemaObject, side: Side): string {
    // Not every engine tells a unique constraint from a unique index.
    const kind = this.judge.isAcross && object.kind === "unique" ? "index" : object.kind;
    if (object.table === undefined) return `${kind} ${object.schema}`;
    return `${kind} ${idOf(side === "left" ? relationOf(object) : this.judge.asOnLeft.table(relationOf(object)))}`;
  }

  private pairWithin(group: Pair<SchemaObject[]>): void {
    const matcher = new Matcher(group, ({ name, signature = "" }) => name + signature);
    const lefts = new Set(group.left);
    const sideOf = (object: SchemaObject): Side => (lefts.has(object) ? "left" : "right");
    const unlike = (object: SchemaObject): string => `${sideOf(object)} alone`;
    const first = group.left[0]!;
    if (isDefined(first) && first.kind !== "exclusion") {
      // A column's sequence follows it through a renaming, and so keeps its value.
      if (first.kind === "sequence")
        matcher.whereUnique("name", (object) => {
          const named = lefts.has(object) ? object : this.judge.asOnLeft.apply(object);
          return isDefined(named) && named.ownedBy
            ? JSON.stringify([named.ownedBy.table, named.ownedBy.column])
            : unlike(object);
        });
    } else if (isIndex(first) && first.kind === "primary-key") {
      matcher.inOrder("name", () => "");
    } else if (group.left.length > 1 || group.right.length > 1 || first.name !== group.right[0]?.name) {
      const content = (object: SchemaObject): string => this.judge.contentOf(object, sideOf(object));
      if (!this.judge.isAcross)
        matcher.whereUnique("name", (object) => (object.madeUpName ? unlike(object) : `name ${object.name}`));
      matcher.whereUnique("name", (object) => `${object.name}\0${content(object)}`);
      matcher.inOrder("name", content);
    }
    matcher.byName({ exactNames: this.options.exactNames || first.kind === "schema", fuzzyNames: false });
    for (const { left, right } of matcher.matches) this.pairs.push({ left, right });
  }
}
