import {
  type Column,
  type Index,
  isDefined,
  isIndex,
  type SchemaObject,
  type Table,
} from "../../../../core/db/schema/model.ts";
import { isIdentifier, type Token } from "../../../../core/db/schema/tokens.ts";
import { type Constraint, phrase } from "../../../../core/db/schema/write/clauses.ts";
import { Ddl, isConstraint } from "../../../../core/db/schema/write/ddl.ts";
import {
  type Action,
  type Alteration,
  type Batch,
  type Hazard,
  losesData,
  mayFail,
  type Reshaping,
  type Step,
} from "../../../../core/db/schema/write/steps.ts";
import { folded, LEXICON } from "./syntax.ts";
import { guarded } from "./guard.ts";
import { reshape } from "./reshape.ts";

const SYNONYMS: Partial<Record<string, string>> = { "==": "=", "!=": "<>" };
const FOREIGN_KEYS_ON = "PRAGMA foreign_keys = ON";

export class SqliteDdl extends Ddl {
  override readonly lexicon = LEXICON;
  override readonly hasSchemas = false;
  override readonly longestName = Infinity;
  /** Inside a transaction the pragma does nothing, and dropping a table would set off its cascades. */
  override readonly transaction = {
    begin: ["PRAGMA foreign_keys = OFF", "BEGIN IMMEDIATE"],
    commit: ["COMMIT", FOREIGN_KEYS_ON],
  };
  override readonly borrowing = { take: [], giveBack: ["PRAGMA legacy_alter_table = OFF", FOREIGN_KEYS_ON] };
  private knownNames: Set<string> | undefined;

  /** Double quotes around what names nothing make a string, in which case counts. */
  protected override canonicalToken(token: Token, before: Token | undefined): string {
    const { type, text, value } = token;
    this.knownNames ??= new Set(this.graph.schema.objects.map(({ name }) => folded(name)));
    if (text.startsWith('"') && !this.knownNames.has(folded(value)) && !/^(AS|\.)$/i.test(before?.text ?? ""))
      return text;
    if (type === "name" && /^(NULL|CURRENT_\w+)$/i.test(value)) return `[${folded(value)}]`;
    if (isIdentifier(token)) return JSON.stringify(folded(value)).replace(/^"/, "`");
    return type === "string" ? text : (SYNONYMS[text] ?? folded(text));
  }

  override denotes(token: Token, name: string): boolean {
    return isIdentifier(token) && folded(token.value) === folded(name);
  }

  override truth(value: boolean): string {
    return value ? "1" : "0";
  }

  override refusal(): undefined {
    return undefined;
  }

  override referenceRefusal(): undefined {
    return undefined;
  }

  override canNumber(_: Column, keys: readonly SchemaObject[]): boolean {
    return keys.some((key) => key.kind === "primary-key" && key.terms.length === 1);
  }

  override canAlter({ to }: Alteration): boolean {
    return to.kind === "column";
  }

  override disturbs(): boolean {
    return false;
  }

  override namespaceOf(object: SchemaObject): string {
    if (this.isInline(object)) return `${object.kind} ${object.table!}`;
    return object.kind === "trigger" ? "trigger" : "table";
  }

  override ignoresCaseOf(): boolean {
    return true;
  }

  override isInline(part: SchemaObject): boolean {
    return part.kind === "column" || isConstraint(part);
  }

  override isReshaped(object: SchemaObject): boolean {
    return object.kind === "table" || this.isInline(object);
  }

  /** Only the affinity matters: sizes are not enforced. */
  override conversionHazards(from: Column, to: Column): Hazard[] {
    const [before, after] = [affinityOf(from), affinityOf(to)];
    if (before === after || after === "none") return [];
    const changed =
      after === "text"
        ? "a number with a fraction keeps 15 digits as text"
        : "text that looks like a number becomes one, and a long number may be rounded";
    return [
      losesData(`in ${to.table}.${to.name}, ${changed}`),
      mayFail("if the table is strict and a value does not fit"),
    ].slice(0, this.isStrict(from) ? 2 : 1);
  }

  private isStrict({ schema, table }: Column): boolean {
    return this.graph.relation({ schema, name: table })?.properties?.strict !== undefined;
  }

  override column(column: Column): string {
    const type = column.identity ? "INTEGER" : column.type;
    return phrase(
      this.dialect.name(column.name),
      type,
      !column.nullable && phrase("NOT NULL", onConflict(column)),
      column.default !== undefined && `DEFAULT ${column.default}`,
      column.collation && `COLLATE ${column.collation}`,
      column.computed !== undefined && this.computed(column),
    );
  }

  override constraintName(constraint: Constraint): string {
    return constraint.madeUpName ? "" : super.constraintName(constraint);
  }

  override constraintBody(constraint: Constraint): string {
    return phrase(
      super.constraintBody(constraint),
      onConflict(constraint),
      constraint.properties?.deferrable,
    );
  }

  /** A key of one integer column means what it does only if it is written as it was. */
  override partList(parts: readonly SchemaObject[]): string {
    const key = parts.find((part): part is Index => part.kind === "primary-key" && part.terms.length === 1);
    const [term] = key?.terms ?? [];
    const id = parts.find(
      (part): part is Column =>
        part.kind === "column" && part.name === term?.column && (!!part.identity || !!term.descending),
    );
    if (!key || !id || term?.options) return super.partList(parts);
    const inline = phrase(
      this.column(id),
      this.constraintName(key),
      id.identity ? "PRIMARY KEY" : "PRIMARY KEY DESC",
      onConflict(key),
      id.identity === "by default" && "AUTOINCREMENT",
    );
    const lines = parts
      .filter((part) => part !== key)
      .map((part) => `\n  ${part === id ? inline : this.part(part)}`);
    return `(${lines.join()}\n)`;
  }

  override tableOptions({ properties = {} }: Table): string {
    return [properties.strict && "STRICT", properties["without rowid"] && "WITHOUT ROWID"]
      .filter(Boolean)
      .join(", ");
  }

  override tableStatement(table: Table, parts: readonly SchemaObject[]): string {
    return table.statement ?? super.tableStatement(table, parts);
  }

  override indexStatement(index: Index): string {
    return index.statement ?? super.indexStatement(index);
  }

  /** To SQLite a table's name in another case is taken, so it goes by way of a third. */
  override rename(from: SchemaObject, to: SchemaObject): Action[] {
    if (from.kind !== "table" || folded(from.name) !== folded(to.name)) return super.rename(from, to);
    const between = { ...from, name: this.spareName(from) };
    return [...super.rename(from, between), ...super.rename(between, to)];
  }

  override reshape(reshaping: Reshaping): Action[] {
    return reshape(reshaping, this);
  }

  spareName({ name }: SchemaObject): string {
    const taken = this.graph.schema.objects.filter(
      (object) => isDefined(object) || isIndex(object) || object.kind === "table",
    );
    let spare = `diffdog_new_${name}`;
    while (taken.some((object) => folded(object.name) === folded(spare))) spare += "_";
    return spare;
  }

  override batch(steps: readonly Step[]): Batch {
    return guarded(steps);
  }

  override describe(object: SchemaObject, parts: readonly SchemaObject[]): string {
    const text = super.describe(object, parts);
    if (object.kind !== "column" || !object.identity) return text;
    return `${text} PRIMARY KEY${object.identity === "rowid" ? "" : " AUTOINCREMENT"}`;
  }
}

function onConflict({ properties }: SchemaObject): string | undefined {
  return properties?.["on conflict"] && `ON CONFLICT ${properties["on conflict"]}`;
}

/** By the rules in SQLite's manual. INTEGER stores what NUMERIC does. */
function affinityOf({ type }: Column): "number" | "text" | "none" | "real" {
  if (/INT/i.test(type)) return "number";
  if (/CHAR|CLOB|TEXT/i.test(type)) return "text";
  if (/BLOB|^$/i.test(type)) return "none";
  return /REAL|FLOA|DOUB/i.test(type) ? "real" : "number";
}
