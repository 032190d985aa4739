// How an engine changes its structure. The defaults are the standard's; an engine overrides what it does otherwise.
// The planner chooses what to change and in which order, and knows the hazards that all engines share.
import { kindOf } from "../across/types.ts";
import type { SchemaGraph } from "../graph.ts";
import {
  type Column,
  type ForeignKey,
  isDefined,
  isIndex,
  isRelation,
  isType,
  kindInWords,
  relationOf,
  type SchemaObject,
  type Table,
} from "../model.ts";
import { Clauses, phrase } from "./clauses.ts";
import { hazardsOfConverting } from "./hazards.ts";
import {
  type Action,
  type Alteration,
  type Batch,
  type Hazard,
  type Refilling,
  type Reshaping,
  rewrites,
  sqlOf,
  type Step,
} from "./steps.ts";

export function isConstraint({ kind }: SchemaObject): boolean {
  return ["primary-key", "unique", "foreign-key", "check", "exclusion"].includes(kind);
}

/* eslint-disable @typescript-eslint/no-unused-vars -- the parameters are there for those who override */
export class Ddl extends Clauses {
  readonly hasComments: boolean = false;
  readonly hasSchemas: boolean = true;
  /** Whether the file for knex can run its statements. */
  readonly hasKnex: boolean = true;
  /** In bytes. */
  readonly longestName: number = 128;
  /** What a script has around a transaction; nothing if a change of structure commits by itself. */
  readonly transaction: { begin: readonly string[]; commit: readonly string[] } | undefined = undefined;
  /** Commands to the engine's own client that make a script stop at its first error. No server takes them. */
  readonly clientSettings: readonly string[] = [];
  /** What saves and restores the settings that a migration changes, on a connection that others use afterwards. */
  readonly borrowing: { take: readonly string[]; giveBack: readonly string[] } = { take: [], giveBack: [] };

  /** The same engine's writer for another schema. */
  over(graph: SchemaGraph): Ddl {
    return new (this.constructor as typeof Ddl)(graph, this.dialect);
  }

  // What can be done

  /** Why the engine cannot have `to`, or cannot get there from `from`. */
  refusal(to: SchemaObject, from: SchemaObject | undefined, aspects: readonly string[]): string | undefined {
    if (aspects.includes("column order")) return "columns cannot be moved without making the table anew";
    return aspects.includes("identity") ? "an identity cannot be altered" : undefined;
  }

  /** A table or a part that was translated from another engine, in the form that this one has for it. */
  adopt(object: SchemaObject): SchemaObject {
    return object;
  }

  /** Kin are products of one engine, like MySQL and MariaDB. This leaves out how they differ in printing an object. */
  inCommonForm(object: SchemaObject): SchemaObject {
    return object;
  }

  /** An object from its kin, in the form that this product has for it. It may throw `Untranslatable`. */
  adoptFromKin(object: SchemaObject): SchemaObject {
    return object;
  }

  /** Whether a column from another engine, which is in `keys`, can be an identity. */
  canNumber(column: Column, keys: readonly SchemaObject[]): boolean {
    return true;
  }

  /** Why a foreign key from another engine cannot lead from `child` to `parent`, as words to follow the engine's name. */
  referenceRefusal(key: ForeignKey, child: Column, parent: Column): string | undefined {
    return kindOf(child.portable) === kindOf(parent.portable)
      ? undefined
      : `lets no ${child.type} refer to ${parent.type}`;
  }

  /** Tables and columns always can. What cannot is dropped and made again. */
  canRename(object: SchemaObject): boolean {
    return false;
  }

  /** What cannot is dropped and made again, and so is all that depends on it. Tables always can. */
  canAlter({ to, aspects }: Alteration): boolean {
    return to.kind === "column"
      ? !aspects.includes("computed")
      : aspects.every((aspect) => aspect === "comment");
  }

  /**
   * Whether a table has to be dropped and made again, with all its parts and children. `refill` keeps its rows.
   */
  mustRemake(alteration: Alteration): boolean {
    return false;
  }

  /** Whether `dependent` has to be dropped before the alteration, and made again after it. */
  disturbs({ to, aspects }: Alteration, dependent: SchemaObject): boolean {
    return to.kind === "column" && aspects.includes("type");
  }

  /** The same for renaming a column. */
  blocksRenaming(dependent: SchemaObject): boolean {
    return false;
  }

  /** Objects with the same answer cannot have the same name. */
  namespaceOf(object: SchemaObject): string {
    if (object.kind === "column") return `column ${object.table}`;
    if (isConstraint(object)) return "constraint";
    return isRelation(object) || isType(object) ? "table" : object.kind;
  }

  /** Whether names that differ only in letter case clash. */
  ignoresCaseOf(object: SchemaObject): boolean {
    return false;
  }

  /** Whether a part of a new table goes into its `CREATE TABLE`. One that needs more than columns never does. */
  isInline(part: SchemaObject): boolean {
    return ["column", "primary-key", "unique", "check"].includes(part.kind);
  }

  /** Whether changes to a table or to such a part of it all go to `reshape`, and not one by one to the others. */
  isReshaped(object: SchemaObject): boolean {
    return false;
  }

  conversionHazards(from: Column, to: Column): Hazard[] {
    return hazardsOfConverting(from, to);
  }

  // Doing it

  createTable(table: Table, parts: readonly SchemaObject[]): Action[] {
    return [
      this.tableStatement(table, parts),
      ...[table, ...parts].flatMap((each) => this.firstComment(each)),
    ];
  }

  /** Anything but a table. */
  create(object: SchemaObject): Action[] {
    return [...this.creation(object), ...this.firstComment(object)];
  }

  protected creation(object: SchemaObject): Action[] {
    if (isDefined(object) && !isConstraint(object))
      return [object.statement ?? object.definition, ...(object.extras ?? [])];
    if (isIndex(object) && object.kind === "index") return [this.indexStatement(object)];
    return [this.alterTable(object, `ADD ${this.part(object)}`)];
  }

  /** With `isRemade`, an object of the same name follows. */
  drop(object: SchemaObject, isRemade: boolean): Action[] {
    const name = this.dialect.name(object.name);
    if (object.kind === "column") return [this.alterTable(object, `DROP COLUMN ${name}`)];
    return [
      isConstraint(object)
        ? this.alterTable(object, `DROP CONSTRAINT ${name}`)
        : `DROP ${this.designation(object)}`,
    ];
  }

  rename(from: SchemaObject, to: SchemaObject): Action[] {
    const [old, name] = [this.dialect.name(from.name), this.dialect.name(to.name)];
    if (from.kind === "column") return [this.alterTable(from, `RENAME COLUMN ${old} TO ${name}`)];
    if (isConstraint(from)) return [this.alterTable(from, `RENAME CONSTRAINT ${old} TO ${name}`)];
    return [`ALTER ${this.designation(from)} RENAME TO ${name}`];
  }

  alter(alteration: Alteration): Action[] {
    const { to, aspects } = alteration;
    return [
      ...(to.kind === "column" ? this.alterColumn(alteration as Alteration<Column>) : []),
      ...(aspects.includes("comment") ? this.comment(to) : []),
    ];
  }

  protected alterColumn({ to, aspects }: Alteration<Column>): Action[] {
    const altering = (how: string): string =>
      this.alterTable(to, `ALTER COLUMN ${this.dialect.name(to.name)} ${how}`);
    const actions: Action[] = [];
    if (aspects.includes("type") || aspects.includes("collation")) {
      const sql = altering(phrase(`SET DATA TYPE ${to.type}`, to.collation && `COLLATE ${to.collation}`));
      actions.push({ sql, hazards: [rewrites("to convert its values")] });
    }
    if (aspects.includes("default"))
      actions.push(altering(to.default === undefined ? "DROP DEFAULT" : `SET DEFAULT ${to.default}`));
    if (aspects.includes("null")) actions.push(altering(`${to.nullable ? "DROP" : "SET"} NOT NULL`));
    return actions;
  }

  reshape(reshaping: Reshaping): Action[] {
    throw new Error("an engine that reshapes tables must say how");
  }

  /** Sets a table's rows aside in the `first` stage, and puts them into the new table in the `main` one. */
  refill(refilling: Refilling): Action[] {
    throw new Error("an engine that makes tables anew must say how");
  }

  comment(object: SchemaObject): string[] {
    const text = object.comment === undefined ? "NULL" : this.dialect.text(object.comment);
    return this.hasComments ? [`COMMENT ON ${this.designation(object)} IS ${text}`] : [];
  }

  protected firstComment(object: SchemaObject): string[] {
    return object.comment === undefined ? [] : this.comment(object);
  }

  /** What follows `DROP`, `ALTER` and `COMMENT ON`, like `VIEW "v"`. */
  designation(object: SchemaObject): string {
    if (object.kind === "column") return `COLUMN ${this.tableOf(object)}.${this.dialect.name(object.name)}`;
    const keyword =
      isType(object) && object.kind !== "domain" ? "type" : kindInWords(object.kind).replace("virtual ", "");
    return `${keyword.toUpperCase()} ${this.qualified(object)}${object.signature ?? ""}`;
  }

  alterTable(object: SchemaObject, how: string): string {
    return `ALTER TABLE ${this.qualified(relationOf(object))} ${how}`;
  }

  // Scripts and reports

  /** Puts settings before steps, and checks after them. */
  batch(steps: readonly Step[]): Batch {
    return { opening: [], steps, closing: [] };
  }

  /** A statement as the engine's own client reads it. */
  terminated(sql: string): string {
    return /--[^\n]*$/.test(sql) ? `${sql}\n;` : `${sql};`;
  }

  /** The object for people to read. A table is shown with `parts`. */
  describe(object: SchemaObject, parts: readonly SchemaObject[]): string {
    const isClause = (part: SchemaObject): boolean => part.kind === "column" || isConstraint(part);
    const plain = <T extends SchemaObject>(each: T): T => ({ ...each, statement: undefined });
    let actions: Action[];
    if (object.kind === "table") actions = this.createTable(plain(object), parts.filter(isClause).map(plain));
    else if (isClause(object)) actions = [this.part(plain(object)), ...this.firstComment(object)];
    else actions = this.create({ ...plain(object), inherited: false });
    const others = parts.filter((part) => !isClause(part)).map((part) => this.describe(part, []));
    return [...actions.map(sqlOf), ...others].join("\n");
  }
}
/* eslint-enable @typescript-eslint/no-unused-vars */
