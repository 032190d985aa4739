import {
  type Column,
  type ForeignKey,
  type Index,
  isDefined,
  isIndex,
  type SchemaObject,
  type Table,
} from "../../../../core/db/schema/model.ts";
import { type Constraint, phrase } from "../../../../core/db/schema/write/clauses.ts";
import { Ddl, isConstraint } from "../../../../core/db/schema/write/ddl.ts";
import {
  type Action,
  type Alteration,
  type Batch,
  mayFail,
  type Step,
} from "../../../../core/db/schema/write/steps.ts";
import { CLIENT_SETTINGS, isBlock } from "../dialect.ts";

const LARGE_OBJECT = /LOB$|^XMLTYPE|^JSON/;

export class OracleDdl extends Ddl {
  override readonly hasComments = true;
  override readonly hasKnex = false;
  /** A schema is a user, and making one is not a migration's business. */
  override readonly hasSchemas = false;
  override readonly clientSettings = CLIENT_SETTINGS;

  override truth(value: boolean): string {
    return value ? "1" : "0";
  }

  override refusal(
    to: SchemaObject,
    from: SchemaObject | undefined,
    aspects: readonly string[],
  ): string | undefined {
    if (isIndex(to) && to.where) return "Oracle has no partial index";
    if (
      to.kind === "foreign-key" &&
      (!["no action", "restrict"].includes(to.onUpdate) || to.onDelete === "set default")
    )
      return "Oracle has no action on update, and none that sets a default";
    if (aspects.includes("temporary") || aspects.includes("organization"))
      return "Oracle cannot change how a table is stored";
    const types = to.kind === "column" && aspects.includes("type") ? [(from as Column).type, to.type] : [];
    if (types.some((type) => LARGE_OBJECT.test(type)))
      return "Oracle cannot change a column to or from a large object";
    return super.refusal(to, from, aspects);
  }

  override canRename(object: SchemaObject): boolean {
    return isConstraint(object) || object.kind === "index";
  }

  /** `OR REPLACE` keeps what was granted, and what depends on it is compiled again when it is next used. */
  override canAlter(alteration: Alteration): boolean {
    const { to, aspects } = alteration;
    if (to.kind === "column" && to.computed !== undefined) return aspects.join() === "comment";
    return (isDefined(to) && to.kind !== "trigger") || super.canAlter(alteration);
  }

  /** Only a virtual column, an index on an expression or a foreign key stands in the way. */
  override disturbs(alteration: Alteration, dependent: SchemaObject): boolean {
    const isIndexed =
      isIndex(dependent) && dependent.terms.some(({ expression, descending }) => expression ?? descending);
    return (
      super.disturbs(alteration, dependent) &&
      (isIndexed || dependent.kind === "column" || dependent.kind === "foreign-key")
    );
  }

  override namespaceOf(object: SchemaObject): string {
    return isDefined(object) && object.kind !== "trigger" ? "table" : super.namespaceOf(object);
  }

  override column(column: Column): string {
    const { invisible, "on null": onNull } = column.properties ?? {};
    const generated = column.identity === "always" ? "ALWAYS" : phrase("BY DEFAULT", onNull && "ON NULL");
    return phrase(
      `${this.dialect.name(column.name)} ${column.type}`,
      invisible && "INVISIBLE",
      column.computed !== undefined && `GENERATED ALWAYS AS (${column.computed}) VIRTUAL`,
      column.identity && `GENERATED ${generated} AS IDENTITY`,
      column.default !== undefined && defaultOf(column),
      !column.nullable && "NOT NULL",
    );
  }

  override constraintName(constraint: Constraint): string {
    return constraint.madeUpName ? "" : super.constraintName(constraint);
  }

  override constraintBody(constraint: Constraint): string {
    const { deferrable, state } = constraint.properties ?? {};
    const plain = isIndex(constraint)
      ? { ...constraint, terms: constraint.terms.map(({ column }) => ({ column })) }
      : constraint;
    return phrase(super.constraintBody(plain), deferrable, state);
  }

  override referentialActions({ onDelete }: ForeignKey): string {
    return onDelete === "cascade" || onDelete === "set null" ? `ON DELETE ${onDelete.toUpperCase()}` : "";
  }

  override indexStatement(index: Index): string {
    const statement = super.indexStatement(index).replace("CREATE", phrase("CREATE", index.method));
    return phrase(statement, index.properties?.reverse && "REVERSE");
  }

  override tableStatement(table: Table, parts: readonly SchemaObject[]): string {
    const { temporary, organization } = table.properties ?? {};
    const statement = super.tableStatement(table, parts);
    return phrase(
      temporary ? statement.replace("CREATE", "CREATE GLOBAL TEMPORARY") : statement,
      temporary,
      organization,
    );
  }

  /** Packages' bodies may call each other, so they follow all the specifications. */
  protected override creation(object: SchemaObject): Action[] {
    if (object.kind === "column") return [this.alterTable(object, `ADD (${this.column(object)})`)];
    if (object.kind !== "package") return super.creation(object);
    return [object.definition, ...(object.extras ?? []).map((sql) => ({ sql, stage: "last" as const }))];
  }

  /** A key's index would stay behind if it was made by itself. */
  override drop(object: SchemaObject, isRemade: boolean): Action[] {
    if (!isIndex(object) || object.kind === "index") return super.drop(object, isRemade);
    return [this.alterTable(object, `DROP CONSTRAINT ${this.dialect.name(object.name)} DROP INDEX`)];
  }

  override alter(alteration: Alteration): Action[] {
    const { from, to, aspects } = alteration;
    if (!isDefined(to) || !aspects.includes("definition")) return super.alter(alteration);
    const anew = (sql: string): string =>
      sql.replace("CREATE", to.kind === "sequence" ? "ALTER" : "CREATE OR REPLACE");
    const losesBody = isDefined(from) && from.extras?.length && !to.extras?.length;
    return [
      ...(losesBody ? [`DROP PACKAGE BODY ${this.qualified(to)}`] : []),
      ...this.creation({ ...to, definition: anew(to.definition), extras: to.extras?.map(anew) }),
      ...super.alter(alteration),
    ];
  }

  protected override alterColumn({ from, to, aspects }: Alteration<Column>): Action[] {
    const modifying = (how: string): string =>
      this.alterTable(to, `MODIFY (${this.dialect.name(to.name)} ${how})`);
    const hazards = [mayFail("if the column has values: Oracle then only widens its type")];
    // `ON NULL` brings `NOT NULL` with it, and takes it away again.
    const isImplied =
      aspects.includes("on null") && (to.properties?.["on null"] !== undefined || to.nullable);
    const losesImplied =
      from.properties?.["on null"] !== undefined && aspects.includes("on null") && !to.nullable;
    return [
      ...(aspects.includes("type") ? [{ sql: modifying(to.type), hazards }] : []),
      ...(aspects.includes("default") || aspects.includes("on null") ? [modifying(defaultOf(to))] : []),
      ...((aspects.includes("null") && !isImplied) || losesImplied
        ? [modifying(to.nullable ? "NULL" : "NOT NULL")]
        : []),
      ...(aspects.includes("invisible")
        ? [modifying(to.properties?.invisible ? "INVISIBLE" : "VISIBLE")]
        : []),
    ];
  }

  /** An empty comment is none, and a view's is said as a table's. */
  override comment(object: SchemaObject): string[] {
    if (!["table", "view", "column"].includes(object.kind)) return [];
    return [
      `COMMENT ON ${this.designation(object).replace(/^VIEW/, "TABLE")} IS ${this.dialect.text(object.comment ?? "")}`,
    ];
  }

  /** Names go without their schema, which need not be the user's own. */
  override batch(steps: readonly Step[]): Batch {
    return {
      opening: [`ALTER SESSION SET CURRENT_SCHEMA = ${this.dialect.name(this.graph.schema.home)}`],
      steps,
      closing: [],
    };
  }

  override terminated(sql: string): string {
    return isBlock(sql) ? `${sql}\n/` : super.terminated(sql);
  }
}

function defaultOf(column: Column): string {
  return phrase("DEFAULT", column.properties?.["on null"] && "ON NULL", column.default ?? "NULL");
}
