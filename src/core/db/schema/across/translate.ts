// Tables and their parts, said in another engine's SQL.
import {
  type Column,
  type ForeignKey,
  type Index,
  isDefined,
  isIndex,
  relationOf,
  type SchemaObject,
  type Table,
} from "../model.ts";
import type { Renaming } from "../renaming.ts";
import { tokensOf } from "../tokens.ts";
import type { Ddl } from "../write/ddl.ts";
import { portableExpression } from "./expressions.ts";
import { kindOf, nearestIn, spellingIn } from "./types.ts";

const LONGEST_QUOTATION = 60;

/** Its message says what has no equivalent. */
export class Untranslatable extends Error {}

export interface Translation {
  object: SchemaObject;
  /** Why a column comes without its default or its numbering. */
  omission?: string;
}

/** Whether the engine numbers the rows, by whatever means. */
export function isNumbered(column: Column): boolean {
  return column.identity !== undefined || (column.default?.startsWith("nextval(") ?? false);
}

/** `columns` are the names of its table's. `to` is the engine that it is for; without one it is only for comparing. */
export function expressionFor(
  sql: string,
  columns: readonly string[],
  from: Ddl,
  to?: Ddl,
): string | undefined {
  return portableExpression(tokensOf(sql, from.lexicon), {
    column(token) {
      const name = columns.find((column) => from.denotes(token, column));
      return name && (to ? to.dialect.name(name) : JSON.stringify(name));
    },
    text: (text) => to?.dialect.text(text) ?? `'${text.replaceAll("'", "''")}'`,
    truth: (value) => to?.truth(value) ?? (value ? "1" : "0"),
  });
}

export class Translator {
  /** `names` gives tables and columns the names that they have in the other engine. */
  constructor(
    private readonly from: Ddl,
    private readonly to: Ddl,
    private readonly names: Renaming,
  ) {}

  /** Of a column that exists already, as `existing`, only `aspects` change. */
  translate(
    original: SchemaObject,
    existing: SchemaObject | undefined,
    aspects: readonly string[],
  ): Translation {
    const object = this.names.apply(original);
    if (isDefined(object)) throw new Untranslatable("only tables and their parts migrate between engines");
    if (object.schema !== "" && !this.to.hasSchemas)
      throw new Untranslatable(`${this.product} has no schemas; choose one with --schema`);
    const plain = {
      comment: this.from.hasComments && this.to.hasComments ? object.comment : existing?.comment,
      properties: existing?.properties,
      statement: undefined,
      inherited: undefined,
    };
    if (object.kind === "column") {
      const { column, omission } = this.column(original as Column, existing as Column | undefined, aspects);
      return { object: this.to.adopt({ ...column, ...plain }), omission };
    }
    if (original.kind === "foreign-key") this.checkReference(original);
    let translated: SchemaObject = object;
    if (isIndex(object)) translated = this.index(object, original);
    else if (object.kind === "check")
      translated = { ...object, expression: this.expression(object.expression, original), column: undefined };
    else if (object.kind === "table")
      translated = {
        ...object,
        parents: (existing as Table | undefined)?.parents,
        bound: (existing as Table | undefined)?.bound,
      };
    return { object: this.to.adopt({ ...translated, ...plain }) };
  }

  private get product(): string {
    return this.to.graph.schema.product;
  }

  private column(
    original: Column,
    existing: Column | undefined,
    aspects: readonly string[],
  ): { column: Column; omission?: string } {
    const wanted = this.names.apply(original);
    const { schema, table, name, nullable, computed, stored } = wanted;
    const takes = (aspect: string): boolean => !existing || aspects.includes(aspect);
    const column: Column = { kind: "column", type: "", nullable, ...existing, schema, table, name };
    if (takes("null")) column.nullable = nullable;
    if (takes("type")) Object.assign(column, this.type(original));
    if (kindOf(column.portable) !== "text") column.collation = undefined;
    if (takes("computed"))
      Object.assign(column, { computed: computed && this.expression(computed, original), stored });
    if (
      takes("identity") &&
      isNumbered(wanted) &&
      !this.to.canNumber(original, this.from.graph.keysWith(original))
    )
      return { column, omission: `${this.product} numbers rows only in a key` };
    if (takes("identity"))
      Object.assign(column, { identity: isNumbered(wanted) ? "by default" : undefined, default: undefined });
    if (!takes("default") && !takes("identity")) return { column };

    const sql = isNumbered(wanted) ? undefined : wanted.default;
    const value = sql && this.defaultFrom(sql, column);
    if (sql !== undefined && value === undefined) return { column, omission: this.doubtAbout(sql) };
    return { column: { ...column, default: value } };
  }

  private type(column: Column): Pick<Column, "type" | "portable"> {
    const { engine } = this.to.graph.schema;
    const portable =
      column.portable && nearestIn(engine, column.portable, this.from.graph.keysWith(column).length > 0);
    const type = portable && spellingIn(engine, portable, (text) => this.to.dialect.text(text));
    if (!type)
      throw new Untranslatable(
        column.type ? `${this.product} has no type like ${column.type}` : "it has no type",
      );
    return { type, portable };
  }

  private defaultFrom(sql: string, { type, portable }: Column): string | undefined {
    const value = expressionFor(sql, [], this.from, this.to);
    if (value === undefined) return undefined;
    if (portable === "boolean" && /^'?[01]'?$/.test(value)) return this.to.truth(value.includes("1"));
    const text = /^E?'((?:[^']|'')*)'$/.exec(value)?.[1];
    if (text !== undefined)
      return this.to.dialect.refusal(text, { name: type, kind: kindOf(portable) }) ? undefined : value;
    return /^(-?[\d.]+|\w+)$/.test(value) ? value : `(${value})`;
  }

  private checkReference(key: ForeignKey): void {
    const { graph } = this.from;
    key.columns.forEach((name, index) => {
      const [child, parent] = [
        graph.column(relationOf(key), name),
        graph.column(key.parent, key.parentColumns[index] ?? ""),
      ];
      if (!child || !parent) throw new Untranslatable("it refers to a column that is not there");
      const refusal = this.to.referenceRefusal(
        key,
        { ...child, ...this.type(child) },
        { ...parent, ...this.type(parent) },
      );
      if (refusal) throw new Untranslatable(`${this.product} ${refusal}`);
    });
  }

  private index(index: Index, original: SchemaObject): Index {
    const options = index.terms.find((term) => term.options)?.options;
    if (index.method) throw new Untranslatable(`a ${index.method} index is not translated`);
    if (options) throw new Untranslatable(`the option ${options} of its column is not translated`);
    const terms = index.terms.map(({ column, expression, descending }) => ({
      column,
      expression: expression && this.expression(expression, original),
      descending,
    }));
    return {
      ...index,
      terms,
      include: undefined,
      where: index.where && this.expression(index.where, original),
    };
  }

  private expression(sql: string, part: SchemaObject): string {
    const columns = this.from.graph
      .columnsOf(relationOf(part))
      .map((column) => this.names.apply(column).name);
    const translated = expressionFor(sql, columns, this.from, this.to);
    if (translated === undefined) throw new Untranslatable(this.doubtAbout(sql));
    return translated;
  }

  private doubtAbout(sql: string): string {
    const line = sql.replace(/\s+/g, " ");
    return `${line.length > LONGEST_QUOTATION ? `${line.slice(0, LONGEST_QUOTATION)}...` : line} may mean something else to ${this.product}`;
  }
}
