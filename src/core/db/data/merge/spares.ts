// Values for a row to hold for a moment, so that another row can take its unique one.
import { type ColumnType, familyOf } from "../../catalog.ts";
import type { Database } from "../../database.ts";
import { withParameters } from "../../dialect.ts";
import { textOf, textsOf, type Value } from "../../values.ts";
import { decimalOf, plainNumeral } from "../values/numbers.ts";
import type { Change, Destination } from "./changes.ts";
import { Converter, Refusal } from "./convert.ts";
import { looseForm } from "./links.ts";

const MOST_TRIES = 50;
const MARKS = "~^_|!#%&*+=@";

interface Stock {
  /** The loose forms of the values that the merge writes, or that are known to be in the column. */
  taken: Set<string>;
  lent: Set<string>;
  unused: Set<string>;
  highest: bigint;
}

export interface Spare {
  value: Value;
  giveBack(): void;
}

export class Spares {
  private readonly stocks = new Map<string, Stock>();

  constructor(
    private readonly database: Database,
    private readonly changes: readonly Change[],
  ) {}

  /** A value that no row has in that column, or will get. It is like `old`, so that checks are likely to pass. */
  async borrow(destination: Destination, position: number, old: Value): Promise<Spare | undefined> {
    const { dialect, columns } = destination;
    const column = columns[position]!;
    const stock = await this.stockFor(destination, position);
    const converter = new Converter({ name: "", kind: column.type.kind }, column, dialect);
    for (let count = 1; count <= MOST_TRIES + stock.lent.size; count++) {
      for (const candidate of candidates(column.type, count, old, stock.highest)) {
        const value = converter.convert(candidate);
        if (value instanceof Refusal) continue;
        const form = looseForm(value);
        if (stock.taken.has(form) || stock.lent.has(form)) continue;
        if (!stock.unused.has(form) && (await this.isInUse(destination, position, value))) {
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

  private async isInUse(
    { dialect, table, columns }: Destination,
    position: number,
    value: Value,
  ): Promise<boolean> {
    const column = columns[position]!;
    const query = withParameters(
      (bind) =>
        `SELECT count(*) FROM ${dialect.rowsOf(table)} WHERE ${dialect.name(column.name)} = ${bind(value, column)}`,
      dialect,
    );
    return (await this.database.count(...query)) > 0;
  }

  private async stockFor(destination: Destination, position: number): Promise<Stock> {
    const { dialect, table, columns, label } = destination;
    const id = `${position} ${label}`;
    const known = this.stocks.get(id);
    if (known) return known;

    const written = this.changes
      .filter((change) => change.destination === destination)
      .flatMap(({ before, after }) => [before?.[position] ?? null, after?.[position] ?? null]);
    const column = columns[position]!;
    const isNumeric = familyOf(column.type) === "decimal" && column.type.kind !== "boolean";
    const rows = isNumeric
      ? await this.database.query(`SELECT max(${dialect.read(column)}) FROM ${dialect.rowsOf(table)}`)
      : [];
    const highest = (isNumeric ? textsOf([...rows.flat(), ...written]) : [])
      .map(wholePartOf)
      .reduce((a, b) => (a > b ? a : b), 0n);
    const stock = {
      taken: new Set(written.map(looseForm)),
      lent: new Set<string>(),
      unused: new Set<string>(),
      highest,
    };
    this.stocks.set(id, stock);
    return stock;
  }
}

function candidates(type: ColumnType, count: number, old: Value, highest: bigint): Value[] {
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
