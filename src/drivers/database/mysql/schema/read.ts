import type { Database } from "../../../../core/db/database.ts";
import { withMentionsAsNeeds } from "../../../../core/db/schema/mentions.ts";
import { type Check, type Column, pathOf, type Schema } from "../../../../core/db/schema/model.ts";
import { textsOf } from "../../../../core/db/values.ts";
import { Trouble } from "../../../../core/trouble.ts";
import { readForeignKeys, readIndexes } from "./read-keys.ts";
import { readRoutines, readSequences, readTriggers, readViews } from "./read-programs.ts";
import { readChecks, readColumns, readTables } from "./read-tables.ts";
import { LEXICON, Reading } from "./reading.ts";

export async function readSchema(
  database: Database,
  only: string | undefined,
  { isForWriting }: { isForWriting: boolean },
): Promise<Schema> {
  const [current = ""] = textsOf((await database.query("SELECT database()"))[0]!);
  const reading = await Reading.open(database, only ?? current);
  if (reading.schema === "") throw new Trouble(`${database.label}: the URL names no database`);
  if ((await reading.rows("schemata", ["schema_name"])).length === 0)
    throw new Trouble(`--schema: ${database.label} has no schema ${reading.schema}`);

  const { tables, sequences } = await readTables(reading);
  const routines = await readRoutines(reading);
  const checks = await readChecks(reading);
  const columns = await readColumns(reading, tables, checks);
  const indexes = await readIndexes(reading, tables);
  const objects = [
    ...(await readSequences(reading, sequences)),
    ...tables.values(),
    ...columns,
    ...checks,
    ...indexes,
    ...(await readForeignKeys(reading, indexes)),
    ...routines,
    ...(await readViews(reading)),
    ...(await readTriggers(reading, isForWriting)),
  ];
  const doubtful = [...columns, ...checks].filter(mayBeMangled).map(pathOf);
  if (doubtful.length > 0)
    reading.unread.add(
      `question marks in ${doubtful.slice(0, 3).join(", ")}${doubtful.length > 3 ? ", ..." : ""} that may stand for emoji or bytes`,
    );
  if ((await reading.rows("events", ["event_name"])).length > 0) reading.unread.add("events");
  if ((await reading.rows("periods", ["period"])).length > 0) reading.unread.add("periods");
  return {
    engine: "mysql",
    product: database.product,
    home: reading.schema === current ? "" : reading.schema,
    objects: withMentionsAsNeeds(objects, LEXICON),
    unread: [...reading.unread].sort(),
  };
}

/** The server keeps its catalogue in a character set that has three bytes at most, and tells nobody what it replaced. */
function mayBeMangled(part: Column | Check): boolean {
  if (part.kind === "check") return part.expression.includes("????");
  const holdsMore = /^(utf8mb4|utf16|utf32|$)/.test(part.collation ?? "");
  return (
    (holdsMore && `${part.type}${part.default ?? ""}`.includes("?")) || (part.computed ?? "").includes("????")
  );
}
