// All changes to one table, in one ALTER TABLE.
import { type Column, isIndex, type SchemaObject } from "../../../../core/db/schema/model.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import {
  type Action,
  type Hazard,
  losesData,
  mayFail,
  type Reshaping,
  rewrites,
} from "../../../../core/db/schema/write/steps.ts";
import { isInColumn, type MysqlClauses, SPECIAL_OPTIONS } from "./clauses.ts";

const KEEPS_ROWS = /^(InnoDB|MyISAM|Aria|RocksDB)$/i;

export function reshape(reshaping: Reshaping, ddl: MysqlClauses): Action[] {
  const { from, to, aspects, dropped, added } = reshaping;
  // In one statement, MySQL would keep a full-text index that differs only in its parser.
  const first = [...dropped, ...added].some(({ properties }) => properties?.parser)
    ? dropped.filter((part) => isIndex(part) && part.method === "FULLTEXT")
    : [];
  const clauses = [
    ...dropped
      .filter((part) => !isInColumn(part) && !first.includes(part))
      .map((part) => dropping(part, ddl)),
    ...columnClauses(reshaping, ddl),
    ...added
      .filter((part) => part.kind !== "column" && !isInColumn(part))
      .map((part) => `ADD ${ddl.part(part)}`),
    ...aspects
      .filter((aspect) => aspect !== "column order" && !SPECIAL_OPTIONS.includes(aspect))
      .map((aspect) => ddl.tableOption(to, aspect)),
  ];
  const [had, has] = [from.properties ?? {}, to.properties ?? {}];
  const when = (isDue: unknown, how: string, ...hazards: Hazard[]): Action[] =>
    isDue ? [{ sql: ddl.alterTable(to, how), hazards }] : [];
  const isRepartitioned = aspects.includes("partitioning");
  const isReversioned = aspects.includes("system versioning");
  // Keys have to fit the partitioning at every moment.
  return [
    ...first.map((part) => ddl.alterTable(to, dropping(part, ddl))),
    ...when(
      isReversioned && had["system versioning"],
      "DROP SYSTEM VERSIONING",
      losesData(`the history of ${to.name}`),
    ),
    ...when(
      isRepartitioned && had.partitioning && (clauses.length > 0 || !has.partitioning),
      "REMOVE PARTITIONING",
      rewrites("to join its partitions"),
    ),
    ...when(
      clauses.length > 0,
      clauses.length === 1 ? clauses[0]! : `\n  ${clauses.join(",\n  ")}`,
      ...hazardsOf(reshaping),
    ),
    ...when(
      isRepartitioned && has.partitioning,
      `PARTITION BY ${has.partitioning ?? ""}`,
      mayFail("if a row fits no partition"),
      rewrites("to partition it"),
    ),
    ...when(
      isReversioned && has["system versioning"],
      "ADD SYSTEM VERSIONING",
      rewrites("to give each row its time"),
    ),
  ].map((action) =>
    typeof action === "string" ? action : { ...action, sql: action.sql.replace(" \n  ", "\n  ") },
  );
}

export function dropping(part: SchemaObject, ddl: MysqlClauses): string {
  if (part.kind === "primary-key") return "DROP PRIMARY KEY";
  if (part.kind === "check" && !ddl.isMariadb) return `DROP CHECK ${ddl.dialect.name(part.name)}`;
  return `DROP ${part.kind === "column" ? "COLUMN" : isIndex(part) ? "INDEX" : "CONSTRAINT"} ${ddl.dialect.name(part.name)}`;
}

function columnClauses(
  { from, to, aspects, dropped, added, altered, columns, others }: Reshaping,
  ddl: MysqlClauses,
): string[] {
  const isNew = new Set(added.filter(({ kind }) => kind === "column").map(({ name }) => name));
  const isAltered = new Set([
    ...altered.map((column) => column.to.name),
    ...[...dropped, ...added].filter(isInColumn).map(({ column }) => column),
  ]);
  const isMoved = aspects.includes("column order");
  return columns.flatMap((column, index) => {
    const before: Column | undefined = columns[index - 1];
    const place = before ? `AFTER ${ddl.dialect.name(before.name)}` : "FIRST";
    // MySQL remembers a collation that was spelt out, and its dumps would differ by that.
    const isUsual = [from, to].every(({ properties }) => properties?.collation === column.collation);
    const definition = ddl.columnWithCheck(isUsual ? { ...column, collation: undefined } : column, others);
    if (isNew.has(column.name)) return `ADD COLUMN ${definition} ${place}`;
    return isMoved || isAltered.has(column.name)
      ? phrase(`MODIFY COLUMN ${definition}`, isMoved && place)
      : [];
  });
}

function hazardsOf({ to, aspects, dropped, added, altered }: Reshaping): Hazard[] {
  const changed = altered.flatMap((alteration) => alteration.aspects);
  const isCopied =
    aspects.some((aspect) => aspect !== "comment" && aspect !== "collation") ||
    ["type", "collation", "null", "identity", "computed"].some((aspect) => changed.includes(aspect)) ||
    [...dropped, ...added].some(
      (part) => part.kind === "primary-key" || (part.kind === "column" && (!!part.stored || !!part.identity)),
    );
  const engine = to.properties?.engine ?? "";
  return [
    ...(aspects.includes("engine") && !KEEPS_ROWS.test(engine)
      ? [losesData(`the engine ${engine} may not keep the rows of ${to.name}`)]
      : []),
    ...(changed.includes("collation")
      ? [mayFail("if a character set lacks a character, or a key now takes two values for the same")]
      : []),
    ...(isCopied ? [rewrites("the server copies it for this change")] : []),
  ];
}
