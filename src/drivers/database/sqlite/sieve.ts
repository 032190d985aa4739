// Two files in one connection: a join inside SQLite sets the identical rows aside.
import type { Database } from "better-sqlite3";
import type { Column } from "../../../core/db/catalog.ts";
import type { Sieve, SieveRequest } from "../../../core/db/connection.ts";
import { allOf, type Dialect } from "../../../core/db/dialect.ts";
import { mapPair, type Pair, type Side } from "../../../core/sides.ts";
import { rowsOf } from "./rows.ts";

export const ATTACHED = "diffdog_right";

export function sieveIn(database: Database, dialect: Dialect): Sieve {
  return async (request, keep) => {
    const sql = new SieveSql(request, dialect);
    const counts = mapPair(sql.tables, (table) =>
      Number(database.prepare(`SELECT count(*) FROM ${table}`).pluck().get()),
    );
    const width = request.columns.left.length;
    let unpaired = 0;
    for (const row of rowsOf(database, sql.leftRowsThatDiffer())) {
      keep(row.slice(0, width), "left");
      if (row[width + request.key[0]!] === null) unpaired++;
      else keep(row.slice(width), "right");
    }
    // Each key is on a side once at most, so the counts tell whether a second pass would find anything.
    if (counts.right > counts.left - unpaired)
      for (const row of rowsOf(database, sql.rightRowsAlone())) keep(row, "right");
    return counts;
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

  leftRowsThatDiffer(): string {
    const { comparedCount, key, byText } = this.request;
    const compared = Array.from({ length: comparedCount }, (_, position) => position);
    const alike = [
      `${this.at("right", key[0]!)} IS NOT NULL`,
      ...compared.filter((position) => !key.includes(position)).map((position) => this.identical(position)),
      ...(byText
        ? compared.map((at) => `typeof(${this.at("left", at)}) = typeof(${this.at("right", at)})`)
        : []),
    ];
    return `SELECT ${this.list("left")}, ${this.list("right")} FROM ${this.tables.left}
      LEFT JOIN ${this.tables.right} ON ${this.sameKey("right", "left")} WHERE NOT (${allOf(alike)})`;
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
