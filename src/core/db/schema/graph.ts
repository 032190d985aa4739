import { idOf, type TableName } from "../catalog.ts";
import { addTo } from "../collections.ts";
import {
  type Column,
  columnsIn,
  type ForeignKey,
  isIndex,
  isRelation,
  isUnique,
  keyOf,
  relationOf,
  type Schema,
  type SchemaObject,
} from "./model.ts";

/** A schema, and the ways from one of its objects to another. */
export class SchemaGraph {
  private readonly relations = new Map<string, SchemaObject>();
  private readonly parts = new Map<string, SchemaObject[]>();
  /** Only a migration asks for these two. */
  private byKey: Map<string, SchemaObject> | undefined;
  private dependents: Map<SchemaObject, SchemaObject[]> | undefined;

  constructor(readonly schema: Schema) {
    for (const object of schema.objects) {
      if (object.table !== undefined) addTo(this.parts, idOf(relationOf(object)), object);
      else if (isRelation(object)) this.relations.set(idOf(object), object);
    }
  }

  relation(name: TableName): SchemaObject | undefined {
    return this.relations.get(idOf(name));
  }

  ownerOf(part: SchemaObject): SchemaObject | undefined {
    return part.table === undefined ? undefined : this.relation(relationOf(part));
  }

  partsOf(table: TableName): readonly SchemaObject[] {
    return this.parts.get(idOf(table)) ?? [];
  }

  columnsOf(table: TableName): Column[] {
    return this.partsOf(table).filter((part) => part.kind === "column");
  }

  column(table: TableName, name: string): Column | undefined {
    return this.find(keyOf({ kind: "column", schema: table.schema, table: table.name, name })) as
      Column | undefined;
  }

  /** The keys, foreign keys and indexes that have the column in them. */
  keysWith(column: Column): SchemaObject[] {
    return this.partsOf(relationOf(column)).filter((part) => columnsIn(part).includes(column.name));
  }

  /** What must exist before `object` can. */
  needsOf(object: SchemaObject): SchemaObject[] {
    const table = relationOf(object);
    const found = [
      object.table === undefined
        ? this.find(keyOf({ kind: "schema", schema: "", name: object.schema }))
        : this.relation(table),
      ...columnsIn(object).map((name) => this.column(table, name)),
      ...(object.kind === "foreign-key" ? this.referencedBy(object) : []),
      ...(object.kind === "table" ? (object.parents ?? []).map((parent) => this.relation(parent)) : []),
      ...(object.inherited ? this.originsOf(object) : []),
      ...(object.needs ?? []).map((key) => this.find(key)),
    ];
    return [...new Set(found)].filter((each): each is SchemaObject => each !== undefined && each !== object);
  }

  dependentsOf(object: SchemaObject): readonly SchemaObject[] {
    if (!this.dependents) {
      this.dependents = new Map();
      for (const each of this.schema.objects)
        for (const need of this.needsOf(each)) addTo(this.dependents, need, each);
    }
    return this.dependents.get(object) ?? [];
  }

  private find(key: string): SchemaObject | undefined {
    this.byKey ??= new Map(this.schema.objects.map((object) => [keyOf(object), object]));
    return this.byKey.get(key);
  }

  private referencedBy({ parent, parentColumns }: ForeignKey): (SchemaObject | undefined)[] {
    const keys = this.partsOf(parent).filter(
      (part) =>
        isIndex(part) &&
        isUnique(part) &&
        part.terms.length === parentColumns.length &&
        part.terms.every(({ column = "" }) => parentColumns.includes(column)),
    );
    return [this.relation(parent), ...parentColumns.map((name) => this.column(parent, name)), ...keys];
  }

  private originsOf(part: SchemaObject): (SchemaObject | undefined)[] {
    const owner = this.ownerOf(part);
    const parents = owner?.kind === "table" ? (owner.parents ?? []) : [];
    return parents.map(({ schema, name }) => this.find(keyOf({ ...part, schema, table: name })));
  }
}
