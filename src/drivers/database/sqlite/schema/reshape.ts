// Changing a table: in place where SQLite can, and else by the procedure in its manual under "ALTER TABLE".
import type { Column } from "../../../../core/db/schema/model.ts";
import { type Action, type Reshaping, rewrites, sqlOf } from "../../../../core/db/schema/write/steps.ts";
import { cursorOn, folded } from "./syntax.ts";
import type { SqliteDdl } from "./ddl.ts";
import { sameRowCount } from "./guard.ts";

export function reshape(reshaping: Reshaping, ddl: SqliteDdl): Action[] {
  const { aspects, dropped, altered, added, columns } = reshaping;
  const appended = columns.slice(Math.max(0, columns.length - added.length));
  const isAppending =
    aspects.length + dropped.length + altered.length === 0 &&
    added.every(({ kind }, index) => kind === "column" && appended[index]?.name === added[index]!.name);
  return isAppending && appended.every(canBeAppended)
    ? appended.flatMap((column) => ddl.create(column))
    : rebuild(reshaping, ddl);
}

function canBeAppended({ nullable, default: value, stored, identity }: Column): boolean {
  return !stored && !identity && (value === undefined ? nullable : !/^(\(|CURRENT_)/i.test(value));
}

function rebuild(reshaping: Reshaping, ddl: SqliteDdl): Action[] {
  const { from, to, columns, others } = reshaping;
  const spare = ddl.spareName(to);
  const [table, fresh] = [ddl.qualified(from), ddl.dialect.name(spare)];
  const cursor = cursorOn(
    ddl.tableStatement(to, [...columns, ...others.filter((part) => ddl.isInline(part))]),
  );
  cursor.until("(");
  const counts = columns.some(({ identity }) => identity === "by default");
  return [
    `CREATE TABLE ${fresh} ${cursor.until().text}`,
    // The counter may be ahead of the highest id, and no id may be given twice.
    ...(counts
      ? [
          `INSERT INTO sqlite_sequence SELECT ${ddl.dialect.text(spare)}, seq FROM sqlite_sequence WHERE name = ${ddl.dialect.text(from.name)}`,
        ]
      : []),
    { sql: copying(reshaping, fresh, ddl), hazards: [rewrites("SQLite cannot make this change in place")] },
    sameRowCount(table, fresh),
    `DROP TABLE ${table}`,
    // Otherwise SQLite would look into every view and trigger, and miss the table.
    "PRAGMA legacy_alter_table = ON",
    `ALTER TABLE ${fresh} RENAME TO ${table}`,
    "PRAGMA legacy_alter_table = OFF",
    ...others.filter((part) => !ddl.isInline(part)).flatMap((part) => ddl.create(part).map(sqlOf)),
  ];
}

/** `OR ABORT` overrules a constraint that would skip or replace rows. A qualified name is never taken for a string. */
function copying({ from, to, columns, added, dropped }: Reshaping, fresh: string, ddl: SqliteDdl): string {
  const isNew = ({ name }: Column): boolean =>
    added.some((part) => part.kind === "column" && part.name === name);
  const kept = columns.filter((column) => column.computed === undefined && !isNew(column));
  const keepsRowid =
    ![from, to].some(({ properties }) => properties?.["without rowid"]) &&
    !kept.some(({ identity }) => identity);
  const rowid = ["rowid", "_rowid_", "oid"].find(
    (alias) => ![...columns, ...dropped].some(({ name }) => folded(name) === folded(alias)),
  );
  const names = [...(keepsRowid && rowid ? [rowid] : []), ...kept.map(({ name }) => ddl.dialect.name(name))];
  const [targets, values] =
    names.length > 0
      ? [names, names.map((name) => `old.${name}`)]
      : [[ddl.dialect.name(columns[0]!.name)], ["NULL"]];
  return `INSERT OR ABORT INTO ${fresh} (${targets.join(", ")})\n  SELECT ${values.join(", ")} FROM ${ddl.qualified(from)} AS old`;
}
