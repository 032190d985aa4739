// A pair of tables as it is compared: which rows, which columns, and what pairs the rows.
import { mapPair, type Pair, type Side } from "../../sides.ts";
import type { Column, Table } from "../catalog.ts";
import type { Dialect } from "../dialect.ts";
import type { TablePair } from "../mapping/columns.ts";
import type { Row, Value } from "../values.ts";
import type { ValueOptions } from "./options.ts";
import { Meaning, shownText } from "./values/meaning.ts";

const LONGEST_VALUE_IN_A_MESSAGE = 60;

export interface RowKey {
  /** Positions among the compared columns. Without any, the table is a multiset of rows. */
  positions: readonly number[];
  /** The engine sees to it that no two rows have the same. */
  isUnique: Pair<boolean>;
}

export interface Choice {
  compared: readonly Pair<Column>[];
  key: RowKey;
  /** Conditions in SQL, which every row must meet. */
  filters: Pair<readonly string[]>;
  /** The side whose other columns are read too, after the compared ones. */
  wholeRowsOf: Side | "either" | undefined;
}

export class Subject {
  /** What a row of each side holds. */
  readonly columns: Pair<readonly Column[]>;
  readonly meanings: readonly Meaning[];
  readonly key: RowKey;
  readonly filters: Pair<readonly string[]>;
  /** The columns that bring rows together: the key, or all that compare exactly. */
  readonly sorted: readonly number[];

  constructor(
    readonly pair: TablePair,
    { compared, key, filters, wholeRowsOf }: Choice,
    readonly options: ValueOptions,
  ) {
    this.columns = mapPair(this.tables, (table, side) => {
      const own = compared.map((each) => each[side]);
      return side === wholeRowsOf || wholeRowsOf === "either"
        ? [...new Set([...own, ...table.columns])]
        : own;
    });
    this.meanings = compared.map(
      ({ left, right }) => new Meaning({ left: left.type, right: right.type }, options),
    );
    this.key = key;
    this.filters = filters;
    this.sorted = this.hasKey
      ? key.positions
      : this.meanings.flatMap(({ isInexact }, at) => (isInexact ? [] : at));
  }

  get tables(): Pair<Table> {
    return { left: this.pair.left.table, right: this.pair.right.table };
  }

  get hasKey(): boolean {
    return this.key.positions.length > 0;
  }

  /** The key's columns, or all that are compared. */
  get identifying(): readonly number[] {
    return this.hasKey ? this.key.positions : this.meanings.map((_, position) => position);
  }

  /** `FROM` and `WHERE`. */
  from(side: Side, dialect: Dialect, condition?: string): string {
    const conditions = [...this.filters[side], ...(condition === undefined ? [] : [`(${condition})`])];
    return `FROM ${dialect.rowsOf(this.tables[side])}${conditions.length > 0 ? " WHERE " : ""}${conditions.join(" AND ")}`;
  }

  select(side: Side, dialect: Dialect, condition?: string): string {
    const columns = this.columns[side].map((column) => dialect.read(column));
    return `SELECT ${columns.join(", ")} ${this.from(side, dialect, condition)}`;
  }

  /** The same for rows that belong together. `<` orders these column by column, and text by code point. */
  sortKey(row: Row, side: Side): string {
    let key = "";
    for (const position of this.sorted) {
      const [meaning, value] = [this.meanings[position]!, row[position] as Value];
      const form = this.hasKey ? meaning.keyForm(value, side) : meaning.form(value, side);
      key += `${NEEDS_ESCAPES.test(form) ? escaped(form) : form}\0\0`;
    }
    return key;
  }

  /** The positions of the values that are not the same. */
  differing(left: Row, right: Row): number[] {
    const positions: number[] = [];
    for (let at = 0; at < this.meanings.length; at++) {
      if (left[at] !== right[at] && !this.meanings[at]!.same(left[at] as Value, right[at] as Value))
        positions.push(at);
    }
    return positions;
  }

  /** `id=4, code='a'` */
  describe(row: readonly (Value | undefined)[], side: Side): string {
    const terms = this.identifying.map((position) => {
      const column = this.columns[side][position]!;
      return `${column.name}=${quoted(row[position] ?? null, column)}`;
    });
    return terms.join(", ");
  }
}

/** A value for a message. */
export function quoted(value: Value, { type }: Column): string {
  if (value === null) return "NULL";
  const text = shownText(value, type);
  const short =
    text.length > LONGEST_VALUE_IN_A_MESSAGE
      ? `${text.slice(0, LONGEST_VALUE_IN_A_MESSAGE).replace(/[\ud800-\udbff]$/, "")}…`
      : text;
  const isBare =
    typeof value !== "string" ||
    (["integer", "decimal", "float", "boolean"].includes(type.kind) && !type.loose);
  return isBare ? short : `'${short}'`;
}

const NEEDS_ESCAPES = /[\0\ud800-\uffff]/;

/** Frees NUL to end a column, and moves surrogates above the code units that they follow as code points. */
function escaped(form: string): string {
  return form.replace(new RegExp(NEEDS_ESCAPES, "g"), (unit) => {
    const code = unit.charCodeAt(0);
    return code === 0 ? "\0\x01" : String.fromCharCode(code < 0xe000 ? code + 0x2000 : code - 0x800);
  });
}
