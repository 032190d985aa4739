// How an engine spells the parts of a table. The defaults are the standard's.
import type { TableName } from "../../catalog.ts";
import type { Dialect } from "../../dialect.ts";
import type { SchemaGraph } from "../graph.ts";
import {
  type Check,
  type Column,
  type ForeignKey,
  type Index,
  isDefined,
  isIndex,
  relationOf,
  type SchemaObject,
  type Table,
  type Term,
} from "../model.ts";
import { type Lexicon, type Token, tokensOf, withoutOuterParentheses } from "../tokens.ts";

export type Constraint = Index | ForeignKey | Check;

/** The words that are there, with a space between. */
export function phrase(...words: (string | false | undefined)[]): string {
  return words.filter(Boolean).join(" ");
}

/* eslint-disable @typescript-eslint/no-unused-vars -- the parameters are there for those who override */
export class Clauses {
  readonly lexicon: Lexicon = {};

  /** `graph` is the schema as it is before any change. */
  constructor(
    readonly graph: SchemaGraph,
    readonly dialect: Dialect,
  ) {}

  /** Two pieces of this engine's SQL are the same if this gives the same for both. */
  canonical(sql: string): string {
    return withoutOuterParentheses(tokensOf(sql, this.lexicon))
      .map((token, index, tokens) => this.canonicalToken(token, tokens[index - 1]))
      .join(" ");
  }

  protected canonicalToken({ type, text, value }: Token, before: Token | undefined): string {
    if (type === "word") return JSON.stringify(text.toUpperCase());
    return type === "name" ? JSON.stringify(value) : text;
  }

  /** Whether a token of an expression stands for the column `name`. */
  denotes({ type, value }: Token, name: string): boolean {
    return type === "name" ? value === name : type === "word" && value.toUpperCase() === name.toUpperCase();
  }

  truth(value: boolean): string {
    return value ? "TRUE" : "FALSE";
  }

  /** Of a table, or of anything else that stands directly in a schema. */
  qualified({ schema, name }: TableName): string {
    return schema === ""
      ? this.dialect.name(name)
      : `${this.dialect.name(schema)}.${this.dialect.name(name)}`;
  }

  tableOf(part: SchemaObject): string {
    return this.qualified(relationOf(part));
  }

  names(names: readonly string[]): string {
    return names.map((name) => this.dialect.name(name)).join(", ");
  }

  /** A column or a constraint, as it stands in `CREATE TABLE`. */
  part(part: SchemaObject): string {
    if (isDefined(part)) return `CONSTRAINT ${this.dialect.name(part.name)} ${part.definition}`;
    return part.kind === "column" ? this.column(part) : this.constraint(part as Constraint);
  }

  column(column: Column): string {
    return phrase(
      this.dialect.name(column.name),
      column.type,
      column.collation && `COLLATE ${column.collation}`,
      column.computed !== undefined && this.computed(column),
      column.identity && this.identity(column),
      column.default !== undefined && `DEFAULT ${column.default}`,
      !column.nullable && "NOT NULL",
    );
  }

  computed({ computed = "", stored }: Column): string {
    return phrase(`GENERATED ALWAYS AS (${computed})`, stored && "STORED");
  }

  identity({ identity }: Column): string {
    return `GENERATED ${identity === "always" ? "ALWAYS" : "BY DEFAULT"} AS IDENTITY`;
  }

  constraint(constraint: Constraint): string {
    return phrase(this.constraintName(constraint), this.constraintBody(constraint));
  }

  constraintName({ name }: Constraint): string {
    return `CONSTRAINT ${this.dialect.name(name)}`;
  }

  constraintBody(constraint: Constraint): string {
    if (isIndex(constraint))
      return `${constraint.kind === "primary-key" ? "PRIMARY KEY" : "UNIQUE"} (${this.terms(constraint)})`;
    if (constraint.kind === "check") return `CHECK (${constraint.expression})`;
    return phrase(
      `FOREIGN KEY (${this.referenceColumns(constraint, constraint.columns)}) REFERENCES ${this.qualified(constraint.parent)}`,
      constraint.parentColumns.length > 0 &&
        `(${this.referenceColumns(constraint, constraint.parentColumns)})`,
      this.referentialActions(constraint),
    );
  }

  /** Those of either end. */
  protected referenceColumns(key: ForeignKey, names: readonly string[]): string {
    return this.names(names);
  }

  referentialActions({ onDelete, onUpdate }: ForeignKey): string {
    return phrase(
      onUpdate !== "no action" && `ON UPDATE ${onUpdate.toUpperCase()}`,
      onDelete !== "no action" && `ON DELETE ${onDelete.toUpperCase()}`,
    );
  }

  terms({ terms }: Index): string {
    const spelled = ({ column, expression = "", options, descending, nulls }: Term): string =>
      phrase(
        column === undefined ? `(${expression})` : this.dialect.name(column),
        options,
        descending && "DESC",
        nulls && `NULLS ${nulls.toUpperCase()}`,
      );
    return terms.map(spelled).join(", ");
  }

  indexStatement(index: Index): string {
    return phrase(
      index.unique ? "CREATE UNIQUE INDEX" : "CREATE INDEX",
      `${this.dialect.name(index.name)} ON ${this.tableOf(index)} (${this.terms(index)})`,
      index.where && `WHERE ${index.where}`,
    );
  }

  tableStatement(table: Table, parts: readonly SchemaObject[]): string {
    return phrase(`CREATE TABLE ${this.qualified(table)}`, this.partList(parts), this.tableOptions(table));
  }

  partList(parts: readonly SchemaObject[]): string {
    return `(${parts.map((part) => `\n  ${this.part(part)}`).join()}\n)`;
  }

  /** What follows the list of parts. */
  tableOptions(table: Table): string {
    return "";
  }
}
/* eslint-enable @typescript-eslint/no-unused-vars */
