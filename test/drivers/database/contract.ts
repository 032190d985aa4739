// What every engine's connection must do. An engine is one of `test/support/databases.ts`.
import { afterEach, describe, expect } from "@jest/globals";
import { withLiterals, withParameters } from "../../../src/core/db/dialect.ts";
import { textOf } from "../../../src/core/db/values.ts";
import { openDatabase } from "../../../src/drivers/database/open.ts";
import { parseSource } from "../../../src/drivers/database/source.ts";

const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((database) => database.close())));

export async function open({ url }) {
  opened.push(await openDatabase(parseSource(url), { writable: true }));
  return opened.at(-1);
}

export const tableIn = async (database, name) =>
  (await database.readCatalog()).tables.find((table) => table.name.toLowerCase() === name);

export async function rowsIn(database, table) {
  const { dialect } = database;
  const columns = table.columns.map((column) => dialect.read(column));
  const rows = await database.query(`SELECT ${columns.join()} FROM ${dialect.rowsOf(table)} ORDER BY 1`);
  return rows.map((row) => row.map((value) => (value === null ? null : textOf(value))));
}

const AWKWARD = [
  "it's",
  'a"b`c',
  "back\\slash\\",
  "? $1 :x @y",
  "-- /* ;",
  "a\r\nb\n.quit\n\\q",
  "😀é～",
  "",
  " ",
];

/** `types` spells the types that engines do not share; `prepare` lets a writer work beside a reader. */
export function connectionContract(engine, { types, prepare = "" }) {
  const { test, create } = engine;
  describe(`a connection to ${engine}`, () => {
    test("reads tables, columns, keys and references", async () => {
      const database = await open(
        create(`CREATE TABLE parent (b INT NOT NULL, a INT NOT NULL, code VARCHAR(9) NOT NULL UNIQUE, PRIMARY KEY (a, b));
          CREATE TABLE child (id INT NOT NULL PRIMARY KEY, x INT, y INT, price DECIMAL(10,2) DEFAULT 1, day DATE, raw ${types.bytes},
            FOREIGN KEY (y, x) REFERENCES parent (a, b) ON DELETE CASCADE);
          CREATE VIEW seen AS SELECT id FROM child;`),
      );
      const [parent, child, seen] = [
        await tableIn(database, "parent"),
        await tableIn(database, "child"),
        await tableIn(database, "seen"),
      ];
      expect(parent).toMatchObject({
        primaryKey: { columns: ["a", "b"] },
        uniqueKeys: [{ columns: ["code"] }],
      });
      expect(child.columns.map(({ name, type, nullable }) => `${name} ${type.kind} ${nullable}`)).toEqual([
        "id integer false",
        "x integer true",
        "y integer true",
        "price decimal true",
        "day date true",
        "raw binary true",
      ]);
      expect(child.foreignKeys).toMatchObject([
        { columns: ["y", "x"], parent: { name: "parent" }, parentColumns: ["a", "b"], onDelete: "cascade" },
      ]);
      expect([child.kind, seen.kind]).toEqual(["table", "view"]);
    });

    test("reads values without loss", async () => {
      const database = await open(
        create(`CREATE TABLE t (id BIGINT, d ${types.longDecimal}, at ${types.microseconds}, f DOUBLE PRECISION, s VARCHAR(9));
          INSERT INTO t VALUES (9007199254740993, '12345678901234567890.1234567891', '2024-03-31 02:30:00.000001', 0.30000000000000004, ''),
            (-9223372036854775807, NULL, NULL, NULL, NULL);`),
      );
      expect(await rowsIn(database, await tableIn(database, "t"))).toEqual([
        ["-9223372036854775807", null, null, null, null],
        [
          "9007199254740993",
          "12345678901234567890.1234567891",
          "2024-03-31 02:30:00.000001",
          "0.30000000000000004",
          "",
        ],
      ]);
    });

    test("writes any name and value, bound or through the engine's own client", async () => {
      const scratch = create();
      const database = await open(scratch);
      const { dialect } = database;
      const name = "a.b as ?\"`'\\; --";
      scratch.run(
        `CREATE TABLE ${dialect.name(name)} (id INT, ${dialect.name(name)} VARCHAR(40), raw ${types.bytes});`,
      );
      const table = await tableIn(database, name);
      const rows = [...AWKWARD, ...AWKWARD].map((text, id) => [
        String(id),
        text,
        Buffer.from([0, 255, 39, 92, id]),
      ]);
      const inserts = rows.map(
        (row) => (bind) =>
          dialect.insert(table, table.columns, [
            `(${row.map((value, at) => bind(value, table.columns[at])).join()})`,
          ]),
      );
      scratch.run(
        inserts
          .slice(0, AWKWARD.length)
          .map((insert) => `${withLiterals(insert, dialect)};\n`)
          .join(""),
      );
      for (const insert of inserts.slice(AWKWARD.length))
        await database.execute(...withParameters(insert, dialect));
      expect(await rowsIn(database, table)).toEqual(rows.map((row) => row.map(textOf)));
    });

    test("finds a value exactly, and sorts by code point, whatever the collation", async () => {
      const texts = ["A", "B", "a", "a ", "a-b", "ab", "é", "～", "😀"];
      const values = texts.toReversed().map((text) => `('${text}')`);
      const database = await open(
        create(`CREATE TABLE t (k ${types.looseText}); INSERT INTO t VALUES ${values};`),
      );
      const { dialect } = database;
      const [column] = (await tableIn(database, "t")).columns;
      const select = (bind) => `SELECT k FROM t WHERE ${dialect.holds(column, "a", bind)}`;
      expect(await database.query(...withParameters(select, dialect))).toEqual([["a"]]);
      const order = dialect.order(column);
      if (order) expect((await database.query(`SELECT k FROM t ORDER BY ${order}`)).flat()).toEqual(texts);
    });

    test("streams in batches, and goes on after a stream that was left early", async () => {
      const values = Array.from({ length: 200 }, (_, id) => `(${id})`);
      const database = await open(create(`CREATE TABLE t (id INT); INSERT INTO t VALUES ${values};`));
      const sql = "SELECT a.id, b.id FROM t a, t b";
      await database.snapshot(async () => {
        for await (const batch of database.stream(sql)) if (batch.length > 0) break;
        const sizes = [];
        for await (const batch of database.stream(sql)) sizes.push(batch.length);
        expect(sizes.reduce((sum, size) => sum + size)).toBe(40_000);
        expect(Math.max(...sizes)).toBeLessThan(20_000);
      });
    });

    test("sees one state in a snapshot, on every connection that joins it, and cannot write", async () => {
      const scratch = create(`${prepare} CREATE TABLE t (id INT); INSERT INTO t VALUES (1);`);
      const database = await open(scratch);
      const writing = database.snapshot(async () => {
        scratch.run("INSERT INTO t VALUES (2);");
        const joined = await database.joinSnapshot();
        expect(joined !== undefined).toBe(database.connection.joinSnapshot !== undefined);
        if (joined) opened.push(joined);
        for (const each of [database, joined ?? database])
          expect(await each.query("SELECT id FROM t")).toHaveLength(1);
        await database.execute("DELETE FROM t");
      });
      await expect(writing).rejects.toThrow(/read.?only/i);
    });

    test("commits a transaction, counts matched rows, and rolls back whole", async () => {
      const scratch = create("CREATE TABLE t (id INT NOT NULL PRIMARY KEY); INSERT INTO t VALUES (1);");
      const database = await open(scratch);
      const insert = (id) => database.execute(`INSERT INTO t VALUES (${id})`);
      await database.transaction(async () => {
        await insert(2);
        expect(await database.execute("UPDATE t SET id = id")).toBe(2);
      });
      await expect(database.transaction(() => insert(3).then(() => insert(1)))).rejects.toThrow(
        database.label,
      );
      expect(scratch.rows("SELECT id FROM t ORDER BY id")).toEqual(["1", "2"]);
    });
  });
}
