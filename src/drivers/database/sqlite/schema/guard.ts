// SQLite's shell goes on after an error, and so would drop a table that it had failed to copy.
// A script therefore notes each check that passes, and its last statement rolls back unless all did.
import type { Batch, Step } from "../../../../core/db/schema/write/steps.ts";

const CHECKS = "temp.diffdog_checks";
const ORPHANS = "temp.diffdog_orphans";
const FIND_ORPHANS = `SELECT "table", rowid, parent FROM pragma_foreign_key_check`;
const CHECK = `INSERT INTO ${CHECKS} (`;

const TABLE_OF_CHECKS = `CREATE TABLE ${CHECKS} (
  version,
  keys_off CONSTRAINT "foreign keys must be off" CHECK (keys_off),
  rows_kept CONSTRAINT "all rows must be copied" CHECK (rows_kept),
  keys_hold CONSTRAINT "a row would break a foreign key" CHECK (keys_hold),
  complete CONSTRAINT "a statement failed, so all is rolled back" CHECK (complete)
)`;

export function sameRowCount(table: string, copy: string): string {
  return `${CHECK}rows_kept) SELECT (SELECT count(*) FROM ${table}) = (SELECT count(*) FROM ${copy})`;
}

/** Rows that broke a foreign key before do not stop the migration. */
export function guarded(steps: readonly Step[]): Batch {
  const statements = steps.flatMap((step) => step.statements);
  const dropsTables = statements.some((sql) => sql.startsWith("DROP TABLE"));
  const opening = [
    TABLE_OF_CHECKS,
    `${CHECK}version, keys_off) SELECT schema_version, NOT foreign_keys FROM pragma_schema_version, pragma_foreign_keys`,
    ...(dropsTables ? [`CREATE TABLE ${ORPHANS} AS ${FIND_ORPHANS}`] : []),
  ];
  const keyCheck = [
    `${CHECK}keys_hold) SELECT count(*) = 0 FROM (\n  ${FIND_ORPHANS} EXCEPT SELECT * FROM ${ORPHANS})`,
    `DROP TABLE ${ORPHANS}`,
  ];
  const closing = dropsTables ? keyCheck : [];
  const checkCount = [...opening, ...statements, ...closing].filter((sql) => sql.startsWith(CHECK)).length;
  // Each change of structure raises the schema's version.
  const changeCount = statements.filter((sql) => /^(CREATE|DROP|ALTER)/i.test(sql)).length;
  const verdict = `INSERT OR ROLLBACK INTO ${CHECKS} (complete)
  SELECT count(*) = ${checkCount} AND (SELECT * FROM pragma_schema_version) - max(version) >= ${changeCount} FROM ${CHECKS}`;
  return { opening, steps, closing: [...closing, verdict, `DROP TABLE IF EXISTS ${CHECKS}`] };
}
