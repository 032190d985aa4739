import {
  type Check,
  type Column,
  type ForeignKey,
  type Index,
  isIndex,
  isRelation,
  type SchemaObject,
  type Table,
} from "../../../../core/db/schema/model.ts";
import { isIdentifier, type Token } from "../../../../core/db/schema/tokens.ts";
import { type Constraint, phrase } from "../../../../core/db/schema/write/clauses.ts";
import { Ddl } from "../../../../core/db/schema/write/ddl.ts";
import { LEXICON } from "./reading.ts";

/** The properties of a table that are not of the form `NAME=VALUE`. */
export const SPECIAL_OPTIONS = ["system versioning", "partitioning"];

export const isInColumn = (part: SchemaObject): part is Check =>
  part.kind === "check" && part.column !== undefined;

/** How MySQL and MariaDB spell things. What they do with them is in `ddl.ts`. */
export class MysqlClauses extends Ddl {
  override readonly lexicon = LEXICON;
  private tableNames: Set<string> | undefined;

  get isMariadb(): boolean {
    return this.graph.schema.product === "mariadb";
  }

  /** An integer's display width changes no value, and MySQL 8 does not show it. `utf8` is an older name. */
  override canonical(sql: string): string {
    return super.canonical(
      sql
        .replace(/^utf8_(?=\w+$)/, "utf8mb3_")
        .replace(/^(?!tinyint\(1\))((?:tiny|small|medium|big)?int)\(\d+\)(?=( unsigned)?$)/, "$1"),
    );
  }

  /** Case counts in the names of tables, and in those that a result gets. */
  protected override canonicalToken(token: Token, before: Token | undefined): string {
    if (!isIdentifier(token)) return token.text;
    this.tableNames ??= new Set(this.graph.schema.objects.filter(isRelation).map(({ name }) => name));
    const isAlias = before?.text.toUpperCase() === "AS" && token.type === "name";
    const isTable =
      this.tableNames.has(token.value) && /^(FROM|JOIN|INTO|UPDATE|TABLE|,|\()$/i.test(before?.text ?? "");
    return `\`${isAlias || isTable ? token.value : token.value.toLowerCase()}\``;
  }

  override denotes(token: Token, name: string): boolean {
    return isIdentifier(token) && token.value.toLowerCase() === name.toLowerCase();
  }

  override column(column: Column): string {
    const { properties = {}, computed, comment } = column;
    return phrase(
      this.dialect.name(column.name),
      column.type,
      column.collation && `COLLATE ${column.collation}`,
      computed !== undefined && this.computed(column),
      // Old servers take a bare TIMESTAMP for NOT NULL.
      column.nullable
        ? column.type.startsWith("timestamp") && computed === undefined && "NULL"
        : !(computed && this.isMariadb) && "NOT NULL",
      properties.srid && `SRID ${properties.srid}`,
      properties.invisible && "INVISIBLE",
      column.default !== undefined && `DEFAULT ${column.default}`,
      properties["on update"] && `ON UPDATE ${properties["on update"]}`,
      column.identity && "AUTO_INCREMENT",
      comment !== undefined && `COMMENT ${this.dialect.text(comment)}`,
    );
  }

  /** In MariaDB a check that was written in a column stays there. One that only makes it JSON goes with that type. */
  columnWithCheck(column: Column, parts: readonly SchemaObject[]): string {
    const check = parts
      .filter(isInColumn)
      .find((each) => each.column === column.name && (!each.implied || column.portable === "json"));
    return phrase(this.column(column), check && `CHECK (${check.expression})`);
  }

  override constraint(constraint: Constraint): string {
    if (isInColumn(constraint)) return this.constraintBody(constraint);
    if (!isIndex(constraint))
      return phrase(super.constraint(constraint), constraint.properties?.["not enforced"] && "NOT ENFORCED");
    const { kind, method, comment } = constraint;
    const isSpecial = method === "FULLTEXT" || method === "SPATIAL";
    return phrase(
      kind === "primary-key"
        ? "PRIMARY KEY"
        : phrase(
            isSpecial ? method : kind === "unique" && "UNIQUE",
            "KEY",
            this.dialect.name(constraint.name),
          ),
      `(${this.terms(constraint)})`,
      !isSpecial && method && `USING ${method}`,
      constraint.properties?.parser && `WITH PARSER ${this.dialect.name(constraint.properties.parser)}`,
      comment !== undefined && `COMMENT ${this.dialect.text(comment)}`,
      constraint.properties?.ignored && (this.isMariadb ? "IGNORED" : "INVISIBLE"),
    );
  }

  override indexStatement(index: Index): string {
    return this.alterTable(index, `ADD ${this.constraint(index)}`);
  }

  /** Where nothing is said, MariaDB shows RESTRICT and MySQL shows NO ACTION. */
  override referentialActions({ onDelete, onUpdate }: ForeignKey): string {
    const usual = this.isMariadb ? "restrict" : "no action";
    return phrase(
      onDelete !== usual && `ON DELETE ${onDelete.toUpperCase()}`,
      onUpdate !== usual && `ON UPDATE ${onUpdate.toUpperCase()}`,
    );
  }

  override tableStatement(table: Table, parts: readonly SchemaObject[]): string {
    const { properties = {} } = table;
    const line = (part: SchemaObject): string =>
      part.kind === "column"
        ? this.columnWithCheck(
            part.collation === properties.collation ? { ...part, collation: undefined } : part,
            parts,
          )
        : this.part(part);
    const names = Object.keys(properties).filter((name) => !SPECIAL_OPTIONS.includes(name));
    return phrase(
      `CREATE TABLE ${this.qualified(table)} (${parts
        .filter((part) => !isInColumn(part))
        .map((part) => `\n  ${line(part)}`)
        .join()}\n)`,
      ...[...names, "comment"]
        .filter((name) => (name === "comment" ? table.comment : properties[name]) !== undefined)
        .map((name) => this.tableOption(table, name)),
      properties["system versioning"] && "WITH SYSTEM VERSIONING",
      properties.partitioning && `PARTITION BY ${properties.partitioning}`,
    );
  }

  /** One that the table lacks is set back. */
  tableOption({ properties, comment = "" }: Table, name: string): string {
    if (name === "comment") return `COMMENT=${this.dialect.text(comment)}`;
    const usual = /_rows$|_length$|_size$|^checksum$|^delay/.test(name) ? "0" : "DEFAULT";
    return `${name === "collation" ? "DEFAULT COLLATE" : name.toUpperCase()}=${properties?.[name] ?? usual}`;
  }
}
