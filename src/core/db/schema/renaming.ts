import { idOf, type TableName } from "../catalog.ts";
import { isDefined, isIndex, isRelation, relationOf, type SchemaObject } from "./model.ts";
import { isIdentifier, withTokensReplaced } from "./tokens.ts";
import type { Clauses } from "./write/clauses.ts";

/** New names for tables and columns, and what objects look like under them. */
export class Renaming {
  private readonly tables = new Map<string, TableName>();
  private readonly columns = new Map<string, Map<string, string>>();

  /** `clauses` are those of the engine that the objects are from. */
  constructor(private readonly clauses: Clauses) {}

  add(object: SchemaObject, { schema, name }: TableName): void {
    const id = idOf(relationOf(object));
    if (isRelation(object) && id !== idOf({ schema, name })) this.tables.set(id, { schema, name });
    if (object.kind === "column" && object.name !== name)
      this.columns.set(id, (this.columns.get(id) ?? new Map<string, string>()).set(object.name, name));
  }

  table(table: TableName): TableName {
    return this.tables.get(idOf(table)) ?? table;
  }

  /** The very same object if no new name touches it. Definitions stay as they are. */
  apply<T extends SchemaObject>(object: T): T {
    if (this.tables.size + this.columns.size === 0) return object;
    const isTouched = tablesIn(object).some(
      (table) => this.tables.has(idOf(table)) || this.columns.has(idOf(table)),
    );
    return isTouched
      ? ({ ...this.withNewContent(object), ...this.placeOf(object), statement: undefined } as T)
      : object;
  }

  private placeOf(object: SchemaObject): Partial<SchemaObject> {
    const { schema, name } = this.table(relationOf(object));
    if (object.table !== undefined) return { schema, table: name };
    return isRelation(object) ? { schema, name } : {};
  }

  private column(table: TableName, name: string): string {
    return this.columns.get(idOf(table))?.get(name) ?? name;
  }

  private withNewContent(object: SchemaObject): SchemaObject {
    const table = relationOf(object);
    const column = (name: string): string => this.column(table, name);
    const sql = (text: string | undefined): string | undefined => text && this.expression(table, text);
    if (isIndex(object)) {
      const terms = object.terms.map((term) => ({
        ...term,
        column: term.column && column(term.column),
        expression: sql(term.expression),
      }));
      return { ...object, terms, where: sql(object.where), include: object.include?.map(column) };
    }
    if (isDefined(object)) {
      if (!object.ownedBy) return object;
      const owner = { schema: object.schema, name: object.ownedBy.table };
      return {
        ...object,
        ownedBy: { table: this.table(owner).name, column: this.column(owner, object.ownedBy.column) },
      };
    }
    switch (object.kind) {
      case "table":
        return { ...object, parents: object.parents?.map((parent) => this.table(parent)) };
      case "column":
        return { ...object, name: column(object.name), computed: sql(object.computed) };
      case "check":
        return {
          ...object,
          expression: sql(object.expression)!,
          column: object.column && column(object.column),
        };
      case "foreign-key":
        return {
          ...object,
          columns: object.columns.map(column),
          parent: this.table(object.parent),
          parentColumns: object.parentColumns.map((name) => this.column(object.parent, name)),
        };
    }
  }

  private expression(table: TableName, sql: string): string {
    const names = [...(this.columns.get(idOf(table)) ?? [])];
    return withTokensReplaced(sql, this.clauses.lexicon, (token, index, tokens) => {
      if (!isIdentifier(token) || tokens[index + 1]?.text === "(" || tokens[index - 1]?.text === "::")
        return undefined;
      const renamed = names.find(([old]) => this.clauses.denotes(token, old));
      return renamed && this.clauses.dialect.name(renamed[1]);
    });
  }
}

function tablesIn(object: SchemaObject): readonly TableName[] {
  if (object.kind === "foreign-key") return [relationOf(object), object.parent];
  if (object.kind === "table") return [object, ...(object.parents ?? [])];
  const owner = isDefined(object) && object.ownedBy?.table;
  return [owner ? { schema: object.schema, name: owner } : relationOf(object)];
}
