// Values for a row to hold for a moment, so that another row can take its unique one.
import {
  type Column,
  type ColumnType,
  familyOf,
  type ForeignKey,
  idOf,
  type Table,
  type TableName,
} from "../../catalog.ts";
import type { Database } from "../../database.ts";
import { withParameters } from "../../dialect.ts";
import { textOf, textsOf, type Value } from "../../values.ts";
import { decimalOf, plainNumeral } from "../values/numbers.ts";
import type { Change } from "./changes.ts";
import { Converter, Refusal } from "./convert.ts";
import { type Constraints, looseForm, movesIn } from "./links.ts";
import { matching } from "./sql.ts";

const MOST_TRIES = 50;
const MARKS = "~^_|!#%&*+=@";

interface Stock {
  candidates(count: number, old: Value): Value[];
  /** The loose forms of the values that the merge moves, or that are known to be in the column. */
  taken: Set<string>;
  lent: Set<string>;
  unused: Set<string>;
}

export interface Spare {
  value: Value;
  giveBack(): void;
}

export class Spares {
  private readonly stocks = new Map<Column, Stock>();

  constructor(
    private readonly database: Database,
    private readonly constraints: Constraints,
    /** All of the merge's. */
    private readonly changes: () => Iterable<Change>,
  ) {}

  /** A value that no row has in that column, or will get. It is like `old`, so that checks are likely to pass. */
  async borrow(table: Table, column: Column, old: Value): Promise<Spare | undefined> {
    const stock = this.stocks.get(column) ?? (await this.stockFor(table, column));
    this.stocks.set(column, stock);
    const converter = new Converter({ name: "", kind: column.type.kind }, column, this.database.dialect);
    for (let count = 1; count <= MOST_TRIES + stock.lent.size; count++) {
      for (const candidate of stock.candidates(count, old)) {
        const value = converter.convert(candidate);
        if (value instanceof Refusal) continue;
        const form = looseForm(value);
        if (stock.taken.has(form) || stock.lent.has(form)) continue;
        if (!stock.unused.has(form) && (await this.isInUse(table, column, value))) {
          stock.taken.add(form);
          continue;
        }
        stock.unused.add(form);
        stock.lent.add(form);
        return { value, giveBack: () => stock.lent.delete(form) };
      }
    }
    return undefined;
  }

  private async isInUse(table: Table, column: Column, value: Value): Promise<boolean> {
    const { dialect } = this.database;
    const where = matching(dialect, [column.name], [[value, column]]);
    const query = withParameters(
      (bind) => `SELECT count(*) FROM ${dialect.rowsOf(table)} WHERE ${where(bind)}`,
      dialect,
    );
    return (await this.database.count(...query)) > 0;
  }

  private async stockFor(table: Table, column: Column): Promise<Stock> {
    const { dialect } = this.database;
    const moved = this.movedValues(table, column.name);
    const stock = {
      taken: new Set(moved.map(looseForm)),
      lent: new Set<string>(),
      unused: new Set<string>(),
    };
    const key = this.constraints.from(table).find((each) => each.key.columns.includes(column.name))?.key;
    if (key) {
      const parents = key.columns.length === 1 ? await this.childlessParents(table, key) : [];
      for (const value of this.movedValues(key.parent, key.parentColumns[0]!))
        stock.taken.add(looseForm(value));
      return { ...stock, candidates: (count) => parents.slice(count - 1, count) };
    }
    const isNumeric = familyOf(column.type) === "decimal" && column.type.kind !== "boolean";
    const sql = `SELECT max(${dialect.read(column)}) FROM ${dialect.rowsOf(table)}`;
    const numbers = isNumeric ? textsOf([...(await this.database.query(sql)).flat(), ...moved]) : [];
    const highest = numbers.map(wholePartOf).reduce((a, b) => (a > b ? a : b), 0n);
    return { ...stock, candidates: (count, old) => madeUp(column.type, count, old, highest) };
  }

  /** A reference cannot be made up. */
  private async childlessParents(
    table: Table,
    { columns, parent, parentColumns }: ForeignKey,
  ): Promise<Value[]> {
    const { dialect } = this.database;
    const [own, theirs] = [`c.${dialect.name(columns[0]!)}`, `p.${dialect.name(parentColumns[0]!)}`];
    const children = `SELECT 1 FROM ${dialect.rowsOf(table)} c WHERE ${own} = ${theirs}`;
    const values: Value[] = [];
    for await (const rows of this.database.stream(
      `SELECT ${theirs} FROM ${dialect.tableName(parent)} p WHERE NOT EXISTS (${children})`,
    ))
      if (values.push(...rows.flat()) > MOST_TRIES) break;
    return values;
  }

  private movedValues(table: TableName, name: string): Value[] {
    const values: Value[] = [];
    for (const change of this.changes()) {
      const [position = 0] = change.destination.positionsOf([name]);
      if (idOf(change.destination.table) === idOf(table) && movesIn(change, [position]))
        values.push(change.before?.[position] ?? null, change.after?.[position] ?? null);
    }
    return values;
  }
}

function madeUp(type: ColumnType, count: number, old: Value, highest: bigint): Value[] {
  const { kind, labels, length = Infinity } = type;
  if (labels) return labels.slice(count - 1, count);
  if (familyOf(type) === "decimal") return [highest + BigInt(count), count - 1, -count].map(String);
  if (kind === "date" || kind === "timestamp") return [`${1971 + (count % 60)}-01-${10 + (count % 19)}`];
  if (kind === "time") return [`00:${10 + (count % 49)}:${10 + (count % 47)}`];
  if (kind === "uuid") return [`${"f".repeat(20)}${String(count).padStart(12, "0")}`];
  if (kind === "binary")
    return [Buffer.alloc(type.padded ? length : Math.min(length, 8), 255 - (count % 256))];
  if (kind !== "text" && kind !== "any" && !type.loose) return [];
  const tail = old === null ? "" : textOf(old);
  const marked = (mark: string): string =>
    Array.from(mark + tail)
      .slice(0, length)
      .join("");
  return [marked(`z${count}`), marked(MARKS[count % MARKS.length]!)];
}

function wholePartOf(text: string): bigint {
  const decimal = decimalOf(text);
  return decimal ? BigInt(plainNumeral(decimal).replace(/\..*/, "")) : 0n;
}
