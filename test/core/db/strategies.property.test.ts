// Every way of comparing finds the same differences, and they are those that a plain model finds.
import { expect } from "@jest/globals";
import fc from "fast-check";
import { resolveOptions } from "../../../src/commands/options/resolve.ts";
import { compareData } from "../../../src/core/db/data/compare.ts";
import { comparisonOf } from "../../../src/core/db/data/report.ts";
import { FileScratch } from "../../../src/drivers/database/scratch.ts";
import { open } from "../../drivers/database/contract.ts";
import { mysql, MYSQL_PRODUCT, onAllEngines, postgres, sqlite } from "../../support/databases.ts";
import { holds, versionsOf } from "../../support/property.ts";

const orNull = (arbitrary) => fc.option(arbitrary, { freq: 6 });
const text = fc.constantFrom(
  "",
  "1",
  "12",
  "23",
  "3",
  "a",
  "A",
  "a ",
  "a-b",
  "ab",
  "é",
  "e",
  "～",
  "😀",
  "-",
  "1:1",
  ",",
  '"',
);
const integer = fc.oneof(
  fc.bigInt(-40n, 40n),
  fc.bigInt(2n ** 53n - 2n, 2n ** 53n + 2n),
  fc.bigInt(1n - 2n ** 63n, 2n ** 63n - 1n),
);
const row = fc.record({
  n: integer.map(String),
  k: text,
  a: orNull(text),
  b: orNull(text),
  d: orNull(fc.constantFrom("0", "1.5", "-1.5", "10", "100", "0.25")),
  t: orNull(fc.constantFrom("2024-01-10 10:00:00", "2024-01-10 10:00:00.000001", "2024-01-10 10:00:00.5")),
});
const COLUMNS = ["n", "k", "a", "b", "d", "t"];
const KEYS = { by_integer: ["n"], by_text: ["k"], by_both: ["k", "n"], by_nothing: [] };

function schema(engine) {
  const [time, collation] =
    engine === mysql
      ? ["DATETIME(6)", `COLLATE utf8mb4_${MYSQL_PRODUCT === "mysql" ? "0900" : "nopad"}_bin`]
      : ["TIMESTAMP", ""];
  const key = { sqlite: "", postgres: 'COLLATE "und-x-icu"', mysql: collation }[engine];
  const columns = `n BIGINT NOT NULL, k VARCHAR(9) ${key} NOT NULL, a VARCHAR(9), b VARCHAR(9), d DECIMAL(9,3), t ${time}`;
  return Object.entries(KEYS)
    .map(
      ([name, names]) =>
        `CREATE TABLE ${name} (${columns}${names.length > 0 ? `, PRIMARY KEY (${names})` : ""});`,
    )
    .join("");
}

const identity = (names) => (each) =>
  JSON.stringify((names.length > 0 ? names : COLUMNS).map((name) => each[name]));
const distinct = (rows, names) =>
  names.length === 0 ? rows : [...new Map(rows.map((each) => [identity(names)(each), each])).values()];

async function fill(database, rows) {
  const tuple = (each) => `(${COLUMNS.map((name) => (each[name] === null ? "NULL" : `'${each[name]}'`))})`;
  await database.transaction(async () => {
    for (const [table, names] of Object.entries(KEYS)) {
      await database.execute(`DELETE FROM ${table}`);
      if (rows.length > 0)
        await database.execute(`INSERT INTO ${table} VALUES ${distinct(rows, names).map(tuple)}`);
    }
  });
}

function modelled(lefts, rights) {
  return Object.entries(KEYS).flatMap(([table, names]) => {
    const unpaired = [...distinct(rights, names)];
    const line = (type, each, changed = []) =>
      `${table} ${type} ${names.map((name) => each[name])} ${changed}`;
    const found = distinct(lefts, names).flatMap((left) => {
      const at = unpaired.findIndex((right) => identity(names)(right) === identity(names)(left));
      if (at < 0) return line("left-only", left);
      const [right] = unpaired.splice(at, 1);
      const changed = COLUMNS.filter((name) => left[name] !== right[name]);
      return changed.length > 0 ? line("changed", left, changed) : [];
    });
    return [...found, ...unpaired.map((right) => line("right-only", right))];
  });
}

async function compare(databases, given) {
  const scratch = new FileScratch();
  const options = { ...resolveOptions([]), dbJobs: 1, ...given };
  const setup = { options, scratch, newScratch: () => new FileScratch() };
  const data = await databases.left.snapshot(() =>
    databases.right.snapshot(() => compareData(databases, setup)),
  );
  const { facts, differences } = comparisonOf(data, { left: "l", right: "r" }, options);
  const found = [...differences()];
  scratch.close();
  const counts = facts.tables.map(({ leftRows, rightRows, equalRows }) => [leftRows, rightRows, equalRows]);
  return { outcome: { found, counts }, strategies: facts.tables.map(({ strategy }) => strategy) };
}

const lineOf = ({ path, type, facts }) => {
  const key = KEYS[path].map((name) => facts.key.find(({ column }) => column === name).value);
  return `${path} ${type} ${key} ${type === "changed" ? facts.cells.map(({ column }) => column) : ""}`;
};

const loosely = fc.record({
  ignoreCase: fc.boolean(),
  nullAsEmpty: fc.boolean(),
  whitespace: fc.constantFrom("exact", "strip"),
  dbCompare: fc.constantFrom("native", "string"),
  numericTolerance: fc.constantFrom(undefined, "1.5"),
});

onAllEngines.each([
  [sqlite, sqlite, "attach", 25],
  [postgres, postgres, "checksums", 8],
  [mysql, mysql, "checksums", 8],
  [postgres, mysql, "checksums", 8],
  [sqlite, mysql, "stream", 4],
])("%s against %s", async (leftEngine, rightEngine, quickest, runs) => {
  const scratches = [leftEngine, rightEngine].map((engine) => engine.create(schema(engine)));
  const writers = [await open(scratches[0]), await open(scratches[1])];
  const used = new Set();
  await holds(
    runs,
    [versionsOf(row, 2, 60), fc.array(fc.nat(59), { maxLength: 4 }), text, loosely],
    async ([, lefts, others], edits, value, loose) => {
      // Copies, and rows that keep their key but not their values.
      const rights = [...others, ...others.slice(0, edits.length)].map((each, at) =>
        edits.includes(at) ? { ...each, a: value } : each,
      );
      await Promise.all([fill(writers[0], lefts), fill(writers[1], rights)]);
      const databases = { left: await open(scratches[0]), right: await open(scratches[1]) };
      for (const options of [{}, loose]) {
        const first = await compare(databases, options);
        first.strategies.forEach((strategy) => used.add(strategy));
        for (const dbStrategy of ["stream", "sort"])
          expect((await compare(databases, { ...options, dbStrategy })).outcome).toEqual(first.outcome);
        if (options !== loose)
          expect(first.outcome.found.map(lineOf).sort()).toEqual(modelled(lefts, rights).sort());
      }
      await Promise.all([databases.left.close(), databases.right.close()]);
    },
  );
  expect([...used]).toContain(quickest);
});
