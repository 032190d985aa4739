// Tables and their parts, said in another engine's SQL.
import {
  type Column,
  type Index,
  isDefined,
  isIndex,
  kindInWords,
  relationOf,
  type SchemaObject,
  type Table,
} from "../model.ts";
import { tokensOf } from "../tokens.ts";
import type { Ddl } from "../write/ddl.ts";
import { portableExpression } from "./expressions.ts";
import { nearestIn, spellingIn } from "./types.ts";

/** Its message says what has no equivalent. */
export class Untranslatable extends Error {}

/** Whether the engine numbers the rows, by whatever means. */
export function isNumbered(column: Column): boolean {
  return column.identity !== undefined || /^nextval\(/.test(column.default ?? "");
}

/** `to` is the engine that it is for; without one it is only for comparing. `columns` are the names of its table's. */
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
    text: (text) => to?.dialect.text(text) ?? `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "''")}'`,
    truth: (value) => to?.truth(value) ?? (value ? "1" : "0"),
  });
}

export class Translator {
  /** `columnsOf` gives the names that the columns of a part's table have in the part. */
  constructor(
    private readonly from: Ddl,
    private readonly to: Ddl,
    private readonly columnsOf: (part: SchemaObject) => readonly string[],
  ) {}

  /** Of a column that exists already, as `existing`, only `aspects` change. */
  translate(
    object: SchemaObject,
    existing: SchemaObject | undefined,
    aspects: readonly string[],
  ): SchemaObject {
    if (isDefined(object))
      throw new Untranslatable(`no ${kindInWords(object.kind)} is translated between engines`);
    if (object.schema !== "" && !this.to.hasSchemas)
      throw new Untranslatable(`${this.product} has no schemas; choose one with --schema`);
    const plain = {
      comment: this.from.hasComments && this.to.hasComments ? object.comment : existing?.comment,
      properties: existing?.properties,
      statement: undefined,
      inherited: undefined,
    };
    if (isIndex(object)) return { ...this.index(object), ...plain };
    switch (object.kind) {
      case "table":
        return {
          ...object,
          ...plain,
          parents: (existing as Table | undefined)?.parents,
          bound: (existing as Table | undefined)?.bound,
        };
      case "column":
        return { ...this.column(object, existing as Column | undefined, aspects), ...plain };
      case "check":
        return {
          ...object,
          expression: this.expression(object.expression, object),
          column: undefined,
          ...plain,
        };
      case "foreign-key":
        return { ...object, ...plain };
    }
  }

  private get product(): string {
    return this.to.graph.schema.product;
  }

  private column(column: Column, existing: Column | undefined, aspects: readonly string[]): Column {
    const takes = (aspect: string): boolean => !existing || aspects.includes(aspect);
    const result = {
      ...(existing ?? { ...column, collation: undefined }),
      ...relationNames(column),
      nullable: column.nullable,
    };
    if (takes("type")) Object.assign(result, this.type(column), { collation: undefined });
    if (takes("identity"))
      Object.assign(result, { identity: isNumbered(column) ? "by default" : undefined, default: undefined });
    if (takes("default") || takes("identity"))
      result.default = isNumbered(column) ? undefined : this.defaultOf(column);
    if (takes("computed"))
      Object.assign(result, {
        computed: column.computed && this.expression(column.computed, column),
        stored: column.stored,
      });
    return result;
  }

  private type({ type, portable, ...column }: Column): Pick<Column, "type" | "portable"> {
    const { engine } = this.to.graph.schema;
    const spelling = portable && spellingIn(engine, portable, (text) => this.to.dialect.text(text));
    if (!spelling)
      throw new Untranslatable(
        type
          ? `${this.product} has no type like ${type}`
          : `${relationOf(column).name}.${column.name} has no type`,
      );
    return { type: spelling, portable: nearestIn(engine, portable) };
  }

  private defaultOf(column: Column): string | undefined {
    if (column.default === undefined) return undefined;
    const sql = this.expression(column.default, column);
    if (column.portable === "boolean" && /^'?[01]'?$/.test(sql)) return this.to.truth(sql.includes("1"));
    return /^(-?[\d.]+|\w+|E?'([^']|'')*')$/.test(sql) ? sql : `(${sql})`;
  }

  private index(index: Index): Index {
    const special = index.method ?? index.terms.find(({ options }) => options)?.options;
    if (special) throw new Untranslatable(`${this.product} has no index with ${special}`);
    const terms = index.terms.map(({ column, expression, descending }) => ({
      column,
      expression: expression && this.expression(expression, index),
      descending,
    }));
    return { ...index, terms, include: undefined, where: index.where && this.expression(index.where, index) };
  }

  private expression(sql: string, part: SchemaObject): string {
    const translated = expressionFor(sql, this.columnsOf(part), this.from, this.to);
    if (translated === undefined)
      throw new Untranslatable(`${sql} may mean something else to ${this.product}`);
    return translated;
  }
}

function relationNames({ schema, table, name }: Column): Pick<Column, "schema" | "table" | "name"> {
  return { schema, table, name };
}
