// What only some engines have, and what takes more rows than the contract uses.
import { readdirSync } from "node:fs";
import { expect } from "@jest/globals";
import fc from "fast-check";
import { resolveOptions } from "../../../src/commands/options/resolve.ts";
import { compareData } from "../../../src/core/db/data/compare.ts";
import { Merger } from "../../../src/core/db/data/merge/plan.ts";
import { applyPlan } from "../../../src/core/db/data/merge/run.ts";
import { FileScratch } from "../../../src/drivers/database/scratch.ts";
import { open } from "../../drivers/database/contract.ts";
import {
  compared,
  differences,
  ENGINES,
  mysql,
  onAllEngines,
  postgres,
  sqlite,
} from "../../support/databases.ts";
import { dogMeanwhile, gatewayTo } from "../../support/gateway.ts";
import { at, dog, reportOf, textOf } from "../../support/sandbox.ts";
import { merge } from "./contract.ts";

onAllEngines("checksums find a few rows among many, between engines, with little traffic", async () => {
  const tables = (
    numbers,
  ) => `CREATE TABLE ranged (id BIGINT PRIMARY KEY, v VARCHAR(200)); CREATE TABLE hashed (k VARCHAR(20) PRIMARY KEY, v VARCHAR(200));
    INSERT INTO ranged SELECT seq - 20000, repeat('x', 200) FROM ${numbers}; INSERT INTO hashed SELECT concat('k', id), v FROM ranged;
    INSERT INTO ranged VALUES (9000000000000000000, 'far');`;
  const left = postgres.create(tables("generate_series(1, 40000) seq"));
  const numbers = `(WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 199)
    SELECT a.i * 200 + b.i + 1 AS seq FROM n a, n b) s`;
  const right = mysql.create(`${tables(numbers)}
    UPDATE ranged SET v = NULL WHERE id IN (-4096, -1, 0, 4095); DELETE FROM hashed WHERE k = 'k7'; UPDATE hashed SET k = 'K8' WHERE k = 'k8';`);
  const gateway = await gatewayTo(left);
  const { out } = await dogMeanwhile([gateway.url, right.url, "--format", "summary"]);
  expect(
    out
      .split("\n")
      .slice(0, -2)
      .map((line) => line.replace(/^\d +| +(?= )/g, "")),
  ).toEqual([
    "right-only hashed (k='K8')",
    "left-only hashed (k='k7')",
    "left-only hashed (k='k8')",
    ...[-4096, -1, 0, 4095].map((id) => `changed ranged (id=${id}): v`),
  ]);
  expect(gateway.seen.bytes).toBeLessThan(500_000);
});

postgres.test(
  "tables are compared on several connections, in every schema, and partitions through their parent",
  async () => {
    const schema = (
      value,
    ) => `CREATE SCHEMA s; CREATE TABLE s.t (id INT PRIMARY KEY, v INT); CREATE TABLE t (LIKE s.t INCLUDING ALL);
    CREATE TABLE heir () INHERITS (t); CREATE TABLE whole (id INT, v INT) PARTITION BY LIST (id); CREATE TABLE part PARTITION OF whole DEFAULT;
    INSERT INTO s.t VALUES (1, ${value}); INSERT INTO heir TABLE s.t; INSERT INTO whole TABLE s.t;`;
    const [left, right] = [postgres.create(schema(1)), postgres.create(schema(2))];
    const gateway = await gatewayTo(left);
    const { out } = await dogMeanwhile([
      `${gateway.url}?sslmode=disable`,
      right.url,
      "--jobs",
      "3",
      "--format",
      "json",
    ]);
    expect(JSON.parse(out).differences.map(({ path }) => path)).toEqual([
      "heir",
      "heir",
      "s.t",
      "whole",
      "whole",
    ]);
    expect(gateway.seen.connections).toBe(3);
    expect(differences(left, left, "--schema", "s=public", "--table", "t")).toEqual(["left-only t 1"]);
    expect([merge(left, right, "--apply").status, differences(left, right)]).toEqual([0, []]);
  },
);

postgres.test("the same bytes in two encodings are not equal", () => {
  const [left, right] = [
    ["LATIN1", "Ã©"],
    ["UTF8", "é"],
  ].map(([encoding, text]) =>
    postgres.create(
      `CREATE TABLE t (id INT PRIMARY KEY, v TEXT); INSERT INTO t VALUES (1, '${text}');`,
      `ENCODING '${encoding}' LC_COLLATE 'C' LC_CTYPE 'C'`,
    ),
  );
  expect(differences(left, right)).toEqual(["changed t 1: v"]);
});

mysql.test("another database is a schema, MyISAM is refused, and a self-updating column is kept", () => {
  const schema = (
    value,
  ) => `CREATE TABLE old (id INT PRIMARY KEY) ENGINE = MyISAM; INSERT INTO old VALUES (${value});
    CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, v INT, at DATETIME ON UPDATE CURRENT_TIMESTAMP); INSERT INTO t VALUES (1, ${value}, '2020-01-01');`;
  const [source, target] = [
    mysql.create(`${schema(1)} INSERT INTO t (id) VALUES (2); UPDATE t SET id = 0 WHERE id = 2;`),
    mysql.create(schema(2)),
  ];
  expect(differences(source, source, "--table", `old=${target.name}.old`)).toEqual([
    "left-only old 1",
    "right-only old 2",
  ]);
  expect(merge(source, target, "--apply")).toMatchObject({
    status: 2,
    err: expect.stringContaining("cannot roll back, since its storage engine is MyISAM"),
  });
  expect(merge(source, target, "--apply", "--keep-going").status).toBe(1);
  expect([target.rows("SELECT * FROM t"), target.rows("SELECT * FROM old")]).toEqual([
    source.rows("SELECT * FROM t"),
    ["2"],
  ]);
});

sqlite.test("foreign keys are checked unless that is turned off", () => {
  const schema =
    "CREATE TABLE parent (id INTEGER PRIMARY KEY); CREATE TABLE child (id INTEGER PRIMARY KEY, p REFERENCES PARENT);";
  const [source, target] = [
    sqlite.create(`${schema} INSERT INTO child VALUES (1, 9);`),
    sqlite.create(schema),
  ];
  expect(merge(source, target, "--apply")).toMatchObject({
    status: 2,
    err: expect.stringContaining("FOREIGN KEY constraint failed"),
  });
  expect([
    merge(source, target, "--apply", "--no-foreign-key-checks").status,
    differences(source, target),
  ]).toEqual([0, []]);
});

sqlite.test("a trigger that alters what was written is not called merged", () => {
  const schema = "CREATE TABLE t (id INTEGER PRIMARY KEY, v);";
  const source = sqlite.create(`${schema} INSERT INTO t VALUES (1, 'a');`);
  const target = sqlite.create(
    `${schema} CREATE TRIGGER shout AFTER INSERT ON t BEGIN UPDATE t SET v = upper(v); END;`,
  );
  const err = expect.stringContaining("t (id=1): it does not hold what was written");
  expect([merge(source, target, "--apply"), target.rows("SELECT v FROM t")]).toMatchObject([
    { status: 2, err },
    [],
  ]);
  expect([merge(source, target, "--apply", "--keep-going"), target.rows("SELECT v FROM t")]).toMatchObject([
    { status: 1, err },
    ["A"],
  ]);
});

for (const engine of [sqlite, postgres]) {
  engine.test(`values swap under partial, expression and referring unique keys on ${engine}`, () => {
    const schema = (a, b) => `CREATE TABLE owner (id INT PRIMARY KEY); INSERT INTO owner VALUES (1), (2);
      CREATE TABLE address (id INT PRIMARY KEY, person INT NOT NULL, main INT NOT NULL); CREATE UNIQUE INDEX one ON address (person) WHERE main = 1;
      CREATE TABLE login (id INT PRIMARY KEY, mail TEXT NOT NULL CHECK (mail LIKE '%@%')); CREATE UNIQUE INDEX two ON login (lower(mail));
      CREATE TABLE card (id INT PRIMARY KEY, owner INT NOT NULL UNIQUE REFERENCES owner);
      INSERT INTO address VALUES (1, 7, ${a}), (2, 7, ${b}); INSERT INTO login VALUES (1, '${a}@x'), (2, '${b}@X'); INSERT INTO card VALUES (1, ${a}), (2, ${b});`;
    const [source, target] = [engine.create(schema(1, 2)), engine.create(schema(2, 1))];
    expect(merge(source, target, "--apply", "--undo-script", "undo.sql")).toMatchObject({
      status: 0,
      err: "",
    });
    expect(differences(source, target)).toEqual([]);
    target.run(textOf("undo.sql"));
    expect(compared(source, target).summary.changed).toBe(6);
  });
}

for (const engine of ENGINES) {
  engine.test(`a row that changes between comparing and applying stops the merge on ${engine}`, async () => {
    const schema = (value) =>
      `CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT); INSERT INTO t VALUES (1, ${value}, 0), (2, ${value}, 0);`;
    const scratch = engine.create(schema(2));
    const [left, right] = [await open(engine.create(schema(1))), await open(scratch)];
    const setup = {
      options: resolveOptions([]),
      target: "right",
      scratch: new FileScratch(),
      newScratch: () => new FileScratch(),
    };
    const request = { side: "right", target: right, isChosen: () => true, foreignKeys: true };
    const plan = await left.snapshot(() =>
      right.snapshot(async () => new Merger(await compareData({ left, right }, setup), request).plan()),
    );
    scratch.run("UPDATE t SET b = 5 WHERE id = 2;");
    await expect(applyPlan(plan, right, {})).rejects.toThrow(
      "t (id=2): it has changed since it was compared",
    );
    expect(scratch.rows("SELECT * FROM t ORDER BY id")).toEqual(["1|2|0", "2|2|5"]);
  });

  engine.test(`db-list shows tables by pattern and by dependency on ${engine}`, () => {
    const { url } =
      engine.create(`CREATE TABLE z (id INT PRIMARY KEY); CREATE TABLE a1 (z INT, FOREIGN KEY (z) REFERENCES z (id));
      CREATE VIEW a0 AS SELECT id FROM z; INSERT INTO z VALUES (1), (2);`);
    const listed = (...words) =>
      reportOf(["db-list", url, ...words]).tables.map(({ name, kind, rows }) => `${name} ${kind} ${rows}`);
    expect(listed("--by-dependency")).toEqual(["z table 2", "a1 table 0", "a0 view undefined"]);
    expect(listed("A?")).toEqual(["a0 view 2", "a1 table 0"]);
    expect(dog(["db-list", url, "nope"]).status).toBe(2);
  });
}

sqlite.test(
  "comparing files in WAL mode leaves nothing behind, and sees what is still in the log",
  async () => {
    const schema = "PRAGMA journal_mode = WAL; CREATE TABLE t (id INTEGER PRIMARY KEY);";
    const [left, right] = [sqlite.create(schema), sqlite.create(schema)];
    expect([differences(left, right), differences(left, left), readdirSync(at()).length]).toEqual([
      [],
      [],
      2,
    ]);
    await (await open(right)).execute("INSERT INTO t VALUES (1)");
    expect(differences(left, right)).toEqual(["right-only t 1"]);
  },
);

sqlite.test("ON CONFLICT REPLACE does not get to delete a row that is not merged", () => {
  const schema = "CREATE TABLE t (id INTEGER PRIMARY KEY, code TEXT UNIQUE ON CONFLICT REPLACE);";
  const [source, target] = [1, 2].map((id) => sqlite.create(`${schema} INSERT INTO t VALUES (${id}, 'a');`));
  expect([merge(source, target, "--only", "1", "--apply").status, target.rows("SELECT id FROM t")]).toEqual([
    2,
    ["2"],
  ]);
});

sqlite.test("the shell reads every double in a script as it was", async () => {
  const [source, target] = [1, 2].map(() => sqlite.create("CREATE TABLE t (id INTEGER PRIMARY KEY, v);"));
  const database = await open(source);
  const doubles = fc.sample(fc.tuple(fc.double({ noNaN: true }), fc.nat()), { seed: 1, numRuns: 3000 });
  await database.transaction(async () => {
    for (const [any, count] of doubles)
      await database.execute("INSERT INTO t (v) VALUES (?), (?)", [any, count / 1e6]);
  });
  target.run(merge(source, target).out);
  expect(differences(source, target, "--compare", "string")).toEqual([]);
});
