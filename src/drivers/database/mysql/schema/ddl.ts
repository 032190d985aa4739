import { kindOf } from "../../../../core/db/schema/across/types.ts";
import {
  type Column,
  type ForeignKey,
  isDefined,
  isIndex,
  type SchemaObject,
  withActionAs,
} from "../../../../core/db/schema/model.ts";
import { tokensOf } from "../../../../core/db/schema/tokens.ts";
import {
  type Action,
  type Alteration,
  type Batch,
  type Hazard,
  losesData,
  mayFail,
  type Reshaping,
  sqlOf,
  type Step,
} from "../../../../core/db/schema/write/steps.ts";
import { SETTINGS } from "../dialect.ts";
import { MysqlClauses } from "./clauses.ts";
import { fromKin, inCommonForm } from "./kin.ts";
import { dropping, reshape } from "./reshape.ts";

const BORROWED = [
  "sql_mode",
  "time_zone",
  "character_set_client",
  "character_set_results",
  "collation_connection",
];
const SIZES = ["tiny", "", "medium", "long"];

export class MysqlDdl extends MysqlClauses {
  override readonly hasComments = true;
  override readonly hasSchemas = false;
  override readonly longestName = 64;
  override readonly borrowing = {
    take: [`SET ${BORROWED.map((name) => `@diffdog_${name} = @@${name}`).join(", ")}`],
    giveBack: [`SET ${BORROWED.map((name) => `${name} = @diffdog_${name}`).join(", ")}`],
  };

  override refusal(to: SchemaObject): string | undefined {
    const { product } = this.graph.schema;
    if (to.kind === "sequence" && !this.isMariadb) return `${product} has no sequences`;
    if (!isIndex(to)) return undefined;
    if (to.where !== undefined) return `${product} has no partial indexes`;
    return this.isMariadb && to.terms.some(({ expression }) => expression)
      ? `${product} has no indexes on expressions`
      : undefined;
  }

  override adopt(object: SchemaObject): SchemaObject {
    if (object.kind === "index" && object.unique) return { ...object, kind: "unique", unique: undefined };
    // MySQL wants a default to be as precise as its column, and one for long text to be an expression.
    if (object.kind === "column" && object.default === "CURRENT_TIMESTAMP")
      return { ...object, default: object.default + (/\(\d\)/.exec(object.type)?.[0] ?? "") };
    if (object.kind === "column" && /text$|blob$|^json$/.test(object.type) && object.default?.startsWith("'"))
      return { ...object, default: `(${object.default})` };
    return object.kind === "foreign-key" && this.isMariadb
      ? withActionAs(object, "no action", "restrict")
      : object;
  }

  override inCommonForm(object: SchemaObject): SchemaObject {
    return inCommonForm(object);
  }

  override adoptFromKin(object: SchemaObject): SchemaObject {
    return this.adopt(fromKin(object, this.isMariadb ? "mariadb" : "mysql"));
  }

  override canNumber({ name }: Column, keys: readonly SchemaObject[]): boolean {
    return keys.some((key) => isIndex(key) && key.terms[0]?.column === name);
  }

  override referenceRefusal(key: ForeignKey, child: Column, parent: Column): string | undefined {
    const actions = [key.onDelete, key.onUpdate];
    if (actions.includes("set default")) return "has no SET DEFAULT";
    if (actions.includes("set null") && !child.nullable)
      return "takes no SET NULL for a column that is NOT NULL";
    const isUnlike = kindOf(child.portable) !== "text" && child.type !== parent.type;
    return isUnlike
      ? `lets no ${child.type} refer to ${parent.type}`
      : super.referenceRefusal(key, child, parent);
  }

  override canRename(object: SchemaObject): boolean {
    return object.kind === "index" || object.kind === "unique";
  }

  /** A virtual column has no place in the row, and cannot get or lose one. */
  override canAlter({ from, to }: Alteration): boolean {
    const isVirtual = ({ computed, stored }: Column): boolean => computed !== undefined && !stored;
    return from.kind === "column" && to.kind === "column"
      ? isVirtual(from) === isVirtual(to)
      : to.kind === "sequence";
  }

  override disturbs({ to, aspects }: Alteration, dependent: SchemaObject): boolean {
    return (
      to.kind === "column" &&
      dependent.kind === "foreign-key" &&
      ["type", "collation", "identity", "null"].some((aspect) => aspects.includes(aspect))
    );
  }

  /** MariaDB renames a column in expressions too. */
  override blocksRenaming(dependent: SchemaObject): boolean {
    if (this.isMariadb) return false;
    if (isIndex(dependent)) return dependent.terms.some(({ expression }) => expression);
    return dependent.kind === "check" || dependent.kind === "column";
  }

  override namespaceOf(object: SchemaObject): string {
    if (isIndex(object)) return `index ${object.table}`;
    if (object.kind === "column" || (object.kind === "check" && this.isMariadb))
      return `${object.kind} ${object.table}`;
    return object.kind === "view" || object.kind === "sequence" ? "table" : object.kind;
  }

  override ignoresCaseOf(object: SchemaObject): boolean {
    return this.namespaceOf(object) !== "table" && object.kind !== "trigger";
  }

  override isInline(part: SchemaObject): boolean {
    return super.isInline(part) || part.kind === "index";
  }

  /** An `AUTO_INCREMENT` column must have a key at every moment, and one statement copies the table just once. */
  override isReshaped(object: SchemaObject): boolean {
    return object.kind === "table" || this.isInline(object);
  }

  /** The portable types do not tell all of this engine's apart. */
  override conversionHazards(from: Column, to: Column): Hazard[] {
    const sizeOf = ({ type }: Column): number => SIZES.indexOf(/^(\w*)(text|blob)$/.exec(type)?.[1] ?? "?");
    const path = `${to.table}.${to.name}`;
    if (/^(year|bit|(float|double)\()/.test(to.type))
      return [losesData(`values of ${path} may be rounded or changed on the way to ${to.type}`)];
    const isSmaller =
      to.type.startsWith("set(") || (sizeOf(to) >= 0 && sizeOf(to) < Math.max(sizeOf(from), 1));
    return [
      ...super.conversionHazards(from, to),
      ...(isSmaller ? [mayFail(`if a value of ${path} does not fit ${to.type}`)] : []),
    ];
  }

  /** A program keeps the mode and the character set that it was made in. Ours is UTF-8, so another does only for ASCII. */
  protected override creation(object: SchemaObject): Action[] {
    const actions = super.creation(object);
    const isAscii = !/[^\0-\x7f]/.test(actions.map(sqlOf).join());
    const session =
      isAscii || object.session?.character_set_client === "utf8mb4" ? object.session : undefined;
    const wanted = Object.entries({ sql_mode: object.properties?.["sql mode"], ...session });
    const settings = wanted.flatMap(([name, value]) =>
      value === undefined || !BORROWED.includes(name) ? [] : [{ name, value }],
    );
    if (settings.length === 0) return actions;
    return [
      `SET ${settings.map(({ name, value }) => `@usual_${name} = @@${name}, ${name} = ${this.dialect.text(value)}`).join(",\n  ")}`,
      ...actions,
      `SET ${settings.map(({ name }) => `${name} = @usual_${name}`).join(", ")}`,
    ];
  }

  override drop(object: SchemaObject, isRemade: boolean): Action[] {
    if (object.kind === "foreign-key")
      return [this.alterTable(object, `DROP FOREIGN KEY ${this.dialect.name(object.name)}`)];
    return this.isInline(object)
      ? [this.alterTable(object, dropping(object, this))]
      : super.drop(object, isRemade);
  }

  override rename(from: SchemaObject, to: SchemaObject): Action[] {
    if (!isIndex(from)) return super.rename(from, to);
    return [
      this.alterTable(from, `RENAME INDEX ${this.dialect.name(from.name)} TO ${this.dialect.name(to.name)}`),
    ];
  }

  /** Only a sequence gets here, and a column that loses its default for a while. */
  override alter({ to }: Alteration): Action[] {
    if (to.kind === "column")
      return [this.alterTable(to, `ALTER COLUMN ${this.dialect.name(to.name)} DROP DEFAULT`)];
    return isDefined(to)
      ? [
          {
            sql: to.definition.replace("CREATE", "ALTER"),
            hazards: [mayFail("if its current value is outside the new bounds")],
          },
        ]
      : [];
  }

  override reshape(reshaping: Reshaping): Action[] {
    return reshape(reshaping, this);
  }

  /** A comment is a part of each definition. */
  override comment(): string[] {
    return [];
  }

  override batch(steps: readonly Step[]): Batch {
    const { home } = this.graph.schema;
    return {
      opening: [...SETTINGS, ...(home ? [`USE ${this.dialect.name(home)}`] : [])],
      steps,
      closing: [],
    };
  }

  /** The client would end a statement at each semicolon in a body. */
  override terminated(sql: string): string {
    const isCompound = sql.includes(";") && tokensOf(sql, this.lexicon).some(({ text }) => text === ";");
    if (isCompound) return `DELIMITER ;;\n${sql}\n;;\nDELIMITER ;`;
    return /#[^\n]*$/.test(sql) ? `${sql}\n;` : super.terminated(sql);
  }

  override describe(object: SchemaObject, parts: readonly SchemaObject[]): string {
    const { "sql mode": mode, follows } = object.properties ?? {};
    const remarks = [mode !== undefined && `-- sql_mode: ${mode}`, follows && `-- follows ${follows}`].filter(
      Boolean,
    );
    const bare = isDefined(object) ? { ...object, properties: undefined, session: undefined } : object;
    return [...remarks, super.describe(bare, parts)].join("\n");
  }
}
