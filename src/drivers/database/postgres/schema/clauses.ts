import {
  type Column,
  type ForeignKey,
  type Index,
  isIndex,
  type SchemaObject,
  type Table,
} from "../../../../core/db/schema/model.ts";
import type { Token } from "../../../../core/db/schema/tokens.ts";
import { type Constraint, phrase } from "../../../../core/db/schema/write/clauses.ts";
import { Ddl, isConstraint } from "../../../../core/db/schema/write/ddl.ts";
import { withoutSoleQualifier } from "./expressions.ts";

/** For each option of an identity: its keyword, and how to say that it is the usual one. */
export const IDENTITY_OPTIONS = {
  "identity increment": ["INCREMENT BY", "INCREMENT BY 1"],
  "identity minimum": ["MINVALUE", "NO MINVALUE"],
  "identity maximum": ["MAXVALUE", "NO MAXVALUE"],
  "identity start": ["START WITH", "START WITH 1"],
  "identity cache": ["CACHE", "CACHE 1"],
  "identity cycle": ["CYCLE", "NO CYCLE"],
} as const;

/** Nothing for a usual one. */
export function identityOption({ properties }: Column, option: string, keyword: string): string | undefined {
  const value = properties?.[option];
  return value && phrase(keyword, value !== "yes" && value);
}

/** How PostgreSQL spells things. What it does with them is in `ddl.ts`. */
export class PostgresClauses extends Ddl {
  /** A body in dollar quotes may be in any language, so every byte of it counts. */
  override canonical(sql: string): string {
    return sql.includes("$") ? sql : super.canonical(withoutSoleQualifier(sql));
  }

  protected override canonicalToken({ type, text, value }: Token): string {
    // The server prints keywords in capitals, and names in small letters or in quotes.
    return type === "name" || (type === "word" && text === text.toLowerCase()) ? JSON.stringify(value) : text;
  }

  override denotes({ type, value }: Token, name: string): boolean {
    return (type === "name" || type === "word") && value === name;
  }

  /** A `NOT NULL` with options takes a statement of its own. */
  override column(column: Column): string {
    return super.column(column.properties?.["not null"] ? { ...column, nullable: true } : column);
  }

  override identity(column: Column): string {
    const options = phrase(
      ...Object.entries(IDENTITY_OPTIONS).map(([option, [keyword]]) =>
        identityOption(column, option, keyword),
      ),
    );
    return phrase(super.identity(column), options && `(${options})`);
  }

  /** Before version 18 there are no others. */
  override computed(column: Column): string {
    return phrase(super.computed(column), !column.stored && "VIRTUAL");
  }

  override constraintBody(constraint: Constraint): string {
    const { properties = {} } = constraint;
    const body = isIndex(constraint)
      ? phrase(
          constraint.kind === "primary-key" ? "PRIMARY KEY" : "UNIQUE",
          properties["nulls not distinct"] && "NULLS NOT DISTINCT",
          `(${phrase(this.names(constraint.terms.map(({ column = "" }) => column)), properties["without overlaps"] && "WITHOUT OVERLAPS")})`,
          this.included(constraint),
          properties.options && `WITH (${properties.options})`,
        )
      : super.constraintBody(
          constraint.kind === "check"
            ? { ...constraint, expression: constraint.statement ?? constraint.expression }
            : constraint,
        );
    return phrase(
      body,
      properties["no inherit"] && "NO INHERIT",
      properties.deferrable,
      properties["not valid"] && "NOT VALID",
      properties["not enforced"] && "NOT ENFORCED",
    );
  }

  protected override referenceColumns(key: ForeignKey, names: readonly string[]): string {
    if (!key.properties?.period) return this.names(names);
    return `${this.names(names.slice(0, -1))}, PERIOD ${this.names(names.slice(-1))}`;
  }

  override referentialActions(key: ForeignKey): string {
    const cleared = key.properties?.["cleared columns"];
    return phrase(
      key.properties?.["match full"] && "MATCH FULL",
      super.referentialActions(key),
      cleared && `(${cleared})`,
    );
  }

  override indexStatement(index: Index): string {
    const { properties = {} } = index;
    return phrase(
      index.unique ? "CREATE UNIQUE INDEX" : "CREATE INDEX",
      `${this.dialect.name(index.name)} ON ${this.tableOf(index)}`,
      index.method && `USING ${index.method}`,
      `(${this.terms(index)})`,
      this.included(index),
      properties["nulls not distinct"] && "NULLS NOT DISTINCT",
      properties.options && `WITH (${properties.options})`,
      index.where && `WHERE ${index.where}`,
    );
  }

  private included({ include }: Index): string | undefined {
    return include && `INCLUDE (${this.names(include)})`;
  }

  override tableStatement(table: Table, parts: readonly SchemaObject[]): string {
    const { properties = {}, bound } = table;
    const own = parts.filter(({ inherited }) => !inherited);
    const parents = table.parents?.map((parent) => this.qualified(parent)).join(", ");
    return phrase(
      properties.unlogged ? "CREATE UNLOGGED TABLE" : "CREATE TABLE",
      this.qualified(table),
      bound && `PARTITION OF ${parents!}`,
      (!bound || own.length > 0) && this.partList(own),
      bound ?? (parents && `INHERITS (${parents})`),
      properties.partitioning && `PARTITION BY ${properties.partitioning}`,
      properties.options && `WITH (${properties.options})`,
    );
  }

  override designation(object: SchemaObject): string {
    const isOnTable = isConstraint(object) || ["trigger", "rule", "policy"].includes(object.kind);
    if (!isOnTable) return super.designation(object);
    return `${isConstraint(object) ? "CONSTRAINT" : object.kind.toUpperCase()} ${this.dialect.name(object.name)} ON ${this.tableOf(object)}`;
  }
}
