// Two files in one connection: a join inside SQLite sets the identical rows aside.
import type { Database } from "better-sqlite3";
import type { Column } from "../../../core/db/catalog.ts";
import type { Sieve, SieveRequest } from "../../../core/db/connection.ts";
import { allOf, type Dialect } from "../../../core/db/dialect.ts";
import type { Value } from "../../../core/db/values.ts";
import { mapPair, type Pair, type Side } from "../../../core/sides.ts";
import { mayBeDamaged, rowsOf } from "./rows.ts";

export const ATTACHED = "diffdog_right";

/** The join hands rows to this function, so that the same pass can count them. */
const KEEP = "diffdog_keep";

export function sieveIn(database: Database, dialect: Dialect): Sieve {
  const numbersFrom = (sql: string): number[] => database.prepare<[], Value[]>(sql).raw().get()!.map(Number);
  return async (request, keep) => {
    const sql = new SieveSql(request, dialect);
    const width = request.columns.left.length;
    database.function(KEEP, { varargs: true, directOnly: true }, (...row: Value[]) => {
      if (row.some(mayBeDamaged)) throw new Error("the text must be read as bytes");
      keep(row.slice(0, width), "left");
      if (row[width + request.key[0]!] !== null) keep(row.slice(width), "right");
    });
    const [left = 0, paired = 0] = numbersFrom(sql.sieveLeftRows());
    const [right = 0] = numbersFrom(`SELECT count(*) FROM ${sql.tables.right}`);
    // Each key is on a side once at most, so the counts tell whether a second pass would find anything.
    if (right > paired) for (const row of rowsOf(database, sql.rightRowsAlone())) keep(row, "right");
    return { left, right };
  };
}

class SieveSql {
  readonly tables: Pair<string>;

  constructor(
    private readonly request: SieveRequest,
    private readonly dialect: Dialect,
  ) {
    const schemas = { left: "main", right: ATTACHED };
    this.tables = mapPair(
      request.tables,
      ({ name }, side) => `${schemas[side]}.${dialect.name(name)} AS "${side}"`,
    );
  }

  sieveLeftRows(): string {
    const { comparedCount, key, byText } = this.request;
    const compared = Array.from({ length: comparedCount }, (_, position) => position);
    const alike = [
      `${this.at("right", key[0]!)} IS NOT NULL`,
      ...compared.filter((position) => !key.includes(position)).map((position) => this.identical(position)),
      ...(byText
        ? compared.map((at) => `typeof(${this.at("left", at)}) = typeof(${this.at("right", at)})`)
        : []),
    ];
    const kept = `CASE WHEN ${allOf(alike)} THEN NULL ELSE ${KEEP}(${this.list("left")}, ${this.list("right")}) END`;
    return `SELECT count(*), count(${this.at("right", key[0]!)}), count(${kept})
      FROM ${this.tables.left} LEFT JOIN ${this.tables.right} ON ${this.sameKey("right", "left")}`;
  }

  rightRowsAlone(): string {
    return `SELECT ${this.list("right")} FROM ${this.tables.right}
      LEFT JOIN ${this.tables.left} ON ${this.sameKey("left", "right")} WHERE ${this.at("left", this.request.key[0]!)} IS NULL`;
  }

  /** The first test lets the index of the `sought` side do the work, and the second is exact. */
  private sameKey(sought: Side, known: Side): string {
    const tests = this.request.key.flatMap((at) => [
      `${this.at(sought, at)} = +${this.at(known, at)}`,
      this.identical(at),
    ]);
    return allOf(tests);
  }

  /** A `+` keeps SQLite from converting one value to the other's type first. */
  private identical(position: number): string {
    return `+${this.at("left", position)} IS +${this.at("right", position)} COLLATE BINARY`;
  }

  private list(side: Side): string {
    return this.request.columns[side].map((column) => this.named(side, column)).join();
  }

  private at(side: Side, position: number): string {
    return this.named(side, this.request.columns[side][position]!);
  }

  private named(side: Side, { name }: Column): string {
    return `"${side}".${this.dialect.name(name)}`;
  }
}
