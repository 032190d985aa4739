// PostgreSQL can neither move a column nor partition a table anew, so the rows wait in a temporary table.
import type { Column, Defined, Table } from "../../../../core/db/schema/model.ts";
import type { Ddl } from "../../../../core/db/schema/write/ddl.ts";
import { type Action, mayFail, type Refilling, rewrites } from "../../../../core/db/schema/write/steps.ts";
import { catchingUp, fromText } from "./alter-column.ts";
import { sequenceSettings } from "./alter-defined.ts";

/** They wait as text, since their types may be dropped meanwhile. */
export function refill({ from, to, columns, sequences }: Refilling, stash: string, ddl: Ddl): Action[] {
  const source = `${from.properties?.partitioning ? "" : "ONLY "}${ddl.qualified(from)}`;
  const saved = columns.map((column, index) => `${ddl.dialect.name(column.from.name)}::text AS c${index}`);
  const counters = columns.filter((column) => column.from.identity && column.to.identity);
  const sequenceOf = (table: Table, { name }: Column): string =>
    `pg_get_serial_sequence(${ddl.dialect.text(ddl.qualified(table))}, ${ddl.dialect.text(name)})`;
  const owned = ddl.graph.schema.objects.filter(
    (each): each is Defined =>
      each.kind === "sequence" && each.schema === from.schema && each.ownedBy?.table === from.name,
  );

  const first = [
    `LOCK TABLE ${source}`,
    `CREATE TEMP TABLE ${stash} ON COMMIT DROP AS SELECT ${saved.join(", ")} FROM ${source}`,
    ...counters.map(
      (column, index) =>
        `CREATE TEMP TABLE ${stash}_${index} ON COMMIT DROP AS SELECT pg_sequence_last_value(${sequenceOf(from, column.from)}) AS used`,
    ),
    ...owned.map((sequence) => `ALTER ${ddl.designation(sequence)} OWNED BY NONE`),
  ];
  const targets =
    columns.length > 0
      ? ` (${ddl.names(columns.map((column) => column.to.name))}) OVERRIDING SYSTEM VALUE`
      : "";
  const values = columns.map((column, index) => fromText(`c${index}`, column.to));
  const hazards = [
    rewrites("it is made anew, without what is not compared, such as its place in a publication"),
    mayFail("if a row does not fit the new table"),
  ];
  return [
    ...first.map((sql): Action => ({ sql, stage: "first" })),
    {
      sql: `INSERT INTO ${ddl.qualified(to)}${targets}\n  SELECT ${values.join(", ")} FROM ${stash}`,
      hazards,
    },
    ...counters.map(
      (column, index) => `SELECT setval(${sequenceOf(to, column.to)}, used) FROM ${stash}_${index}`,
    ),
    ...columns.flatMap((column) => catchingUp(column.from, column.to, ddl)),
    ...sequences.flatMap((sequence) =>
      sequenceSettings(undefined, { ...sequence, properties: undefined }, ddl),
    ),
  ];
}
