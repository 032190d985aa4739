// SQLite keeps only the text of CREATE TABLE and CREATE INDEX, and its pragmas leave out checks and expressions.
import type { Cursor } from "../../../../core/db/schema/cursor.ts";
import type {
  Column,
  ForeignKey,
  Index,
  SchemaObject,
  Table,
  Term,
} from "../../../../core/db/schema/model.ts";
import {
  isIdentifier,
  withoutOuterParentheses,
  withTokensReplaced,
} from "../../../../core/db/schema/tokens.ts";
import { actionOf } from "../../assemble.ts";
import { cursorOn, folded, LEXICON } from "./syntax.ts";

const TABLE_CONSTRAINTS = ["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"];
const COLUMN_CONSTRAINTS = [
  ...TABLE_CONSTRAINTS,
  "NOT",
  "NULL",
  "DEFAULT",
  "COLLATE",
  "REFERENCES",
  "GENERATED",
  "AS",
  "DEFERRABLE",
];
const CONSTANTS = /^(NULL|TRUE|FALSE|CURRENT_(TIME|DATE|TIMESTAMP))$/i;
const SUFFIXES = { "primary-key": "pkey", unique: "key", check: "check", "foreign-key": "fkey" };

const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** The columns of one table, for reading the expressions that use them. */
class Scope {
  private readonly columns: Map<string, string>;

  constructor(
    private readonly table: string,
    columns: readonly string[],
  ) {
    this.columns = new Map(columns.map((name) => [folded(name), name]));
  }

  column(name: string): string {
    return this.columns.get(folded(name)) ?? name;
  }

  /** Without the table's name, which a rebuild changes. What SQLite takes for a string, though in double quotes, becomes one. */
  expression({ text }: Cursor): string {
    return withTokensReplaced(text, LEXICON, (token, index, tokens) => {
      const [before, after] = [tokens[index - 1], tokens[index + 1]];
      const qualifier = after?.text === "." ? token : token.text === "." ? before : undefined;
      if (qualifier && folded(qualifier.value) === folded(this.table)) return "";
      const isName =
        this.columns.has(folded(token.value)) ||
        /^(COLLATE|AS)$/i.test(before?.text ?? "") ||
        after?.text === "(";
      return token.text.startsWith('"') && !isName ? quoted(token.value) : undefined;
    });
  }

  terms(list: Cursor): Term[] {
    return list.items().map((item) => {
      const tokens = [...item.until("ASC", "DESC", "AUTOINCREMENT").tokens];
      const collation = /^COLLATE$/i.test(tokens.at(-2)?.text ?? "") ? tokens.splice(-2)[1] : undefined;
      const bare = withoutOuterParentheses(tokens);
      const isColumn = bare.length === 1 && this.columns.has(folded(bare[0]!.value));
      return {
        ...(isColumn
          ? { column: this.column(bare[0]!.value) }
          : { expression: this.expression(item.over(bare)) }),
        options: collation && `COLLATE ${collation.text}`,
        descending: item.take("DESC"),
      };
    });
  }
}

export function parseIndex(
  name: string,
  table: string,
  columns: readonly string[],
  statement: string,
): Index {
  const [cursor, scope] = [cursorOn(statement), new Scope(table, columns)];
  const unique = cursor.take("CREATE", "UNIQUE");
  cursor.until("(");
  const terms = scope.terms(cursor.inside());
  const where = cursor.take("WHERE") ? scope.expression(cursor.until()) : undefined;
  return {
    kind: "index",
    schema: "",
    table,
    name,
    unique,
    terms,
    where,
    statement: ifPortable(statement, [where, ...terms.map((term) => term.expression)]),
  };
}

/** A statement can be run again only if none of its expressions had to be mended. */
function ifPortable(statement: string, expressions: readonly (string | undefined)[]): string | undefined {
  return expressions.every((expression = "") => statement.includes(expression)) ? statement : undefined;
}

/** The table, and then its parts. Foreign keys name their parents as they were written. */
export function parseTable(name: string, statement: string): SchemaObject[] {
  return new TableParser(name, statement).objects;
}

class TableParser {
  readonly objects: SchemaObject[];
  private readonly columns: Column[] = [];
  private readonly constraints: SchemaObject[] = [];
  private readonly scope: Scope;
  private readonly hasRowid: boolean;
  private constraintName: string | undefined;

  constructor(
    private readonly name: string,
    statement: string,
  ) {
    const cursor = cursorOn(statement);
    cursor.until("(");
    const items = cursor.inside().items();
    const options = cursor.until().tokens.map(({ text }) => text.toUpperCase());
    this.hasRowid = !options.includes("ROWID");
    const columns = items.filter((item) => !item.sees(...TABLE_CONSTRAINTS));
    this.scope = new Scope(
      name,
      columns.map(({ tokens }) => tokens[0]!.value),
    );
    for (const item of items) {
      const column = columns.includes(item) ? this.column(item) : undefined;
      this.constraintName = undefined;
      while (!item.isDone) if (!(column && this.attribute(item, column))) this.constraint(item, column);
    }

    const expressions = [
      ...this.columns.map(({ computed }) => computed),
      ...this.constraints.map((each) => (each.kind === "check" ? each.expression : undefined)),
    ];
    const properties = {
      "without rowid": this.hasRowid ? undefined : "yes",
      strict: options.includes("STRICT") ? "yes" : undefined,
    };
    const table: Table = {
      kind: "table",
      schema: "",
      name,
      properties,
      statement: ifPortable(statement, expressions),
    };
    this.objects = [table, ...this.columns, ...this.constraints];
  }

  private column(cursor: Cursor): Column {
    const name = cursor.next().value;
    const type = cursor.until(...COLUMN_CONSTRAINTS).text.replace(/\s+/g, " ");
    this.columns.push({ kind: "column", schema: "", table: this.name, name, type, nullable: true });
    return this.columns.at(-1)!;
  }

  private attribute(cursor: Cursor, column: Column): boolean {
    if (cursor.take("NOT", "NULL"))
      Object.assign(column, { nullable: false, properties: conflictClause(cursor) });
    else if (cursor.take("NULL")) conflictClause(cursor);
    else if (cursor.take("DEFAULT")) column.default = defaultOf(cursor);
    else if (cursor.take("COLLATE")) {
      const { text, value } = cursor.next();
      column.collation = folded(value) === "BINARY" ? undefined : /^\w+$/.test(value) ? value : text;
    } else if (cursor.take("GENERATED", "ALWAYS", "AS") || cursor.take("AS")) {
      column.computed = this.scope.expression(cursor.inside());
      column.stored = cursor.take("STORED");
      cursor.take("VIRTUAL");
    } else return false;
    this.constraintName = undefined;
    return true;
  }

  private constraint(cursor: Cursor, column: Column | undefined): void {
    if (cursor.take("CONSTRAINT")) this.constraintName = cursor.next().value;
    else if (cursor.take("PRIMARY", "KEY")) this.key("primary-key", cursor, column);
    else if (cursor.take("UNIQUE")) this.key("unique", cursor, column);
    else if (cursor.take("CHECK")) {
      this.constraints.push({ ...this.address("check"), expression: this.scope.expression(cursor.inside()) });
      conflictClause(cursor);
    } else if (cursor.take("FOREIGN", "KEY"))
      this.foreignKey(
        cursor,
        namesIn(cursor.inside()).map((name) => this.scope.column(name)),
      );
    else if (column && cursor.sees("REFERENCES")) this.foreignKey(cursor, [column.name]);
    else if (cursor.sees("NOT", "DEFERRABLE")) this.deferral(cursor);
    else throw cursor.puzzled();
  }

  /** Names need not be there, and need not differ. */
  private address<Kind extends keyof typeof SUFFIXES>(
    kind: Kind,
    columns: readonly string[] = [],
  ): { kind: Kind; schema: string; table: string; name: string; madeUpName: boolean } {
    const given = this.constraintName;
    const stem = given ?? [this.name, ...columns, SUFFIXES[kind]].join("_");
    let name = stem;
    for (
      let number = 1;
      this.constraints.some((other) => other.kind === kind && other.name === name);
      number++
    )
      name = `${stem}${number}`;
    this.constraintName = undefined;
    return { kind, schema: "", table: this.name, name, madeUpName: given === undefined };
  }

  private key(kind: "primary-key" | "unique", cursor: Cursor, column: Column | undefined): void {
    const list = column ? undefined : cursor.inside();
    cursor.take("ASC");
    const terms = list ? this.scope.terms(list) : [{ column: column!.name, descending: cursor.take("DESC") }];
    const names = terms.map((term) => term.column ?? "");
    this.constraints.push({
      ...this.address(kind, kind === "unique" ? names : []),
      terms,
      properties: conflictClause(cursor),
    });
    if (kind === "unique") return;

    const counts = cursor.take("AUTOINCREMENT") || /^AUTOINCREMENT$/i.test(list?.tokens.at(-1)?.text ?? "");
    for (const each of this.columns.filter(({ name }) => names.includes(name))) {
      // By an old mistake that SQLite keeps, INTEGER PRIMARY KEY DESC is no row id.
      const isRowid =
        this.hasRowid &&
        terms.length === 1 &&
        folded(each.type) === "INTEGER" &&
        !(column && terms[0]!.descending);
      if (isRowid) each.identity = counts ? "by default" : "rowid";
      if (isRowid || !this.hasRowid) each.nullable = false;
    }
  }

  private foreignKey(cursor: Cursor, columns: readonly string[]): void {
    cursor.take("REFERENCES");
    const parent = { schema: "", name: cursor.next().value };
    const parentColumns = cursor.sees("(") ? namesIn(cursor.inside()) : [];
    const key: ForeignKey = {
      ...this.address("foreign-key", columns),
      columns,
      parent,
      parentColumns,
      onDelete: "no action",
      onUpdate: "no action",
    };
    while (cursor.sees("ON", "MATCH")) {
      const [isMatch, event] = [folded(cursor.next().text) === "MATCH", folded(cursor.next().text)];
      if (isMatch) continue;
      const action = actionOf(
        cursor.sees("SET", "NO") ? `${cursor.next().text} ${cursor.next().text}` : cursor.next().text,
      );
      if (event !== "INSERT") key[event === "DELETE" ? "onDelete" : "onUpdate"] = action;
    }
    this.constraints.push(key);
  }

  private deferral(cursor: Cursor): void {
    const isDeferrable = !cursor.take("NOT");
    if (!cursor.take("DEFERRABLE")) throw cursor.puzzled();
    const key = this.constraints.findLast(({ kind }) => kind === "foreign-key");
    if (cursor.take("INITIALLY", "DEFERRED") && isDeferrable && key)
      key.properties = { deferrable: "DEFERRABLE INITIALLY DEFERRED" };
    cursor.take("INITIALLY", "IMMEDIATE");
  }
}

function namesIn(list: Cursor): string[] {
  return list.items().map((item) => item.next().value);
}

function conflictClause(cursor: Cursor): SchemaObject["properties"] {
  const resolution = cursor.take("ON", "CONFLICT") ? folded(cursor.next().text) : "ABORT";
  return resolution === "ABORT" ? undefined : { "on conflict": resolution };
}

/** A bare or quoted name is a string here. */
function defaultOf(cursor: Cursor): string | undefined {
  if (cursor.sees("(")) return `(${cursor.inside().text})`;
  const sign = cursor.sees("+", "-") ? cursor.next().text : "";
  const token = cursor.next();
  if (isIdentifier(token) && !CONSTANTS.test(token.text)) return quoted(token.value);
  return folded(token.text) === "NULL" ? undefined : sign + token.text;
}
