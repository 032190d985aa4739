import type { TableName } from "../../../../core/db/catalog.ts";
import {
  type Column,
  type Defined,
  type ForeignKey,
  type Index,
  isDefined,
  isIndex,
  relationOf,
  type SchemaObject,
} from "../../../../core/db/schema/model.ts";
import { isIdentifier, type Token } from "../../../../core/db/schema/tokens.ts";
import { type Constraint, phrase } from "../../../../core/db/schema/write/clauses.ts";
import { Ddl, isConstraint } from "../../../../core/db/schema/write/ddl.ts";
import { type Action, type Alteration, rewrites } from "../../../../core/db/schema/write/steps.ts";
import { SETTINGS } from "../dialect.ts";
import { LEXICON } from "./words.ts";

const MODULES = ["view", "procedure", "function", "trigger"];
const RETYPING = ["type", "collation", "null"];
const DEFAULT_NAME = "name of the default";

export class MssqlDdl extends Ddl {
  override readonly lexicon = LEXICON;
  override readonly hasComments = true;
  override readonly hasKnex = false;
  override readonly transaction = {
    begin: [[...SETTINGS, "BEGIN TRANSACTION"].join(";\n")],
    commit: ["COMMIT TRANSACTION"],
  };
  /** Without it, sqlcmd would run the batches after a rollback outside any transaction. */
  override readonly clientSettings = [":on error exit"];

  /** Names compare without regard to case in all but a few databases. */
  protected override canonicalToken(token: Token): string {
    return isIdentifier(token) ? JSON.stringify(token.value.toUpperCase()) : token.text;
  }

  override denotes(token: Token, name: string): boolean {
    return isIdentifier(token) && token.value.toUpperCase() === name.toUpperCase();
  }

  override truth(value: boolean): string {
    return value ? "1" : "0";
  }

  /** A bare name would be looked for in the default schema of whoever runs the script. */
  override qualified({ schema, name }: TableName): string {
    return super.qualified({ schema: schema || this.graph.schema.home, name });
  }

  override refusal(
    to: SchemaObject,
    from: SchemaObject | undefined,
    aspects: readonly string[],
  ): string | undefined {
    if (isIndex(to) && to.terms.some(({ expression }) => expression))
      return "SQL Server has no index on an expression";
    if (to.kind === "domain" && from && this.graph.dependentsOf(from).some(({ kind }) => kind === "column"))
      return "SQL Server cannot alter a type that columns have";
    return aspects.includes("numbering") ? "an identity cannot be altered" : super.refusal(to, from, aspects);
  }

  override canRename(object: SchemaObject): boolean {
    return isConstraint(object) || object.kind === "index";
  }

  /** `ALTER` keeps a module's permissions, and a sequence's value. */
  override canAlter(alteration: Alteration): boolean {
    const { from, to, aspects } = alteration;
    if (to.kind === "column" && to.computed !== undefined) return aspects.join() === "comment";
    const isAlterable = isDefined(to) && (MODULES.includes(to.kind) || to.kind === "sequence");
    return isAlterable
      ? (from as Defined).members?.[0]?.[1] === to.members?.[0]?.[1]
      : super.canAlter(alteration);
  }

  /** A procedure or a trigger looks its names up when it runs. */
  override disturbs({ to, aspects }: Alteration, dependent: SchemaObject): boolean {
    const isBound = isDefined(dependent) && /\bSCHEMABINDING\b/i.test(dependent.definition);
    if (to.kind !== "column")
      return to.kind !== "table" && (isBound || (to.kind === "function" && !isDefined(dependent)));
    const isRetyped = aspects.some((aspect) => RETYPING.includes(aspect));
    return isRetyped && (isBound || !isDefined(dependent) || dependent.kind === "view");
  }

  override namespaceOf(object: SchemaObject): string {
    if (object.kind === "column" || object.kind === "index") return `${object.kind} ${object.table}`;
    return object.kind === "schema" || object.kind === "domain" ? object.kind : "object";
  }

  override ignoresCaseOf(): boolean {
    return true;
  }

  override column(column: Column): string {
    const { name, nullable, properties = {} } = column;
    if (column.computed !== undefined)
      return phrase(
        `${this.dialect.name(name)} AS (${column.computed})`,
        column.stored && phrase("PERSISTED", !nullable && "NOT NULL"),
      );
    return phrase(
      this.typed(column),
      properties.sparse && "SPARSE",
      column.identity && `IDENTITY(${properties.numbering ?? "1, 1"})`,
      properties.rowguidcol && "ROWGUIDCOL",
      nullable ? "NULL" : "NOT NULL",
      this.defaultClause(column),
    );
  }

  private typed({ name, type, collation }: Column): string {
    return phrase(this.dialect.name(name), type, collation && `COLLATE ${collation}`);
  }

  private defaultClause(column: Column): string | undefined {
    const name = column.properties?.[DEFAULT_NAME];
    return (
      column.default && phrase(name && `CONSTRAINT ${this.dialect.name(name)}`, `DEFAULT (${column.default})`)
    );
  }

  override constraintName(constraint: Constraint): string {
    return constraint.madeUpName ? "" : super.constraintName(constraint);
  }

  override constraintBody(constraint: Constraint): string {
    if (!isIndex(constraint)) return super.constraintBody(constraint);
    const keyword = constraint.kind === "primary-key" ? "PRIMARY KEY" : "UNIQUE";
    return phrase(
      keyword,
      constraint.properties?.clustering,
      `(${this.terms(constraint)})`,
      indexOptions(constraint),
    );
  }

  override referentialActions({ onDelete, onUpdate }: ForeignKey): string {
    const acting = Object.entries({ DELETE: onDelete, UPDATE: onUpdate }).filter(
      ([, action]) => action !== "no action" && action !== "restrict",
    );
    return acting.map(([event, action]) => `ON ${event} ${action.toUpperCase()}`).join(" ");
  }

  override indexStatement(index: Index): string {
    return phrase(
      "CREATE",
      index.unique && "UNIQUE",
      index.properties?.clustering,
      `INDEX ${this.dialect.name(index.name)} ON ${this.tableOf(index)} (${this.terms(index)})`,
      index.include && `INCLUDE (${this.names(index.include)})`,
      index.where && `WHERE ${index.where}`,
      indexOptions(index),
    );
  }

  override isInline(part: SchemaObject): boolean {
    return super.isInline(part) && !part.properties?.disabled;
  }

  protected override creation(object: SchemaObject): Action[] {
    if (isDefined(object))
      return [this.placed(object.statement ?? object.definition, object), ...(object.extras ?? [])];
    if (!object.properties?.disabled) return super.creation(object);
    const [named, name] = [{ ...object, madeUpName: false }, this.dialect.name(object.name)];
    if (isIndex(named))
      return [...super.creation(named), `ALTER INDEX ${name} ON ${this.tableOf(object)} DISABLE`];
    return [
      this.alterTable(object, `WITH NOCHECK ADD ${this.part(named)}`),
      this.alterTable(object, `NOCHECK CONSTRAINT ${name}`),
    ];
  }

  /** A definition does not name the home schema. */
  private placed(definition: string, { kind, schema, name }: Defined): string {
    if (kind === "schema" || schema !== "") return definition;
    return definition.replace(this.dialect.name(name), () => this.qualified({ schema, name }));
  }

  override drop(object: SchemaObject, isRemade: boolean): Action[] {
    if (object.kind === "index")
      return [`DROP INDEX ${this.dialect.name(object.name)} ON ${this.tableOf(object)}`];
    return [...(object.kind === "column" ? this.dropDefault(object) : []), ...super.drop(object, isRemade)];
  }

  /** A default is a constraint, and the name that the server gave it is another in each copy of a database. */
  private dropDefault(column: Column): string[] {
    if (column.default === undefined) return [];
    const name = column.properties?.[DEFAULT_NAME];
    if (name) return [this.alterTable(column, `DROP CONSTRAINT ${this.dialect.name(name)}`)];
    const text = (value: string): string => this.dialect.text(value);
    return [
      `DECLARE @dropping nvarchar(max);
SELECT @dropping = ${text(this.alterTable(column, "DROP CONSTRAINT "))} + QUOTENAME(name) FROM sys.default_constraints
  WHERE parent_object_id = OBJECT_ID(${text(this.tableOf(column))}) AND COL_NAME(parent_object_id, parent_column_id) = ${text(column.name)};
EXEC sys.sp_executesql @dropping`,
    ];
  }

  override rename(from: SchemaObject, to: SchemaObject): Action[] {
    const isPart = from.kind === "column" || from.kind === "index";
    const path = isPart ? `${this.tableOf(from)}.${this.dialect.name(from.name)}` : this.qualified(from);
    const [schema, name] = [to.schema || this.graph.schema.home, to.name];
    const words = [path, name, isPart ? from.kind.toUpperCase() : "OBJECT"].map((word) =>
      this.dialect.text(word),
    );
    const moving = `ALTER SCHEMA ${this.dialect.name(schema)} TRANSFER ${this.qualified({ schema: from.schema, name })}`;
    return [
      ...(from.name === name ? [] : [`EXEC sys.sp_rename ${words.join(", ")}`]),
      ...(from.kind === "table" && from.schema !== to.schema ? [moving] : []),
    ];
  }

  override alter(alteration: Alteration): Action[] {
    const { from, to, aspects } = alteration;
    if (to.kind === "sequence") return [`ALTER ${this.designation(to)} ${to.members![1]![1]}`];
    if (isDefined(to))
      return [
        this.placed(to.definition, to).replace("CREATE", "ALTER"),
        ...this.switching(from as Defined, to),
      ];
    const rest = super.alter({ from, to, aspects: aspects.filter((aspect) => aspect !== "comment") });
    return aspects.includes("comment") ? [...rest, ...this.comment(to, from)] : rest;
  }

  /** Whether a trigger is disabled is said anew, since altering it may enable it. */
  private switching({ extras: before = [] }: Defined, { extras: after = [] }: Defined): readonly string[] {
    return after.length > 0 ? after : before.map((sql) => sql.replace("DISABLE", "ENABLE"));
  }

  /** A default stands in the way of a new type, so it goes first and comes back after. */
  protected override alterColumn({ from, to, aspects }: Alteration<Column>): Action[] {
    const has = (...some: string[]): boolean => some.some((aspect) => aspects.includes(aspect));
    const altering = (how: string): string => this.alterTable(to, `ALTER COLUMN ${how}`);
    const [renewsDefault, clause] = [has("type", "default", DEFAULT_NAME), this.defaultClause(to)];
    const retyping = {
      sql: altering(`${this.typed(to)} ${to.nullable ? "NULL" : "NOT NULL"}`),
      hazards: has("type", "collation") ? [rewrites("to convert its values")] : [],
    };
    const marks = ["sparse", "rowguidcol"].filter((mark) => has(mark));
    return [
      ...(renewsDefault ? this.dropDefault(from) : []),
      ...(has(...RETYPING) ? [retyping] : []),
      ...marks.map((mark) =>
        altering(
          `${this.dialect.name(to.name)} ${to.properties?.[mark] ? "ADD" : "DROP"} ${mark.toUpperCase()}`,
        ),
      ),
      ...(renewsDefault && clause
        ? [this.alterTable(to, `ADD ${clause} FOR ${this.dialect.name(to.name)}`)]
        : []),
    ];
  }

  /** A comment is the extended property that SQL Server's own tools show. */
  override comment(object: SchemaObject, before?: SchemaObject): string[] {
    if (object.kind !== "table" && object.kind !== "column") return [];
    const { schema, name } = relationOf(object);
    const place = [
      "SCHEMA",
      schema || this.graph.schema.home,
      "TABLE",
      name,
      ...(object.kind === "column" ? ["COLUMN", object.name] : []),
    ];
    const verb = object.comment === undefined ? "drop" : before?.comment === undefined ? "add" : "update";
    const words = ["MS_Description", ...(object.comment === undefined ? [] : [object.comment]), ...place];
    return [`EXEC sys.sp_${verb}extendedproperty ${words.map((word) => this.dialect.text(word)).join(", ")}`];
  }

  override designation(object: SchemaObject): string {
    if (object.kind === "schema") return `SCHEMA ${this.dialect.name(object.name)}`;
    return object.kind === "domain" ? `TYPE ${this.qualified(object)}` : super.designation(object);
  }

  /** Each statement is a batch: a module must be, and a new column is unknown to the batch that adds it. */
  override terminated(sql: string): string {
    return `${/^(CREATE|ALTER) (VIEW|PROCEDURE|FUNCTION|TRIGGER)/.test(sql) ? sql : super.terminated(sql)}\nGO`;
  }
}

function indexOptions({ properties }: Index): string | undefined {
  return properties?.["ignores duplicates"] && "WITH (IGNORE_DUP_KEY = ON)";
}
