// What a database holds, as far as pairing tables and comparing rows need to know.

/** What a column's values mean. `any` is a column without a type, and `other` is known only by its text. */
export type Kind =
  | "integer"
  | "decimal"
  | "float"
  | "boolean"
  | "text"
  | "binary"
  | "date"
  | "time"
  | "timestamp"
  | "json"
  | "xml"
  | "uuid"
  | "other"
  | "any";

/** A limit is stated only if the engine enforces it. */
export interface ColumnType {
  /** As the engine spells it, like `numeric(10,2)`. */
  name: string;
  kind: Kind;
  /** The most characters of text, or bytes of binary data. */
  length?: number;
  /** The most bytes that text may take. */
  byteLength?: number;
  /** The engine fills shorter values up to `length`. */
  padded?: boolean;
  /** A decimal's digits in all. */
  precision?: number;
  /** The digits after the point, of a number or of a time's seconds. */
  scale?: number;
  /** The size of an integer or a float. */
  bits?: number;
  unsigned?: boolean;
  /** A time that stands for an instant. */
  zoned?: boolean;
  /** The values of an enumeration. */
  labels?: readonly string[];
  charset?: string;
  /** The kind is only what was meant: the engine stores any value. */
  loose?: boolean;
  /** Its collation may take different texts as equal. */
  collated?: boolean;
}

export interface Column {
  name: string;
  type: ColumnType;
  nullable: boolean;
  /** An insert may leave it out. */
  hasDefault?: boolean;
  /** The engine numbers new rows. */
  identity?: boolean;
  /** The sequence that does so, for the dialect's own use. */
  sequence?: string;
  computed?: boolean;
  /** The engine overwrites it in every update that does not set it. */
  touchedOnUpdate?: boolean;
}

export interface UniqueKey {
  name?: string;
  columns: readonly string[];
  /** It covers only some rows, or expressions or prefixes of `columns`, and so identifies no row. */
  partial?: boolean;
  /** The SQL that says which rows it covers. */
  condition?: string;
  /** Two nulls clash as two equal values do. */
  nullsClash?: boolean;
}

export interface TableName {
  /** Empty where the engine has no schemas. */
  schema: string;
  name: string;
}

export type ReferentialAction = "no action" | "restrict" | "cascade" | "set null" | "set default";

export interface ForeignKey {
  name?: string;
  columns: readonly string[];
  parent: TableName;
  parentColumns: readonly string[];
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
}

export interface Table extends TableName {
  /** A `view` is anything whose rows are derived or kept elsewhere; a `part` is read through another table. */
  kind: "table" | "view" | "part";
  columns: readonly Column[];
  primaryKey?: UniqueKey;
  /** Without the primary key. */
  uniqueKeys: readonly UniqueKey[];
  foreignKeys: readonly ForeignKey[];
  /** Other tables inherit from it, and their rows are not its own. */
  inherited?: boolean;
  /** Unless a statement says otherwise, a clash of keys skips or replaces a row instead of failing. */
  settlesClashes?: boolean;
  /** Why a change to it cannot be rolled back, like `it is a MyISAM table`. */
  withoutRollback?: string;
}

export interface Catalog {
  /** The schema whose tables go by their bare names. */
  home: string;
  /** The schemas that make up the database, empty ones too. */
  schemas: readonly string[];
  /** Theirs, and those of other schemas that were asked for. */
  tables: readonly Table[];
}

/** What reports and options call a table. */
export function labelOf({ schema, name }: TableName, { home }: Pick<Catalog, "home">): string {
  return schema === home ? name : `${schema}.${name}`;
}

/** A key for maps of tables. */
export function idOf({ schema, name }: TableName): string {
  return `${schema}\0${name}`;
}

export function keysOf({ primaryKey, uniqueKeys }: Table): readonly UniqueKey[] {
  return primaryKey ? [primaryKey, ...uniqueKeys] : uniqueKeys;
}

/** Kinds that can hold each other's values belong to one family. */
export function familyOf({ kind }: ColumnType): Kind {
  if (kind === "integer" || kind === "float" || kind === "boolean") return "decimal";
  return kind === "date" ? "timestamp" : kind;
}
