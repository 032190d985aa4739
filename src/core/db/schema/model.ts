// A database's structure as one flat list of objects. It is plain data: a snapshot is this, as JSON.
import type { ReferentialAction, TableName } from "../catalog.ts";
import type { ObjectKind } from "./kinds.ts";

/** What a reader may be unable to see, apart from whole kinds. */
export const DETAILS = ["default", "computed", "collation", "comment"] as const;

export interface Schema {
  /** Whose SQL the definitions are in. Two schemas with the same word here compare exactly. */
  engine: string;
  /** As `Connection.product`. */
  product: string;
  /** The real name of the schema that objects call `""`; empty where that does not matter. */
  home: string;
  /** A table's columns are in their order. Nothing else has one. */
  objects: readonly SchemaObject[];
  /** What the database has and the reader passed over, each in the plural, like `event triggers`. */
  unread: readonly string[];
  /** What the reader does not even look for. It is compared on neither side, and a warning says so. */
  blindTo?: readonly (ObjectKind | (typeof DETAILS)[number])[];
}

export interface Address {
  kind: ObjectKind;
  /** Empty for the home schema, so that two databases of different names compare. */
  schema: string;
  /** The table or view that it is a part of. */
  table?: string;
  /** Never empty: a reader makes one up for a constraint that has none. */
  name: string;
  /** What tells overloaded routines apart, like `(integer, text)`. */
  signature?: string;
}

interface Common extends Address {
  comment?: string;
  /** Whatever else the engine knows. Each is compared as text, within one engine. */
  properties?: Readonly<Record<string, string | undefined>>;

  // The rest is never compared.

  /** The `keyOf` of what it depends on, beyond its schema, its table and what its other fields name. */
  needs?: readonly string[];
  /** Nobody chose the name. */
  madeUpName?: boolean;
  /** It comes and goes with the same part of a parent table. */
  inherited?: boolean;
  /** It only serves a column or a key in this engine, so another engine does not lack it. */
  implied?: boolean;
  /** Dropping it loses data. Tables and stored columns need not say so. */
  holdsData?: boolean;
  /** A more exact text to make it from than its other fields give, such as the one that the engine kept. */
  statement?: string;
  /** The settings of the session that made it, which it keeps. */
  session?: Readonly<Record<string, string | undefined>>;
  /** Statements that give it back its owner and privileges when it is made again. No snapshot has them. */
  restore?: readonly string[];
}

export interface Table extends Common {
  kind: "table";
  /** The tables that it inherits from, or is a partition of. */
  parents?: readonly TableName[];
  /** Its place in a partitioned parent, like `FOR VALUES IN (1)`. */
  bound?: string;
}

export interface Column extends Common {
  kind: "column";
  table: string;
  /** As the engine spells it. */
  type: string;
  /** The same in the words of `across/types.ts`, if it has any for it. */
  portable?: string;
  nullable: boolean;
  /** An expression, as it may follow `DEFAULT`. */
  default?: string;
  /** With `rowid`, the engine numbers rows though nobody asked it to. */
  identity?: "always" | "by default" | "rowid";
  /** An expression. */
  computed?: string;
  /** The computed value is kept in the row. */
  stored?: boolean;
  /** As it may follow `COLLATE`. */
  collation?: string;
}

/** A column or an expression in an index. */
export interface Term {
  column?: string;
  expression?: string;
  /** What stands between it and its direction: a prefix length, a collation, an operator class. */
  options?: string;
  descending?: boolean;
  nulls?: "first" | "last";
}

export interface Index extends Common {
  kind: "primary-key" | "unique" | "index";
  table: string;
  terms: readonly Term[];
  /** For the kind `index`; the other two always are. */
  unique?: boolean;
  /** Unless it is the engine's usual one. */
  method?: string;
  where?: string;
  /** Columns that it stores without sorting by them. */
  include?: readonly string[];
}

export interface ForeignKey extends Common {
  kind: "foreign-key";
  table: string;
  columns: readonly string[];
  parent: TableName;
  parentColumns: readonly string[];
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
}

export interface Check extends Common {
  kind: "check";
  table: string;
  expression: string;
  /** The column whose definition it belongs to, where that is the only way to change it. Not compared. */
  column?: string;
}

type Structured = Table | Column | Index | ForeignKey | Check;

/** An object that only its own engine understands. */
export interface Defined extends Common {
  kind: Exclude<ObjectKind, Structured["kind"]>;
  /** The statement that makes it, without a terminator and without the home schema's name. For a constraint, its body. */
  definition: string;
  /** Statements that complete it. */
  extras?: readonly string[];
  /** An enum's labels, a type's attributes or a domain's constraints, for altering it in place. */
  members?: readonly (readonly [name: string, definition: string])[];
  /** The column that a sequence belongs to, in its own schema. */
  ownedBy?: { table: string; column: string };
}

export type SchemaObject = Structured | Defined;

export const isIndex = (object: SchemaObject): object is Index => "terms" in object;
export const isDefined = (object: SchemaObject): object is Defined => "definition" in object;
export const isUnique = ({ kind, unique }: Index): boolean => kind !== "index" || unique === true;

/** For engines to which the two actions are the same. */
export function withActionAs(key: ForeignKey, from: ReferentialAction, to: ReferentialAction): ForeignKey {
  return {
    ...key,
    onDelete: key.onDelete === from ? to : key.onDelete,
    onUpdate: key.onUpdate === from ? to : key.onUpdate,
  };
}

/** Whether it may have parts. */
export function isRelation({ kind }: Address): boolean {
  return kind === "table" || kind === "view" || kind === "materialized-view" || kind === "virtual-table";
}

export function isType({ kind }: Address): boolean {
  return kind === "enum" || kind === "domain" || kind === "composite-type";
}

/** Unique in a schema, like `column film.title`. */
export function keyOf({ kind, schema, table, name, signature = "" }: Address): string {
  const part = (word = ""): string => (/[."(]/.test(word) ? JSON.stringify(word) : word);
  return `${kind} ${schema && `${part(schema)}.`}${table === undefined ? "" : `${part(table)}.`}${part(name)}${signature}`;
}

/** What reports and options call it, like `film.title`. */
export function pathOf({ schema, table, name, signature = "" }: Address): string {
  return `${schema && `${schema}.`}${table === undefined ? "" : `${table}.`}${name}${signature}`;
}

export function kindInWords(kind: string): string {
  return kind === "unique" || kind === "exclusion" ? `${kind} constraint` : kind.replace("-", " ");
}

/** Like `foreign key film.film_language`. */
export function titleOf(object: Address): string {
  return `${kindInWords(object.kind)} ${pathOf(object)}`;
}

/** The table of a part, or else the object itself. */
export function relationOf({ schema, table, name }: Address): TableName {
  return { schema, name: table ?? name };
}

/** The columns of its own table that its fields name outright. */
export function columnsIn(object: SchemaObject): readonly string[] {
  if (isIndex(object))
    return [...object.terms.flatMap(({ column }) => column ?? []), ...(object.include ?? [])];
  return object.kind === "foreign-key" ? object.columns : [];
}
