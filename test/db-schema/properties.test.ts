// Random pairs of schemas, migrated in random parts. This runs in the test's own process, to be quick.
import { expect } from "@jest/globals";
import fc from "fast-check";
import { BY_NAME, compareSchemas } from "../../src/core/db/schema/compare/compare.ts";
import { SchemaGraph } from "../../src/core/db/schema/graph.ts";
import { titleOf } from "../../src/core/db/schema/model.ts";
import { applyMigration } from "../../src/core/db/schema/plan/apply.ts";
import { planMigration } from "../../src/core/db/schema/plan/plan.ts";
import { planReversal } from "../../src/core/db/schema/plan/reversal.ts";
import { parseSnapshot, snapshotOf } from "../../src/core/db/schema/snapshot.ts";
import { loadSchemaEngine } from "../../src/drivers/database/schemas.ts";
import { open } from "../drivers/database/contract.ts";
import { mysql, postgres, sqlite } from "../support/databases.ts";
import { holds } from "../support/property.ts";

const OPTIONS = { ...BY_NAME, exactNames: false, fuzzyNames: false, columnOrder: false };
const TABLES = ["t0", "t1", "t2"];

const column = fc.record({
  type: fc.constantFrom("INT", "BIGINT", "DECIMAL(9,0)"),
  rest: fc.constantFrom("", "DEFAULT 1", "DEFAULT 2 NOT NULL"),
  rule: fc.constantFrom("", "UNIQUE (#)", "CHECK (# > 0)", "CHECK (# < 9)"),
  index: fc.option(fc.constantFrom("i0", "i1", "i2"), { freq: 2 }),
  isViewed: fc.boolean(),
});
const table = fc.record({
  key: fc.constantFrom("PRIMARY KEY", "UNIQUE"),
  parent: fc.option(fc.constantFrom(...TABLES), { freq: 3 }),
  columns: fc.tuple(fc.option(column, { freq: 4 }), fc.option(column, { freq: 4 })),
});
const schema = fc.tuple(...TABLES.map(() => fc.option(table, { freq: 5 })));

/** Every table has one row, which fits any of these schemas. SQLite cannot add a foreign key later. */
function statementsOf(tables, engine) {
  const [creations, rest, indexes] = [[], [], new Set()];
  tables.forEach((each, number) => {
    if (!each) return;
    const name = TABLES[number];
    const columns = each.columns.flatMap((own, place) => (own ? [{ ...own, name: `c${place}` }] : []));
    const reference =
      tables[TABLES.indexOf(each.parent)] && `FOREIGN KEY (up) REFERENCES ${each.parent} (id)`;
    const parts = [
      "id INT NOT NULL, up INT",
      ...columns.map((own) => `${own.name} ${own.type} ${own.rest}`),
      `${each.key} (id)`,
      ...columns.map((own) => own.rule.replace("#", own.name)),
      engine === sqlite && reference,
    ];
    creations.push(`CREATE TABLE ${name} (${parts.filter(Boolean).join()})`);
    rest.push(`INSERT INTO ${name} VALUES (1, NULL${", 5".repeat(columns.length)})`);
    if (engine !== sqlite && reference) rest.push(`ALTER TABLE ${name} ADD ${reference}`);
    for (const { index, name: on } of columns)
      if (index && !indexes.has(index) && indexes.add(index))
        rest.push(`CREATE INDEX ${index} ON ${name} (${on}, id)`);
    const viewed = columns.find(({ isViewed }) => isViewed);
    if (viewed)
      rest.push(
        `CREATE VIEW v${name} AS SELECT ${viewed.name} AS x FROM ${name}`,
        `CREATE VIEW a${name} AS SELECT x FROM v${name}`,
      );
  });
  return [...creations, ...rest];
}

async function scratchOn(engine) {
  const [database, reader] = [await open(engine.create()), await loadSchemaEngine(engine.name)];
  const [off, on] = {
    sqlite: ["PRAGMA foreign_keys = OFF", "PRAGMA synchronous = OFF"],
    postgres: ["DROP SCHEMA public CASCADE", "CREATE SCHEMA public"],
    mysql: ["SET foreign_key_checks = 0", "SET foreign_key_checks = 1"],
  }[engine.name];
  const drops = TABLES.flatMap((name) => [
    `VIEW IF EXISTS a${name}`,
    `VIEW IF EXISTS v${name}`,
    `TABLE IF EXISTS ${name}`,
  ]);
  return {
    database,
    async load(tables) {
      for (const sql of [off, ...drops.map((what) => `DROP ${what}`), on, ...statementsOf(tables, engine)])
        await database.execute(sql);
    },
    /** By way of a snapshot, which must lose nothing. */
    async read() {
      const found = await database.snapshot(() =>
        reader.readSchema(database, undefined, { isForWriting: true }),
      );
      return reader.ddlFor(new SchemaGraph(parseSnapshot(snapshotOf(found), "snapshot")));
    },
    run: (migration) => applyMigration(migration, database, { onStart() {}, onDone() {} }),
  };
}

for (const [from, to, runs] of [
  [sqlite, sqlite, 40],
  [postgres, postgres, 6],
  [mysql, mysql, 6],
  [mysql, postgres, 3],
  [postgres, sqlite, 3],
  [sqlite, mysql, 3],
]) {
  to.test(
    `any part of a migration from ${from} to ${to} runs, can be undone, and leads on to the whole`,
    async () => {
      const [source, target] = [await scratchOn(from), await scratchOn(to)];
      const options = { ...OPTIONS, excludeObjectKind: from === to ? [] : ["view"] };
      const unviewed = (tables) =>
        tables.map(
          (each) =>
            each && { ...each, columns: each.columns.map((own) => own && { ...own, isViewed: false }) },
        );

      await holds(
        runs,
        [schema, schema, fc.array(fc.nat(30), { maxLength: 3 })],
        async (wanted, given, ids) => {
          await source.load(wanted);
          await target.load(from === to ? given : unviewed(given));
          const [left, original] = [await source.read(), await target.read()];
          const against = async (ddl) => compareSchemas({ left: ddl, right: await target.read() }, options);
          const migrate = async (isChosen) => {
            const compared = await against(left);
            const migration = planMigration(
              compared,
              "right",
              compared.differences.filter((_, index, all) => isChosen(index, all.length)),
            );
            expect(migration.leftOut).toEqual([]);
            await target.run(migration);
            return migration;
          };
          const titles = async (ddl) =>
            (await against(ddl)).differences.map(({ object, aspects }) => `${titleOf(object)} ${aspects}`);
          const isSome = (index, count) => ids.some((id) => id % count === index);

          // The index that MariaDB adds for another engine's foreign key outlasts the way back.
          if (from === to || to !== mysql) {
            await target.run(planReversal(await migrate(isSome), options));
            expect(await titles(original)).toEqual([]);
          }
          await migrate(isSome);
          await migrate(() => true);
          expect(await titles(left)).toEqual([]);
          for (const name of TABLES.filter((_, index) => wanted[index] && given[index]))
            expect(String(await target.database.query(`SELECT id FROM ${name}`))).toBe("1");
        },
      );
    },
    600_000,
  );
}
