import {
  type Column,
  type Defined,
  type ForeignKey,
  type Index,
  isDefined,
  isIndex,
  type SchemaObject,
  type Table,
} from "../../../../core/db/schema/model.ts";
import { type Constraint, phrase } from "../../../../core/db/schema/write/clauses.ts";
import { Ddl, isConstraint } from "../../../../core/db/schema/write/ddl.ts";
import { type Action, type Alteration, mayFail, rewrites } from "../../../../core/db/schema/write/steps.ts";

const HAS_BODY = /^CREATE (OR ALTER )?(PROCEDURE|FUNCTION|TRIGGER|PACKAGE)/;
const INTEGERS = ["SMALLINT", "INTEGER", "BIGINT"];
const SPARE_COLUMN = "DIFFDOG_NEW";

/** Firebird does much of a change only at the commit, so each statement has a transaction of its own. */
export class FirebirdDdl extends Ddl {
  override readonly hasComments = true;
  override readonly hasKnex = false;
  override readonly hasSchemas = false;
  override readonly longestName = 31;
  override readonly clientSettings = ["SET BAIL ON;", "SET AUTODDL ON;"];

  override refusal(
    to: SchemaObject,
    from: SchemaObject | undefined,
    aspects: readonly string[],
  ): string | undefined {
    if (isIndex(to)) return this.indexRefusal(to);
    if (to.kind === "column" && to.type === "ARRAY" && to.type !== (from as Column | undefined)?.type)
      return "an array's bounds are not read";
    if (!from) return undefined;
    if (
      to.kind === "table" &&
      (from.name !== to.name || aspects.some((aspect) => aspect in (to.properties ?? {})))
    )
      return "Firebird can neither rename a table nor change how it is stored";
    if (to.kind === "domain" && isDefined(from) && !this.canAlterDomain(from, to))
      return "Firebird can only widen a domain's type, and cannot change its collation";
    const own = to.kind === "column" ? this.columnRefusal(from as Column, to, aspects) : undefined;
    return own ?? super.refusal(to, from, aspects);
  }

  private indexRefusal({ terms }: Index): string | undefined {
    if (new Set(terms.map(({ descending }) => descending === true)).size > 1)
      return "an index has only one direction in Firebird";
    return terms.length > 1 && terms.some(({ expression }) => expression)
      ? "an index has only one expression in Firebird"
      : undefined;
  }

  private columnRefusal(from: Column, to: Column, aspects: readonly string[]): string | undefined {
    const isBound = this.graph
      .dependentsOf(from)
      .some((part) => isConstraint(part) || part.kind === "column");
    if (from.name !== to.name && isBound)
      return "Firebird cannot rename a column that a constraint or another column uses";
    if (!needsCopy({ from, to, aspects })) return undefined;
    if (from.identity) return "Firebird can only widen an identity";
    const isWatched = this.graph
      .partsOf({ schema: "", name: from.table })
      .some((part) => part.kind === "trigger" && / ACTIVE .*UPDATE/.test(part.definition));
    return isWatched
      ? "its values would have to be copied, which would fire the table's triggers"
      : undefined;
  }

  private canAlterDomain(from: Defined, to: Defined): boolean {
    const [old, wanted] = [new Map(from.members), new Map(to.members)];
    return old.get("collation") === wanted.get("collation") && widens(old.get("type")!, wanted.get("type")!);
  }

  override canAlter(alteration: Alteration): boolean {
    const { from, to } = alteration;
    if (["domain", "sequence", "exception"].includes(to.kind)) return true;
    if (to.kind === "column")
      return to.computed === undefined ? super.canAlter(alteration) : alteration.aspects.join() === "comment";
    const isRoutine = to.kind === "procedure" || to.kind === "function";
    return (
      (isRoutine && (from as Defined).members?.[0]?.[1] === to.members?.[0]?.[1]) ||
      super.canAlter(alteration)
    );
  }

  override disturbs(alteration: Alteration): boolean {
    const { to, aspects } = alteration;
    return to.kind === "column" && (aspects.includes("type") || aspects.includes("collation"));
  }

  override namespaceOf(object: SchemaObject): string {
    if (object.kind === "domain") return "domain";
    return object.kind === "procedure" ? "table" : super.namespaceOf(object);
  }

  override column(column: Column): string {
    const name = `${this.dialect.name(column.name)} ${column.type}`;
    if (column.computed !== undefined) return `${name} COMPUTED BY (${column.computed})`;
    return phrase(
      name,
      column.identity && this.identity(column),
      column.default !== undefined && `DEFAULT ${column.default}`,
      !column.nullable && "NOT NULL",
      column.collation && `COLLATE ${column.collation}`,
    );
  }

  override constraintName(constraint: Constraint): string {
    return constraint.madeUpName ? "" : super.constraintName(constraint);
  }

  override constraintBody(constraint: Constraint): string {
    const isDescending = isIndex(constraint) && constraint.terms[0]?.descending;
    return phrase(
      super.constraintBody(constraint),
      isDescending && `USING DESCENDING INDEX ${this.dialect.name(constraint.name)}`,
    );
  }

  override referentialActions(key: ForeignKey): string {
    return super
      .referentialActions(key)
      .replace(/ ?ON \w+ RESTRICT/g, "")
      .trim();
  }

  override terms({ terms }: Index): string {
    return terms
      .map(({ column, expression }) => (column === undefined ? expression : this.dialect.name(column)))
      .join(", ");
  }

  override indexStatement(index: Index): string {
    const { descending, expression } = index.terms[0]!;
    return phrase(
      "CREATE",
      index.unique && "UNIQUE",
      descending && "DESCENDING",
      `INDEX ${this.dialect.name(index.name)} ON ${this.tableOf(index)}`,
      expression && "COMPUTED BY",
      `(${this.terms(index)})`,
      index.where && `WHERE ${index.where}`,
    );
  }

  override tableStatement(table: Table, parts: readonly SchemaObject[]): string {
    const { temporary, "external file": file } = table.properties ?? {};
    return phrase(
      `CREATE ${temporary ? "GLOBAL TEMPORARY " : ""}TABLE ${this.qualified(table)}`,
      file && `EXTERNAL FILE ${this.dialect.text(file)}`,
      this.partList(parts),
      temporary,
    );
  }

  protected override creation(object: SchemaObject): Action[] {
    const resting = object.properties?.inactive
      ? [`ALTER INDEX ${this.dialect.name(object.name)} INACTIVE`]
      : [];
    return [...super.creation(object), ...resting];
  }

  override drop(object: SchemaObject, isRemade: boolean): Action[] {
    return object.kind === "column"
      ? [this.alterTable(object, `DROP ${this.dialect.name(object.name)}`)]
      : super.drop(object, isRemade);
  }

  override rename(from: SchemaObject, to: SchemaObject): Action[] {
    return [
      this.alterTable(from, `ALTER COLUMN ${this.dialect.name(from.name)} TO ${this.dialect.name(to.name)}`),
    ];
  }

  override alter(alteration: Alteration): Action[] {
    const { from, to, aspects } = alteration;
    if (!isDefined(to) || !aspects.includes("definition")) return super.alter(alteration);
    const verb = to.kind === "sequence" ? "ALTER" : "CREATE OR ALTER";
    const own =
      to.kind === "domain" ? this.alterDomain(from as Defined, to) : [to.definition.replace("CREATE", verb)];
    return [...own, ...super.alter(alteration)];
  }

  private alterDomain(from: Defined, to: Defined): Action[] {
    const old = new Map(from.members);
    const ways = (part: string, clause: string): string[] => {
      if (part === "type") return [`TYPE ${clause}`];
      if (part === "check")
        return [...(old.get(part) ? ["DROP CONSTRAINT"] : []), ...(clause ? [`ADD ${clause}`] : [])];
      return [clause ? `SET ${clause}` : `DROP ${part === "null" ? "NOT NULL" : "DEFAULT"}`];
    };
    return (to.members ?? [])
      .filter(([part, clause]) => clause !== old.get(part))
      .flatMap(([part, clause]) => ways(part, clause))
      .map((how) => ({
        sql: `ALTER ${this.designation(to)} ${how}`,
        hazards: how === "SET NOT NULL" ? [mayFail(`if a column of ${to.name} has a null`)] : [],
      }));
  }

  protected override alterColumn(alteration: Alteration<Column>): Action[] {
    if (needsCopy(alteration)) return this.copyColumn(alteration);
    const { to, aspects } = alteration;
    const retyping = this.alterTable(to, `ALTER COLUMN ${this.dialect.name(to.name)} TYPE ${to.type}`);
    const rest = super.alterColumn({ ...alteration, aspects: aspects.filter((aspect) => aspect !== "type") });
    return aspects.includes("type") ? [retyping, ...rest] : rest;
  }

  /** The values move to a new column, which then takes the name and the place of the old. */
  private copyColumn({ from, to }: Alteration<Column>): Action[] {
    const spare = { ...to, name: SPARE_COLUMN, nullable: true };
    const [name, spareName] = [this.dialect.name(to.name), this.dialect.name(SPARE_COLUMN)];
    const place = this.graph
      .columnsOf({ schema: "", name: to.table })
      .findIndex((column) => column.name === to.name);
    return [
      this.alterTable(to, `ADD ${this.column(spare)}`),
      {
        sql: `UPDATE ${this.tableOf(to)} SET ${spareName} = ${name}`,
        hazards: [rewrites("to convert its values")],
      },
      ...(to.nullable ? [] : [this.alterTable(to, `ALTER COLUMN ${spareName} SET NOT NULL`)]),
      ...this.drop(from, true),
      ...this.rename(spare, to),
      ...(place < 0 ? [] : [this.alterTable(to, `ALTER COLUMN ${name} POSITION ${place + 1}`)]),
      ...this.firstComment(to),
    ];
  }

  /** Constraints have none. */
  override comment(object: SchemaObject): string[] {
    return isConstraint(object) ? [] : super.comment(object);
  }

  /** isql commits a change of structure by itself, but not one of rows. */
  override terminated(sql: string): string {
    if (sql.startsWith("UPDATE")) return `COMMIT;\n${sql};\nCOMMIT;`;
    return HAS_BODY.test(sql) ? `SET TERM ^^ ;\n${sql}\n^^\nSET TERM ; ^^` : super.terminated(sql);
  }
}

function needsCopy({ from, to, aspects }: Alteration<Column>): boolean {
  const isRetyped = aspects.includes("type") && (!widens(from.type, to.type) || to.collation !== undefined);
  return (
    to.computed === undefined && from.computed === undefined && (isRetyped || aspects.includes("collation"))
  );
}

/** Whether Firebird makes the change in place. It does not look at the rows, so it only allows what must fit. */
function widens(from: string, to: string): boolean {
  if (INTEGERS.includes(from)) return INTEGERS.indexOf(to) >= INTEGERS.indexOf(from);
  const [before, after] = [from, to].map((type) => /^(VARCHAR|CHAR|NUMERIC|DECIMAL)\((\d+)(.*)$/.exec(type));
  if (!before || !after) return from === to;
  return before[1] === after[1] && before[3] === after[3] && Number(before[2]) <= Number(after[2]);
}
