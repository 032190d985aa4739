import {
  type Column,
  type Defined,
  isDefined,
  isIndex,
  isRelation,
  isType,
  isUnique,
  type SchemaObject,
  type Table,
} from "../../../../core/db/schema/model.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { isConstraint } from "../../../../core/db/schema/write/ddl.ts";
import {
  type Action,
  type Alteration,
  type Batch,
  type Hazard,
  locks,
  mayFail,
  type Refilling,
  rewrites,
  type Step,
} from "../../../../core/db/schema/write/steps.ts";
import { SETTINGS } from "../dialect.ts";
import { alterColumn, baseTypeOf, columnSettings, nullity } from "./alter-column.ts";
import { alterDefined, canAlterDefined, sequenceSettings } from "./alter-defined.ts";
import { alterTable, tableSettings } from "./alter-table.ts";
import { PostgresClauses } from "./clauses.ts";
import { refill } from "./refill.ts";

/** A default with one of these is worked out for each row. */
const VOLATILE = /\b(nextval|random|gen_random_uuid|uuid\w*|clock_timestamp)\(/;

export class PostgresDdl extends PostgresClauses {
  override readonly hasComments = true;
  override readonly longestName = 63;
  override readonly transaction = { begin: ["BEGIN"], commit: ["COMMIT"] };
  private retiredCount = 0;

  override refusal(): undefined {
    return undefined;
  }

  override mustRemake({ aspects }: Alteration): boolean {
    return aspects.includes("partitioning") || aspects.includes("column order");
  }

  override refill(refilling: Refilling): Action[] {
    return refill(refilling, `pg_temp.diffdog_rows_${++this.retiredCount}`, this);
  }

  override adopt(object: SchemaObject): SchemaObject {
    if (object.kind === "column") return { ...object, stored: object.computed !== undefined };
    // A constraint takes only plain columns.
    const isFancy =
      object.kind === "unique" && object.terms.some(({ descending, expression }) => descending ?? expression);
    return isFancy ? { ...object, kind: "index", unique: true } : object;
  }

  override canRename(object: SchemaObject): boolean {
    return isConstraint(object) || object.kind === "index" || object.kind === "sequence";
  }

  override canAlter(alteration: Alteration): boolean {
    const { from, to, aspects } = alteration;
    // A virtual column has no values that could stay.
    if (to.kind === "column")
      return !aspects.includes("computed") || (to.computed === undefined && (from as Column).stored === true);
    const isValidated = (aspect: string): boolean => aspect === "not valid" && !to.properties?.[aspect];
    if (aspects.every((aspect) => aspect === "comment" || isValidated(aspect))) return true;
    return isDefined(to) && canAlterDefined(alteration as Alteration<Defined>);
  }

  /** The server itself makes keys and checks again, but only as they were: with the old type's operators. */
  override disturbs({ from, to, aspects }: Alteration, dependent: SchemaObject): boolean {
    if (
      from.kind !== "column" ||
      to.kind !== "column" ||
      !(aspects.includes("type") || aspects.includes("collation"))
    )
      return false;
    if (dependent.kind === "column" || (isDefined(dependent) && dependent.kind !== "exclusion")) return true;
    const isPlain =
      isIndex(dependent) &&
      !dependent.where &&
      dependent.terms.every(({ column, options }) => column !== undefined && !options);
    return !isPlain && baseTypeOf(from) !== baseTypeOf(to);
  }

  override namespaceOf(object: SchemaObject): string {
    if (
      isRelation(object) ||
      isType(object) ||
      isIndex(object) ||
      object.kind === "sequence" ||
      object.kind === "exclusion"
    )
      return "relation";
    if (object.signature !== undefined) return "routine";
    return `${isConstraint(object) ? "constraint" : object.kind} ${object.table ?? ""}`;
  }

  /** In `CREATE TABLE`, `NOT VALID` is ignored, and so is a unique constraint that is like another. */
  override isInline(part: SchemaObject): boolean {
    return (
      part.inherited === true ||
      (super.isInline(part) && part.kind !== "unique" && !part.properties?.["not valid"])
    );
  }

  override conversionHazards(from: Column, to: Column): Hazard[] {
    if (to.inherited) return [];
    // The elements of an array of a new enum are kept or refused, like its single values.
    const isEnums =
      from.type === to.type &&
      this.graph.schema.objects.some(
        (object) => object.kind === "enum" && from.type.replaceAll('"', "").endsWith(`${object.name}[]`),
      );
    return isEnums
      ? [mayFail(`if ${to.table}.${to.name} has a value that is gone`)]
      : super.conversionHazards(from, to);
  }

  override createTable(table: Table, parts: readonly SchemaObject[]): Action[] {
    return [
      ...super.createTable(table, parts),
      ...tableSettings(undefined, table, this),
      ...parts.flatMap((part) => this.settingsOf(part)),
    ];
  }

  protected override creation(object: SchemaObject): Action[] {
    if (object.inherited) return this.settingsOf(object);
    if (object.kind === "materialized-view") {
      // Its query may call functions that use what is not there yet.
      const refresh: Action = { sql: `REFRESH ${this.designation(object)}`, stage: "last" };
      return [`${object.statement ?? object.definition}\n  WITH NO DATA`, ...(object.extras ?? []), refresh];
    }
    const [statement, ...rest] = super.creation(object);
    const isFilled =
      object.kind === "column" &&
      (!!object.identity || !!object.stored || VOLATILE.test(object.default ?? ""));
    return [
      isFilled ? { sql: statement as string, hazards: [rewrites("to give each row its value")] } : statement!,
      ...rest,
      ...this.settingsOf(object),
    ];
  }

  /** What only a further statement can say. */
  private settingsOf(object: SchemaObject): Action[] {
    const { properties = {}, name } = object;
    if (object.kind === "sequence") return sequenceSettings(undefined, object, this);
    if (object.kind === "column") {
      const adjustment =
        object.inherited && object.statement
          ? [`ALTER TABLE ONLY ${this.tableOf(object)} ${object.statement}`]
          : [];
      return [
        ...adjustment,
        ...(properties["not null"] ? nullity(undefined, object, this) : []),
        ...columnSettings(undefined, object, this),
      ];
    }
    if (!isIndex(object) || object.inherited) return [];
    return [
      ...(properties.clustered ? [this.alterTable(object, `CLUSTER ON ${this.dialect.name(name)}`)] : []),
      ...(properties["replica identity"] && isUnique(object)
        ? [this.alterTable(object, `REPLICA IDENTITY USING INDEX ${this.dialect.name(name)}`)]
        : []),
    ];
  }

  /** The server names what a partition inherits, so its comment has no sure place to go. */
  protected override firstComment(object: SchemaObject): string[] {
    return object.inherited && object.kind !== "column" && object.kind !== "check"
      ? []
      : super.firstComment(object);
  }

  override drop(object: SchemaObject, isRemade: boolean): Action[] {
    if (object.inherited) return [];
    // A sequence may have gone with its column.
    if (object.kind === "sequence") return [`DROP SEQUENCE IF EXISTS ${this.qualified(object)}`];
    if (object.kind === "table" && object.bound)
      return [
        { sql: `DROP ${this.designation(object)}`, hazards: [locks("its parent, until the migration ends")] },
      ];
    if (!isRemade || !isType(object)) return super.drop(object, isRemade);
    // Columns have the old type until they are converted to the new one.
    const retired = { ...object, name: `diffdog_retired_${++this.retiredCount}` };
    return [...this.rename(object, retired), { sql: `DROP ${this.designation(retired)}`, stage: "last" }];
  }

  override rename(from: SchemaObject, to: SchemaObject): Action[] {
    if (from.inherited) return [];
    const isMoved = from.kind === "table" && from.schema !== to.schema;
    const move = `ALTER ${this.designation({ ...from, name: to.name })} SET SCHEMA ${this.dialect.name(to.schema || this.graph.schema.home)}`;
    return [...(from.name === to.name ? [] : super.rename(from, to)), ...(isMoved ? [move] : [])];
  }

  override alter(alteration: Alteration): Action[] {
    const { to, aspects } = alteration;
    const actions = super.alter(alteration);
    if (aspects.every((aspect) => aspect === "comment") || to.kind === "column") return actions;
    if (to.kind === "table") return [...alterTable(alteration as Alteration<Table>, this), ...actions];
    if (isDefined(to)) return [...alterDefined(alteration as Alteration<Defined>, this), ...actions];
    const sql = this.alterTable(to, `VALIDATE CONSTRAINT ${this.dialect.name(to.name)}`);
    return [{ sql, hazards: [mayFail(`if a row breaks ${to.name}`)] }, ...actions];
  }

  protected override alterColumn(alteration: Alteration<Column>): Action[] {
    return alterColumn(alteration, this);
  }

  override describe(object: SchemaObject, parts: readonly SchemaObject[]): string {
    const options = object.properties?.["not null"];
    return phrase(super.describe(object, parts), options && `NOT NULL ${options}`);
  }

  /** A function's body may use what comes after it. */
  override batch(steps: readonly Step[]): Batch {
    const settings = [
      ...SETTINGS,
      "check_function_bodies = off",
      `search_path = ${this.dialect.name(this.graph.schema.home)}`,
    ];
    const opening = settings.map((setting) => `SET LOCAL ${setting}`);
    return { opening, steps, closing: [] };
  }
}
